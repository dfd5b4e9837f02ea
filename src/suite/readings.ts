import { plural } from "../format.ts";
import type { Suite } from "./case.ts";

/** A sweep over time reads one file once for each case. This many of its lines are shown. */
const SHOWN_OF_A_SWEEP = 1;

/** How each table was read, and which inputs look implausible: each line once, for the start of a run. */
export function inputReadings(suite: Suite): string[] {
  const lines = new Set<string>();
  const sweeps = new Map<string, { shown: number; hidden: number }>();
  for (const { id, sweep, readings = [] } of suite.cases) {
    const fresh = readings.filter((line) => !lines.has(line));
    if (!fresh.length) continue;
    const tally = sweeps.get(sweep?.of ?? id) ?? { shown: 0, hidden: 0 };
    sweeps.set(sweep?.of ?? id, tally);
    if (tally.shown++ >= SHOWN_OF_A_SWEEP) tally.hidden++;
    else for (const line of fresh) lines.add(line);
  }
  const rest = [...sweeps]
    .filter(([, { hidden }]) => hidden)
    .map(
      ([id, { hidden }]) => `${id}: bulbcheck validate shows the inputs of ${plural(hidden, "more case")}.`,
    );
  return [...(suite.notes ?? []), ...lines, ...rest];
}

const SHOWN_ROWS = 5;

/** The first of the rows that were left out of a suite's tables of states. */
export function rowsLeftOut({
  leftOut = [],
  moreLeftOut = 0,
}: Pick<Suite, "leftOut" | "moreLeftOut">): string[] {
  const more = leftOut.length + moreLeftOut - SHOWN_ROWS;
  const named = moreLeftOut ? `the first ${leftOut.length}` : "them all";
  return more > 1
    ? [
        ...leftOut.slice(0, SHOWN_ROWS),
        `${more} more rows are left out. The report and validate name ${named}.`,
      ]
    : leftOut;
}
