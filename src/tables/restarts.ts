// A run that is restarted from a checkpoint writes some of its points again. The later rows replace the earlier.
import { plural } from "../format.ts";
import type { Axis } from "./axis.ts";
import { abridged } from "./key-needed.ts";
import { lineWord, type Row, rowFaultsError, type Table } from "./rows.ts";

/** Restarts are rare events: a run has at least this many rows for each. */
const ROWS_FOR_A_RESTART = 3;
/** Beyond this many replaced rows for each that is kept, the file is several runs or curves, and not one restarted. */
const MOST_REPLACED = 2;

/** The table without the rows that a restart replaces. Those may be damaged, as the last before a crash often are. */
export function afterRestarts(table: Table, { column, label, convert }: Axis): Table {
  const kept: Row[] = [];
  const restarts = new Set<number>();
  let next: { at: number; line: number } | undefined;
  for (const row of table.rows.toReversed()) {
    const at = convert(row.values[column]);
    if (next && at >= next.at) restarts.add(next.line);
    else {
      kept.push(row);
      if (!Number.isNaN(at)) next = { at, line: row.line };
    }
  }
  const [lines, replaced] = [[...restarts].reverse(), table.rows.length - kept.length];
  if (!replaced) return table;
  if (ROWS_FOR_A_RESTART * lines.length > kept.length || replaced > MOST_REPLACED * kept.length)
    throw rowFaultsError(table.shown, [
      {
        line: lines[0],
        what: `the ${label} is no greater than on the ${lineWord(table)} before. This is not taken for a restart, since only ${kept.length} of ${table.rows.length} rows would be left`,
        remedy: "Give one run in ascending order, or choose its rows with lines: { from, to }.",
      },
    ]);
  const account = `it restarts at ${lineWord(table)} ${abridged(lines, 4)}, which replaces ${plural(replaced, "earlier row")}`;
  return { ...table, rows: kept.reverse(), accounts: [...table.accounts, account] };
}
