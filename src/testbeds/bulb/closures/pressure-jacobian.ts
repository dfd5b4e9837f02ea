/** The 4 x 4 matrix dP/dE of one mode at fixed F, over (trace, x, y, z), and its inverse. */
export class PressureJacobian {
  /** By rows. Write it, then call `invert`. */
  readonly matrix: Float64Array = new Float64Array(16);
  /** P itself, to be written with the matrix. */
  readonly pressure: Float64Array = new Float64Array(4);
  /** Whether tr E falls as P is scaled up. For a chi(f), this is the side above the minimum of chi/f. */
  outward = false;
  /** The largest entry of the inverse: how much E moves for a move of P. */
  gain: number = Number.NaN;
  private determinant = Number.NaN;

  constructor(readonly inverse: Float64Array = new Float64Array(16)) {}

  /** The sign of the determinant, with `outward`. Two states that differ in it lie on two branches. */
  get branch(): number {
    return 2 * Number(this.determinant < 0) + Number(this.outward);
  }

  /**
   * For a state along z, the sign of the off-diagonal's own slope. It is a double eigenvalue, so the determinant
   * does not show it. It is 0 if P's off-diagonal is also turned, as the slope may then change sign harmlessly.
   */
  get offDiagonalSign(): number {
    const { matrix } = this;
    return Math.abs(matrix[6]) > 1e-3 ? 0 : Math.sign(matrix[5]);
  }

  /** Whether tr P answers to no part of E by more than this. */
  traceIsFlat(bound: number): boolean {
    return this.matrix.subarray(0, 4).every((slope) => Math.abs(slope) < bound);
  }

  /** By cofactors, from the 2 x 2 minors of the upper rows (s) and the lower (t). */
  invert(): void {
    const { matrix: m, inverse: to } = this;
    const s0 = m[0] * m[5] - m[4] * m[1];
    const s1 = m[0] * m[6] - m[4] * m[2];
    const s2 = m[0] * m[7] - m[4] * m[3];
    const s3 = m[1] * m[6] - m[5] * m[2];
    const s4 = m[1] * m[7] - m[5] * m[3];
    const s5 = m[2] * m[7] - m[6] * m[3];
    const t0 = m[8] * m[13] - m[12] * m[9];
    const t1 = m[8] * m[14] - m[12] * m[10];
    const t2 = m[8] * m[15] - m[12] * m[11];
    const t3 = m[9] * m[14] - m[13] * m[10];
    const t4 = m[9] * m[15] - m[13] * m[11];
    const t5 = m[10] * m[15] - m[14] * m[11];
    this.determinant = s0 * t5 - s1 * t4 + s2 * t3 + s3 * t2 - s4 * t1 + s5 * t0;
    to[0] = m[5] * t5 - m[6] * t4 + m[7] * t3;
    to[1] = m[2] * t4 - m[1] * t5 - m[3] * t3;
    to[2] = m[13] * s5 - m[14] * s4 + m[15] * s3;
    to[3] = m[10] * s4 - m[9] * s5 - m[11] * s3;
    to[4] = m[6] * t2 - m[4] * t5 - m[7] * t1;
    to[5] = m[0] * t5 - m[2] * t2 + m[3] * t1;
    to[6] = m[14] * s2 - m[12] * s5 - m[15] * s1;
    to[7] = m[8] * s5 - m[10] * s2 + m[11] * s1;
    to[8] = m[4] * t4 - m[5] * t2 + m[7] * t0;
    to[9] = m[1] * t2 - m[0] * t4 - m[3] * t0;
    to[10] = m[12] * s4 - m[13] * s2 + m[15] * s0;
    to[11] = m[9] * s2 - m[8] * s4 - m[11] * s0;
    to[12] = m[5] * t1 - m[4] * t3 - m[6] * t0;
    to[13] = m[0] * t3 - m[1] * t1 + m[2] * t0;
    to[14] = m[13] * s1 - m[12] * s3 - m[14] * s0;
    to[15] = m[8] * s3 - m[9] * s1 + m[10] * s0;
    let gain = 0;
    for (let i = 0; i < 16; i++) {
      to[i] /= this.determinant;
      gain = Math.max(gain, Math.abs(to[i]));
    }
    this.gain = gain;
    const P = this.pressure;
    this.outward = to[0] * P[0] + to[1] * P[1] + to[2] * P[2] + to[3] * P[3] < 0;
  }
}
