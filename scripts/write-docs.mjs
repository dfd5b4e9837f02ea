import { writeFileSync } from "node:fs";
import { packagePath } from "../dist/package-root.js";
import { generatedPages } from "./generated-pages.mjs";

for (const [path, text] of generatedPages()) writeFileSync(packagePath(path), text);
