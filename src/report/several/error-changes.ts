// Whether one solve is better or worse than an earlier one of the same problem.

import { criteriaFor } from "../../compare/comparator.ts";
import { isReading } from "../../compare/criterion.ts";
import { differingInputs, wasEdited } from "../../compare/input-changes.ts";
import type { SolverChange } from "../../compare/regression.ts";
import { lookupIn } from "../../compare/verdict.ts";
import type { CaseSummary } from "../../store/summary.ts";
import type { Presenters } from "../presenter.ts";
import { formatError } from "../standings.ts";

/** Without error bars, a change in the last digits is still none. */
const ROUNDING = 1e-6;

/** The errors behind a solver's verdict that moved by more than both error bars. */
function movedErrors(
  presenters: Presenters,
  items: CaseSummary[],
  solver: string,
): { grew: boolean; text: string }[] {
  return criteriaFor(presenters(items[1].inputs), items[1])
    .filter(({ isOnlyShown }) => !isOnlyShown)
    .flatMap((criterion) => {
      const [before, after] = items.map((item) =>
        criterion.read(lookupIn(item.metrics), solver, item.inputs),
      );
      if (!isReading(before) || !isReading(after)) return [];
      const grew = after.size > before.size;
      const margin = Math.max(ROUNDING, before.uncertainty + after.uncertainty);
      // An error that is only bounded from below is not known to be the smaller.
      if (Math.abs(after.size - before.size) <= margin || (grew ? before : after).atLeast) return [];
      const [from, to] = [before, after].map(
        ({ size, atLeast }) => (atLeast ? "at least " : "") + formatError(criterion, size, 3),
      );
      return [{ grew, text: `Its ${criterion.heading} ${grew ? "grew" : "fell"} from ${from} to ${to}.` }];
    });
}

/**
 * A check fails for any metric that moves away, and stops at "inputs changed" or "failed". A reader of two runs wants
 * to know whether an edit or new parameters made a closure better by the tests of its verdict, and whether a failure is new.
 */
export function judgeChange(presenters: Presenters, row: SolverChange, items: CaseSummary[]): SolverChange {
  const [before, after] = items;
  const { solver, change, remarks } = row;
  const [was, is] = items.map(({ solvers }) => solvers.find(({ name }) => name === solver)?.state);
  if (was === "solved" && is !== "solved" && change !== "regressed") {
    const remark = `It was solved, and ${is === "failed" ? "has" : "is"} ${is}.`;
    return { ...row, change: "regressed", remarks: [remark, ...remarks] };
  }
  const isAltered =
    wasEdited(before, after, solver) ||
    differingInputs(before, after, solver).some(({ path }) => path.startsWith("params."));
  const moves = isAltered && change !== "unchanged" ? movedErrors(presenters, items, solver) : [];
  if (!moves.length) return row;
  const [grew, fell] = [true, false].map((way) =>
    moves.flatMap((move) => (move.grew === way ? move.text : [])),
  );
  // The remarks of a regression are faults, such as a loss of convergence, which no smaller error makes good.
  const isWorse = grew.length > 0 || (change === "regressed" && remarks.length > 0);
  return { ...row, change: isWorse ? "regressed" : "improved", remarks: [...grew, ...remarks, ...fell] };
}
