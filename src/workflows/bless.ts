import { copyFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { changedInputs, describeInputChange, inputChanges } from "../compare/input-changes.ts";
import { rangeFaults } from "../compare/physical-range.ts";
import type { CaseRecord } from "../compare/records.ts";
import { compareRecords, isGuarded } from "../compare/regression.ts";
import { InputError } from "../errors.ts";
import { describeFailure } from "../failure.ts";
import { cannotWrite, namedFolder, requireWritable } from "../files.ts";
import { plural } from "../format.ts";
import type { SolveOptions } from "../run/solve-suite.ts";
import { baselineFile, compactInputs, recordOf, recordsOf, writeBaseline } from "../store/baseline.ts";
import { withStaging } from "../store/owned-files.ts";
import type { Run } from "../store/run-folder.ts";
import type { StoredStates } from "../store/states-table.ts";
import { type RunSummary, withExamples } from "../store/summary.ts";
import { type Case, REFERENCE, type Suite } from "../suite/case.ts";
import { testbedOf } from "../testbeds/index.ts";
import { type ComparedRun, inputsOf } from "./compare.ts";
import { readRun } from "./open.ts";
import { keptOtherwise, recordSourceOf, solveAndCompare, storedStatesOf } from "./summarise.ts";

export interface BlessOptions extends SolveOptions {
  /** Why these results are to be trusted from now on. */
  reason: string;
  /** Defaults to `baselines/<name>` beside the suite file, or `reference/baselines/<name>` for a built-in suite. */
  baseline?: string;
  /** A finished run's folder, to promote without solving. */
  from?: string;
  /** Bless in spite of objections. They are recorded in the baseline. */
  force?: boolean;
}

export interface Blessing {
  /** Null if the run was refused. */
  file: string | null;
  /** Where the replaced baseline is kept. */
  previous: string | null;
  objections: string[];
  summary: RunSummary;
}

const MOST_NAMED = 10;

export function defaultBaselineFolder(suite: Suite): string {
  return namedFolder(resolve(suite.builtIn ? "reference" : dirname(suite.file), "baselines"), suite.name);
}

function objectionsTo(summary: RunSummary): string[] {
  return withExamples(summary).flatMap(({ id, inputs, solvers, certificate, metrics, expectations }) => [
    ...solvers.flatMap(({ name, state, failure, step_status }) => {
      if (state === "failed" && failure) return [`${id}: ${name} failed: ${describeFailure(failure)}`];
      if (name === REFERENCE && certificate.status === "unconverged")
        return [`${id}: the reference is unconverged. ${certificate.advice.join(" ")}`];
      // A chaotic closure can be blessed for its onset, but not one whose onset itself is in doubt.
      const known = testbedOf(inputs).metrics;
      const onset = metrics.find((row) => row.solver === name && known.get(row.metric)?.feature === "onset");
      const adrift = step_status === "unconverged" && onset?.reference_status === "unconverged";
      return adrift ? [`${id}: the onset of ${name} changes with its step. Tighten moments.tolerance.`] : [];
    }),
    ...expectations
      .filter(({ outcome }) => outcome !== "held")
      .map(({ solver, metric, outcome, reason }) => `${id}: ${solver} ${metric} ${reason} (${outcome}).`),
  ]);
}

/** The solvers that a check could not guard, as a check of the records against themselves shows. */
function unguardedIn(summary: RunSummary, ofCases: CaseRecord[]): string[] {
  const [{ created }, cases] = [summary, withExamples(summary)];
  const examples = withExamples({ ...summary, cases: [] });
  const records = [...ofCases, ...examples.map((example) => recordOf(testbedOf, example))];
  const { solvers: rows } = compareRecords(testbedOf, records, records, { label: "", created, commit: null });
  const byId = new Map(cases.map((item) => [item.id, item]));
  // A closure need not have a result in every case, so one case that guards it is enough.
  const settled = new Set(
    rows.filter((row) => isGuarded(row) || row.change === "failed").map(({ solver }) => solver),
  );
  return rows.flatMap(({ case: id, solver: name, guard }) => {
    const solvers = byId.get(id)?.solvers ?? [];
    const own = solvers.find((solver) => solver.name === name);
    // Without a reference nothing is measured, which has its own objection.
    if (!own || solvers[0].state === "failed") return [];
    const findings = own.findings.join("; ");
    if (own.kind === "outside" && guard?.metrics === 0)
      return [
        `${id}: no metric of ${name} could be checked (${findings}). Run it over the whole case and write more points, or take it out of this case.`,
      ];
    if (own.kind !== "closure" || settled.has(name)) return [];
    settled.add(name);
    return [
      `${name} has no result in any case, so nothing would check it (in ${id}: ${findings}). Add a case in which it has one, or take it out of the suite.`,
    ];
  });
}

function blownUpIn(records: CaseRecord[]): string[] {
  return records.flatMap((record) =>
    record.solvers.flatMap(({ name, state }) =>
      (state === "solved" ? rangeFaults(testbedOf(record.inputs), record, name) : [])
        .slice(0, 1)
        .map(
          (fault) => `${record.id}: ${name} has blown up, or is not a ratio to its starting value: ${fault}`,
        ),
    ),
  );
}

/** The first few states of a table that have blown up, and the count of the rest. */
function blownUpAmong(stored: StoredStates): string[] {
  const named: string[] = [];
  let more = 0;
  for (const record of recordSourceOf(stored).records())
    for (const objection of blownUpIn([record]))
      if (named.length < MOST_NAMED) named.push(objection);
      else more++;
  return more ? [...named, `${stored.entry.id}: ${more} more solves have blown up.`] : named;
}

/** How a run's table of states first differs from the suite's, if it does. */
function differenceOf(table: Case, stored: StoredStates): string[] {
  const [ran, listed] = [stored.entry.states, table.states?.count];
  if (ran !== listed) return [`it has ${plural(ran, "state")} in ${table.id}, not ${listed}`];
  const cases = table.states?.cases(table);
  for (const { id, inputs } of stored.states()) {
    const item = cases?.next().value as Case;
    if (item.id !== id) return [`it has ${id} in place of ${item.id}`];
    const changes = inputChanges(inputs.problem, item.problem);
    const [change] = testbedOf(item).asWritten?.(changes, inputs.problem, item.problem) ?? changes;
    if (change) return [`in ${id}, ${describeInputChange(change)}`];
  }
  return [];
}

/** A run can stand for a suite only if it solved that very suite, whole. */
function requireRunOf(suite: Suite, run: Run, tables: StoredStates[], folder: string): void {
  const entries = tables.map(({ entry }) => entry);
  const [otherwise] = keptOtherwise(suite, run.summary.cases, entries);
  if (otherwise)
    throw new InputError(
      `${folder} is not a run of this suite: it was run ${otherwise}. Run it again, or bless without --from.`,
    );
  const records = [...run.summary.cases, ...entries].map(({ id, inputs }) => ({
    id,
    inputs: compactInputs(inputs),
  }));
  const byId = new Map(records.map((record) => [record.id, record]));
  const listedIds = new Set(suite.cases.map(({ id }) => id));
  const problems = suite.cases.flatMap((item) => {
    const record = byId.get(item.id);
    if (!record) return [`it lacks the case ${item.id}`];
    const inputs = compactInputs(inputsOf(suite, item));
    const [ran, listed] = [record.inputs, inputs].map(({ closures, solvers = [] }) =>
      [...closures, ...solvers].map(({ name }) => name).sort(),
    );
    if (ran.join() !== listed.join())
      return [`in ${item.id} it has the closures [${ran.join(", ")}], not [${listed.join(", ")}]`];
    return [REFERENCE, ...listed].flatMap((solver) =>
      changedInputs(testbedOf(item), record, { inputs }, solver).map((change) => `in ${item.id}, ${change}`),
    );
  });
  for (const stored of problems.length ? [] : tables) {
    const table = suite.cases.find(({ id }) => id === stored.entry.id);
    if (table) problems.push(...differenceOf(table, stored));
  }
  for (const { id } of records)
    if (!listedIds.has(id)) problems.push(`it has a case ${id}, which the suite has not`);
  if (problems.length)
    throw new InputError(problems.map((problem) => `${folder} is not a run of this suite: ${problem}.`));
}

/** Makes a suite's results the baseline that `checkSuite` compares with. */
export async function blessSuite(suite: Suite, options: BlessOptions): Promise<Blessing> {
  if (!options.reason?.trim())
    throw new InputError("The reason is empty. Say with --reason why these results are right.");
  if (options.baseline !== undefined && baselineFile(options.baseline) === options.baseline)
    throw new InputError(`--baseline is ${options.baseline}, but bless takes a folder.`);
  const folder = resolve(options.baseline ?? defaultBaselineFolder(suite));
  requireWritable(folder, "Choose another folder with --baseline.");
  const { from } = options;
  return withStaging(folder, async (newFile) => {
    const run: Run & Pick<ComparedRun, "staged"> =
      from === undefined ? await solveAndCompare(suite, options, newFile, false) : readRun(from);
    const { summary } = run;
    const tables = storedStatesOf(summary, (path) =>
      from === undefined ? run.staged?.get(path) : join(from, path),
    );
    if (from !== undefined) requireRunOf(suite, run, tables, from);

    const records = recordsOf(testbedOf, run);
    const objections = [
      ...objectionsTo(summary),
      ...blownUpIn(records),
      ...tables.flatMap(blownUpAmong),
      ...unguardedIn(summary, records),
    ];
    if (objections.length && !options.force) return { file: null, previous: null, objections, summary };
    const previous = await writeBaseline(
      folder,
      {
        suite: suite.name,
        reason: options.reason,
        created: new Date().toISOString(),
        forced: objections,
        versions: summary.versions,
        cases: records,
      },
      tables.map(({ entry, file }) => ({ entry, file: from === undefined ? file : copyOf(file, newFile()) })),
    );
    return { file: join(folder, "baseline.json"), previous, objections, summary };
  });
}

function copyOf(file: string, copy: string): string {
  try {
    copyFileSync(file, copy);
  } catch (error) {
    throw cannotWrite(copy, error);
  }
  return copy;
}
