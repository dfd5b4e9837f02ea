// One closure's verdict in each case, and the case in which it did worst.

import { briefOf, type SolverSummary } from "../compare/assess.ts";
import { criteriaFor } from "../compare/comparator.ts";
import { isReading, testsOf } from "../compare/criterion.ts";
import { excessOf, lookupIn } from "../compare/verdict.ts";
import type { CaseSummary } from "../store/summary.ts";
import type { Presenters } from "./presenter.ts";
import { isSurveyed, type SurveyOfRun } from "./survey.ts";

export interface CaseVerdict {
  testbed: string;
  case: string;
  verdict: string;
  brief: string;
  /** The case's severity, which is its largest error in units of that error's limit. */
  gravity: number;
  /** The test that has that error. */
  topic?: string;
  /** A few of its numbers, by their headings. */
  numbers?: Record<string, string>;
}

export interface WorstCase extends Pick<CaseVerdict, "verdict" | "brief" | "topic"> {
  id: string;
}

/** A case that cannot be judged ranks between those that agree and those that differ. */
const SEVERITY: Record<string, number> = { failed: 1e30, inconclusive: 1, "not applicable": 1 };

export const solverIn = (item: CaseSummary, name: string): SolverSummary =>
  item.solvers.find((solver) => solver.name === name) as SolverSummary;

function verdictIn(presenters: Presenters, item: CaseSummary, closure: string): CaseVerdict {
  const [presenter, solver] = [presenters(item.inputs), solverIn(item, closure)];
  const find = lookupIn(item.metrics);
  const [largest] = testsOf(criteriaFor(presenter, item), find, closure, item.inputs)
    .flatMap(({ topic, read, isOffered }) => {
      const found = read(find, closure, item.inputs);
      return isReading(found) ? [{ topic, excess: excessOf(found, Boolean(isOffered)) }] : [];
    })
    .sort((a, b) => b.excess - a.excess);
  const verdict = solver.verdict ?? "";
  const gravity = SEVERITY[verdict] ?? largest?.excess ?? 0;
  const { name: testbed } = presenter;
  const numbers = presenter.numbersIn?.(item, closure);
  return {
    testbed,
    case: item.id,
    verdict,
    brief: briefOf(solver),
    gravity,
    topic: largest?.topic,
    ...(numbers && { numbers }),
  };
}

/** The headings of the rows' numbers, and a row's cells under them. */
export function numberColumns(rows: CaseVerdict[]): {
  headings: string[];
  cellsOf(row: CaseVerdict): string[];
} {
  const headings = [...new Set(rows.flatMap(({ numbers = {} }) => Object.keys(numbers)))];
  return { headings, cellsOf: ({ numbers }) => headings.map((heading) => numbers?.[heading] ?? "") };
}

/** Finds a closure's verdicts and its worst case. `judged` has every case, and `rows` leaves out the states of surveys. */
export function weighCases(
  presenters: Presenters,
  cases: CaseSummary[],
  surveys: SurveyOfRun[],
  closure: string,
): { judged: CaseVerdict[]; rows: CaseVerdict[]; worstCase?: WorstCase } {
  const judged = cases.map((item) => verdictIn(presenters, item, closure));
  const rows = judged.filter((_, i) => !isSurveyed(surveys, cases[i]));
  // Among hundreds of states some error is always large, so only a failure there outweighs the other cases.
  const weighed = [...rows, ...judged.filter(({ verdict }) => verdict === "failed")];
  // With nothing but states, the worst is the one that heads its survey's own list.
  const heads = surveys.flatMap(
    ({ closures }) => closures.find(({ name }) => name === closure)?.worst[0] ?? [],
  );
  const ofStates = judged.flatMap((row) =>
    heads.filter(({ id }) => id === row.case).map(({ finding }) => ({ ...row, brief: finding })),
  );
  const candidates = [weighed, ofStates, judged].find((own) => own.length);
  if (!candidates) return { judged, rows };
  const worst = candidates.reduce((most, row) => (row.gravity > most.gravity ? row : most));
  const { case: id, verdict, brief, topic } = worst;
  return { judged, rows, worstCase: { id, verdict, brief, topic } };
}
