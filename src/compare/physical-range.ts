// Whether a solver's ratios have left what conservation allows: from 0 to all of a helicity in the electron flavour.

import { formatNumber } from "../format.ts";
import type { Comparator } from "./comparator.ts";
import type { CaseRecord } from "./records.ts";
import { excessTolerance } from "./tolerance.ts";

/** A closure may leave the range mildly. A result that leaves it by this share of it has blown up. */
const BLOWN_UP = 0.5;

/** A solver's ratios along curve k, with that curve's mean and final value. A mixing model has only those two. */
function ratiosOf({ curves }: Comparator, record: CaseRecord, solver: string, k: number): number[] {
  const named = [`mean_${curves.y[k]}`, `final_${curves.y[k]}`];
  return [
    ...(record.solvers.find(({ name }) => name === solver)?.curves?.[k]?.y ?? []),
    ...record.metrics
      .filter((row) => row.solver === solver && named.includes(row.metric))
      .map(({ value }) => value),
  ].filter((value) => value !== null);
}

/**
 * Says where a solver's ratios are unphysical. With `old`, that is clearly further outside the range than they were.
 * Without it, only a result that has blown up counts.
 */
export function rangeFaults(
  comparator: Comparator,
  now: CaseRecord,
  solver: string,
  old?: CaseRecord,
): string[] {
  return comparator.curves.y.flatMap((name, k) => {
    const ceiling = now.ratio_ceilings?.[k];
    if (!ceiling) return [];
    const excess = (value: number): number => Math.max(0, -value, value - ceiling);
    const furthest = (record: CaseRecord): number =>
      ratiosOf(comparator, record, solver, k).reduce((a, b) => (excess(b) > excess(a) ? b : a), 1);
    const allowed = old ? excessTolerance(comparator, old, excess(furthest(old))) : BLOWN_UP * ceiling;
    const value = furthest(now);
    return excess(value) > allowed
      ? [
          `${name} reaches ${formatNumber(value, 4)}, outside its physical range of 0 to ${formatNumber(ceiling, 4)}.`,
        ]
      : [];
  });
}
