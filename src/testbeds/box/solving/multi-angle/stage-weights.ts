import { cashKarp } from "../../../../numerics/cash-karp.ts";

// A stage's input is Y_n = Y_0 + h sum a_nj k_j. Each of these relations can be solved for its newest slope, so any sum
// of slopes is also a sum of the fields Y (Shu and Osher's form). The kernel then stores no slopes, and a stage
// writes one field instead of two.

const ROWS = [...cashKarp.a.slice(1), cashKarp.b];

/**
 * Rounds to a multiple of 2^-51, or of 2^-22 in single precision. Such weights add up without rounding, so that their
 * sum can be made exactly 1 or 0. Otherwise a conserved number would drift by the same last bit in every step.
 */
function summable(weight: number, single?: boolean): number {
  return (single ? Math.fround(weight + 3) : weight + 3) - 3;
}

/** Returns the weights of Y_0, Y_1, ... whose sum is `share` Y_0 + h sum slopeWeights_j k_j. */
function fieldWeights(share: number, slopeWeights: number[], single?: boolean): number[] {
  const left = [...slopeWeights];
  const weights: number[] = [];
  for (let n = left.length - 1; n >= 0; n--) {
    const weight = summable(left[n] / ROWS[n][n], single);
    for (let j = 0; j < n; j++) left[j] -= weight * ROWS[n][j];
    weights.unshift(weight);
  }
  return [weights.reduce((rest, weight) => rest - weight, share), ...weights];
}

/**
 * Stage n writes Y_(n+1) = sum fields_j Y_j + h slope f(Y_n), and the last stage's output is the next state. One more
 * row has the weights of all seven fields in the error of a step.
 */
export function stageWeights(single?: boolean): { fields: number[]; slope: number }[] {
  return [
    ...ROWS.map((row, n) => ({ fields: fieldWeights(1, row.slice(0, n), single), slope: row[n] })),
    { fields: fieldWeights(0, cashKarp.error, single), slope: 0 },
  ];
}
