// AssemblyScript. The multipole equations for one emission, two beams at a time. Its readable twin is
// test/twins/multipole-slope.ts. A state has, for each pair of beams and each node, the x, y and z of the two vectors.
// A node's row in a table is its 1/v and its weight. A pair's row is its two omegas and two strengths.
import { add, both, laneMax, laneSum, madd, minus, mul, plus, sub } from "../../../../numerics/assembly/simd";

function accumulate(at: usize, value: v128): void {
  store<f64>(at, load<f64>(at) + laneSum(value));
}

/** Adds sum(strength E), then sum(strength F), to the six numbers at `out`. */
export function fieldSums(
  out: usize,
  state: usize,
  pairs: usize,
  nodes: usize,
  beams: usize,
  rays: usize,
): void {
  const stride = 48 * nodes;
  for (let node: usize = 0; node < nodes; node++) {
    let x = f64x2.splat(0);
    let y = x;
    let z = x;
    let at = state + 48 * node;
    for (let row = beams; row < beams + 32 * pairs; row += 32) {
      const strength = v128.load(row, 16);
      x = madd(x, strength, v128.load(at));
      y = madd(y, strength, v128.load(at, 16));
      z = madd(z, strength, v128.load(at, 32));
      at += stride;
    }
    const ofF = both(rays + 16 * node + 8);
    const ofE = mul(ofF, both(rays + 16 * node));
    inline.always(accumulate(out, mul(ofE, x)));
    inline.always(accumulate(out + 8, mul(ofE, y)));
    inline.always(accumulate(out + 16, mul(ofE, z)));
    inline.always(accumulate(out + 24, mul(ofF, x)));
    inline.always(accumulate(out + 32, mul(ofF, y)));
    inline.always(accumulate(out + 40, mul(ofF, z)));
  }
}

/** Writes two unit vectors across A, in a form with no pole. Returns |A|. */
function across(out: usize, Ax: v128, Ay: v128, Az: v128): v128 {
  const one = f64x2.splat(1);
  const size = f64x2.sqrt(madd(plus(Ax, Ax, Ay, Ay), Az, Az));
  // A and -A have the same plane across them: take the one that points up.
  const inverse = v128.xor(f64x2.div(one, add(size, f64x2.splat(1e-300))), v128.and(Az, f64x2.splat(-0.0)));
  const x = mul(Ax, inverse);
  const y = mul(Ay, inverse);
  const k = f64x2.div(one, madd(one, Az, inverse));
  const shared = f64x2.neg(mul(mul(x, y), k));
  v128.store(out, sub(one, mul(mul(x, x), k)));
  v128.store(out, shared, 16);
  v128.store(out, f64x2.neg(x), 32);
  v128.store(out, shared, 48);
  v128.store(out, sub(one, mul(mul(y, y), k)), 64);
  v128.store(out, f64x2.neg(y), 80);
  return size;
}

/** The absorber times both transverse parts, four rows at a time. It is stored in that order, padded with zeros. */
function absorb(out: usize, parts: usize, nodes: usize, absorber: usize): void {
  let entry = absorber;
  for (let to = out; to < out + 32 * nodes; to += 128) {
    let a0 = f64x2.splat(0);
    let b0 = a0;
    let a1 = a0;
    let b1 = a0;
    let a2 = a0;
    let b2 = a0;
    let a3 = a0;
    let b3 = a0;
    for (let from = parts; from < parts + 32 * nodes; from += 32) {
      const a = v128.load(from);
      const b = v128.load(from, 16);
      let weight = v128.load64_splat(entry);
      a0 = madd(a0, weight, a);
      b0 = madd(b0, weight, b);
      weight = v128.load64_splat(entry, 8);
      a1 = madd(a1, weight, a);
      b1 = madd(b1, weight, b);
      weight = v128.load64_splat(entry, 16);
      a2 = madd(a2, weight, a);
      b2 = madd(b2, weight, b);
      weight = v128.load64_splat(entry, 24);
      a3 = madd(a3, weight, a);
      b3 = madd(b3, weight, b);
      entry += 32;
    }
    v128.store(to, a0);
    v128.store(to, b0, 16);
    v128.store(to, a1, 32);
    v128.store(to, b1, 48);
    v128.store(to, a2, 64);
    v128.store(to, b2, 80);
    v128.store(to, a3, 96);
    v128.store(to, b3, 112);
  }
}

