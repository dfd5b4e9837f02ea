import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { packagePath } from "../package-root.ts";

/** Every solve goes through this file of dist/. */
const ENTRY = "testbeds/solvers.js";
/** These folders hold files that are opened by their paths, and so count whole. */
const WHOLE = ["closures", "wasm"];
const RELATIVE_IMPORT = /\b(?:from |import |import\()"(\.\.?\/[^"]+\.js)"/g;

function filesUnder(folder: string): string[] {
  return readdirSync(packagePath("dist", folder), { withFileTypes: true }).flatMap((entry) => {
    // Types change nothing, and Python and file browsers leave files of their own.
    if (/^\.|^__pycache__$|\.d\.ts$/.test(entry.name)) return [];
    return entry.isDirectory() ? filesUnder(`${folder}/${entry.name}`) : [`${folder}/${entry.name}`];
  });
}

/** These files of dist/ and all that they import, by path. So what only tests use is left out. */
function withImports(entries: string[]): Map<string, Buffer> {
  const found = new Map<string, Buffer>();
  const visit = (file: string): void => {
    if (found.has(file)) return;
    const bytes = readFileSync(packagePath("dist", file));
    found.set(file, bytes);
    if (!file.endsWith(".js")) return;
    for (const [, specifier] of bytes.toString("latin1").matchAll(RELATIVE_IMPORT))
      visit(posix.join(posix.dirname(file), specifier));
  };
  for (const file of entries) visit(file);
  return found;
}

/** The files of dist/ that can change a solution. */
export function solvingCode(): Map<string, Buffer> {
  return withImports([ENTRY, ...WHOLE.flatMap(filesUnder).sort()]);
}

/** The files of dist/ that can change how an outside solver's table is read, as text or as HDF5. */
export function readingCode(): Map<string, Buffer> {
  return withImports(["run/outside/table.js", "workers/hdf5-process.js"]);
}
