// AssemblyScript. The moment equations in the box, whose readable twin is ../local-terms.ts.
// A state is one matrix field for each moment: four rows (trace, x, y, z) of `row` bytes. In a row each cell takes
// `cell` bytes: a pair of lanes for each group, which are its neutrinos and antineutrinos. A table of constants has rows
// of one cell.
import {
  add,
  both,
  laneMax,
  madd,
  minus,
  mul,
  plus,
  splat,
  sub,
  total,
} from "../../../../../numerics/assembly/simd";

function wrap(to: usize, from: usize, row: usize, halo: usize): void {
  memory.copy(to, from + row - halo, halo);
  memory.copy(to + halo, from, row);
  memory.copy(to + halo + row, from, halo);
}

function across(at: usize, apart: usize): v128 {
  return sub(v128.load(at + apart), v128.load(at - apart));
}

/** It is exactly zero on a constant, so that a uniform trace stays uniform to the bit. */
function bend(at: usize, apart: usize, twice: v128): v128 {
  return sub(add(v128.load(at + apart), v128.load(at - apart)), twice);
}

/** out = -D flux + Q state, with the operatorWeights of ../../operator.ts at `weights`. */
// biome-ignore format: one line of addresses.
export function transport(
  out: usize, state: usize, flux: usize, row: usize, cell: usize, moments: usize, weights: usize, scratch: usize,
): void {
  const halo = cell * 5;
  const wrappedFlux = scratch + row + 2 * halo;
  for (let from: usize = 0; from < 4 * moments * row; from += row) {
    wrap(scratch, state + from, row, halo);
    wrap(wrappedFlux, flux + from, row, halo);
    for (let i: usize = 0; i < row; i += 16) {
      const f = wrappedFlux + halo + i;
      let slope = mul(both(weights), inline.always(across(f, cell)));
      slope = madd(slope, v128.load64_splat(weights, 8), inline.always(across(f, 2 * cell)));
      slope = madd(slope, v128.load64_splat(weights, 16), inline.always(across(f, 3 * cell)));
      slope = madd(slope, v128.load64_splat(weights, 24), inline.always(across(f, 4 * cell)));
      const u = scratch + halo + i;
      const twice = add(v128.load(u), v128.load(u));
      let q = mul(v128.load64_splat(weights, 40), inline.always(bend(u, cell, twice)));
      q = madd(q, v128.load64_splat(weights, 48), inline.always(bend(u, 2 * cell, twice)));
      q = madd(q, v128.load64_splat(weights, 56), inline.always(bend(u, 3 * cell, twice)));
      q = madd(q, v128.load64_splat(weights, 64), inline.always(bend(u, 4 * cell, twice)));
      q = madd(q, v128.load64_splat(weights, 72), inline.always(bend(u, halo, twice)));
      v128.store(out + from + i, sub(q, slope));
    }
  }
}

/** The sum over a cell's populations of weight times entry, in both lanes. */
function summed(weights: usize, at: usize, cell: usize): v128 {
  let sum = mul(v128.load(weights), v128.load(at));
  for (let g: usize = 16; g < cell; g += 16) sum = madd(sum, v128.load(weights + g), v128.load(at + g));
  return total(sum);
}

function gain(at: usize, amount: v128): void {
  v128.store(at, add(v128.load(at), amount));
}

