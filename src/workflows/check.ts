import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { Measurement } from "../compare/metric.ts";
import type { CaseRecord } from "../compare/records.ts";
import { compareRecords, regressionOf, type SolverChange } from "../compare/regression.ts";
import { compareStates } from "../compare/state-changes.ts";
import { toleranceOf } from "../compare/tolerance.ts";
import { InputError } from "../errors.ts";
import { requireWritable } from "../files.ts";
import { orNull } from "../numerics/series.ts";
import { packagePath } from "../package-root.ts";
import { isSurveyed, surveysIn } from "../report/survey.ts";
import { type Baseline, baselineFile, recordOf, recordsOf } from "../store/baseline.ts";
import { appendHistory, historyTable, recentRows, requireHistory } from "../store/history.ts";
import { withStaging } from "../store/owned-files.ts";
import type { StoredStates } from "../store/states-table.ts";
import type { RunSummary } from "../store/summary.ts";
import type { Suite } from "../suite/case.ts";
import { testbedOf } from "../testbeds/index.ts";
import { defaultBaselineFolder } from "./bless.ts";
import type { ComparedRun } from "./compare.ts";
import { snapshotOf } from "./keep-sources.ts";
import { readBaseline } from "./open.ts";
import { CHECK_DOCUMENTS, claimFolder, type FinishedRun, type RunOptions, saveKeeping } from "./run.ts";
import {
  keptOtherwise,
  recordSourceOf,
  requireRoomForStates,
  solveAndCompare,
  storedStatesOf,
} from "./summarise.ts";

export interface CheckOptions extends RunOptions {
  /** A baseline's folder or file. Defaults to where `blessSuite` writes, and then to the one that ships. */
  baseline?: string;
  /** Defaults to history.arrow in the run folder, where it outlasts the run. */
  history?: string;
}

/** The file that a suite is checked against unless another is named. */
export function findBaseline(suite: Suite): string {
  const own = join(defaultBaselineFolder(suite), "baseline.json");
  const shipped = packagePath("reference", "baselines", suite.name, "baseline.json");
  return suite.builtIn && !existsSync(own) && existsSync(shipped) ? shipped : own;
}

/** Many states go into a history as their summary. */
function historyRecords(summary: RunSummary, records: CaseRecord[]): CaseRecord[] {
  const [{ cases }, surveys] = [summary, surveysIn(testbedOf, summary)];
  const summaries = surveys.map(({ cases: [{ inputs }], closures, kind }) => {
    const metrics = closures.flatMap(({ name: solver, numbers }) =>
      Object.entries(numbers).map(
        ([metric, value]): Measurement => ({
          solver,
          metric,
          value: orNull(value),
          unit: "",
          uncertainty: null,
          numerical: null,
          reference_status: "converged",
        }),
      ),
    );
    return { id: kind ? `(survey, ${kind})` : "(survey)", inputs, solvers: [], metrics };
  });
  return [...records.filter((_, i) => !isSurveyed(surveys, cases[i])), ...summaries];
}

/**
 * The baseline's records of the cases that the run will have in full, among them any states that --case picks from a
 * table with `keep: summary`. It reads each such table through, so that a damaged one is found before any solving.
 */
function expectedRecords(
  suite: Suite,
  baseline: Baseline,
  tables: StoredStates[],
  file: string,
): CaseRecord[] {
  const cases = suite.cases.filter(({ states }) => states || !suite.narrowed);
  const [otherwise] = keptOtherwise({ cases }, baseline.cases, baseline.summarised?.tables ?? []);
  if (otherwise)
    throw new InputError(`${file} was blessed ${otherwise}. Put the key back as it was, or bless again.`);
  const ids = new Set(suite.cases.map(({ id }) => id));
  const picked = tables.flatMap((stored) => {
    const wanted = new Set<string>();
    for (const id of stored.ids()) if (ids.has(id)) wanted.add(id);
    const states = wanted.size ? [...stored.states((id) => wanted.has(id))] : [];
    return states.map((state) => recordOf(testbedOf, state));
  });
  return [...baseline.cases.filter(({ id }) => !suite.narrowed || ids.has(id)), ...picked];
}

/** The changes in the tables with `keep: summary`, whether the run has them or only the baseline. */
function changesInStates(run: ComparedRun, blessed: StoredStates[], isNarrowed: boolean): SolverChange[] {
  const ran = storedStatesOf(run.summary, (path) => run.staged?.get(path));
  const ids = new Set([...ran, ...(isNarrowed ? [] : blessed)].map(({ entry }) => entry.id));
  return [...ids].flatMap((id) => {
    const [old, now] = [blessed, ran].map((tables) => tables.find(({ entry }) => entry.id === id));
    return compareStates(testbedOf, id, old && recordSourceOf(old), now && recordSourceOf(now));
  });
}

/** Runs a suite, compares it with its blessed baseline, and adds it to the history. */
export async function checkSuite(suite: Suite, options: CheckOptions = {}): Promise<FinishedRun> {
  // The baseline of a suite that does not fit may not fit either, so this comes before it is read.
  requireRoomForStates(suite);
  const location = options.baseline ?? findBaseline(suite);
  const baseline = readBaseline(location);
  if (baseline.suite !== suite.name) {
    throw new InputError(
      `${baselineFile(location)} is the baseline of the suite "${baseline.suite}", not of "${suite.name}". Name the right one with --baseline.`,
    );
  }
  const blessed = storedStatesOf(baseline, (path) => join(dirname(baselineFile(location)), path));
  const expected = expectedRecords(suite, baseline, blessed, baselineFile(location));
  const snapshot = snapshotOf(suite, options);
  const folder = claimFolder(suite, options.out, `check-${suite.name}`, [
    ...CHECK_DOCUMENTS,
    "trend.arrow",
    ...snapshot.paths,
  ]);
  const history = resolve(options.history ?? join(folder, "history.arrow"));
  requireWritable(dirname(history), "Choose another file with --history.");
  requireHistory(history);

  return withStaging(folder, async (newFile) => {
    const run = await solveAndCompare(suite, options, newFile);
    const records = recordsOf(testbedOf, run, expected);
    const against = {
      label: `the baseline "${baseline.reason}"`,
      created: baseline.created,
      commit: baseline.versions.commit,
    };
    run.summary.regression = regressionOf(against, [
      ...compareRecords(testbedOf, expected, records, against).solvers,
      ...changesInStates(run, blessed, suite.narrowed),
    ]);
    await appendHistory(history, run.summary, historyRecords(run.summary, records), (row, record) =>
      toleranceOf(testbedOf(record.inputs), row, record, record.inputs.tolerances),
    );
    const trend = historyTable(recentRows(history, suite.name));
    run.tables.set("trend.arrow", () => trend);
    return saveKeeping(run, folder, snapshot);
  });
}
