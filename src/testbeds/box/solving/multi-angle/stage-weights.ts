import type { AdditiveTableau, Tableau } from "../../../../numerics/tableau.ts";

// A stage's input is Y_n = Y_0 + h sum a_nj k_j. Each of these relations can be solved for its newest slope, so any sum
// of slopes is also a sum of the fields Y (Shu and Osher's form). The kernel then stores no slopes, and a stage
// writes one field instead of two.

/**
 * Rounds to a multiple of 2^-51, or of 2^-22 in single precision. Such weights add up without rounding, so that their
 * sum can be made exactly 1 or 0. Otherwise a conserved number would drift by the same last bit in every step.
 */
function summable(weight: number, single?: boolean): number {
  return (single ? Math.fround(weight + 3) : weight + 3) - 3;
}

/** Returns the weights of Y_0, Y_1, ... whose sum is `share` Y_0 + h sum slopeWeights_j k_j. */
function fieldWeights(rows: number[][], share: number, slopeWeights: number[], single?: boolean): number[] {
  const left = [...slopeWeights];
  const weights: number[] = [];
  for (let n = left.length - 1; n >= 0; n--) {
    const weight = summable(left[n] / rows[n][n], single);
    for (let j = 0; j < n; j++) left[j] -= weight * rows[n][j];
    weights.unshift(weight);
  }
  return [weights.reduce((rest, weight) => rest - weight, share), ...weights];
}

/** Stage n writes Y_(n+1) = sum fields_j Y_j + h slope f(Y_n) + h L sum stiff_j Y_j, where L is the implicit part. */
export interface StageWeights {
  fields: number[];
  slope: number;
  /** Its last entry is for Y_(n+1) itself. */
  stiff?: number[];
}

/** The last stage's output is the next state. One more row has the weights of all seven fields in the error of a step. */
export function stageWeights(tableau: Tableau | AdditiveTableau, single?: boolean): StageWeights[] {
  const rows = [...tableau.a.slice(1), tableau.b];
  const explicit = [
    ...rows.map((row, n) => ({ fields: fieldWeights(rows, 1, row.slice(0, n), single), slope: row[n] })),
    { fields: fieldWeights(rows, 0, tableau.error, single), slope: 0 },
  ];
  if (!("implicit" in tableau)) return explicit;
  // Each field has brought its own implicit part along, which is taken out again.
  // The error is damped as a stage is: what collisions will wipe out at once must not set the step (Shampine's filter).
  const implicit = [...tableau.implicit, [...tableau.b, 0], [...tableau.error, 0, tableau.implicit[1][1]]];
  return explicit.map((own, n) => ({
    ...own,
    stiff: implicit[n + 1].map((wanted, j) =>
      own.fields.reduce((rest, weight, m) => rest - weight * (implicit[m][j] ?? 0), wanted),
    ),
  }));
}