/** out_n += hE x a_n + hF x flux_n. The populations' potentials are at `potentials`. */
// biome-ignore format: one line of addresses.
export function turn(
  out: usize, state: usize, flux: usize, row: usize, cell: usize, moments: usize, potentials: usize,
): void {
  for (let at: usize = 0; at < row; at += cell) {
    const ex = inline.always(summed(potentials, state + row + at, cell));
    const ey = inline.always(summed(potentials, state + 2 * row + at, cell));
    const ez = inline.always(summed(potentials, state + 3 * row + at, cell));
    const fx = f64x2.neg(inline.always(summed(potentials, state + 5 * row + at, cell)));
    const fy = f64x2.neg(inline.always(summed(potentials, state + 6 * row + at, cell)));
    const fz = f64x2.neg(inline.always(summed(potentials, state + 7 * row + at, cell)));
    for (let group = at; group < at + cell; group += 16)
      for (let i = row + group; i < 4 * moments * row; i += 4 * row) {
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

/** Adds h x a for the moments of one group in one cell. */
// biome-ignore format: one line of addresses.
function turnGroup(
  out: usize, a: usize, row: usize, moments: usize, group: usize, hx: v128, hy: v128, hz: v128,
): void {
  for (let i = row + group; i < 4 * moments * row; i += 4 * row) {
    const x = v128.load(a + i);
    const y = v128.load(a + i + row);
    const z = v128.load(a + i + 2 * row);
    gain(out + i, minus(hy, z, hz, y));
    gain(out + i + row, minus(hz, x, hx, z));
    gain(out + i + 2 * row, minus(hx, y, hy, x));
  }
}

/** out_n += h x a_n, where h is `sign` times the sum of the populations' potentials times a_0. */
// biome-ignore format: one line of addresses.
export function turnByFirst(
  out: usize, a: usize, row: usize, cell: usize, moments: usize, potentials: usize, sign: f64,
): void {
  for (let at: usize = 0; at < row; at += cell) {
    const hx = mul(splat(sign), inline.always(summed(potentials, a + row + at, cell)));
    const hy = mul(splat(sign), inline.always(summed(potentials, a + 2 * row + at, cell)));
    const hz = mul(splat(sign), inline.always(summed(potentials, a + 3 * row + at, cell)));
    for (let group = at; group < at + cell; group += 16)
      inline.always(turnGroup(out, a, row, moments, group, hx, hy, hz));
  }
}

/** out_n += h0 x a_n, for the vacuum term and matter. `table` holds each population's x of h0, and then its z. */
export function precess(out: usize, a: usize, row: usize, cell: usize, moments: usize, table: usize): void {
  for (let at: usize = 0; at < row; at += cell)
    for (let g: usize = 0; g < cell; g += 16) {
      const hz = v128.load(table + cell + g);
      inline.always(turnGroup(out, a, row, moments, at + g, v128.load(table + g), splat(0), hz));
    }
}

/**
 * Adds a - rest, with each entry of its flavour matrices times a factor of its own. `table` holds the factors of ee, of
 * xx and of the off-diagonal: three rows for E, and then three for all the other moments. `rest` is one diagonal cell.
 */
// biome-ignore format: one line of addresses.
export function addScaled(
  out: usize, a: usize, row: usize, cell: usize, moments: usize, table: usize, rest: usize,
): void {
  for (let n: usize = 0; n < moments; n++)
    for (let at = n * row * 4; at < n * row * 4 + row; at += cell)
      for (let g: usize = 0; g < cell; g += 16) {
        const i = at + g;
        const factors = table + (n > 0 ? cell * 3 : 0) + g;
        const own = rest + n * cell * 4 + g;
        const trace = mul(splat(0.5), sub(v128.load(a + i), v128.load(own)));
        const z = mul(splat(0.5), sub(v128.load(a + i + 3 * row), v128.load(own + 3 * cell)));
        const ee = mul(v128.load(factors), add(trace, z));
        const xx = mul(v128.load(factors + cell), sub(trace, z));
        const ofEx = v128.load(factors + 2 * cell);
        gain(out + i, add(ee, xx));
        gain(out + i + row, mul(ofEx, v128.load(a + i + row)));
        gain(out + i + 2 * row, mul(ofEx, v128.load(a + i + 2 * row)));
        gain(out + i + 3 * row, sub(ee, xx));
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

/**
 * out_n -= rate_n (a_n - shape_n u). `table` holds an Absorber's shape, fit and rates, one after another. If `shared`,
 * a cell has one u, and otherwise each population has.
 */
// biome-ignore format: one line of addresses.
export function absorb(
  out: usize, state: usize, row: usize, cell: usize, moments: usize, table: usize, shared: bool,
): void {
  const fit = table + cell * moments;
  const rates = fit + cell * moments;
  const span = shared ? cell : 16;
  for (let at = row; at < 4 * row; at += cell)
    for (let first: usize = 0; first < cell; first += span) {
      let u = splat(0);
      for (let g = first; g < first + span; g += 16)
        for (let n: usize = 0; n < moments; n++)
          u = madd(u, v128.load(fit + cell * n + g), v128.load(state + 4 * n * row + at + g));
      if (shared) u = total(u);
      for (let g = first; g < first + span; g += 16)
        for (let n: usize = 2; n < moments; n++) {
          const i = n * row * 4 + at + g;
          const aligned = mul(v128.load(table + cell * n + g), u);
          gain(out + i, mul(both(rates + 8 * n), sub(aligned, v128.load(state + i))));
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
