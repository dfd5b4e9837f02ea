// AssemblyScript. One Runge-Kutta stage of (d/dt + v d/dz) S = -i [H, S], for a 3 by 3 projector S on each angle.
// Its twin is test/twins/three-flavour-stage.ts.
//
// S is kept as a = S_emu, p = S_ee - S_mumu, b = S_etau, q = S_ee - S_tautau and c = S_mutau. Capitals are H's.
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
import * as at from "../layout";
import { advance, peakOf, slopesOf, stream, total } from "./stages";

const A_RE: usize = 0;
const A_IM: usize = 16;
const P: usize = 32;
const B_RE: usize = 48;
const B_IM: usize = 64;
const Q: usize = 80;
const C_RE: usize = 96;
const C_IM: usize = 112;

/** Writes four of the eight parts of hE = sum g S at `mean`, and those of hF = -sum g v S one matrix further on. */
function sumFour(row: usize, rowBytes: usize, mean: usize): void {
  let e0 = f64x2.splat(0);
  let e1 = e0;
  let e2 = e0;
  let e3 = e0;
  let f0 = e0;
  let f1 = e0;
  let f2 = e0;
  let f3 = e0;
  let angle = load<usize>(at.ANGLE_TABLE);
  for (let i = row; i < row + rowBytes; i += at.MATRIX_BYTES, angle += at.ANGLE_BYTES) {
    const g = v128.load(angle, at.ANGLE_LEPTON);
    const gv = f64x2.neg(mul(g, v128.load(angle, at.ANGLE_V)));
    e0 = madd(e0, g, v128.load(i));
    f0 = madd(f0, gv, v128.load(i));
    e1 = madd(e1, g, v128.load(i, 16));
    f1 = madd(f1, gv, v128.load(i, 16));
    e2 = madd(e2, g, v128.load(i, 32));
    f2 = madd(f2, gv, v128.load(i, 32));
    e3 = madd(e3, g, v128.load(i, 48));
    f3 = madd(f3, gv, v128.load(i, 48));
  }
  v128.store(mean, total(e0));
  v128.store(mean, total(e1), 16);
  v128.store(mean, total(e2), 32);
  v128.store(mean, total(e3), 48);
  v128.store(mean, total(f0), at.MATRIX_BYTES);
  v128.store(mean, total(f1), at.MATRIX_BYTES + 16);
  v128.store(mean, total(f2), at.MATRIX_BYTES + 32);
  v128.store(mean, total(f3), at.MATRIX_BYTES + 48);
}

/** One part of H = hE + v hF. */
function partOf(mean: usize, v: v128): v128 {
  return madd(v128.load(mean), v, v128.load(mean, at.MATRIX_BYTES));
}

function raise(address: usize, by: v128): void {
  v128.store(address, add(v128.load(address), by));
}

/**
 * Adds -i [H, S] to the slopes of a cell. The commutator has
 *
 *     e mu:   P a - p A + B c* - b C*
 *     e tau:  Q b - q B + A c - a C
 *     mu tau: (Q - P) c - (q - p) C + A* b - a* B
 *
 * and S_ee gains 2 Im(A a*) from mu and 2 Im(B b*) from tau, as S_mumu gains 2 Im(C c*) from tau.
 */
function turn(cell: usize, slopes: usize, mean: usize): void {
  const rowBytes = load<usize>(at.PAIRS) * at.MATRIX_BYTES;
  const row = load<usize>(at.INPUT) + cell * rowBytes;
  sumFour(row, rowBytes, mean);
  sumFour(row + 64, rowBytes, mean + 64);
  for (let part: usize = P; part <= Q; part += Q - P) {
    raise(mean + part, both(at.FRAME));
    raise(mean + part + at.MATRIX_BYTES, both(at.FRAME + 8));
  }
  let angle = load<usize>(at.ANGLE_TABLE);
  let out = slopes + cell * rowBytes;
  for (
    let i = row;
    i < row + rowBytes;
    i += at.MATRIX_BYTES, out += at.MATRIX_BYTES, angle += at.ANGLE_BYTES
  ) {
    const v = v128.load(angle, at.ANGLE_V);
    const Ar = partOf(mean + A_RE, v);
    const Ai = partOf(mean + A_IM, v);
    const Br = partOf(mean + B_RE, v);
    const Bi = partOf(mean + B_IM, v);
    const Cr = partOf(mean + C_RE, v);
    const Ci = partOf(mean + C_IM, v);
    const ar = v128.load(i, A_RE);
    const ai = v128.load(i, A_IM);
    const br = v128.load(i, B_RE);
    const bi = v128.load(i, B_IM);
    const cr = v128.load(i, C_RE);
    const ci = v128.load(i, C_IM);
    const alpha = minus(Ai, ar, Ar, ai);
    const beta = minus(Bi, br, Br, bi);
    const gamma = minus(Ci, cr, Cr, ci);
    const toMu = add(add(alpha, alpha), sub(beta, gamma));
    const toTau = add(add(beta, beta), add(alpha, gamma));
    raise(out + P, add(toMu, toMu));
    raise(out + Q, add(toTau, toTau));

    // -i (x + i y) is y - i x.
    const hP = partOf(mean + P, v);
    const p = v128.load(i, P);
    raise(out + A_RE, add(minus(hP, ai, p, Ai), sub(minus(Bi, cr, Br, ci), minus(bi, Cr, br, Ci))));
    raise(out + A_IM, add(minus(p, Ar, hP, ar), sub(plus(br, Cr, bi, Ci), plus(Br, cr, Bi, ci))));
    const hQ = partOf(mean + Q, v);
    const q = v128.load(i, Q);
    raise(out + B_RE, add(minus(hQ, bi, q, Bi), sub(plus(Ar, ci, Ai, cr), plus(ar, Ci, ai, Cr))));
    raise(out + B_IM, add(minus(q, Br, hQ, br), sub(minus(ar, Cr, ai, Ci), minus(Ar, cr, Ai, ci))));
    const hR = sub(hQ, hP);
    const r = sub(q, p);
    raise(out + C_RE, add(minus(hR, ci, r, Ci), sub(minus(Ar, bi, Ai, br), minus(ar, Bi, ai, Br))));
    raise(out + C_IM, add(minus(r, Cr, hR, cr), sub(plus(ar, Br, ai, Bi), plus(Ar, br, Ai, bi))));
  }
}

