// AssemblyScript. The moment equations in the box, whose readable twin is ../local-terms.ts.
// A state is one matrix field for each moment: four rows (trace, x, y, z) of `row` bytes, in which
// a cell's two lanes are its neutrinos and antineutrinos.
import {
  add,
  both,
  laneMax,
  laneSum,
  madd,
  minus,
  mul,
  plus,
  sub,
} from "../../../../../numerics/assembly/simd";

/** Five cells. */
const HALO: usize = 80;

function wrap(to: usize, from: usize, row: usize): void {
  memory.copy(to, from + row - HALO, HALO);
  memory.copy(to + HALO, from, row);
  memory.copy(to + HALO + row, from, HALO);
}

/** out = -D flux + Q state, with the operatorWeights of ../../operator.ts at `weights`. */
// biome-ignore format: one line of addresses.
export function transport(
  out: usize, state: usize, flux: usize, row: usize, moments: usize, weights: usize, scratch: usize,
): void {
  const wrappedFlux = scratch + row + 2 * HALO;
  for (let from: usize = 0; from < 4 * moments * row; from += row) {
    wrap(scratch, state + from, row);
    wrap(wrappedFlux, flux + from, row);
    for (let i: usize = 0; i < row; i += 16) {
      // The cell itself is at 80.
      const f = wrappedFlux + i;
      let slope = mul(v128.load64_splat(weights), sub(v128.load(f, 96), v128.load(f, 64)));
      slope = madd(slope, v128.load64_splat(weights, 8), sub(v128.load(f, 112), v128.load(f, 48)));
      slope = madd(slope, v128.load64_splat(weights, 16), sub(v128.load(f, 128), v128.load(f, 32)));
      slope = madd(slope, v128.load64_splat(weights, 24), sub(v128.load(f, 144), v128.load(f, 16)));
      // Each term is exactly zero on a constant, so that a uniform trace stays uniform to the bit.
      const u = scratch + i;
      const twice = add(v128.load(u, 80), v128.load(u, 80));
      let q = mul(v128.load64_splat(weights, 40), sub(add(v128.load(u, 96), v128.load(u, 64)), twice));
      q = madd(q, v128.load64_splat(weights, 48), sub(add(v128.load(u, 112), v128.load(u, 48)), twice));
      q = madd(q, v128.load64_splat(weights, 56), sub(add(v128.load(u, 128), v128.load(u, 32)), twice));
      q = madd(q, v128.load64_splat(weights, 64), sub(add(v128.load(u, 144), v128.load(u, 16)), twice));
      q = madd(q, v128.load64_splat(weights, 72), sub(add(v128.load(u, 160), v128.load(u)), twice));
      v128.store(out + from + i, sub(q, slope));
    }
  }
}

/** The sum over both helicities of weight times entry, in both lanes. */
function summed(weights: v128, at: usize): v128 {
  return f64x2.splat(laneSum(mul(weights, v128.load(at))));
}

function gain(at: usize, amount: v128): void {
  v128.store(at, add(v128.load(at), amount));
}

/** out_n += hE x a_n + hF x flux_n. The two helicities' potentials are at `potentials`. */
export function turn(
  out: usize,
  state: usize,
  flux: usize,
  row: usize,
  moments: usize,
  potentials: usize,
): void {
  const ofE = v128.load(potentials);
  const ofF = f64x2.neg(ofE);
  for (let cell: usize = 0; cell < row; cell += 16) {
    const ex = summed(ofE, state + row + cell);
    const ey = summed(ofE, state + 2 * row + cell);
    const ez = summed(ofE, state + 3 * row + cell);
    const fx = summed(ofF, state + 5 * row + cell);
    const fy = summed(ofF, state + 6 * row + cell);
    const fz = summed(ofF, state + 7 * row + cell);
    for (let i = row + cell; i < 4 * moments * row; i += 4 * row) {
      const ax = v128.load(state + i);
      const ay = v128.load(state + i + row);
      const az = v128.load(state + i + 2 * row);
      const bx = v128.load(flux + i);
      const by = v128.load(flux + i + row);
      const bz = v128.load(flux + i + 2 * row);
      gain(out + i, add(minus(ey, az, ez, ay), minus(fy, bz, fz, by)));
      gain(out + i + row, add(minus(ez, ax, ex, az), minus(fz, bx, fx, bz)));
      gain(out + i + 2 * row, add(minus(ex, ay, ey, ax), minus(fx, by, fy, bx)));
    }
  }
}

/** out_n += h x a_n, where h is `sign` times the sum of the helicities' potentials times a_0. */
export function turnByFirst(
  out: usize,
  a: usize,
  row: usize,
  moments: usize,
  potentials: usize,
  sign: f64,
): void {
  const weights = mul(f64x2.splat(sign), v128.load(potentials));
  for (let cell: usize = 0; cell < row; cell += 16) {
    const hx = summed(weights, a + row + cell);
    const hy = summed(weights, a + 2 * row + cell);
    const hz = summed(weights, a + 3 * row + cell);
    for (let i = row + cell; i < 4 * moments * row; i += 4 * row) {
      const x = v128.load(a + i);
      const y = v128.load(a + i + row);
      const z = v128.load(a + i + 2 * row);
      gain(out + i, minus(hy, z, hz, y));
      gain(out + i + row, minus(hz, x, hx, z));
      gain(out + i + 2 * row, minus(hx, y, hy, x));
    }
  }
}

/** flux_n = (n a_(n - 1) + (n + 1) a_(n + 1)) / (2n + 1), with nothing above the top. */
export function legendreFluxes(flux: usize, state: usize, row: usize, moments: usize): void {
  const field = row * 4;
  for (let n: usize = 0; n < moments; n++) {
    const top = n + 1 === moments;
    const ofLower = f64x2.splat(f64(n) / f64(2 * n + 1));
    const ofUpper = f64x2.splat(top ? 0 : f64(n + 1) / f64(2 * n + 1));
    const lower = state + (n > 0 ? n - 1 : n) * field;
    const upper = state + (top ? n : n + 1) * field;
    for (let i: usize = 0; i < field; i += 16)
      v128.store(flux + n * field + i, plus(ofLower, v128.load(lower + i), ofUpper, v128.load(upper + i)));
  }
}

/** out_n -= rate_n (a_n - start_n u). `table` holds an Absorber's start, fit and rates, one after another. */
export function absorb(out: usize, state: usize, row: usize, moments: usize, table: usize): void {
  const fit = table + 16 * moments;
  const rates = fit + 16 * moments;
  for (let i = row; i < 4 * row; i += 16) {
    let u = f64x2.splat(0);
    for (let n: usize = 0; n < moments; n++)
      u = madd(u, v128.load(fit + 16 * n), v128.load(state + 4 * n * row + i));
    u = f64x2.splat(laneSum(u));
    for (let n: usize = 2; n < moments; n++) {
      const at = n * row * 4 + i;
      gain(out + at, mul(both(rates + 8 * n), sub(mul(v128.load(table + 16 * n), u), v128.load(state + at))));
    }
  }
}

/** The largest x^2 + y^2 in any moment. */
export function largestOffDiagonal(state: usize, row: usize, moments: usize): f64 {
  let peak = f64x2.splat(0);
  for (let from = state + row; from < state + 4 * moments * row; from += 4 * row) {
    for (let i = from; i < from + row; i += 16)
      peak = f64x2.pmax(peak, plus(v128.load(i), v128.load(i), v128.load(i + row), v128.load(i + row)));
  }
  return laneMax(peak);
}
