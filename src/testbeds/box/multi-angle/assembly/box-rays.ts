// AssemblyScript. One Runge-Kutta stage of (d/dt + v d/dz) s = (hE + v hF) x s. Its twin is ../plain-stage.ts.
import { add, both, laneMax, laneSum, madd, minus, mul } from "../../../../numerics/assembly/simd";
import * as at from "../layout";

/** One pair's weighted sum over eleven cells, from the offset `first` on. Only those near an end must wrap. */
// biome-ignore format: one line of addresses.
function stencil(
  wraps: bool, out: usize, ray: usize, field: usize, first: usize, rowBytes: usize, fieldBytes: usize,
): void {
  let x = f64x2.splat(0);
  let y = x;
  let z = x;
  for (let k: usize = 0, row = first; k < 176; k += 16, row += rowBytes) {
    if (wraps && row >= fieldBytes) row -= fieldBytes;
    const weight = v128.load(ray + k, at.RAY_STENCIL);
    x = madd(x, weight, v128.load(field + row));
    y = madd(y, weight, v128.load(field + row, 16));
    z = madd(z, weight, v128.load(field + row, 32));
  }
  v128.store(out, x);
  v128.store(out, y, 16);
  v128.store(out, z, 32);
}

/** Writes -v D s + Q s of a cell's rays. */
function transport(cell: usize, rowBytes: usize, out: usize): void {
  const input = load<usize>(at.INPUT);
  const fieldBytes = load<usize>(at.CELLS) * rowBytes;
  const first = (cell + load<usize>(at.CELLS) - 5) * rowBytes;
  let ray = load<usize>(at.RAY_TABLE);
  for (let i: usize = 0; i < rowBytes; i += at.PAIR_BYTES, ray += at.RAY_BYTES) {
    if (cell >= 5 && cell + 5 < load<usize>(at.CELLS))
      inline.always(stencil(false, out + i, ray, input + i, first - fieldBytes, rowBytes, fieldBytes));
    else inline.always(stencil(true, out + i, ray, input + i, first, rowBytes, fieldBytes));
  }
}

function term(sum: v128, weights: usize, slope: usize, offset: usize): v128 {
  return madd(sum, both(weights + 8 * slope), v128.load(load<usize>(slope * 4 + at.SLOPES) + offset));
}

/** The weighted sum of this stage's slope and those before it. The last stage has no use for the second. */
function combined(index: i32, weights: usize, offset: usize, latest: v128): v128 {
  let sum = mul(both(weights + 8 * index), latest);
  if (index > 0) sum = inline.always(term(sum, weights, 0, offset));
  if (index > 1 && index < at.LAST_STAGE) sum = inline.always(term(sum, weights, 1, offset));
  if (index > 2) sum = inline.always(term(sum, weights, 2, offset));
  if (index > 3) sum = inline.always(term(sum, weights, 3, offset));
  if (index > 4) sum = inline.always(term(sum, weights, 4, offset));
  return sum;
}

function advanced(index: i32, offset: usize, slope: v128): v128 {
  const change = inline.always(combined(index, at.STAGE_WEIGHTS, offset, slope));
  const value = add(v128.load(load<usize>(at.STATE) + offset), change);
  v128.store(load<usize>(at.OUTPUT) + offset, value);
  return value;
}

/** The larger of `peak` and |value|. It passes over NaN, which the sums catch. */
function peakOf(peak: v128, value: v128): v128 {
  return f64x2.pmax(peak, f64x2.abs(value));
}

function total(lanes: v128): v128 {
  return f64x2.splat(laneSum(lanes));
}

