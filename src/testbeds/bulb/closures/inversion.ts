import type { SolveError } from "../../../numerics/solve-error.ts";
import { type MatrixField, matrixField } from "../../../physics/flavour.ts";
import type { PressureRule } from "./pressure-rule.ts";

const MAX_ITERATIONS = 30;
/** Jacobians cost about this many calls. They are renewed once as many have been spent beyond two a root. */
const RENEWAL_CALLS = 6;
/** An old Jacobian that leaves more than this share of the residual is renewed at once. */
const SLOW = 0.02;
/** From this many times the noise, a last step is trusted without a call to check it. */
const WITHIN_REACH = 1e4;
/** A closure may round worse at some states than where its noise was measured. */
const WORST_ROUNDING = 1e-12;

/**
 * Solves P(E, F) = P for the E of every mode, by Newton's method with Jacobians that are kept while they serve.
 *
 * A new Jacobian is used only if it is of the mode's own branch. An old one cannot converge on a root where the
 * determinant has the other sign, since the iteration is repelled from there.
 */
export class Inversion {
  /** The modes for which the last call found no E. */
  readonly unsolved: Uint8Array;
  /** The first P of the last call that was not finite. Newton's method backs away from such a state if it can. */
  fault?: SolveError;
  /** By mode, of the last root: tr E, tr P, and the flavour part of E - (tr E / tr P) P. */
  private readonly last: Float64Array;
  /** By mode, the last E that was on the branch. A step that leaves the branch is halved towards it. */
  private readonly safe: Float64Array;
  private readonly residuals: Float64Array;
  private spareCalls = 0;

  /** `branches` has each mode's PressureJacobian.branch. */
  constructor(
    private readonly rule: PressureRule,
    private readonly branches: number[],
  ) {
    const n = branches.length;
    this.unsolved = new Uint8Array(n);
    this.last = new Float64Array(5 * n);
    this.safe = new Float64Array(4 * n);
    this.residuals = new Float64Array(n);
  }

  /** Takes the state at which the rule was last asked, with its Jacobians, for the last root. */
  startFromRule(): void {
    const n = this.unsolved.length;
    const P = matrixField(this.rule.P, n);
    for (let m = 0; m < n; m++) this.remember(m, P);
    this.spareCalls = 0;
  }

  /** Leaves NaN in the modes that have no root, and returns whether all have one. The trace of F must be 1. */
  solve(F: MatrixField, P: MatrixField, E: MatrixField): boolean {
    const { unsolved } = this;
    const n = unsolved.length;
    const root = this.rule.E;
    this.fault = undefined;
    const solved = this.iterate(F, P, true) || this.iterate(F, P, false);
    for (let m = 0; m < n; m++) {
      const orNaN = unsolved[m] ? Number.NaN : 1;
      E.trace[m] = orNaN * root[m];
      E.x[m] = orNaN * root[n + m];
      E.y[m] = orNaN * root[2 * n + m];
      E.z[m] = orNaN * root[3 * n + m];
      if (!unsolved[m]) this.remember(m, P);
    }
    return solved;
  }

  private iterate(F: MatrixField, P: MatrixField, warm: boolean): boolean {
    const { rule, unsolved } = this;
    const n = unsolved.length;
    this.predict(F, P, warm);
    let left = n;
    let renew = this.spareCalls <= 0;
    for (let iteration = 0; left && iteration < MAX_ITERATIONS; iteration++) {
      const fresh = renew;
      rule.evaluate(F, fresh);
      if (fresh) this.spareCalls = RENEWAL_CALLS;
      else if (iteration >= 2) this.spareCalls--;
      renew = false;
      left = 0;
      for (let m = 0; m < n; m++) {
        if (!unsolved[m]) continue;
        if (!this.step(m, P, fresh)) renew = true;
        left += unsolved[m];
      }
    }
    if (left) this.spareCalls = 0;
    return !left;
  }

