import { readFileSync } from "node:fs";
import { packagePath } from "../src/package-root.ts";

export const page = (name) => readFileSync(packagePath(name), "utf8");
export const blocks = (name, language) =>
  [...page(name).matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "gs"))].map(([, code]) => code);
