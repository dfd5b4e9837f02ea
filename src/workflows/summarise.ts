// Solves and compares a suite that may have cases with `keep: summary`.

import { byDivision } from "../compare/comparator.ts";
import { metricsFor } from "../compare/metric.ts";
import { Ranking } from "../compare/ranking.ts";
import type { CaseResults } from "../compare/results.ts";
import type { RecordSource } from "../compare/state-changes.ts";
import { surveyed } from "../compare/survey.ts";
import { InputError } from "../errors.ts";
import { listed } from "../format.ts";
import { groupBy } from "../group-by.ts";
import { Digest } from "../report/digest.ts";
import { solveStates } from "../run/solve-states.ts";
import type { SolveOptions } from "../run/solve-suite.ts";
import type { DataTable } from "../store/arrow.ts";
import { recordOf } from "../store/baseline.ts";
import { addBatch } from "../store/long-table.ts";
import { provenanceOf } from "../store/run-folder.ts";
import { StoredStates, statesPath, statesTable } from "../store/states-table.ts";
import { type CaseSummary, exitCodeOf, type StatesFile } from "../store/summary.ts";
import { metricsTable } from "../store/tables.ts";
import { type Case, isState, type Suite } from "../suite/case.ts";
import { limitPassed, type StateBytes, stateBytes } from "../suite/state-memory.ts";
import { testbedOf } from "../testbeds/index.ts";
import { type ComparedRun, compareSolved, inputsOf, summaryOf, timingsOf } from "./compare.ts";
import { refuseSlurm, solveSuite, withoutTables } from "./solve.ts";

const METRICS = "metrics.arrow";
/** So few states fit wherever Node starts. */
const FEW_STATES = 1000;

/** A leaderboard for each division of a suite, which takes the cases one at a time. */
function rankingsOf({ cases }: Suite) {
  const entries = cases.map((inputs) => ({
    inputs,
    solvers: inputs.closures.map(({ name }) => ({ name, kind: "closure" })),
  }));
  const divisions = byDivision(testbedOf, entries).map(({ cases: own, ...tags }) => ({
    tags,
    ranking: new Ranking(testbedOf, own),
    members: new Set<Case>(own.map(({ inputs }) => inputs)),
  }));
  return {
    of: (item: Case) => divisions.find(({ members }) => members.has(item))?.ranking as Ranking,
    standings: () =>
      divisions.flatMap(({ tags, ranking }) => ranking.standings().map((row) => ({ ...tags, ...row }))),
  };
}

/**
 * The other cases are solved first, and then the states of each table. Those go into files from `newFile` as they are
 * judged. Without `withMetrics`, metrics.arrow is not among the files.
 */
export async function solveAndCompare(
  suite: Suite,
  options: SolveOptions<CaseResults>,
  newFile: () => string,
  withMetrics = true,
): Promise<ComparedRun> {
  refuseSlurm(suite, options);
  requireRoomForStates(suite);
  const solved = await solveSuite(withoutTables(suite), options);
  const run = await compareSolved(solved);
  if (solved.suite.cases.length === suite.cases.length) return run;

  const { summary } = run;
  const [digest, rankings, tables] = [new Digest(testbedOf), rankingsOf(suite), [] as StatesFile[]];
  const staged = new Map<string, string>();
  const append = (path: string, table: DataTable): void => {
    const file = staged.get(path) ?? newFile();
    staged.set(path, file);
    addBatch(file, { ...table, metadata: { ...table.metadata, ...provenanceOf(summary) } });
  };
  const appendMetrics = (cases: CaseSummary[]): void => {
    if (withMetrics && cases.length) append(METRICS, metricsTable(cases));
  };
  // All go in the suite's order, so that the sums and the ties come out as they would without the key.
  const [whole, many] = [summary.cases.values(), surveyed(testbedOf, summary.cases)];
  const waiting: CaseSummary[] = [];
  for (const item of suite.cases) {
    if (!item.states) {
      const own = whole.next().value as CaseSummary;
      digest.addCase(own, isState(own) || many.has(own));
      rankings.of(item).add(own);
      waiting.push(own);
      continue;
    }
    appendMetrics(waiting.splice(0));
    const [{ id }, ranking, path] = [item, rankings.of(item), statesPath(item.id)];
    for await (const { plans, outcomes } of solveStates(suite, item, testbedOf, options)) {
      const cases = plans.map((plan) => summaryOf(suite, plan.item, plan.results()));
      for (const own of cases) {
        digest.addState(own);
        ranking.add({ ...own, listedAs: id });
      }
      appendMetrics(cases);
      append(path, statesTable(testbedOf, item, cases));
      const timings = timingsOf(outcomes);
      for (const key of ["solve_s", "jobs", "cached"] as const) summary.timings[key] += timings[key];
    }
    tables.push({ id, states: item.states.count, inputs: inputsOf(suite, item), path, run: summary.id });
  }
  appendMetrics(waiting);
  summary.summarised = { tables, ...digest.result() };
  summary.leaderboard = rankings.standings();
  summary.exit_code = exitCodeOf(summary);
  summary.timings.wall_s = (performance.now() - solved.beganMs) / 1000;
  run.tables.delete(METRICS);
  return { ...run, suite, staged };
}

