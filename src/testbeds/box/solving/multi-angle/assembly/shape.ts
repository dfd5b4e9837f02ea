// AssemblyScript. The kernel is built once for each count of flavours, and the build defines FLAVOURS.
import * as at from "../layout";

export const HAS_TAU: bool = FLAVOURS === 3;
export const PAIR_BYTES: usize = HAS_TAU ? at.MATRIX_BYTES : at.VECTOR_BYTES;

/** The length of a row, which holds all the angles of one cell. */
export function bytesOfRow(): usize {
  return load<usize>(at.PAIRS) * PAIR_BYTES;
}
