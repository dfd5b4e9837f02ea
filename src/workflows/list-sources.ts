// Lists the files that a suite's run uses, and what else it needs. Only what was loaded or named is listed.

import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { defaultCacheFolder } from "../cache-folder.ts";
import { isFunctionFile, languageOf } from "../closures/foreign/languages.ts";
import type { UsedFile } from "../closures/used-files.ts";
import { reasonOf, unlessThrown } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { isProgram, namedFiles } from "../run/outside/named-files.ts";
import { filesOfResult, resultKeys } from "../run/outside/table.ts";
import { INSTALLED, type KeptFile, type NotKept } from "../store/kept-sources.ts";
import { ownedFiles } from "../store/owned-files.ts";
import { isInside } from "../store/source-tree.ts";
import type { Case, ClosureUse, OutsideSolver, Suite } from "../suite/case.ts";
import { asItIs, closureKey } from "../suite/origins.ts";
import { headOf } from "../tables/text-file.ts";
import { testbedOf } from "../testbeds/index.ts";

export interface Source extends UsedFile {
  role: KeptFile["role"];
  /** For a file that is not among the user's own: the folder that it is kept relative to, and that folder's name. */
  apart?: { root: string; name: "built-in" | "functions" };
}

/** The Python package writes these beside a function's closure file. */
const OF_FUNCTION = ["function.pickle", "function_source.py"];
/** Python briefly writes a suite that is a dictionary to a file like this. The resolved suite has all that it holds. */
const DICTIONARY = /\.bulbcheck-suite-\w+\.json$/;
const SYSTEM = /^\/(usr|s?bin|lib\w*|etc|opt|nix|System|Library)\//;

const isHidden = (name: string): boolean => /^\.(?!\.$)|^(__pycache__|node_modules)$/.test(name);

/** A file that cannot be read counts as binary, since a licensed program may be run and not read. */
const isBinary = (path: string): boolean => unlessThrown(() => headOf(path).includes(0), true);

/** The files in a folder, but for hidden ones, environments and bulbcheck's own output. It stops once there are too many. */
function filesUnder(folder: string, above: string[] = []): string[] {
  const [real, owned] = [realpathSync(folder), new Set(ownedFiles(folder).map((file) => file.split("/")[0]))];
  const isOutput = owned.size > 0 || real === defaultCacheFolder() || existsSync(join(folder, "pyvenv.cfg"));
  if (above.includes(real) || (above.length && isOutput)) return [];
  const found: string[] = [];
  for (const name of readdirSync(folder).sort()) {
    if (isHidden(name) || owned.has(name) || found.length > LIMITS.keptFiles) continue;
    const path = join(folder, name);
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory()) found.push(...filesUnder(path, [...above, real]));
    else if (stats?.isFile()) found.push(path);
  }
  return found;
}

export class SourceList {
  /** By path. */
  readonly files = new Map<string, Source>();
  /** Those that a copy of the files' tree must reach. */
  readonly folders = new Set<string>();
  readonly notKept: NotKept[] = [];
  /** Folders that are listed, and that cannot be kept, with the reason. */
  readonly refused = new Map<string, string>();
  /** Whether a closure may name a file relative to the working folder. */
  usesWorkingFolder = false;
  /** Files that a closure was seen to read and does not list, with the advice for each. */
  readonly unlisted = new Map<string, string>();
  private readonly walked = new Set<string>();

  constructor(private readonly suite: Suite) {
    const closures = new Set(suite.cases.map((item) => item.closures));
    const distinct = new Map(
      [...closures].flat().map((own) => [JSON.stringify([closureKey(own), own.data]), own]),
    );
    const own = [...distinct.values()].filter(({ sourceHash }) => sourceHash);
    for (const closure of own) this.addClosure(closure);
    for (const { builtIn, ...file } of suite.origins?.inputs ?? [])
      if (!DICTIONARY.test(file.path))
        this.add({ ...file, ...(builtIn && { apart: { root: dirname(suite.file), name: "built-in" } }) });
    for (const item of suite.cases) for (const solver of item.solvers ?? []) this.addSolver(solver, item);
    for (const closure of own) this.noteUnlisted(closure);
  }

  private add(source: Source): void {
    if (!this.files.has(source.path)) this.files.set(source.path, source);
  }

