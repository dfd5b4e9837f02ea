// Solves a run again from its folder alone. This runs the code that the folder keeps.

import { existsSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { isMainThread } from "node:worker_threads";
import { defaultCacheFolder } from "../cache-folder.ts";
import { Watcher } from "../closures/foreign/watcher.ts";
import { type ClosureInfo, inspectClosure } from "../closures/inspect.ts";
import { compareRepeat, joinRepetitions, type Repetition } from "../compare/repetition.ts";
import { InputError, reasonOf } from "../errors.ts";
import { folderName, realPath } from "../files.ts";
import type { SolveOptions } from "../run/solve-suite.ts";
import { codeHash, VERSION } from "../run/versions.ts";
import { INSTALLED, type KeptSources, SOURCES } from "../store/kept-sources.ts";
import { decodeCases, moveCase, RUN_FOLDER } from "../store/resolved-suite.ts";
import { isInside } from "../store/source-tree.ts";
import type { StoredStates } from "../store/states-table.ts";
import type { RunSummary } from "../store/summary.ts";
import { type OpenedSources, openSources, unpackSources } from "../store/unpack-sources.ts";
import type { Case, ClosureUse, Suite } from "../suite/case.ts";
import type { LoadOptions } from "../suite/load.ts";
import { PackedStates, type Packing } from "../suite/packed-states.ts";
import { testbedOf } from "../testbeds/index.ts";
import type { Snapshot } from "./keep-sources.ts";
import { readRun } from "./open.ts";
import { type FinishedRun, runKeeping } from "./run.ts";
import { storedStatesOf } from "./summarise.ts";
import { verifyKeeping } from "./verify.ts";

export interface RepeatOptions
  extends Pick<SolveOptions, "threads" | "signal" | "onEvent">,
    Pick<LoadOptions, "onWaiting"> {
  /** The new run's folder. Defaults to one under `reports/`, named after the one that is repeated. */
  out?: string;
  /** True, or a folder, takes solves from the cache where it has them. By default everything is solved afresh. */
  cache?: string | boolean;
}

export interface RepeatedRun extends FinishedRun, Repetition {
  /** What differs from the first run besides its results, such as the versions of bulbcheck and of packages. */
  remarks: string[];
}

function requireSources(folder: string, { sources, versions }: RunSummary): KeptSources {
  if (sources) return sources;
  const why =
    sources === null
      ? "it was written with --no-sources"
      : `it was written by a release of bulbcheck ${versions.bulbcheck} that kept none`;
  throw new InputError(
    `${folder} has no sources to repeat: ${why}. Run its suite and closures again from their own files, and compare the two folders with \`bulbcheck report\`.`,
  );
}

function outputFolder(folder: string, out: string | undefined): string {
  const [first, chosen] = [
    resolve(folder),
    resolve(out ?? join("reports", folderName(`repeat-${basename(resolve(folder))}`))),
  ];
  const [real, target] = [first, chosen].map(realPath);
  const parts = [SOURCES, "cases"];
  const overlaps = (a: string, b: string): boolean => parts.some((part) => isInside(join(a, part), b));
  if (real === target || overlaps(real, target) || overlaps(target, real))
    throw new InputError(
      `Writing to ${chosen} would change the run that is repeated. Choose another folder with --out.`,
    );
  return chosen;
}

/** Lets the copy import the npm packages that are installed for the working folder, or else for the run folder. */
function linkPackages(copy: string, folder: string): void {
  for (const start of [process.cwd(), resolve(folder)])
    for (let at = start; at !== dirname(at); at = dirname(at))
      if (existsSync(join(at, "node_modules"))) {
        symlinkSync(join(at, "node_modules"), join(copy, "node_modules"), "junction");
        return;
      }
}

/** Works in another folder for a while. The variables that may hold a relative path keep their meaning. */
async function inFolder<T>(folder: string | undefined, act: () => Promise<T>): Promise<T> {
  if (!folder || !isMainThread) return act();
  const home = process.cwd();
  const relatives = ["BULBCHECK_CACHE", "PYTHON", "CC", "CXX", "FC"].flatMap((name) => {
    const value = process.env[name];
    return value && (name === "BULBCHECK_CACHE" || /^\S*\//.test(value)) ? [[name, value]] : [];
  });
  for (const [name, value] of relatives) process.env[name] = resolve(value);
  process.chdir(folder);
  try {
    return await act();
  } finally {
    process.chdir(home);
    Object.assign(process.env, Object.fromEntries(relatives));
  }
}

/** Loads the kept closures on this machine, each once, and notes how they differ from those that were run. */
class Reloader {
  readonly remarks = new Set<string>();
  private readonly inspections = new Map<string, Promise<ClosureInfo>>();

  constructor(
    private readonly opened: OpenedSources,
    private readonly copy: string,
    private readonly onWaiting: RepeatOptions["onWaiting"],
  ) {}

  async reload(closure: ClosureUse): Promise<ClosureUse> {
    const { name, use, sources, include, flags } = closure;
    if (!closure.sourceHash) return closure;
    const key = JSON.stringify([use, sources, include, flags]);
    const inspection =
      this.inspections.get(key) ?? inspectClosure(use, { sources, include, flags }, this.onWaiting);
    this.inspections.set(key, inspection);
    const { sourceHash, behaviourHash, runtime, files } = await inspection.catch((error) => {
      const needs = this.opened.sources.not_kept.filter(({ why }) => why === INSTALLED);
      throw new InputError([
        `The closure ${name} cannot be loaded from the run folder: ${reasonOf(error)}`,
        ...(needs.length ? ["The first run used these, which its folder does not keep:"] : []),
        ...needs.map(({ what }) => `  ${what}`),
      ]);
    });
    const recorded = this.opened.sources.not_kept.map(({ what }) => what.toLowerCase());
    for (const need of files?.needs ?? [])
      if (!recorded.includes(need.toLowerCase()))
        this.remarks.add(`The repeat used ${need}, which the first run did not.`);
    for (const path of [...(files?.code.map(({ path }) => path) ?? []), ...(files?.opened ?? [])])
      if (!isInside(this.copy, path))
        this.remarks.add(`${name} read ${path}, which is not from the run folder.`);
    const isRelocated = Object.keys(this.opened.resolved.absolute).length > 0;
    if (sourceHash !== closure.sourceHash && !isRelocated)
      this.remarks.add(
        `The source hash of ${name} has changed, so something that it imports is not as it was.`,
      );
    return { ...closure, sourceHash, behaviourHash, ...(runtime && { runtime }) };
  }
}

function versionRemarks({ versions }: RunSummary): string[] {
  const described = (version: string, code: string): string =>
    `bulbcheck ${version} with solver code ${code}`;
  const [then, now] = [described(versions.bulbcheck, versions.code), described(VERSION, codeHash())];
  const commit = versions.bulbcheck_commit ? ` (commit ${versions.bulbcheck_commit})` : "";
  return then === now ? [] : [`The first run used ${then}${commit}, and this is ${now}.`];
}

const PACKED_AT_ONCE = 1000;

/** The states of a case with `keep: summary`, from the table that the run wrote of them. */
function repacked(item: Case, stored: StoredStates | undefined): PackedStates {
  if (!stored)
    throw new InputError(`The run's summary.json has lost the case ${item.id}. Copy the folder again.`);
  const packed = new PackedStates(testbedOf(item).packing as Packing);
  const part: Parameters<PackedStates["add"]>[0] = [];
  for (const { id, inputs } of stored.states())
    if (part.push({ name: id.slice(`${item.id}@`.length), problem: inputs.problem }) === PACKED_AT_ONCE)
      packed.add(part.splice(0));
  packed.add(part);
  return packed;
}

/** Each state against its repeat. The two runs have the same tables, with the same states in the same order. */
function* compareTables(first: StoredStates[], again: StoredStates[]): Generator<Repetition> {
  for (const [k, stored] of again.entries()) {
    const before = first[k].states();
    for (const state of stored.states())
      yield compareRepeat(testbedOf, { cases: [before.next().value] }, { cases: [state] });
    before.return(undefined);
  }
}

/** Repeats a run from the sources that its folder keeps, and compares the numbers. It runs that code, so trust the folder. */
export async function repeatRun(folder: string, options: RepeatOptions = {}): Promise<RepeatedRun> {
  const { summary: first } = readRun(folder);
  const opened = openSources(folder, requireSources(folder, first));
  const { sources, contents, resolved } = opened;
  const { threads, signal, onEvent, cache = false } = options;
  const home = resolve(folder);
  const tables = storedStatesOf(first, (path) => join(home, path));
  const out = outputFolder(folder, options.out);
  const solving = {
    threads,
    signal,
    onEvent,
    out,
    cache: cache && resolve(cache === true ? defaultCacheFolder() : cache),
  };
  // The suite is the same, so the new folder keeps the very same sources.
  const snapshot: Snapshot = { paths: [...contents.keys()], finish: () => ({ sources, contents }) };

  const copy = realpathSync(mkdtempSync(join(tmpdir(), "bulbcheck-repeat-")));
  const watcher = process.platform === "win32" ? undefined : new Watcher(copy);
  try {
    const missing = unpackSources(folder, opened, copy).map(
      ({ what, path = "" }) =>
        `The run used ${what}, which its folder does not keep. Put a copy at ${join(folder, path)}.`,
    );
    linkPackages(copy, folder);
    // A closure must not find an unlisted file in the working folder, and so pass for one that the folder can repeat.
    const hasOwnCode = sources.files.some(({ role }) => role === "closure");
    const reloader = new Reloader(opened, copy, options.onWaiting);
    const run = await inFolder(
      hasOwnCode ? join(copy, resolved.working_folder ?? resolved.folder) : undefined,
      async () => {
        const cases = await decodeCases(resolved, first, async (stored) => {
          const item = moveCase(stored, (text) => text.replaceAll(`${RUN_FOLDER}/`, () => `${copy}/`));
          const closures: ClosureUse[] = [];
          for (const closure of item.closures) closures.push(await reloader.reload(closure));
          const table = tables.find(({ entry }) => entry.id === item.id);
          return { ...item, closures, ...(item.states && { states: repacked(item, table) }) };
        }).catch((error) => {
          if (!(error instanceof InputError)) throw error;
          throw new InputError([
            ...error.problems.map((text) => text.replaceAll(copy, () => folder)),
            ...missing,
          ]);
        });
        const { name, description, narrowed, notes, leftOut, moreLeftOut, verify } = resolved;
        const file = join(copy, resolved.folder, "suite.json");
        const about = { name, description, narrowed, notes, leftOut, moreLeftOut };
        const suite: Suite = { ...about, file, builtIn: false, cases };
        return verify
          ? verifyKeeping(
              suite,
              { ...solving, strict: verify.strict, everyTestbed: verify.every_testbed },
              snapshot,
            )
          : runKeeping(suite, solving, snapshot);
      },
    );
    const remarks = [...missing, ...versionRemarks(first), ...reloader.remarks];
    const files = first.cases.flatMap(({ inputs }) => inputs.solvers?.filter(({ file }) => file) ?? []);
    for (const name of new Set(files.map(({ name }) => name)))
      remarks.push(`The results of ${name} were read from its kept file. That code was not run again.`);
    if (first.regression)
      remarks.push("The first run was a check. Its comparison with the baseline is not repeated.");
    const again = storedStatesOf(run.summary, (path) => join(run.folder, path));
    return {
      ...run,
      ...joinRepetitions(compareRepeat(testbedOf, first, run.summary), compareTables(tables, again)),
      remarks,
    };
  } finally {
    rmSync(copy, { recursive: true, force: true });
    watcher?.dismiss();
  }
}
