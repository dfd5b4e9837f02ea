// The rays' dispersion relation on the sphere. Write q = k - <G v> = kappa n, u = omega / kappa, V = (1, v) and
// eta = diag(1, -1, -1, -1), where <> is the mean over directions and omega leaves out <G>. A wave has
//
//     det(kappa eta - M) = 0        M = < G V V / (n . v - u) >
//
// The addition theorem gives the mean of G V V on each ring about n as a Legendre series in x = n . v. The integral of
// each term over x is known, so M is exact however slowly the wave grows. Its twin is test/twins/sphere-waves.mjs.

import type { Complex } from "../../../../../numerics/cauchy.ts";
import { mullerAbove } from "../../../../../numerics/complex.ts";
import { legendreCauchy } from "../../../../../numerics/legendre-cauchy.ts";
import { add3, cross3, dot3, frameAlong, length3, type Triple, unit3 } from "../../../../../physics/space.ts";
import type { Symmetry } from "../../../physics/symmetry.ts";
import { fluxOf, type Series, termCount } from "./series.ts";

/** A wave, with its omega or a guess at it. */
export interface RayWave {
  k: Triple;
  omega: Complex;
}

/** Where each entry of M starts, for V = (1, a, b, x), with a and b across n. */
const [TT, TA, TB, TX, AA, AB, AX, BB, BX, XX] = [0, 2, 4, 6, 8, 10, 12, 14, 16, 18];
const ROWS = [TT, TA, TB, TX, TA, AA, AB, AX, TB, AB, BB, BX, TX, AX, BX, XX];
/** The columns of the 2 by 2 minors. The first and the last are complementary, and so on. The order gives the signs. */
const PAIRS = [0, 1, 2, 0, 0, 3, 1, 2, 1, 3, 2, 3];
/** In lepton potentials. The relation is smooth through kappa = 0, where u is infinite. */
const LEAST_KAPPA = 1e-9;

export class Relation {
  /** <G v>, the k at which kappa is 0. */
  readonly centre: Triple;
  /** The length of the series on the rings. */
  readonly count: number;
  /** The lepton potential. */
  readonly scale: number;
  private readonly series: Series[];
  private readonly symmetry?: Symmetry;
  /** Ten coefficients for each degree, after one degree of zeros. */
  private readonly rings: Float64Array;
  private readonly integrals: Float64Array;
  private readonly M = new Float64Array(20);
  private readonly shifted = new Float64Array(20);
  private readonly minors = new Float64Array(24);

  /** With a symmetry, only the waves that keep it are counted. Their k must then lie along its line. */
  constructor(series: Series[], scale: number, symmetry?: Symmetry) {
    this.series = series;
    this.scale = scale;
    this.symmetry = symmetry;
    this.centre = fluxOf(series);
    this.count = termCount(series) + 2;
    this.rings = new Float64Array(10 * (this.count + 2));
    this.integrals = new Float64Array(2 * this.count);
  }

  /** Sets n, for the calls that follow. */
  aim(n: Triple): void {
    const { rings, symmetry } = this;
    const second = symmetry?.kind === "mirror" ? symmetry.frame[1] : frameAlong(n)[1];
    const first = cross3(second, n);
    rings.fill(0);
    for (const { axis, terms } of this.series) {
      const a = dot3(axis, first);
      const b = dot3(axis, second);
      const mu = dot3(axis, n);
      // P_l(mu) and its two derivatives. On a ring they multiply P_l(x) and its two integrals from x = -1.
      for (let l = 0, i = 10, lower = 0, p = 1, slope = 0, bend = 0; l < terms.length; l++, i += 10) {
        rings[i + TT / 2] += terms[l] * p;
        const once = (terms[l] * slope) / (2 * l + 1);
        rings[i - 10 + TA / 2] += a * once;
        rings[i + 10 + TA / 2] -= a * once;
        rings[i - 10 + TB / 2] += b * once;
        rings[i + 10 + TB / 2] -= b * once;
        if (l > 1) {
          const down = (terms[l] * bend) / ((2 * l + 1) * (2 * l - 1));
          const up = (terms[l] * bend) / ((2 * l + 1) * (2 * l + 3));
          const unlike = (a * a - b * b) / 2;
          rings[i - 20 + AA / 2] += unlike * down;
          rings[i + AA / 2] -= unlike * (down + up);
          rings[i + 20 + AA / 2] += unlike * up;
          rings[i - 20 + AB / 2] += a * b * down;
          rings[i + AB / 2] -= a * b * (down + up);
          rings[i + 20 + AB / 2] += a * b * up;
        }
        bend = mu * bend + (l + 2) * slope;
        slope = mu * slope + (l + 1) * p;
        const higher = ((2 * l + 1) * mu * p - l * lower) / (l + 1);
        lower = p;
        p = higher;
      }
    }
    this.timesX(TT, TX);
    this.timesX(TA, AX);
    this.timesX(TB, BX);
    this.timesX(TX, XX);
    // So far AA holds half of a^2 - b^2, and a^2 + b^2 is 1 - x^2.
    for (let i = 10; i <= 10 * this.count; i += 10) {
      const mean = (rings[i + TT / 2] - rings[i + XX / 2]) / 2;
      rings[i + BB / 2] = symmetry && symmetry.kind !== "none" ? 0 : mean - rings[i + AA / 2];
      rings[i + AA / 2] = symmetry?.kind === "axis" ? 0 : mean + rings[i + AA / 2];
    }
  }