  private note(what: string, why: string): void {
    if (!this.notKept.some((other) => other.what === what)) this.notKept.push({ what, why });
  }

  /** A file or a folder that the suite lists. */
  private addListed(path: string, role: Source["role"]): void {
    if (this.walked.has(path)) return;
    try {
      if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
        this.add({ path, role });
        return;
      }
      this.folders.add(path);
      this.walked.add(path);
      const found = filesUnder(path);
      if (found.length > LIMITS.keptFiles) this.refused.set(path, `it holds over ${LIMITS.keptFiles} files`);
      else for (const file of found) this.add({ path: file, role });
    } catch (error) {
      this.refused.set(path, `it cannot be read, as ${reasonOf(error)}`);
    }
  }

  private addClosure(closure: ClosureUse): void {
    const { use, include = [], flags = [], data = [] } = closure;
    const used = this.suite.origins?.closures[closureKey(closure)];
    if (!used) this.note(`What ${closure.name} imports`, "it was not loaded with this suite");
    const { code = [{ path: use }], searched = [], needs = [] } = used ?? {};
    const apart = isFunctionFile(use)
      ? ({ root: dirname(dirname(use)), name: "functions" } as const)
      : undefined;
    const isBeside = (path: string): boolean => Boolean(apart) && isInside(dirname(use), path);
    for (const file of code) this.add({ ...file, role: "closure", ...(isBeside(file.path) && { apart }) });
    for (const name of apart ? OF_FUNCTION : [])
      this.add({ ...asItIs(join(dirname(use), name)), role: "closure", apart });
    const flagged = flags.flatMap((flag) => /^(?:-I)?(\/.*)/.exec(flag)?.[1] ?? []);
    for (const folder of [...searched, ...include, ...flagged])
      if (!isBeside(folder) && code.some(({ path }) => path !== folder && isInside(folder, path)))
        this.folders.add(folder);
    for (const path of data) this.addListed(path, "data");
    this.usesWorkingFolder ||= data.length > 0 || flags.some((flag) => !flag.startsWith("-"));
    for (const need of needs) this.note(need[0].toUpperCase() + need.slice(1), INSTALLED);
    if (languageOf(use) === "library")
      this.note(`The source of ${closure.name}`, "it was given as a built library");
  }

  private noteUnlisted(closure: ClosureUse): void {
    for (const path of this.suite.origins?.closures[closureKey(closure)]?.opened ?? [])
      if (!this.files.has(path) && ![...this.refused.keys()].some((folder) => isInside(folder, path)))
        this.unlisted.set(
          path,
          `${closure.name} reads it, and does not list it. Add it to the closure's \`data\`, or give --data`,
        );
    this.usesWorkingFolder ||= this.unlisted.size > 0;
  }

  private addSolver(solver: OutsideSolver, item: Case): void {
    const { name, folder, depends } = solver;
    this.folders.add(folder);
    for (const file of depends ?? []) this.addListed(resolve(folder, file), "solver");
    for (const source of solver.coarser ? [solver, solver.coarser] : [solver]) {
      const testbed = testbedOf(item);
      const keys = resultKeys(solver, source, testbed.extentOf(item));
      for (const path of source.file ? filesOfResult(folder, source.file, testbed.name, keys) : [])
        this.add({ path, role: "solver" });
      if (!source.command) continue;
      for (const path of namedFiles(source.command, folder)) this.addNamed(path, folder);
      this.note(
        `Whatever else the command of ${name} reads`,
        "only the files that it names, and those in `depends`, are kept",
      );
    }
  }

  /** A file that a command names is the author's, unless it is an installed program, or is hidden as keys and licences are. */
  private addNamed(path: string, folder: string): void {
    if (this.files.has(path)) return;
    const isOwn = isInside(realpathSync(folder), realpathSync(path));
    const isOnPath = (process.env.PATH ?? "")
      .split(":")
      .some((entry) => resolve(folder, entry) === dirname(path));
    const isInstalled = (): boolean => SYSTEM.test(path) || isOnPath || (isProgram(path) && isBinary(path));
    if (!relative(folder, path).split(sep).some(isHidden) && (isOwn || !isInstalled()))
      this.add({ path, role: "solver" });
    else this.note(`The ${isProgram(path) ? "program" : "file"} ${basename(path)}`, INSTALLED);
  }
}