function dotAt(at: usize, x: v128, y: v128, z: v128): v128 {
  return madd(plus(x, v128.load(at), y, v128.load(at, 16)), z, v128.load(at, 32));
}

/**
 * dn/dr = (A / v + hF) x n, less |A| spread times the absorber on the part of n across A. The numbers at
 * `fields` are lambda z + hE, hF, the vacuum direction's x and z, and the spread of 1/v.
 */
export function slope(
  out: usize,
  state: usize,
  pairs: usize,
  nodes: usize,
  beams: usize,
  rays: usize,
  absorber: usize,
  fields: usize,
  scratch: usize,
): void {
  const parts = scratch + 96;
  const absorbed = parts + 32 * nodes;
  for (let pair: usize = 0; pair < pairs; pair++) {
    const from = state + 48 * nodes * pair;
    const to = out + 48 * nodes * pair;
    const omega = v128.load(beams + 32 * pair);
    const Ax = madd(both(fields), omega, both(fields + 48));
    const Ay = both(fields + 8);
    const Az = madd(both(fields + 16), omega, both(fields + 56));
    const rate = mul(inline.always(across(scratch, Ax, Ay, Az)), f64x2.neg(both(fields + 64)));
    for (let node: usize = 0; node < nodes; node++) {
      const x = v128.load(from + 48 * node);
      const y = v128.load(from + 48 * node, 16);
      const z = v128.load(from + 48 * node, 32);
      v128.store(parts + 32 * node, mul(rate, inline.always(dotAt(scratch, x, y, z))));
      v128.store(parts + 32 * node, mul(rate, inline.always(dotAt(scratch + 48, x, y, z))), 16);
    }
    absorb(absorbed, parts, nodes, absorber);
    for (let node: usize = 0; node < nodes; node++) {
      const overV = both(rays + 16 * node);
      const hx = madd(both(fields + 24), overV, Ax);
      const hy = madd(both(fields + 32), overV, Ay);
      const hz = madd(both(fields + 40), overV, Az);
      const x = v128.load(from + 48 * node);
      const y = v128.load(from + 48 * node, 16);
      const z = v128.load(from + 48 * node, 32);
      const a = v128.load(absorbed + 32 * node);
      const b = v128.load(absorbed + 32 * node, 16);
      const at = to + 48 * node;
      v128.store(at, add(minus(hy, z, hz, y), plus(a, v128.load(scratch), b, v128.load(scratch, 48))));
      v128.store(
        at,
        add(minus(hz, x, hx, z), plus(a, v128.load(scratch, 16), b, v128.load(scratch, 64))),
        16,
      );
      v128.store(
        at,
        add(minus(hx, y, hy, x), plus(a, v128.load(scratch, 32), b, v128.load(scratch, 80))),
        32,
      );
    }
  }
}

/** For each pair, the vectors of E, F and P. */
export function moments(out: usize, state: usize, pairs: usize, nodes: usize, rays: usize): void {
  for (let k: usize = 0; k < 3 * pairs; k++) {
    let E = f64x2.splat(0);
    let F = E;
    let P = E;
    let at = state + 48 * nodes * (k / 3) + 16 * (k % 3);
    for (let row = rays; row < rays + 16 * nodes; row += 16) {
      const flux = mul(both(row + 8), v128.load(at));
      E = madd(E, flux, both(row));
      F = add(F, flux);
      P = add(P, f64x2.div(flux, both(row)));
      at += 48;
    }
    const to = out + 144 * (k / 3) + 16 * (k % 3);
    v128.store(to, E);
    v128.store(to, F, 48);
    v128.store(to, P, 96);
  }
}

/** The largest off-diagonal, x or y, among the vectors in some bytes. */
export function largestAcross(from: usize, bytes: usize): f64 {
  let x = f64x2.splat(0);
  let y = x;
  for (let at = from; at < from + bytes; at += 48) {
    x = f64x2.pmax(x, f64x2.abs(v128.load(at)));
    y = f64x2.pmax(y, f64x2.abs(v128.load(at, 16)));
  }
  return laneMax(f64x2.pmax(x, y));
}
