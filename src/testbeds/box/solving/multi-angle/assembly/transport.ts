// AssemblyScript. The linear part of a stage: the stencil on its input, plus the weighted fields before that.
import { add, both, madd, mul, splat, sub } from "../../../../../numerics/assembly/simd";
import * as at from "../layout";
import { bytesOfRow, HAS_TAU, PAIR_BYTES, rowOf, weightsOf } from "./shape";

/** If a cell is within the stencil's reach of one end of the box, copies its row to its place beyond the other end. */
export function copyBeyondEnd(row: usize, cell: usize): void {
  const cells = load<usize>(at.CELLS);
  const box = cells * load<usize>(at.ROW_STRIDE);
  // A uniform box has no ends.
  if (cells === 1) return;
  if (cell < usize(at.REACH)) memory.copy(row + box, row, bytesOfRow());
  if (cell + at.REACH >= cells) memory.copy(row - box, row, bytesOfRow());
}

/** Does that for the state, or for the group that lies `offset` bytes into it. */
export function copyEnds(offset: usize): void {
  for (let cell: usize = 0; cell < usize(at.REACH); cell++) {
    const mirrored = load<usize>(at.CELLS) - 1 - cell;
    copyBeyondEnd(rowOf(0, cell) + offset, cell);
    copyBeyondEnd(rowOf(0, mirrored) + offset, mirrored);
  }
}

function stencilsOf(stage: usize): usize {
  return load<usize>(at.STENCILS) + stage * load<usize>(at.PAIRS) * at.STENCIL_BYTES;
}

/** Copies the ends of the state, and makes each stage's stencils for the length of this step. */
export function prepare(): void {
  copyEnds(0);
  const three = splat(3);
  for (let stage: usize = 0; stage < usize(at.STAGES); stage++) {
    const ofSlope = mul(both(at.STEP_CM), both(weightsOf(stage) + at.SLOPE_WEIGHT));
    let operator = stencilsOf(at.STAGES);
    for (let stencil = stencilsOf(stage); stencil < stencilsOf(stage + 1); stencil += at.STENCIL_BYTES) {
      // The operator's weights sum to 0. The centre takes up their rounding, and the weight of the input itself.
      let excess = sub(splat(0), both(weightsOf(stage) + 8 * stage));
      for (let k = stencil; k < stencil + at.STENCIL_BYTES; k += 16, operator += 16) {
        // Adding 3 and taking it away is `summable` of ../stage-weights.ts.
        const weight = sub(madd(three, ofSlope, v128.load(operator)), three);
        v128.store(k, weight);
        excess = add(excess, weight);
      }
      const centre = stencil + 16 * at.REACH;
      v128.store(centre, sub(v128.load(centre), excess));
    }
  }
}

/**
 * Does three of a pair's numbers, or four in three flavours, for a cell (a) and the next (b). Their stencils share all
 * rows but one. This is the largest block whose sums V8 keeps in registers: a third cell makes it slower.
 */
function sumSome(
  input: usize,
  out: usize,
  toNext: usize,
  stencil: usize,
  rowStride: usize,
  stage: usize,
): void {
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
    weight = both(weightsOf(stage) + k - 8);
    a0 = madd(a0, weight, v128.load(input));
    a1 = madd(a1, weight, v128.load(input, 16));
    a2 = madd(a2, weight, v128.load(input, 32));
    b0 = madd(b0, weight, v128.load(input + rowStride));
    b1 = madd(b1, weight, v128.load(input + rowStride, 16));
    b2 = madd(b2, weight, v128.load(input + rowStride, 32));
    if (HAS_TAU) a3 = madd(a3, weight, v128.load(input, 48));
    if (HAS_TAU) b3 = madd(b3, weight, v128.load(input + rowStride, 48));
  }
  v128.store(out + toNext, b0);
  v128.store(out + toNext, b1, 16);
  v128.store(out + toNext, b2, 32);
  if (HAS_TAU) v128.store(out + toNext, b3, 48);
  v128.store(out, a0);
  v128.store(out, a1, 16);
  v128.store(out, a2, 32);
  if (HAS_TAU) v128.store(out, a3, 48);
}

/** Starts a stage's output for `count` cells from `cell` on. The count is 1 or 2. */
export function transport(stage: usize, cell: usize, count: usize): void {
  const rowBytes = bytesOfRow();
  const rowStride = load<usize>(at.ROW_STRIDE);
  const input = rowOf(stage, cell);
  const out = rowOf(stage + 1, cell);
  // If there is no next cell, its result goes to this cell's place and is then overwritten.
  const toNext = (count - 1) * rowStride;
  let stencil = stencilsOf(stage);
  for (let i: usize = 0; i < rowBytes; i += PAIR_BYTES, stencil += at.STENCIL_BYTES) {
    inline.always(sumSome(input + i, out + i, toNext, stencil, rowStride, stage));
    if (HAS_TAU) inline.always(sumSome(input + i + 64, out + i + 64, toNext, stencil, rowStride, stage));
  }
}
