import { formatNumber } from "../format.ts";
import type { Matrix } from "../physics/flavour.ts";

/** Whether a closure has one of the properties that `verify` tests. */
export interface PropertyResult {
  name: string;
  statement: string;
  holds: boolean;
  /** Where it fails, with the numbers. */
  counter_example: string | null;
}

/** A matrix in a counter-example. */
export function showMatrix(matrix: Matrix): string {
  const parts = (["trace", "x", "y", "z"] as const).map((part) => `${part} ${formatNumber(matrix[part], 6)}`);
  return `(${parts.join(", ")})`;
}