/** The tables of states that a run or a baseline names. `fileOf` gives the whole path of each. */
export function storedStatesOf(
  { summarised }: { summarised?: { tables: StatesFile[] } },
  fileOf: (path: string) => string | undefined,
): StoredStates[] {
  return (summarised?.tables ?? []).map(
    (entry) => new StoredStates(testbedOf, entry, fileOf(entry.path) as string),
  );
}

export function recordSourceOf(stored: StoredStates): RecordSource {
  return {
    ids: () => stored.ids(),
    *records() {
      for (const state of stored.states()) yield recordOf(testbedOf, state);
    },
  };
}

/**
 * Says of each table of states that an earlier run or baseline kept in the other way than the suite does, as in
 * "without keep: summary in snapshot, which now has it".
 */
export function keptOtherwise(
  { cases }: Pick<Suite, "cases">,
  whole: { id: string }[],
  tables: StatesFile[],
): string[] {
  const summarised = new Set(tables.map(({ id }) => id));
  const wasWhole = (table: string): boolean =>
    whole.some(({ id }) => id === table || id.startsWith(`${table}@`));
  const found = cases.flatMap(({ id, states, sweep }) => {
    if (states)
      return !summarised.has(id) && wasWhole(id) ? `without keep: summary in ${id}, which now has it` : [];
    const table = sweep?.of ?? id;
    return summarised.has(table) ? `with keep: summary in ${table}, which now lacks it` : [];
  });
  return [...new Set(found)];
}

/** Refuses a suite whose states would not fit in memory, before any is solved. */
export function requireRoomForStates({ cases }: Suite): void {
  const total: StateBytes = { json: 0, heap: 0, resident: 0 };
  const whole = cases.filter((item) => isState(item) && !item.states && testbedOf(item).divisionOf?.(item));
  const tables = groupBy(whole, ({ id, sweep }) => sweep?.of ?? id);
  for (const [item, ...others] of tables.values()) {
    const metrics = testbedOf(item).metricsOf?.(item) ?? testbedOf(item).metrics;
    const [ofReference, ofClosure] = (["reference", "closure"] as const).map(
      (kind) => metricsFor(metrics, kind).length,
    );
    const each = stateBytes(item.closures.length, ofReference + item.closures.length * ofClosure);
    for (const key of ["json", "heap", "resident"] as const) total[key] += (1 + others.length) * each[key];
  }
  const passed = whole.length > FEW_STATES && limitPassed(total);
  if (passed)
    throw new InputError(
      `The ${whole.length} states of ${listed([...tables.keys()])} need ${passed}. Add keep: summary beside states, which leaves their records in Arrow files alone, or take a part with lines: { from, to }.`,
    );
}
