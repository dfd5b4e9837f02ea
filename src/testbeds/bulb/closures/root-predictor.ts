import type { MatrixField } from "../../../physics/flavour.ts";

/** A larger k is taken for rounding. */
const STEEPEST = 10;
/** The least gap in tr P between the points of a cubic. Closer ones magnify rounding, and wider ones miss the curve. */
const GAP = 5e-6;

/** The slots of a mode's numbers: its last root, in which R takes three, and what the cubics last predicted. */
const [TRACE_E, TRACE_P, K, R, CUBIC_E, CUBIC_K] = [0, 1, 2, 3, 6, 7];
/** The cubics' four points in tr P, with the newest first, and then their divided differences. */
const [POINTS, OF_E, OF_K, SLOTS] = [8, 12, 16, 20];

/**
 * Predicts each mode's E from the roots that went before, so that Newton's method has little left to do.
 *
 * P turns far between two stages, but these do not: tr E, and the number k and the remainder R in
 *
 *     E - (tr E / tr P) P = k (F - P / tr P) + R
 *
 * Many closures have P = a E + b F, with a and b from the traces. Then R is 0, and tr E and k are functions of tr P
 * alone, which a cubic through earlier roots gives to rounding. Where the cubics predict worse, tr E follows
 * the Jacobian's line from the last root, and k is kept.
 */
export class RootPredictor {
  private readonly numbers: Float64Array;
  private readonly followsCubics: Uint8Array;

  constructor(
    private readonly modes: number,
    private readonly noise: number,
  ) {
    this.numbers = new Float64Array(SLOTS * modes).fill(Number.NaN);
    this.followsCubics = new Uint8Array(modes);
  }

  /** Writes a mode's E, given the slope of tr E against tr P. Returns false if there is nothing to go on. */
  predict(m: number, F: MatrixField, P: MatrixField, slope: number, E: Float64Array): boolean {
    const { numbers: own, modes: n } = this;
    const at = SLOTS * m;
    const p = P.trace[m];
    const a = p - own[at + POINTS];
    const b = p - own[at + POINTS + 1];
    const c = p - own[at + POINTS + 2];
    let trace = own[at + OF_E] + a * (own[at + OF_E + 1] + b * (own[at + OF_E + 2] + c * own[at + OF_E + 3]));
    let k = own[at + OF_K] + a * (own[at + OF_K + 1] + b * (own[at + OF_K + 2] + c * own[at + OF_K + 3]));
    own[at + CUBIC_E] = trace;
    own[at + CUBIC_K] = k;
    if (!this.followsCubics[m]) {
      trace = own[at + TRACE_E] + slope * (p - own[at + TRACE_P]);
      k = own[at + K];
    }
    const ratio = (trace - k) / p;
    E[m] = trace;
    E[n + m] = ratio * P.x[m] + k * F.x[m] + own[at + R];
    E[2 * n + m] = ratio * P.y[m] + k * F.y[m] + own[at + R + 1];
    E[3 * n + m] = ratio * P.z[m] + k * F.z[m] + own[at + R + 2];
    return trace >= 1 && !Number.isNaN(ratio);
  }

  /** It is NaN before the first root. */
  lastTrace(m: number): number {
    return this.numbers[SLOTS * m + TRACE_E];
  }

  /** Whether a root at this tr P is far enough from the cubics' last three points to become their next. */
  wantsPoint(m: number, p: number): boolean {
    const [own, at] = [this.numbers, SLOTS * m + POINTS];
    return !(
      Math.abs(p - own[at]) < GAP ||
      Math.abs(p - own[at + 1]) < GAP ||
      Math.abs(p - own[at + 2]) < GAP
    );
  }

  /** Takes note of a mode's root E. `slope` is as for `predict`. */
  remember(m: number, F: MatrixField, P: MatrixField, slope: number, E: Float64Array): void {
    const { numbers: own, modes: n } = this;
    const { abs } = Math;
    const at = SLOTS * m;
    const trace = E[m];
    const p = P.trace[m];
    const overP = 1 / p;
    const x = overP * P.x[m];
    const y = overP * P.y[m];
    const z = overP * P.z[m];
    // The equation above is D = k N + R, and k is fitted by least squares.
    const Dx = E[n + m] - trace * x;
    const Dy = E[2 * n + m] - trace * y;
    const Dz = E[3 * n + m] - trace * z;
    const Nx = F.x[m] - x;
    const Ny = F.y[m] - y;
    const Nz = F.z[m] - z;
    const fit = (Dx * Nx + Dy * Ny + Dz * Nz) / (Nx * Nx + Ny * Ny + Nz * Nz + this.noise * this.noise);
    const k = abs(fit) < STEEPEST ? fit : 0;
    const size = abs(Nx) + abs(Ny) + abs(Nz);
    const cubicsMiss = abs(own[at + CUBIC_E] - trace) + size * abs(own[at + CUBIC_K] - k);
    const lineMiss =
      abs(own[at + TRACE_E] + slope * (p - own[at + TRACE_P]) - trace) + size * abs(own[at + K] - k);
    // The line is exact at a stage that repeats the last, so the cubics win unless they miss by more than rounding.
    this.followsCubics[m] = cubicsMiss < lineMiss + 1e3 * this.noise ? 1 : 0;
    own[at + TRACE_E] = trace;
    own[at + TRACE_P] = p;
    own[at + K] = k;
    own[at + R] = Dx - k * Nx;
    own[at + R + 1] = Dy - k * Ny;
    own[at + R + 2] = Dz - k * Nz;
    if (!this.wantsPoint(m, p)) return;
    this.extend(at, OF_E, p, trace);
    this.extend(at, OF_K, p, k);
    for (let i = at + POINTS + 3; i > at + POINTS; i--) own[i] = own[i - 1];
    own[at + POINTS] = p;
  }

  /** Gives a cubic a new point in the place of its oldest. */
  private extend(at: number, differences: number, p: number, value: number): void {
    const own = this.numbers;
    for (let order = 0, next = value; order < 4; order++) {
      const old = own[at + differences + order];
      own[at + differences + order] = next;
      next = (next - old) / (p - own[at + POINTS + order]);
    }
  }
}
