import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, extname, resolve } from "node:path";
import { type ClosureInfo, inspectClosure } from "../closures/inspect.ts";
import { InputError } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { packagePath } from "../package-root.ts";
import { suggest } from "../suggest.ts";
import { tableSource } from "../tables/source.ts";
import { type Case, isState, type Suite } from "./case.ts";
import type { Context } from "./context.ts";
import { type Path, pathText, SuiteDocument } from "./document.ts";
import { isMapping, mergeUnder } from "./merge.ts";
import { nameProblem } from "./names.ts";
import { asItIs, closureKey, type InputFile, type Origins } from "./origins.ts";
import { statesNamed } from "./packed-states.ts";
import { resolveCase } from "./resolve-case.ts";
import { type FoundClosure, findClosure, nameClosures } from "./resolve-closures.ts";
import type { Resolver, Resolvers } from "./resolver.ts";
import type { ClosureInput } from "./schema.ts";
import { type Complain, checkSchema } from "./schema-problems.ts";
import { expandSweep, type SweepPoint } from "./sweep.ts";

export interface LoadOptions {
  /** Keep only these cases. The id of a swept case keeps all its points, and a case keeps its twin. */
  cases?: string[];
  /** Use these closures in every case: built-in names, or files relative to the working folder. */
  closures?: (string | ClosureInput)[];
  /** With `closures`: enter the built-in rivals of the first after them, for scale and not on trial. */
  withRivals?: boolean;
  /** Told what is being waited for, if a closure is slow to load. */
  onWaiting?(message: string): void;
  /** Lets several suites share one look at each closure file. */
  inspections?: Map<string, Promise<ClosureInfo>>;
}

export function builtInSuites(): string[] {
  return readdirSync(packagePath("suites"))
    .filter((file) => extname(file) === ".yaml")
    .map((file) => basename(file, ".yaml"));
}

function findSuite(source: string): { file: string; builtIn: boolean } {
  const exists = existsSync(source);
  if (builtInSuites().includes(source) && !(exists && statSync(source).isFile())) {
    return { file: packagePath("suites", `${source}.yaml`), builtIn: true };
  }
  if (!exists && !/[./\\]/.test(source)) {
    throw new InputError(
      `"${source}" is neither a file nor a built-in suite. ${suggest(source, builtInSuites())}`,
    );
  }
  return { file: resolve(source), builtIn: false };
}

async function findChosen(
  entries: (string | ClosureInput)[],
  inspect: Context["inspect"],
): Promise<FoundClosure[]> {
  const problems: string[] = [];
  const complain: Complain = (path, message) =>
    problems.push(
      `${path[0] === "params" ? `The parameter ${path[1]}` : path.length ? `The closure's ${path[0]}` : "A closure argument"} ${message}`,
    );
  const context = { folder: process.cwd(), complain, inspect };
  const found = (await Promise.all(entries.map((entry) => findClosure(entry, [], context)))).filter(
    (closure) => closure !== undefined,
  );
  nameClosures(found, {}, context);
  if (problems.length) throw new InputError(problems);
  return found;
}

/** Places a case's problem at the line that holds the value: in its sweep, itself or the defaults. */
function placeInCase(document: SuiteDocument, index: number, inherits: boolean, path: Path): Path {
  const swept = path.join(".");
  const roots: Path[] = [["cases", index], ...(inherits ? [["defaults"]] : [])];
  const sweeps = roots.map((root) => [...root, "sweep", swept]);
  const own = roots.map((root) => [...root, ...path]);
  return [...sweeps, ...own].find((whole) => document.locate(whole).found) ?? own[0];
}

function checkTuning({ closures }: Case, known: string[], complain: Complain): void {
  for (const { name, tuned_on: ids = [] } of closures)
    for (const id of ids.filter((id) => !known.includes(id)))
      complain(["closures"], `has ${name} tuned on "${id}", which is no case. ${suggest(id, known)}`);
}

interface Entry {
  resolved: Case;
  resolver: Resolver;
  complain: Complain;
  tables: Set<string>;
}

