import type { MatrixField } from "../../../physics/flavour.ts";
import type { PressureRule } from "./pressure-rule.ts";

/** The least gap in tr P between the points of a cubic. Closer ones magnify rounding, and wider ones miss the curve. */
const GAP = 5e-6;
/** Cubics that missed the last root by more are not followed, since a wild guess may lead to another root. */
const MOST_MISS = 1e-9;

/**
 * Predicts each mode's E from the roots that went before, so that Newton's method has little left to do.
 *
 * P turns far between two stages, but the flavour part of D = E - (tr E / tr P) P is small, and is 0 for a chi(f). So
 * D is kept from the last root, and tr E follows the Jacobian's line.
 *
 * Many closures have P = a E + b F, with a and b from the traces. Then D = k N, with N = F - P / tr P. Both tr E and k
 * are functions of tr P alone, and cubics through earlier roots give them to rounding.
 */
export class RootPredictor {
  /** Five numbers for each mode's last root: tr E, tr P and D. */
  private readonly last: Float64Array;
  /** Four values of tr P for each mode, with the newest first. */
  private readonly points: Float64Array;
  /** Eight numbers for each mode: the divided differences of tr E at those points, and then those of k. */
  private readonly cubics: Float64Array;
  /** What the two cubics last gave for each mode. */
  private readonly guesses: Float64Array;
  private readonly followsCubics: Uint8Array;

  constructor(private readonly rule: PressureRule) {
    const n = rule.jacobians.length;
    [this.last, this.points, this.cubics, this.guesses] = [5, 4, 8, 2].map((each) =>
      new Float64Array(each * n).fill(Number.NaN),
    );
    this.followsCubics = new Uint8Array(n);
  }

  /** Writes the rule's E, which is NaN in a mode that has had no root. */
  predict({ x: Fx, y: Fy, z: Fz }: MatrixField, { trace: Pt, x: Px, y: Py, z: Pz }: MatrixField): void {
    const { last, points, cubics, guesses, followsCubics } = this;
    const { E, inverses } = this.rule;
    const n = followsCubics.length;
    for (let m = 0, at = 0; m < n; m++, at += 8) {
      const p = Pt[m];
      const a = p - points[4 * m];
      const b = p - points[4 * m + 1];
      const c = p - points[4 * m + 2];
      const trace = cubics[at] + a * (cubics[at + 1] + b * (cubics[at + 2] + c * cubics[at + 3]));
      const k = cubics[at + 4] + a * (cubics[at + 5] + b * (cubics[at + 6] + c * cubics[at + 7]));
      guesses[2 * m] = trace;
      guesses[2 * m + 1] = k;
      if (followsCubics[m]) {
        const ratio = (trace - k) / p;
        E[m] = trace;
        E[n + m] = ratio * Px[m] + k * Fx[m];
        E[2 * n + m] = ratio * Py[m] + k * Fy[m];
        E[3 * n + m] = ratio * Pz[m] + k * Fz[m];
      } else {
        E[m] = last[5 * m] + inverses[16 * m] * (p - last[5 * m + 1]);
        const ratio = E[m] / p;
        E[n + m] = ratio * Px[m] + last[5 * m + 2];
        E[2 * n + m] = ratio * Py[m] + last[5 * m + 3];
        E[3 * n + m] = ratio * Pz[m] + last[5 * m + 4];
      }
    }
  }

  /** It is NaN before the first root. */
  lastTrace(m: number): number {
    return this.last[5 * m];
  }

  /** Whether a root at this tr P is far enough from the cubics' last three points to become their next. */
  wantsPoint(m: number, p: number): boolean {
    for (let at = 4 * m; at < 4 * m + 3; at++) if (Math.abs(p - this.points[at]) < GAP) return false;
    return true;
  }

  /** Takes note of a mode's root, which is the rule's E. */
  remember(m: number, F: MatrixField, P: MatrixField): void {
    const { last, points, guesses } = this;
    const { E, noise } = this.rule;
    const { abs } = Math;
    const n = this.followsCubics.length;
    const trace = E[m];
    const p = P.trace[m];
    const overP = 1 / p;
    const Dx = E[n + m] - trace * overP * P.x[m];
    const Dy = E[2 * n + m] - trace * overP * P.y[m];
    const Dz = E[3 * n + m] - trace * overP * P.z[m];
    const Nx = F.x[m] - overP * P.x[m];
    const Ny = F.y[m] - overP * P.y[m];
    const Nz = F.z[m] - overP * P.z[m];
    const guess = guesses[2 * m + 1];
    const miss =
      abs(guesses[2 * m] - trace) + abs(Dx - guess * Nx) + abs(Dy - guess * Ny) + abs(Dz - guess * Nz);
    this.followsCubics[m] = miss < MOST_MISS ? 1 : 0;
    last[5 * m] = trace;
    last[5 * m + 1] = p;
    last[5 * m + 2] = Dx;
    last[5 * m + 3] = Dy;
    last[5 * m + 4] = Dz;
    if (!this.wantsPoint(m, p)) return;
    // This is a fit by least squares, which gives a small k where N is mere rounding.
    const k = (Dx * Nx + Dy * Ny + Dz * Nz) / (Nx * Nx + Ny * Ny + Nz * Nz + noise * noise);
    this.extend(m, 8 * m, p, trace);
    this.extend(m, 8 * m + 4, p, k);
    for (let at = 4 * m + 3; at > 4 * m; at--) points[at] = points[at - 1];
    points[4 * m] = p;
  }

  /** Gives the cubic that starts at `at` a new point in the place of its oldest. */
  private extend(m: number, at: number, p: number, value: number): void {
    const { cubics, points } = this;
    for (let order = 0, next = value; order < 4; order++) {
      const old = cubics[at + order];
      cubics[at + order] = next;
      next = (next - old) / (p - points[4 * m + order]);
    }
  }
}
