// The rays' dispersion relation with every term. As in rays/relation.ts, q = k - <G v>, V = (1, v), and omega leaves
// out <G>, and matter too. A family has the share g of G, the vacuum frequency w, the damping Gamma by absorption, and
// the scattering s. With D = omega - w + i (Gamma + s) - q . v, a wave has
//
//     det(1 + eta Pi) = 0        Pi = sum of  <g V V / D>  +  i s <V / D> <g V / D> / (1 - i s <1 / D>)
//
// The sum is over the families, and its second term is what scattering returns. The determinant is analytic above the
// real axis, and tends to 1 far from it. Its twin, with the whole matrix, is test/twins/box-rays.ts.

import type { Complex } from "../../../../../numerics/cauchy.ts";
import { mullerAbove } from "../../../../../numerics/complex.ts";
import { legendreCauchy } from "../../../../../numerics/legendre-cauchy.ts";
import { add3, dot3, length3, scale3, type Triple, unit3 } from "../../../../../physics/space.ts";
import type { Symmetry } from "../../../physics/symmetry.ts";
import { ENTRIES, Rings } from "../rays/rings.ts";
import { fluxOf } from "../rays/series.ts";
import { type Family, type Scales, scalesOf } from "./families.ts";

const { TT, TA, TB, TX, AA, AB, AX, BB, BX, XX } = ENTRIES;
/** V is ordered (1, x, a, b) here, so that the waves which keep a symmetry have the first rows. */
const PLACES = [TT, TX, TA, TB, TX, XX, AX, BX, TA, AX, AA, AB, TB, BX, AB, BB];
const ROWS = { axis: 2, mirror: 3, none: 4 };
/** A slow wave's frequency is far larger than its growth, so a search for it strays below the real axis more often. */
const MOST_DIPS = 6;

/** Of the first rows and columns of a complex 4 by 4 matrix, which is overwritten. */
function determinantOf(A: Float64Array, rows: number): Complex {
  let re = 1;
  let im = 0;
  for (let i = 0; i < rows; i++) {
    const top = 10 * i;
    let pivot = top;
    for (let at = top + 8; at < 8 * rows; at += 8)
      if (Math.abs(A[at]) + Math.abs(A[at + 1]) > Math.abs(A[pivot]) + Math.abs(A[pivot + 1])) pivot = at;
    for (let j = 0; pivot !== top && j < 2 * (rows - i); j++) {
      const held = A[top + j];
      A[top + j] = A[pivot + j];
      A[pivot + j] = -held;
    }
    const x = A[top];
    const y = A[top + 1];
    const next = re * x - im * y;
    im = re * y + im * x;
    re = next;
    const square = x * x + y * y;
    for (let at = top + 8; square > 0 && at < 8 * rows; at += 8) {
      const a = (A[at] * x + A[at + 1] * y) / square;
      const b = (A[at + 1] * x - A[at] * y) / square;
      for (let j = 2; j < 2 * (rows - i); j += 2) {
        A[at + j] -= a * A[top + j] - b * A[top + j + 1];
        A[at + j + 1] -= a * A[top + j + 1] + b * A[top + j];
      }
    }
  }
  return { re, im };
}

export class UnlikeRelation {
  readonly families: Family[];
  readonly scales: Scales;
  /** <G v>, the k at which q is 0. */
  readonly centre: Triple;
  /** The length of the longest series. */
  readonly count: number;
  private readonly rings: Rings[];
  readonly symmetry?: Symmetry;
  private readonly rows: number;
  private readonly matrix = new Float64Array(32);
  private aimed?: Triple;

  /** With a symmetry, only the waves that keep it are counted, and with `isEven` only those alike in all directions. */
  constructor(families: Family[], symmetry?: Symmetry, isEven = false) {
    this.families = families;
    this.scales = scalesOf(families);
    this.centre = fluxOf(families.flatMap(({ series }) => series));
    this.rings = families.map(({ series }) => new Rings(series, symmetry));
    this.count = Math.max(0, ...this.rings.map(({ count }) => count));
    this.symmetry = symmetry;
    this.rows = isEven ? 1 : ROWS[symmetry?.kind ?? "none"];
  }

  /** The direction of q, without what rounding gives it across a symmetry. */
  private directionOf(q: Triple): Triple {
    if (!this.symmetry || this.symmetry.kind === "none") return unit3(q);
    const [first, , along] = this.symmetry.frame;
    const kept = add3(
      scale3(dot3(q, along), along),
      first,
      this.symmetry.kind === "axis" ? 0 : dot3(q, first),
    );
    return length3(kept) > 0 ? unit3(kept) : along;
  }

  private determinant(kappa: number, omega: Complex): Complex {
    const { matrix: A, rows, families } = this;
    const u = { re: 0, im: 0 };
    A.fill(0);
    for (let f = 0; f < families.length; f++) {
      const { vacuum, absorption, scattering } = families[f];
      const { M, integrals } = this.rings[f];
      u.re = (omega.re - vacuum) / kappa;
      u.im = (omega.im + absorption + scattering) / kappa;
      legendreCauchy(u, integrals);
      this.rings[f].sum(integrals);
      for (let i = 0; i < rows; i++)
        for (let j = 0; j < rows; j++) {
          A[8 * i + 2 * j] += M[PLACES[4 * i + j]];
          A[8 * i + 2 * j + 1] += M[PLACES[4 * i + j] + 1];
        }
      if (!scattering) continue;
      // <V / D> is the first two integrals over -kappa, and has no part across q.
      const x = kappa - scattering * integrals[1];
      const y = scattering * integrals[0];
      const size = scattering / (x * x + y * y);
      for (let i = 0; i < Math.min(2, rows); i++) {
        const re = size * (integrals[2 * i + 1] * x - integrals[2 * i] * y);
        const im = -size * (integrals[2 * i] * x + integrals[2 * i + 1] * y);
        for (let j = 0; j < rows; j++) {
          A[8 * i + 2 * j] += re * M[PLACES[j]] - im * M[PLACES[j] + 1];
          A[8 * i + 2 * j + 1] += re * M[PLACES[j] + 1] + im * M[PLACES[j]];
        }
      }
    }
    // So far the matrix is -kappa Pi.
    for (let i = 0; i < 8 * rows; i++) A[i] /= i < 8 ? -kappa : kappa;
    for (let i = 0; i < rows; i++) A[10 * i] += 1;
    return determinantOf(A, rows);
  }

  /** The determinant at a q, as a function of omega. It holds until the next call. */
  at(q: Triple): (omega: Complex) => Complex {
    const n = this.directionOf(q);
    if (!this.aimed || length3(add3(n, this.aimed, -1)) > 1e-15) {
      for (const own of this.rings) own.aim(n);
      this.aimed = n;
    }
    // The relation is smooth through q = 0, where u is infinite.
    const kappa = Math.max(length3(q), 1e-6 * this.scales.floor);
    return (omega) => this.determinant(kappa, omega);
  }

  /** A root of `f` that grows, sought from a guess. A search that runs away can end by overflow, at a false one. */
  rootOf(f: (omega: Complex) => Complex, guess: Complex): Complex | undefined {
    const omega = mullerAbove(f, guess, MOST_DIPS);
    return omega && omega.im > this.scales.floor && omega.im <= 2 * this.scales.potential ? omega : undefined;
  }

  modeNear(q: Triple, guess: Complex): Complex | undefined {
    return this.rootOf(this.at(q), guess);
  }
}