  private remember(m: number, P: MatrixField): void {
    const { last } = this;
    const { E } = this.rule;
    const n = this.unsolved.length;
    const ratio = E[m] / P.trace[m];
    last[5 * m] = E[m];
    last[5 * m + 1] = P.trace[m];
    last[5 * m + 2] = E[n + m] - ratio * P.x[m];
    last[5 * m + 3] = E[2 * n + m] - ratio * P.y[m];
    last[5 * m + 4] = E[3 * n + m] - ratio * P.z[m];
  }

  /**
   * P turns far between two calls, but E - P / chi is small, and is 0 for a chi(f). A start that is not warm
   * keeps only the last trace, and gives it the flavour of F. Free streaming, E = F, is the first safe state.
   */
  private predict(F: MatrixField, P: MatrixField, warm: boolean): void {
    const { last, safe, rule } = this;
    const { E } = rule;
    const n = this.unsolved.length;
    const flavour = warm ? P : F;
    const kept = Number(warm);
    for (let m = 0, at = 0; m < n; m++, at += 5) {
      const moved = last[at] + rule.jacobians[m].inverse[0] * (P.trace[m] - last[at + 1]);
      const known = warm && moved >= 1 && this.isOnBranch(m);
      if (!known) this.spareCalls = 0;
      // With no last root: near free streaming, P/F is about f.
      E[m] = known ? moved : Math.max(1, last[at] || 2 - P.trace[m]);
      const ratio = E[m] / flavour.trace[m];
      E[n + m] = ratio * flavour.x[m] + (kept * last[at + 2] || 0);
      E[2 * n + m] = ratio * flavour.y[m] + (kept * last[at + 3] || 0);
      E[3 * n + m] = ratio * flavour.z[m] + (kept * last[at + 4] || 0);
    }
    safe.set(F.trace);
    safe.set(F.x, n);
    safe.set(F.y, 2 * n);
    safe.set(F.z, 3 * n);
    this.unsolved.fill(1);
    this.residuals.fill(Number.NaN);
  }

  private isOnBranch(m: number): boolean {
    return this.rule.isRegular(m) && this.rule.jacobians[m].branch === this.branches[m];
  }

  /** One of Newton's steps. Returns whether the mode's Jacobian will do for the next. */
  private step(m: number, P: MatrixField, fresh: boolean): boolean {
    const { rule, safe, residuals } = this;
    const { E, noise } = rule;
    const n = residuals.length;
    const t = P.trace[m] - rule.P[m];
    const x = P.x[m] - rule.P[n + m];
    const y = P.y[m] - rule.P[2 * n + m];
    const z = P.z[m] - rule.P[3 * n + m];
    const residual = Math.max(Math.abs(t), Math.abs(x), Math.abs(y), Math.abs(z)) / E[m];
    if (!Number.isFinite(residual)) this.fault ??= rule.notFinite(m);
    const share = residual / residuals[m];
    const stalled = share > 0.5 && residual < WORST_ROUNDING + 3 * noise;
    if (!Number.isFinite(residual) || (fresh && !this.isOnBranch(m)) || (share > 1 && !stalled)) {
      for (let at = m; at < 4 * n; at += n) E[at] = (E[at] + safe[at]) / 2;
      return false;
    }
    const { inverse } = rule.jacobians[m];
    for (let k = 0, at = m; k < 16; k += 4, at += n) {
      safe[at] = E[at];
      E[at] += inverse[k] * t + inverse[k + 1] * x + inverse[k + 2] * y + inverse[k + 3] * z;
    }
    residuals[m] = residual;
    const close = residual < WITHIN_REACH * noise && residual * share < noise;
    if (E[m] < 1 - WORST_ROUNDING - noise) {
      // No flux factor is above 1, and a closure need not answer there.
      const part = (safe[m] - 1) / (safe[m] - E[m]) / 2;
      for (let at = m; at < 4 * n; at += n) E[at] = safe[at] + part * (E[at] - safe[at]);
      return false;
    }
    if (residual < noise || close || stalled) this.unsolved[m] = 0;
    return !this.unsolved[m] || !(share > SLOW);
  }
}
