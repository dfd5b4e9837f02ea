// AssemblyScript. The linear part of a stage: the stencil on its input, plus the weighted fields before that.
import { add, both, madd, mul, sub } from "../../../../../numerics/assembly/simd";
import * as at from "../layout";
import { bytesOfRow, HAS_TAU, PAIR_BYTES, rowOf } from "./shape";

/** Makes the stencils of a stage, and copies the cells at each end of its input beyond the other end. */
export function prepare(stage: usize): void {
  const cells = load<usize>(at.CELLS);
  const reachBytes = at.REACH * load<usize>(at.ROW_STRIDE);
  memory.copy(rowOf(stage, 0) - reachBytes, rowOf(stage, cells) - reachBytes, reachBytes);
  memory.copy(rowOf(stage, cells), rowOf(stage, 0), reachBytes);

  const three = f64x2.splat(3);
  let angle = load<usize>(at.ANGLE_TABLE);
  for (let pair = load<usize>(at.PAIRS); pair > 0; pair--, angle += at.ANGLE_BYTES) {
    // The operator's weights sum to 0. The centre takes up their rounding, and the weight of the input itself.
    let excess = f64x2.neg(both(8 * stage + at.STAGE_WEIGHTS));
    for (let k = angle; k <= angle + 32 * at.REACH; k += 16) {
      // Adding 3 and taking it away is `summable` of ../stage-weights.ts.
      const weight = sub(madd(three, both(at.SLOPE_WEIGHT), v128.load(k, at.ANGLE_OPERATOR)), three);
      v128.store(k, weight, at.ANGLE_STENCIL);
      excess = add(excess, weight);
    }
    const centre = angle + at.ANGLE_STENCIL + 16 * at.REACH;
    v128.store(centre, sub(v128.load(centre), excess));
  }
}

/**
 * Does three of a pair's numbers, or four in three flavours, for a cell (a) and the next (b). Their stencils share all
 * rows but one. This is the largest block whose sums V8 keeps in registers: a third cell makes it slower.
 */
function sumSome(input: usize, out: usize, stencil: usize, rowStride: usize, stage: usize): void {
  let row = input - at.REACH * rowStride;
  const lastRow = input + (at.REACH + 1) * rowStride;
  let weight = v128.load(stencil, 32 * at.REACH);
  let b0 = mul(weight, v128.load(lastRow));
  let b1 = mul(weight, v128.load(lastRow, 16));
  let b2 = mul(weight, v128.load(lastRow, 32));
  let b3 = HAS_TAU ? mul(weight, v128.load(lastRow, 48)) : weight;
  weight = v128.load(stencil);
  let a0 = mul(weight, v128.load(row));
  let a1 = mul(weight, v128.load(row, 16));
  let a2 = mul(weight, v128.load(row, 32));
  let a3 = HAS_TAU ? mul(weight, v128.load(row, 48)) : weight;
  const end = stencil + 32 * at.REACH;
  do {
    row += rowStride;
    const forB = v128.load(stencil);
    const forA = v128.load(stencil, 16);
    a0 = madd(a0, forA, v128.load(row));
    b0 = madd(b0, forB, v128.load(row));
    a1 = madd(a1, forA, v128.load(row, 16));
    b1 = madd(b1, forB, v128.load(row, 16));
    a2 = madd(a2, forA, v128.load(row, 32));
    b2 = madd(b2, forB, v128.load(row, 32));
    if (HAS_TAU) a3 = madd(a3, forA, v128.load(row, 48));
    if (HAS_TAU) b3 = madd(b3, forB, v128.load(row, 48));
    stencil += 16;
  } while (stencil !== end);
  const stride = load<usize>(at.FIELD_STRIDE);
  for (let k = 8 * stage; k !== 0; k -= 8) {
    input -= stride;
    weight = both(k + at.STAGE_WEIGHTS - 8);
    a0 = madd(a0, weight, v128.load(input));
    a1 = madd(a1, weight, v128.load(input, 16));
    a2 = madd(a2, weight, v128.load(input, 32));
    b0 = madd(b0, weight, v128.load(input + rowStride));
    b1 = madd(b1, weight, v128.load(input + rowStride, 16));
    b2 = madd(b2, weight, v128.load(input + rowStride, 32));
    if (HAS_TAU) a3 = madd(a3, weight, v128.load(input, 48));
    if (HAS_TAU) b3 = madd(b3, weight, v128.load(input + rowStride, 48));
  }
  v128.store(out, a0);
  v128.store(out, a1, 16);
  v128.store(out, a2, 32);
  v128.store(out + rowStride, b0);
  v128.store(out + rowStride, b1, 16);
  v128.store(out + rowStride, b2, 32);
  if (HAS_TAU) v128.store(out, a3, 48);
  if (HAS_TAU) v128.store(out + rowStride, b3, 48);
}

/** Starts a stage's output for the cell whose row is at `input`, and for the next cell. */
export function transport(input: usize, out: usize, stage: usize): void {
  const rowBytes = bytesOfRow();
  const rowStride = load<usize>(at.ROW_STRIDE);
  let stencil = load<usize>(at.ANGLE_TABLE) + at.ANGLE_STENCIL;
  for (let i: usize = 0; i < rowBytes; i += PAIR_BYTES, stencil += at.ANGLE_BYTES) {
    inline.always(sumSome(input + i, out + i, stencil, rowStride, stage));
    if (HAS_TAU) inline.always(sumSome(input + i + 64, out + i + 64, stencil, rowStride, stage));
  }
}
