// AssemblyScript. The kernel is built for each count of flavours and of parts in a velocity, which the build defines.
// With GROUPS, each population has rays of its own.
import * as at from "../layout";

export const HAS_TAU: bool = FLAVOURS === 3;
export const HAS_GROUPS: bool = isDefined(GROUPS);
export const ON_SPHERE: bool = DIMENSIONS === 3;
export const ANGLE_BYTES: usize = ON_SPHERE ? at.SPHERE_ANGLE_BYTES : at.AXIS_ANGLE_BYTES;
export const PAIR_BYTES: usize = HAS_GROUPS ? at.ENTRY_BYTES : HAS_TAU ? at.MATRIX_BYTES : at.VECTOR_BYTES;

/** The address of a cell's row in one of the step's fields. Field 0 is the state, and field 6 is the next one. */
export function rowOf(field: usize, cell: usize): usize {
  return load<usize>(at.STATE) + field * load<usize>(at.FIELD_STRIDE) + cell * load<usize>(at.ROW_STRIDE);
}

/** The address of a stage's weights. Those of the error follow the last stage's. */
export function weightsOf(stage: usize): usize {
  return stage * at.WEIGHTS_BYTES + at.WEIGHTS;
}

/** The length of all the angles of one cell. A gap may follow them. */
export function bytesOfRow(): usize {
  return load<usize>(at.PAIRS) * PAIR_BYTES;
}
