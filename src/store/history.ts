import { existsSync } from "node:fs";
import { toleranceOf } from "../compare/regression.ts";
import { InputError } from "../errors.ts";
import { type DataTable, encodeTable, numbers, readTable, texts } from "./arrow.ts";
import type { CaseRecord } from "./baseline.ts";
import { withLock, writeAtomically } from "./files.ts";
import type { RunSummary } from "./summary.ts";

const FORMAT = "bulbcheck-history";
/** How many runs a report plots. */
const RECENT_RUNS = 200;
const TEXT_COLUMNS = [
  "run",
  "date",
  "commit",
  "code",
  "suite",
  "case",
  "solver",
  "metric",
  "unit",
  "reference_status",
] as const;
const NUMBER_COLUMNS = ["value", "uncertainty", "tolerance"] as const;

/** One metric of one check. A metric that does not exist has no row. */
export type HistoryRow = Record<(typeof TEXT_COLUMNS)[number], string> &
  Record<(typeof NUMBER_COLUMNS)[number], number | null>;

export function historyTable(rows: HistoryRow[]): DataTable {
  const columns = Object.fromEntries([
    ...TEXT_COLUMNS.map((name) => [name, rows.map((row) => row[name])]),
    ...NUMBER_COLUMNS.map((name) => [name, Float64Array.from(rows, (row) => row[name] ?? Number.NaN)]),
  ]);
  return {
    columns,
    units: Object.fromEntries(NUMBER_COLUMNS.map((name) => [name, "see the unit column"])),
    metadata: {},
    repetitive: true,
  };
}

export function historyRows(table: DataTable): HistoryRow[] {
  return texts(table, "run").map((_, i) => {
    const row: Record<string, string | number | null> = {};
    for (const name of TEXT_COLUMNS) row[name] = texts(table, name)[i];
    for (const name of NUMBER_COLUMNS)
      row[name] = Number.isNaN(numbers(table, name)[i]) ? null : numbers(table, name)[i];
    return row as HistoryRow;
  });
}

/** Every row, oldest first. A history that does not exist yet is empty. A damaged one is an error, and is left alone. */
export function readHistory(path: string): HistoryRow[] {
  try {
    return existsSync(path) ? historyRows(readTable(path, FORMAT)) : [];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${error.message} Restore it, move it aside, or name another with --history.`);
  }
}

/** One suite's rows from its latest runs. */
export function recentRows(rows: HistoryRow[], suite: string): HistoryRow[] {
  const own = rows.filter((row) => row.suite === suite);
  const runs = new Set([...new Set(own.map((row) => row.run))].slice(-RECENT_RUNS));
  return own.filter((row) => runs.has(row.run));
}

/** Adds a run to a history, and returns all its rows. */
export function appendHistory(
  path: string,
  { id, created, versions, suite }: RunSummary,
  records: CaseRecord[],
): Promise<HistoryRow[]> {
  const run = {
    run: id,
    date: created,
    commit: versions.commit ?? "",
    code: versions.code,
    suite: suite.name,
  };
  const added = records.flatMap((record) =>
    record.metrics
      .filter(({ value }) => value !== null)
      .map((row): HistoryRow => {
        const { numerical: _, ...kept } = row;
        return {
          ...run,
          case: record.id,
          ...kept,
          tolerance: toleranceOf(row, record, record.inputs.tolerances),
        };
      }),
  );
  return withLock(path, () => {
    const rows = readHistory(path).concat(added);
    writeAtomically(
      path,
      encodeTable(
        { ...historyTable(rows), metadata: { bulbcheck: versions.bulbcheck, updated: created } },
        FORMAT,
      ),
    );
    return rows;
  });
}