/** 2 S_ee - 1, which is the z of two flavours. */
function polarisation(pair: usize): v128 {
  const sum = add(v128.load(pair, P), v128.load(pair, Q));
  return mul(sub(add(sum, sum), f64x2.splat(1)), f64x2.splat(1.0 / 3));
}

function squared(pair: usize): v128 {
  return plus(v128.load(pair), v128.load(pair), v128.load(pair, 16), v128.load(pair, 16));
}

/** Notes a cell's errors, its tilt and its polarisations, on the scale of two flavours. */
function note(cell: usize): void {
  const rowBytes = load<usize>(at.PAIRS) * at.MATRIX_BYTES;
  const errors = slopesOf(at.LAST_STAGE) + cell * rowBytes;
  const next = load<usize>(at.OUTPUT) + cell * rowBytes;
  let across = f64x2.splat(0);
  let along = across;
  let tilt = across;
  let nu = across;
  let nubar = across;
  let angle = load<usize>(at.ANGLE_TABLE);
  for (let i: usize = 0; i < rowBytes; i += at.MATRIX_BYTES, angle += at.ANGLE_BYTES) {
    for (let part = errors + i; part < errors + i + at.MATRIX_BYTES; part += B_RE)
      across = peakOf(peakOf(across, v128.load(part)), v128.load(part, 16));
    along = peakOf(peakOf(along, v128.load(errors + i, P)), v128.load(errors + i, Q));
    tilt = peakOf(tilt, add(squared(next + i + A_RE), squared(next + i + B_RE)));
    const z = polarisation(next + i);
    nu = madd(nu, v128.load(angle, at.ANGLE_NU), z);
    nubar = madd(nubar, v128.load(angle, at.ANGLE_NUBAR), z);
  }
  const tally = load<usize>(at.TALLIES) + cell * at.TALLY_BYTES;
  store<f64>(tally, 2 * laneMax(across), at.ERROR_ACROSS);
  store<f64>(tally, laneMax(along), at.ERROR_ALONG);
  store<f64>(tally, 2 * sqrt(laneMax(tilt)), at.TILT);
  store<f64>(tally, laneSum(nu), at.Z_NU);
  store<f64>(tally, laneSum(nubar), at.Z_NUBAR);
}

/** Of the e and mu block of S: what its trace lacks of 1, and its x, y and z. */
function blockPart(pair: usize, part: usize): v128 {
  if (part === 1) return mul(f64x2.splat(2), v128.load(pair, A_RE));
  if (part === 2) return mul(f64x2.splat(-2), v128.load(pair, A_IM));
  const p = v128.load(pair, P);
  return part === 3 ? p : sub(polarisation(pair), p);
}

/** Writes the e and mu block of a cell's E, F and P, laid out as ../../moments.ts describes. The trace lacks its start. */
function observe(cell: usize): void {
  const rowBytes = load<usize>(at.PAIRS) * at.MATRIX_BYTES;
  const row = load<usize>(at.STATE) + cell * rowBytes;
  const partBytes = load<usize>(at.CELLS) * 16;
  for (let helicity: usize = 0; helicity < 2; helicity++) {
    for (let part: usize = 0; part < 4; part++) {
      let e = f64x2.splat(0);
      let f = e;
      let p = e;
      let angle = load<usize>(at.ANGLE_TABLE);
      for (let i = row; i < row + rowBytes; i += at.MATRIX_BYTES, angle += at.ANGLE_BYTES) {
        const v = v128.load(angle, at.ANGLE_V);
        const amount = mul(v128.load(angle + 16 * helicity, at.ANGLE_NU), blockPart(i, part));
        e = add(e, amount);
        f = madd(f, v, amount);
        p = madd(p, mul(v, v), amount);
      }
      const out = load<usize>(at.MOMENTS) + part * partBytes + 16 * cell + 8 * helicity;
      store<f64>(out, laneSum(e));
      store<f64>(out + 4 * partBytes, laneSum(f));
      store<f64>(out + 8 * partBytes, laneSum(p));
    }
  }
}

/** Does the header's task for some cells. The scratch space holds a cell's mean field. */
export function run(from: usize, to: usize, scratch: usize): void {
  const task = load<i32>(at.TASK);
  const rowBytes = load<usize>(at.PAIRS) * at.MATRIX_BYTES;
  if (task === at.OBSERVE) for (let cell = from; cell < to; cell++) observe(cell);
  else
    for (let cell = from; cell < to; cell += 2) {
      const end = min<usize>(cell + 2, to);
      // The loops are kept short and apart, so that each has registers enough.
      inline.always(stream(at.MATRIX_BYTES, task, cell, end - cell));
      for (let own = cell; own < end; own++) turn(own, slopesOf(task), scratch);
      advance(task, cell * rowBytes, end * rowBytes);
      if (task === at.LAST_STAGE) for (let own = cell; own < end; own++) note(own);
    }
}
