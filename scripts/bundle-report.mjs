import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

/** Every report carries the bundled libraries, so it carries their licences too. */
export function licences(inputs) {
  const packages = Object.entries(inputs)
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .flatMap(([file]) => /^.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file)?.[0] ?? []);
  const texts = new Map();
  for (const folder of new Set(packages)) {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    if (!file) throw new Error(`${folder} has no licence file to carry along.`);
    const text = readFileSync(`${folder}/${file}`, "utf8").trim();
    texts.set(text, [...(texts.get(text) ?? []), folder.split("node_modules/").at(-1)]);
  }
  const notices = [...texts].map(([text, names]) => `${names.join(", ")}:\n\n${text}`).join("\n\n");
  return `/*\n${notices.replaceAll("*/", "* /")}\n*/\n`;
}

/** Writes the script and the style sheet that each report holds inline. */
export async function bundleReport() {
  const common = { bundle: true, minify: true, target: "es2022", charset: "utf8" };
  await build({ ...common, entryPoints: ["src/report/client/style.css"], outfile: "dist/report/style.css" });
  const { outputFiles, metafile } = await build({
    ...common,
    entryPoints: ["src/report/client/main.ts"],
    write: false,
    metafile: true,
  });
  writeFileSync(
    "dist/report/client.js",
    outputFiles[0].text + licences(Object.values(metafile.outputs)[0].inputs),
  );
}
