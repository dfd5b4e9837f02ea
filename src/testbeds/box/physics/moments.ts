import { type MatrixField, matrixField } from "../../../physics/flavour.ts";

/**
 * The first three moments of v, scaled so that the trace of each helicity's E starts at 1. Mode 2j is the
 * neutrinos of cell j, and mode 2j + 1 its antineutrinos, conjugated.
 */
export interface BoxMoments {
  E: MatrixField;
  F: MatrixField;
  P: MatrixField;
}

/** The nth of the matrix fields that lie one after another in `numbers`. */
export function nthField(numbers: Float64Array, n: number, cells: number): MatrixField {
  return matrixField(numbers.subarray(8 * cells * n), 2 * cells);
}
