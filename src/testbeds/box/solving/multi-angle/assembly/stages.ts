// AssemblyScript. The parts of a Runge-Kutta stage that are the same for any count of flavours.
import { add, both, laneSum, madd, mul } from "../../../../../numerics/assembly/simd";
import * as at from "../layout";

/**
 * The weighted sums over eleven cells of two or three of a pair's numbers, for a cell and the next, which share all their cells but one. They
 * start at the offset `first`. Only those near an end must wrap.
 */
// biome-ignore format: one line of addresses.
function stencils(
  wraps: bool, hasThird: bool, out: usize, nextOut: usize, angle: usize, field: usize, first: usize, rowBytes: usize, fieldBytes: usize,
): void {
  let x = f64x2.splat(0);
  let y = x;
  let z = x;
  let nextX = x;
  let nextY = x;
  let nextZ = x;
  let k = angle;
  let row = field + first;
  do {
    if (wraps && row >= field + fieldBytes) row -= fieldBytes;
    const nextWeight = v128.load(k, at.ANGLE_STENCIL);
    const weight = v128.load(k, at.ANGLE_STENCIL + 16);
    const sx = v128.load(row);
    const sy = v128.load(row, 16);
    x = madd(x, weight, sx);
    y = madd(y, weight, sy);
    nextX = madd(nextX, nextWeight, sx);
    nextY = madd(nextY, nextWeight, sy);
    if (hasThird) {
      const sz = v128.load(row, 32);
      z = madd(z, weight, sz);
      nextZ = madd(nextZ, nextWeight, sz);
    }
    row += rowBytes;
    k += 16;
  } while (k !== angle + 192);
  v128.store(nextOut, nextX);
  v128.store(nextOut, nextY, 16);
  if (hasThird) v128.store(nextOut, nextZ, 32);
  v128.store(out, x);
  v128.store(out, y, 16);
  if (hasThird) v128.store(out, z, 32);
}

/** Writes -v D s + Q s of the angles of one cell or two. A lone cell's result is written over the next one's. */
function transport(wraps: bool, pairBytes: usize, cell: usize, count: usize, slopes: usize): void {
  const cells = load<usize>(at.CELLS);
  const rowBytes = load<usize>(at.PAIRS) * pairBytes;
  const input = load<usize>(at.INPUT);
  const size = cells * rowBytes;
  const first = (cell + cells - 5) * rowBytes - (wraps ? 0 : size);
  const out = slopes + cell * rowBytes;
  const next = out + (count - 1) * rowBytes;
  let angle = load<usize>(at.ANGLE_TABLE);
  for (let i: usize = 0; i < rowBytes; i += pairBytes, angle += at.ANGLE_BYTES) {
    inline.always(stencils(wraps, true, out + i, next + i, angle, input + i, first, rowBytes, size));
    if (pairBytes === at.VECTOR_BYTES) continue;
    const j = i + 48;
    const k = i + 96;
    inline.always(stencils(wraps, true, out + j, next + j, angle, input + j, first, rowBytes, size));
    inline.always(stencils(wraps, false, out + k, next + k, angle, input + k, first, rowBytes, size));
  }
}

/** Starts the slopes of one cell or two with their transport. `pairBytes` must be a constant. */
export function stream(pairBytes: usize, index: i32, cell: usize, count: usize): void {
  if (cell >= 5 && cell + 6 < load<usize>(at.CELLS))
    inline.always(transport(false, pairBytes, cell, count, slopesOf(index)));
  else inline.always(transport(true, pairBytes, cell, count, slopesOf(index)));
}

export function slopesOf(stage: i32): usize {
  return load<usize>(at.SLOPES + 4 * stage);
}

/**
 * Writes the weighted sum of this stage's slope and those before it, plus the state if it `advances`. The last
 * stage has no use for the second slope.
 */
function combine(index: i32, advances: bool, from: usize, to: usize): void {
  const weights: usize = advances ? at.STAGE_WEIGHTS : at.ERROR_WEIGHTS;
  const latest = slopesOf(index);
  const out = advances ? load<usize>(at.OUTPUT) : latest;
  const state = load<usize>(at.STATE);
  const s0 = slopesOf(0);
  const s1 = slopesOf(1);
  const s2 = slopesOf(2);
  const s3 = slopesOf(3);
  const s4 = slopesOf(4);
  const w = both(weights + 8 * index);
  const w0 = both(weights);
  const w1 = both(weights + 8);
  const w2 = both(weights + 16);
  const w3 = both(weights + 24);
  const w4 = both(weights + 32);
  let i = from;
  do {
    let sum = mul(w, v128.load(latest + i));
    if (index > 0) sum = madd(sum, w0, v128.load(s0 + i));
    if (index > 1 && index < at.LAST_STAGE) sum = madd(sum, w1, v128.load(s1 + i));
    if (index > 2) sum = madd(sum, w2, v128.load(s2 + i));
    if (index > 3) sum = madd(sum, w3, v128.load(s3 + i));
    if (index > 4) sum = madd(sum, w4, v128.load(s4 + i));
    v128.store(out + i, advances ? add(v128.load(state + i), sum) : sum);
    i += 16;
  } while (i < to);
}

/** The larger of `peak` and |value|. It passes over NaN, which the sums catch. */
export function peakOf(peak: v128, value: v128): v128 {
  return f64x2.pmax(peak, f64x2.abs(value));
}

export function total(lanes: v128): v128 {
  return f64x2.splat(laneSum(lanes));
}

/** Ends a stage, between two offsets. After the last, the errors take the place of its slope. */
export function advance(index: i32, from: usize, to: usize): void {
  if (index === 0) inline.always(combine(0, true, from, to));
  else if (index === 1) inline.always(combine(1, true, from, to));
  else if (index === 2) inline.always(combine(2, true, from, to));
  else if (index === 3) inline.always(combine(3, true, from, to));
  else if (index === 4) inline.always(combine(4, true, from, to));
  else {
    inline.always(combine(at.LAST_STAGE, true, from, to));
    inline.always(combine(at.LAST_STAGE, false, from, to));
  }
}