  private timesX(from: number, to: number): void {
    const { rings } = this;
    for (let l = 0, i = 10 + from / 2; l < this.count; l++, i += 10)
      rings[i + (to - from) / 2] =
        (l / (2 * l - 1)) * rings[i - 10] + ((l + 1) / (2 * l + 3)) * rings[i + 10];
  }

  /** Sets M, from the `legendreCauchy` of a u. */
  sum(integrals: Float64Array): void {
    const { rings, M } = this;
    for (let entry = 0; entry < 10; entry += 2) {
      let re = 0;
      let im = 0;
      let nextRe = 0;
      let nextIm = 0;
      for (let l = 0, i = 10 + entry; l < integrals.length; l += 2, i += 10) {
        re += rings[i] * integrals[l];
        im += rings[i] * integrals[l + 1];
        nextRe += rings[i + 1] * integrals[l];
        nextIm += rings[i + 1] * integrals[l + 1];
      }
      M[2 * entry] = re;
      M[2 * entry + 1] = im;
      M[2 * entry + 2] = nextRe;
      M[2 * entry + 3] = nextIm;
    }
  }

  /** det(eta - M / kappa), by the minors of the first two rows and of the last two. */
  determinant(kappa: number): Complex {
    const { M, shifted: B, minors } = this;
    for (let i = 0, inverse = -1 / kappa; i < 20; i++) B[i] = inverse * M[i];
    B[TT] += 1;
    B[AA] -= 1;
    B[BB] -= 1;
    B[XX] -= 1;
    for (let at = 0; at < 24; at += 2) {
      const row = at < 12 ? 0 : 8;
      const left = row + PAIRS[at < 12 ? at : at - 12];
      const right = row + PAIRS[at < 12 ? at + 1 : at - 11];
      const p = ROWS[left];
      const q = ROWS[right + 4];
      const r = ROWS[right];
      const s = ROWS[left + 4];
      minors[at] = B[p] * B[q] - B[p + 1] * B[q + 1] - B[r] * B[s] + B[r + 1] * B[s + 1];
      minors[at + 1] = B[p] * B[q + 1] + B[p + 1] * B[q] - B[r] * B[s + 1] - B[r + 1] * B[s];
    }
    let re = 0;
    let im = 0;
    for (let at = 0; at < 12; at += 2) {
      re += minors[at] * minors[22 - at] - minors[at + 1] * minors[23 - at];
      im += minors[at] * minors[23 - at] + minors[at + 1] * minors[22 - at];
    }
    return { re, im };
  }

  /** Writes the quartic whose roots are the kappas of M, in lepton potentials, as `polishRoots` takes it. */
  quartic(out: Float64Array): void {
    const { M, scale } = this;
    const one = this.determinant(scale);
    const minusOne = this.determinant(-scale);
    const half = this.determinant(scale / 2);
    // Minus the determinant is 1 + c3 / kappa + c2 / kappa^2 + c1 / kappa^3 + c0 / kappa^4.
    for (let part = 0; part < 2; part++) {
      const c3 = (M[AA + part] + M[BB + part] + M[XX + part] - M[TT + part]) / scale;
      const even = part ? -(one.im + minusOne.im) / 2 : -(one.re + minusOne.re) / 2 - 1;
      const c1 = (part ? minusOne.im - one.im : minusOne.re - one.re) / 2 - c3;
      const c0 = ((part ? -half.im : -half.re - 1) - 2 * c3 - 8 * c1 - 4 * even) / 12;
      out[part] = c3;
      out[2 + part] = even - c0;
      out[4 + part] = c1;
      out[6 + part] = c0;
    }
  }

  /** The omega of a growing wave, sought from a guess. Nothing if the search finds none. */
  modeNear(k: Triple, guess: Complex): Complex | undefined {
    const q = add3(k, this.centre, -1);
    const size = length3(q);
    const kappa = Math.max(size, LEAST_KAPPA * this.scale);
    this.aim(size < kappa && this.symmetry ? this.symmetry.frame[2] : unit3(q));
    const omega = mullerAbove(({ re, im }) => {
      legendreCauchy({ re: re / kappa, im: im / kappa }, this.integrals);
      this.sum(this.integrals);
      return this.determinant(kappa);
    }, guess);
    // No wave grows at over twice the lepton potential. A search that runs away can end by overflow.
    return omega && omega.im <= 2 * this.scale ? omega : undefined;
  }
}
