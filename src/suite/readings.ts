import { plural } from "../format.ts";
import { Counts } from "../numerics/running.ts";
import type { Suite } from "./case.ts";

/** How each table was read, and which inputs look implausible: each line once, for the start of a run. */
export function inputReadings(suite: Suite): string[] {
  const lines = new Set<string>();
  // A sweep over time reads one file once for each case, so only its first case's lines are shown.
  const sweeps = new Counts();
  for (const { id, sweep, readings = [] } of suite.cases) {
    if (readings.every((line) => lines.has(line))) continue;
    if (!sweeps.has(sweep?.of ?? id)) for (const line of readings) lines.add(line);
    sweeps.add(sweep?.of ?? id);
  }
  const rest = [...sweeps]
    .filter(([, count]) => count > 1)
    .map(([id, count]) => `${id}: bulbcheck validate shows the inputs of ${plural(count - 1, "more case")}.`);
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
