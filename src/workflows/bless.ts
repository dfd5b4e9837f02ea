import { dirname, join, resolve } from "node:path";
import { changedInputs } from "../compare/input-changes.ts";
import { rangeFaults } from "../compare/physical-range.ts";
import type { CaseRecord } from "../compare/records.ts";
import { compareRecords, isGuarded } from "../compare/regression.ts";
import { InputError } from "../errors.ts";
import { describeFailure } from "../failure.ts";
import { namedFolder, requireWritable } from "../files.ts";
import type { SolveOptions } from "../run/solve-suite.ts";
import { baselineFile, compactInputs, recordsOf, writeBaseline } from "../store/baseline.ts";
import type { Run } from "../store/run-folder.ts";
import type { RunSummary } from "../store/summary.ts";
import { REFERENCE, type Suite } from "../suite/case.ts";
import { testbedOf } from "../testbeds/index.ts";
import { compareSolved, inputsOf } from "./compare.ts";
import { readRun } from "./open.ts";
import { solveSuite } from "./solve.ts";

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

export function defaultBaselineFolder(suite: Suite): string {
  return namedFolder(resolve(suite.builtIn ? "reference" : dirname(suite.file), "baselines"), suite.name);
}

function objectionsTo({ cases }: RunSummary): string[] {
  return cases.flatMap(({ id, inputs, solvers, certificate, metrics, expectations }) => [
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
function unguardedIn({ cases, created }: RunSummary, records: CaseRecord[]): string[] {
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

/** A run can stand for a suite only if it solved that very suite, whole. */
function requireRunOf(suite: Suite, run: Run, folder: string): void {
  const records = run.summary.cases.map(({ id, inputs }) => ({ id, inputs: compactInputs(inputs) }));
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
  const run =
    options.from === undefined
      ? await compareSolved(await solveSuite(suite, options))
      : readRun(options.from);
  if (options.from !== undefined) requireRunOf(suite, run, options.from);

  const { summary } = run;
  const records = recordsOf(testbedOf, run);
  const objections = [...objectionsTo(summary), ...blownUpIn(records), ...unguardedIn(summary, records)];
  if (objections.length && !options.force) return { file: null, previous: null, objections, summary };
  const previous = await writeBaseline(folder, {
    suite: suite.name,
    reason: options.reason,
    created: new Date().toISOString(),
    forced: objections,
    versions: summary.versions,
    cases: records,
  });
  return { file: join(folder, "baseline.json"), previous, objections, summary };
}
