// M = < G V V / (n . v - u) >, where V = (1, v) and <> is the mean over directions. The addition theorem gives the mean of
// G V V on each ring about n as a Legendre series in x = n . v. The integral of each term over x is known, so M is
// exact however slowly a wave grows.

import { cross3, dot3, frameAlong, type Triple } from "../../../../../physics/space.ts";
import type { Symmetry } from "../../../physics/symmetry.ts";
import { type Series, termCount } from "./series.ts";

/** Where each entry of M starts, for V = (1, a, b, x), with a and b across n. */
export const ENTRIES = { TT: 0, TA: 2, TB: 4, TX: 6, AA: 8, AB: 10, AX: 12, BB: 14, BX: 16, XX: 18 } as const;
const { TT, TA, TB, TX, AA, AB, AX, BB, BX, XX } = ENTRIES;

export class Rings {
  /** The length of the series on the rings. */
  readonly count: number;
  /** Real and imaginary parts in turn. */
  readonly M: Float64Array = new Float64Array(20);
  /** Room for the `legendreCauchy` of a u. */
  readonly integrals: Float64Array;
  protected readonly symmetry?: Symmetry;
  private readonly series: Series[];
  /** Ten coefficients for each degree, after one degree of zeros. */
  private readonly rings: Float64Array;

  /** With a symmetry, only the waves that keep it are counted. Their k must then lie along its line. */
  constructor(series: Series[], symmetry?: Symmetry) {
    this.series = series;
    this.symmetry = symmetry;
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
}
