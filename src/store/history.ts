import { existsSync } from "node:fs";
import { dirname } from "node:path";
import type { Measurement } from "../compare/metric.ts";
import type { CaseRecord } from "../compare/records.ts";
import { InputError } from "../errors.ts";
import { realPath, requireWritable, withLock } from "../files.ts";
import { type DataTable, numbers, texts } from "./arrow.ts";
import { appendBatch, type Batch, type Layout, readBatches } from "./growing-table.ts";
import type { RunSummary } from "./summary.ts";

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
const LAYOUT: Layout = { format: "bulbcheck-history", texts: TEXT_COLUMNS, numbers: NUMBER_COLUMNS };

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

function withRemedy<T>(use: () => T): T {
  try {
    return use();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${error.message} Restore it, move it aside, or name another with --history.`);
  }
}

/** Visits the rows, newest first, for as long as `visit` returns true. A history that does not exist yet is empty. */
function scan(path: string, visit: (batch: Batch, index: number) => boolean): void {
  if (!existsSync(path)) return;
  withRemedy(() => {
    for (const batch of readBatches(realPath(path), LAYOUT))
      for (let i = batch.length - 1; i >= 0; i--) if (!visit(batch, i)) return;
  });
}

/** Every row, oldest first. A damaged history is an error, and is left alone. */
export function readHistory(path: string): HistoryRow[] {
  const rows: HistoryRow[] = [];
  scan(path, (batch, i) => rows.push(batch.row(i) as HistoryRow) > 0);
  return rows.reverse();
}

/** Finds out before any solving whether a history can be added to. */
export function requireHistory(path: string): void {
  requireWritable(dirname(realPath(path)), "Choose another file with --history.");
  scan(path, () => false);
}

/** One suite's rows from its latest runs. Older ones are not read. */
export function recentRows(path: string, suite: string): HistoryRow[] {
  const rows: HistoryRow[] = [];
  const runs = new Set<string>();
  scan(path, (batch, i) => {
    if (batch.text("suite", i) !== suite) return true;
    if (runs.add(batch.text("run", i)).size > RECENT_RUNS) return false;
    rows.push(batch.row(i) as HistoryRow);
    return true;
  });
  return rows.reverse();
}

/** Adds a run to a history. The cost hardly depends on how long that is. */
export async function appendHistory(
  path: string,
  { id, created, versions, suite }: RunSummary,
  records: CaseRecord[],
  toleranceFor: (row: Measurement, record: CaseRecord) => number | null = () => null,
): Promise<void> {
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
      .map((row): HistoryRow => ({ ...run, case: record.id, ...row, tolerance: toleranceFor(row, record) })),
  );
  const table = { ...historyTable(added), metadata: { bulbcheck: versions.bulbcheck, updated: created } };
  await withLock(path, (real) => withRemedy(() => appendBatch(real, LAYOUT, table)));
}
