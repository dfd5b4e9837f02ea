// The rows of a training set, and what making them needs of a testbed.

import type { Case } from "../suite/case.ts";
import type { DataTable } from "./arrow.ts";

/** A row is `unchecked` under `certify: false`, and `unusable` if the input's row gives no state. */
export const TRAINING_STATUSES = ["certified", "unchecked", "unconverged", "failed", "unusable"] as const;
export type TrainingStatus = (typeof TRAINING_STATUSES)[number];

export interface TrainingRow {
  id: string;
  status: TrainingStatus;
  /** Why it is not certified. */
  reason: string;
  /** By column. What is not known is absent or NaN. */
  numbers: Record<string, number>;
}

export interface Trainer<C extends Case = Case, R = unknown> {
  testbed: string;
  /** Why a table's states can give no training set, if they cannot. */
  objectionTo(table: C): string | undefined;
  rowOf(state: C, results: R): Omit<TrainingRow, "id">;
  /** The unit of each column of numbers, in the table's order. */
  columnsOf(table: C): Record<string, string>;
  metadataOf(table: C): Record<string, string>;
}

export function trainingTable(
  rows: TrainingRow[],
  { units, metadata }: Omit<DataTable, "columns">,
): DataTable {
  const numeric = Object.keys(units).map((column) => [
    column,
    Float64Array.from(rows, ({ numbers }) => numbers[column] ?? Number.NaN),
  ]);
  const [id, status, reason] = (["id", "status", "reason"] as const).map((key) =>
    rows.map((row) => row[key]),
  );
  return { columns: { id, status, ...Object.fromEntries(numeric), reason }, units, metadata };
}
