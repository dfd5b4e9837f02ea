// The rays' dispersion relation on the sphere. Write q = k - <G v> = kappa n, u = omega / kappa, V = (1, v) and
// eta = diag(1, -1, -1, -1), where <> is the mean over directions and omega leaves out <G>. A wave has
//
//     det(kappa eta - M) = 0        M = < G V V / (n . v - u) >
//
// Its twin is test/twins/sphere-waves.mjs.

import type { Complex } from "../../../../../numerics/cauchy.ts";
import { mullerAbove } from "../../../../../numerics/complex.ts";
import { legendreCauchy } from "../../../../../numerics/legendre-cauchy.ts";
import { add3, length3, type Triple, unit3 } from "../../../../../physics/space.ts";
import type { Symmetry } from "../../../physics/symmetry.ts";
import { ENTRIES, Rings } from "./rings.ts";
import { fluxOf, type Series } from "./series.ts";

/** A wave, with its omega or a guess at it. */
export interface RayWave {
  k: Triple;
  omega: Complex;
}

const { TT, TA, TB, TX, AA, AB, AX, BB, BX, XX } = ENTRIES;
const ROWS = [TT, TA, TB, TX, TA, AA, AB, AX, TB, AB, BB, BX, TX, AX, BX, XX];
/** The columns of the 2 by 2 minors. The first and the last are complementary, and so on. The order gives the signs. */
const PAIRS = [0, 1, 2, 0, 0, 3, 1, 2, 1, 3, 2, 3];
/** In lepton potentials. The relation is smooth through kappa = 0, where u is infinite. */
const LEAST_KAPPA = 1e-9;

export class Relation extends Rings {
  /** <G v>, the k at which kappa is 0. */
  readonly centre: Triple;
  /** The lepton potential. */
  readonly scale: number;
  private readonly shifted = new Float64Array(20);
  private readonly minors = new Float64Array(24);

  constructor(series: Series[], scale: number, symmetry?: Symmetry) {
    super(series, symmetry);
    this.scale = scale;
    this.centre = fluxOf(series);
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
