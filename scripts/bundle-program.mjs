// Bundles the command line and the worker from the files in dist/, and has V8 compile them ahead of time.
// The compiled form saves a run about 0.13 s, which test/bench/startup.mjs measures.
import fs, { readFileSync, writeFileSync } from "node:fs";
import { relative, resolve } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { build } from "esbuild";
import { licences } from "./bundle-report.mjs";

const FOLDER = "dist/bundle";
/** They open files of their own by path. */
const LEFT_OUTSIDE = ["jiti", "koffi"];
const LAZY_REQUIRE = /createRequire\(import\.meta\.url\)\(\s*(?:("[^"]+")|packagePath\(([^)]*)\))/g;

/** Lets esbuild see through lazy requires, and keeps each module's `import.meta.url` as it was. */
const ownModules = {
  name: "own modules",
  setup({ onLoad }) {
    onLoad({ filter: /\.js$/ }, ({ path }) => {
      const fromBundle = relative(FOLDER, path).replaceAll("\\", "/");
      if (fromBundle.startsWith("../../")) return undefined;
      const contents = readFileSync(path, "utf8")
        .replace(
          LAZY_REQUIRE,
          (_, name, parts) => `require(${name ?? JSON.stringify(resolve(...JSON.parse(`[${parts}]`)))}`,
        )
        .replaceAll(
          "import.meta.url",
          `require("node:url").pathToFileURL(__dirname + "/${fromBundle}").href`,
        );
      return { contents };
    });
  },
};

/**
 * The compiled form is for this very Node. V8's own check is not enough: it accepts what Node 20.20 compiled
 * in Node 20.15, and crashes. Any other Node compiles the text as usual.
 */
const thisNode = (process, fs) =>
  [
    process.version,
    process.platform,
    process.arch,
    fs.statSync(process.execPath, { throwIfNoEntry: false })?.size,
  ].join();

const loader = (name) => `const fs = require("node:fs");
const filename = __dirname + "/${name}.code";
const fits = (${thisNode})(process, fs) === ${JSON.stringify(thisNode(process, fs))};
const cachedData = fits ? fs.readFileSync(__dirname + "/${name}.v8") : undefined;
const script = new (require("node:vm").Script)(fs.readFileSync(filename, "utf8"), { filename, cachedData });
script.runInThisContext()(module, exports, require, __dirname);
`;

function compiled(code) {
  setFlagsFromString("--no-lazy");
  const script = new Script(code);
  // The flags are part of what V8 checks, so they must be the usual ones again.
  setFlagsFromString("--lazy");
  return script.createCachedData();
}

export async function bundleProgram() {
  const { BUNDLES, hashOfBuilt } = await import("../dist/startup/bundled.js");
  const common = {
    bundle: true,
    platform: "node",
    format: "cjs",
    metafile: true,
    minifyWhitespace: true,
    lineLimit: 200,
  };
  // Piscina starts its threads on the worker.js beside itself, and the two must be of one version.
  const thread = await build({
    ...common,
    entryPoints: ["node_modules/piscina/dist/worker.js"],
    external: ["@napi-rs/nice"],
    outfile: `${FOLDER}/worker.js`,
  });
  const inputs = { ...thread.metafile.outputs[`${FOLDER}/worker.js`].inputs };
  const sources = new Set();
  for (const [name, entry] of Object.entries(BUNDLES)) {
    const { outputFiles, metafile } = await build({
      ...common,
      entryPoints: [`dist/${entry}`],
      external: LEFT_OUTSIDE,
      define: { INSIDE_BUNDLE: "true" },
      supported: { "dynamic-import": false },
      logOverride: { "unsupported-dynamic-import": "error" },
      plugins: [ownModules],
      write: false,
    });
    const code = `(function (module, exports, require, __dirname) {"use strict";${outputFiles[0].text}})`;
    writeFileSync(`${FOLDER}/${name}.code`, code);
    writeFileSync(`${FOLDER}/${name}.v8`, compiled(code));
    writeFileSync(`${FOLDER}/${name}.js`, loader(name));
    Object.assign(inputs, Object.values(metafile.outputs)[0].inputs);
    for (const file of Object.keys(metafile.inputs)) if (file.startsWith("dist/")) sources.add(file.slice(5));
  }
  const files = [...sources].sort();
  writeFileSync(`${FOLDER}/package.json`, '{ "type": "commonjs" }\n');
  writeFileSync(`${FOLDER}/LICENSES.txt`, licences(inputs));
  writeFileSync(`${FOLDER}/sources.json`, JSON.stringify({ files, hash: hashOfBuilt(files) }));
}