function checkAcrossCases(cases: Entry[], complete: boolean): void {
  const [ids, checked] = [new Set<string>(), new Set<unknown>()];
  const known = [...new Set(cases.flatMap(({ resolved: { id, sweep } }) => (sweep ? [sweep.of, id] : [id])))];
  const closures = new Set(cases.flatMap(({ resolved }) => resolved.closures));
  const tuned = [...closures].flatMap(({ tuned_on = [] }) => tuned_on);
  for (const { resolved } of cases) known.push(...statesNamed(resolved, tuned).map(({ id }) => id));
  for (const { resolved, resolver, complain } of cases) {
    if (ids.has(resolved.id.toLowerCase()))
      complain(
        ["id"],
        `is "${resolved.id}", as is another case's. Give each its own, and not by capitals alone.`,
      );
    ids.add(resolved.id.toLowerCase());
    // The states of a table share their closures.
    if (complete && !checked.has(resolved.closures)) checkTuning(resolved, known, complain);
    checked.add(resolved.closures);
    const { twin } = resolved.compare;
    if (twin === undefined || !complete) continue;
    const others = cases.map((other) => other.resolved).filter((other) => other !== resolved);
    const other = others.find(({ id }) => id === twin);
    const alike = other?.testbed === resolved.testbed;
    const problem = other && (alike ? resolver.twinProblem?.(resolved, other) : "is of another testbed");
    const otherIds = others.map(({ id }) => id);
    if (!other)
      complain(["compare", "twin"], `is "${twin}", which is no other case. ${suggest(twin, otherIds)}`);
    else if (problem) complain(["compare", "twin"], `is "${twin}", which ${problem}.`);
  }
}

/** The cases that some ids name, with their twins. No ids name all. */
export function selectCases(cases: Case[], ids: string[] = []): Case[] {
  if (!ids.length) return cases;
  const matches = (item: Case, id: string): boolean =>
    item.id === id || item.sweep?.of === id || (isState(item) && item.id === `${item.sweep?.of}@${id}`);
  const unknown = ids.filter((id) => !cases.some((item) => matches(item, id)));
  // Thousands of states would drown the advice.
  const known = [...new Set(cases.map((item) => (isState(item) ? (item.sweep?.of as string) : item.id)))];
  if (unknown.length)
    throw new InputError(unknown.map((id) => `The suite has no case "${id}". ${suggest(id, known)}`));
  const named = new Set(cases.filter((item) => ids.some((id) => matches(item, id))));
  const twins = new Set([...named].map(({ compare }) => compare.twin));
  return cases.filter((item) => named.has(item) || twins.has(item.id));
}

async function resolveWithNotes(
  point: SweepPoint,
  chosen: FoundClosure[] | undefined,
  resolver: Resolver,
  around: Context,
): Promise<Case[]> {
  const [notes, readings] = [new Set<string>(), new Set<string>()];
  const reading = (text: string): void => {
    notes.add(text);
    readings.add(text);
  };
  const { time_s: s } = point.input;
  const time = typeof s === "number" ? { s, used: false } : undefined;
  const context: Context = { ...around, note: (text) => notes.add(text), reading, time };
  const resolved = await resolveCase(point, chosen, resolver, context);
  if (!resolved) return [];
  if (time && !time.used)
    around.complain(
      ["time_s"],
      "changes nothing: no file of several times follows it. Remove it, or name such a file.",
    );
  const states = await resolver.statesOf?.({ ...resolved, notes: [] }, point.input, context);
  if (states) return states;
  resolver.review({ ...resolved, notes: [] }, context);
  return [{ ...resolved, notes: [...notes], ...(readings.size ? { readings: [...readings] } : {}) }];
}