function stage(index: i32, cell: usize): void {
  const rowBytes = load<usize>(at.PAIRS) * at.PAIR_BYTES;
  const from = cell * rowBytes;
  const input = load<usize>(at.INPUT);
  const slopes = load<usize>(at.SLOPES + 4 * index);
  const rays = load<usize>(at.RAY_TABLE);
  const zero = f64x2.splat(0);
  transport(cell, rowBytes, slopes + from);

  // hE = sum g s, and hF = -sum g v s.
  let ex = zero;
  let ey = zero;
  let ez = zero;
  let fx = zero;
  let fy = zero;
  let fz = zero;
  for (let i = from, ray = rays; i < from + rowBytes; i += at.PAIR_BYTES, ray += at.RAY_BYTES) {
    const g = v128.load(ray, at.RAY_LEPTON);
    const gv = f64x2.neg(mul(g, v128.load(ray, at.RAY_V)));
    ex = madd(ex, g, v128.load(input + i));
    ey = madd(ey, g, v128.load(input + i, 16));
    ez = madd(ez, g, v128.load(input + i, 32));
    fx = madd(fx, gv, v128.load(input + i));
    fy = madd(fy, gv, v128.load(input + i, 16));
    fz = madd(fz, gv, v128.load(input + i, 32));
  }
  ex = total(ex);
  ey = total(ey);
  ez = total(ez);
  fx = total(fx);
  fy = total(fy);
  fz = total(fz);

  let across = zero;
  let along = zero;
  let tilt = zero;
  let nu = zero;
  let nubar = zero;
  for (let i = from, ray = rays; i < from + rowBytes; i += at.PAIR_BYTES, ray += at.RAY_BYTES) {
    const v = v128.load(ray, at.RAY_V);
    const hx = madd(ex, v, fx);
    const hy = madd(ey, v, fy);
    const hz = madd(ez, v, fz);
    const x = v128.load(input + i);
    const y = v128.load(input + i, 16);
    const z = v128.load(input + i, 32);
    const dx = add(v128.load(slopes + i), minus(hy, z, hz, y));
    const dy = add(v128.load(slopes + i, 16), minus(hz, x, hx, z));
    const dz = add(v128.load(slopes + i, 32), minus(hx, y, hy, x));
    const nextX = inline.always(advanced(index, i, dx));
    const nextY = inline.always(advanced(index, i + 16, dy));
    const nextZ = inline.always(advanced(index, i + 32, dz));
    if (index < at.LAST_STAGE) {
      v128.store(slopes + i, dx);
      v128.store(slopes + i, dy, 16);
      v128.store(slopes + i, dz, 32);
    } else {
      across = peakOf(across, inline.always(combined(index, at.ERROR_WEIGHTS, i, dx)));
      across = peakOf(across, inline.always(combined(index, at.ERROR_WEIGHTS, i + 16, dy)));
      along = peakOf(along, inline.always(combined(index, at.ERROR_WEIGHTS, i + 32, dz)));
      tilt = peakOf(tilt, madd(mul(nextX, nextX), nextY, nextY));
      nu = madd(nu, v128.load(ray, at.RAY_NU), nextZ);
      nubar = madd(nubar, v128.load(ray, at.RAY_NUBAR), nextZ);
    }
  }
  if (index < at.LAST_STAGE) return;
  const tally = load<usize>(at.TALLIES) + cell * at.TALLY_BYTES;
  store<f64>(tally, laneMax(across), at.ERROR_ACROSS);
  store<f64>(tally, laneMax(along), at.ERROR_ALONG);
  store<f64>(tally, sqrt(laneMax(tilt)), at.TILT);
  store<f64>(tally, laneSum(nu), at.Z_NU);
  store<f64>(tally, laneSum(nubar), at.Z_NUBAR);
}

/** Writes the vectors of a cell's E, F and P, laid out as ../../moments.ts describes. */
function observe(cell: usize): void {
  const rowBytes = load<usize>(at.PAIRS) * at.PAIR_BYTES;
  const row = load<usize>(at.STATE) + cell * rowBytes;
  const partBytes = load<usize>(at.CELLS) * 16;
  for (let helicity: usize = 0; helicity < 2; helicity++) {
    for (let axis: usize = 0; axis < 3; axis++) {
      let e = f64x2.splat(0);
      let f = e;
      let p = e;
      let ray = load<usize>(at.RAY_TABLE);
      for (let i = row + 16 * axis; i < row + rowBytes; i += at.PAIR_BYTES, ray += at.RAY_BYTES) {
        const v = v128.load(ray, at.RAY_V);
        const amount = mul(v128.load(ray + 16 * helicity, at.RAY_NU), v128.load(i));
        e = add(e, amount);
        f = madd(f, v, amount);
        p = madd(p, mul(v, v), amount);
      }
      const out = load<usize>(at.MOMENTS) + (1 + axis) * partBytes + 16 * cell + 8 * helicity;
      store<f64>(out, laneSum(e));
      store<f64>(out + 4 * partBytes, laneSum(f));
      store<f64>(out + 8 * partBytes, laneSum(p));
    }
  }
}

/** Does the header's task for some cells. Each writes only what is its own, so none needs scratch space. */
export function run(from: usize, to: usize, _scratch: usize): void {
  const task = load<i32>(at.TASK);
  for (let cell = from; cell < to; cell++) {
    if (task === at.OBSERVE) observe(cell);
    else if (task === 0) inline.always(stage(0, cell));
    else if (task === 1) inline.always(stage(1, cell));
    else if (task === 2) inline.always(stage(2, cell));
    else if (task === 3) inline.always(stage(3, cell));
    else if (task === 4) inline.always(stage(4, cell));
    else inline.always(stage(5, cell));
  }
}
