// AssemblyScript. The turning term of (d/dt + v d/dz) S = -i [H, S], for a 3 by 3 projector S on each angle.
// Its twin is test/twins/three-flavour-stage.ts.
//
// S is kept as a = S_emu, p = S_ee - S_mumu, b = S_etau, q = S_ee - S_tautau and c = S_mutau. The same letters in
// capitals are the entries of H.
import { add, minus, mul, plus, splat, sub } from "../../../../../numerics/assembly/simd";
import * as at from "../layout";
import { partOf, raise, sumMeanField } from "./mean-field";
import { ANGLE_BYTES, bytesOfRow, PAIR_BYTES } from "./shape";

const A_RE: usize = 0;
const A_IM: usize = 16;
const P: usize = 32;
const B_RE: usize = 48;
const B_IM: usize = 64;
const Q: usize = 80;
const C_RE: usize = 96;
const C_IM: usize = 112;

/**
 * Adds -i [H, S] of the cell at `row`, times `weight`, to the row at `out`. The commutator has
 *
 *     e mu:   P a - p A + B c* - b C*
 *     e tau:  Q b - q B + A c - a C
 *     mu tau: (Q - P) c - (q - p) C + A* b - a* B
 *
 * and S_ee gains 2 Im(A a*) from mu and 2 Im(B b*) from tau, as S_mumu gains 2 Im(C c*) from tau.
 */
export function turn(row: usize, out: usize, weight: v128, mean: usize): void {
  sumMeanField(row, weight, mean);
  const end = row + bytesOfRow();
  let angle = load<usize>(at.ANGLE_TABLE);
  for (let i = row; i < end; i += PAIR_BYTES, out += PAIR_BYTES, angle += ANGLE_BYTES) {
    const v = v128.load(angle, at.ANGLE_V);
    const Ar = inline.always(partOf(mean + A_RE, v, angle));
    const Ai = inline.always(partOf(mean + A_IM, v, angle));
    const Br = inline.always(partOf(mean + B_RE, v, angle));
    const Bi = inline.always(partOf(mean + B_IM, v, angle));
    const Cr = inline.always(partOf(mean + C_RE, v, angle));
    const Ci = inline.always(partOf(mean + C_IM, v, angle));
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
    const hP = inline.always(partOf(mean + P, v, angle));
    const p = v128.load(i, P);
    raise(out + A_RE, add(minus(hP, ai, p, Ai), sub(minus(Bi, cr, Br, ci), minus(bi, Cr, br, Ci))));
    raise(out + A_IM, add(minus(p, Ar, hP, ar), sub(plus(br, Cr, bi, Ci), plus(Br, cr, Bi, ci))));
    const hQ = inline.always(partOf(mean + Q, v, angle));
    const q = v128.load(i, Q);
    raise(out + B_RE, add(minus(hQ, bi, q, Bi), sub(plus(Ar, ci, Ai, cr), plus(ar, Ci, ai, Cr))));
    raise(out + B_IM, add(minus(q, Br, hQ, br), sub(minus(ar, Cr, ai, Ci), minus(Ar, cr, Ai, ci))));
    const hR = sub(hQ, hP);
    const r = sub(q, p);
    raise(out + C_RE, add(minus(hR, ci, r, Ci), sub(minus(Ar, bi, Ai, br), minus(ar, Bi, ai, Br))));
    raise(out + C_IM, add(minus(r, Cr, hR, cr), sub(plus(ar, Br, ai, Bi), plus(Ar, br, Ai, bi))));
  }
}

/** Returns 2 S_ee - 1, which takes the place of the z of two flavours. */
export function polarisation(pair: usize): v128 {
  const sum = add(v128.load(pair, P), v128.load(pair, Q));
  return mul(sub(add(sum, sum), splat(1)), splat(1.0 / 3));
}

/** Returns one number of the e and mu block of S. Part 0 is its trace minus 1, and parts 1 to 3 are its x, y and z. */
export function blockPart(pair: usize, part: usize): v128 {
  if (part === 1) return mul(splat(2), v128.load(pair, A_RE));
  if (part === 2) return mul(splat(-2), v128.load(pair, A_IM));
  const p = v128.load(pair, P);
  return part === 3 ? p : sub(polarisation(pair), p);
}