/** Reads a suite file, or a built-in suite by name. Throws an InputError that lists every problem. */
export async function readSuite(
  source: string,
  resolvers: Resolvers,
  options: LoadOptions = {},
): Promise<Suite> {
  const { file, builtIn } = findSuite(source);
  const inputs = new Map<string, InputFile>([[file, { ...asItIs(file), role: "suite", builtIn }]]);
  const closures: Origins["closures"] = {};
  const document = new SuiteDocument(file, builtIn ? basename(file) : source);
  const problems: string[] = [];
  const complainAt: Complain = (path, message) =>
    problems.push(`${document.shown}:${document.locate(path).line}  ${pathText(path)} ${message}`);
  const { inspections = new Map<string, Promise<ClosureInfo>>() } = options;
  const inspect: Context["inspect"] = async (path, build) => {
    const key = JSON.stringify([path, build]);
    const inspection = inspections.get(key) ?? inspectClosure(path, build, options.onWaiting);
    inspections.set(key, inspection);
    const info = await inspection;
    if (info.files) closures[closureKey({ use: path, ...info })] = info.files;
    return info;
  };
  const chosen = options.closures && (await findChosen(options.closures, inspect));

  const closuresIn = async (
    { defaultClosures, rivalsOf }: Resolver,
    { input }: SweepPoint,
  ): Promise<FoundClosure[] | undefined> => {
    if (!chosen || !options.withRivals) return chosen;
    const taken = chosen.map(({ input, info }) => (input.name ?? info.name).toLowerCase());
    const defaults = defaultClosures(input);
    const rivals = (rivalsOf?.(chosen[0].info, defaults) ?? defaults).filter((name) => !taken.includes(name));
    return [...chosen, ...(await findChosen(rivals, inspect))];
  };

  const faulty = checkSchema("top", document.value, complainAt);
  const top = isMapping(document.value) ? document.value : {};
  const badName = typeof top.name === "string" && !faulty.has("name") && nameProblem(top.name);
  if (badName) complainAt(["name"], `${badName}.`);
  const defaults = isMapping(top.defaults) ? top.defaults : {};
  const named = (testbed: unknown): Resolver | undefined => resolvers.find(({ name }) => name === testbed);
  const usual = named(top.testbed ?? resolvers[0].name);
  if (!usual) throw new InputError(problems);
  if ("testbed" in defaults)
    complainAt(["defaults", "testbed"], "belongs at the top of the suite. Move it there.");
  checkSchema(
    `${usual.name}-defaults`,
    defaults,
    (path, message) => complainAt(["defaults", ...path], message),
    usual.homes,
  );

  const folder = dirname(file);
  /** The paths of the tables that the case in hand has used. */
  let tables = new Set<string>();
  const table = tableSource(folder, (path) => {
    if (!inputs.has(path)) inputs.set(path, { ...asItIs(path), role: "table", builtIn });
    tables.add(path);
  });
  const cases: Entry[] = [];
  const [notes, leftOut] = [[] as string[], [] as string[]];
  let [points, moreLeftOut] = [0, 0];
  let whole = true;
  for (const [index, own] of (Array.isArray(top.cases) ? top.cases : []).entries()) {
    if (!isMapping(own)) continue;
    const resolver = named(own.testbed ?? usual.name);
    if (!resolver) {
      const names = resolvers.map(({ name }) => name);
      complainAt(["cases", index, "testbed"], `is not a testbed. ${suggest(String(own.testbed), names)}`);
      whole = false;
      continue;
    }
    const inherits = resolver === usual;
    tables = new Set();
    const complain: Complain = (path, message) =>
      complainAt(placeInCase(document, index, inherits, path), message);
    const relay = (problem: string): number => problems.push(problem);
    const around: Context = {
      folder,
      complain,
      relay,
      note() {},
      reading() {},
      suiteNote: (text) => notes.push(text),
      leaveOut(named, more) {
        for (const text of named) leftOut.push(text);
        moreLeftOut += more;
      },
      table,
      inspect,
    };
    const replaced = resolver.replacedDefaults?.(own).filter((key) => key in defaults) ?? [];
    const dropped = Object.fromEntries(replaced.map((key) => [key, null]));
    const expanded = expandSweep(
      inherits ? mergeUnder(defaults, { ...dropped, ...own }) : own,
      resolver,
      around,
    );
    whole &&= expanded.length > 0;
    points += expanded.length;
    if (points > LIMITS.cases) {
      complainAt(["cases", index], `takes the suite past ${LIMITS.cases} cases. Split the suite.`);
      break;
    }
    for (const point of expanded) {
      const made = await resolveWithNotes(point, await closuresIn(resolver, point), resolver, around);
      whole &&= made.length > 0;
      const rivals = (chosen && made[0]?.closures.slice(chosen.length).map(({ name }) => name)) ?? [];
      const tag = resolver !== resolvers[0] && { testbed: resolver.name };
      for (const item of made) {
        const expect = item.expect.filter(({ solver }) => !rivals.includes(solver));
        cases.push({ resolved: { ...tag, ...item, expect }, resolver, complain, tables });
      }
    }
  }
  checkAcrossCases(cases, whole && points <= LIMITS.cases);
  if (problems.length) throw new InputError(problems);

  // A state that is named alone becomes a case of its own, whatever its table keeps.
  const ids = options.cases ?? [];
  for (const entry of cases.filter(({ resolved }) => resolved.states && !ids.includes(resolved.id)))
    cases.splice(
      cases.indexOf(entry),
      0,
      ...statesNamed(entry.resolved, ids).map((resolved) => ({ ...entry, resolved })),
    );
  const all = cases.map(({ resolved }) => resolved);
  const kept = selectCases(all, options.cases);
  const isKept = new Set(kept);
  const tablesOfKept = new Set(
    cases.filter(({ resolved }) => isKept.has(resolved)).map((entry) => entry.tables),
  );
  const used = new Set([file, ...[...tablesOfKept].flatMap((paths) => [...paths])]);
  return {
    name: top.name as string,
    description: top.description as string | undefined,
    file,
    builtIn,
    narrowed: kept.length < all.length || chosen !== undefined,
    cases: kept,
    origins: { inputs: [...inputs.values()].filter(({ path }) => used.has(path)), closures },
    ...(notes.length > 0 && { notes }),
    ...(leftOut.length > 0 && { leftOut }),
    ...(moreLeftOut > 0 && { moreLeftOut }),
  };
}
