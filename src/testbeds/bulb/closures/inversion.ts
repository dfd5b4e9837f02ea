import type { SolveError } from "../../../numerics/solve-error.ts";
import { type MatrixField, matrixField, PARTS } from "../../../physics/flavour.ts";
import type { PressureRule } from "./pressure-rule.ts";
import { RootPredictor } from "./root-predictor.ts";

const MAX_ITERATIONS = 30;
/** Jacobians cost about this many calls. They are renewed once as many have been spent beyond two a root. */
const RENEWAL_CALLS = 6;
/** They are also renewed after this many roots, since a root that takes one call does not test them. */
const LONGEST_KEPT = 200;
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
  private readonly root: MatrixField;
  private readonly predictor: RootPredictor;
  /** By mode, the last E that was on the branch. A step that leaves the branch is halved towards it. */
  private readonly safe: Float64Array;
  private readonly residuals: Float64Array;
  /** Whether each mode's last Jacobian is of its own branch. */
  private readonly onBranch: Uint8Array;
  private spareCalls = 0;
  /** The calls that the last root took. */
  private calls = 0;

  /** `branches` has each mode's PressureJacobian.branch. */
  constructor(
    private readonly rule: PressureRule,
    private readonly branches: number[],
  ) {
    const n = branches.length;
    this.unsolved = new Uint8Array(n);
    this.root = matrixField(rule.E, n);
    this.predictor = new RootPredictor(rule);
    this.onBranch = new Uint8Array(n);
    this.safe = new Float64Array(4 * n);
    this.residuals = new Float64Array(n);
  }

  /** Takes the state at which the rule was last asked, with its Jacobians, for the last root. */
  startFromRule(F: MatrixField): void {
    const n = this.unsolved.length;
    const P = matrixField(this.rule.P, n);
    for (let m = 0; m < n; m++) this.predictor.remember(m, F, P);
    this.takeJacobians();
    this.spareCalls = 0;
  }

  /** Leaves NaN in the modes that have no root, and returns whether all have one. The trace of F must be 1. */
  solve(F: MatrixField, P: MatrixField, E: MatrixField): boolean {
    const { unsolved, root, predictor } = this;
    this.fault = undefined;
    this.calls = 0;
    const solved = this.iterate(F, P, true) || this.iterate(F, P, false);
    E.trace.set(root.trace);
    E.x.set(root.x);
    E.y.set(root.y);
    E.z.set(root.z);
    // A root that was predicted to rounding teaches nothing, unless it extends the cubics.
    const [wasMissed, traces] = [this.calls > 1, P.trace];
    for (let m = 0; m < unsolved.length; m++) {
      if (unsolved[m]) for (const part of PARTS) E[part][m] = Number.NaN;
      else if (wasMissed || predictor.wantsPoint(m, traces[m])) predictor.remember(m, F, P);
    }
    return solved;
  }

  private iterate(F: MatrixField, P: MatrixField, warm: boolean): boolean {
    const { rule, unsolved } = this;
    this.predict(F, P, warm);
    let renew = this.spareCalls <= 0;
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      const fresh = renew;
      rule.evaluate(F, fresh);
      this.calls++;
      if (fresh) this.takeJacobians();
      else this.spareCalls -= iteration >= 2 ? 1 : iteration ? 0 : RENEWAL_CALLS / LONGEST_KEPT;
      renew = !this.step(P, fresh);
      if (!unsolved.includes(1)) return true;
    }
    this.spareCalls = 0;
    return false;
  }

  /**
   * Without a prediction, E keeps its last trace. It takes the flavour of P, or of F if the start is not warm.
   * Free streaming, E = F, is the first safe state.
   */
  private predict(F: MatrixField, P: MatrixField, warm: boolean): void {
    const { predictor, safe, rule } = this;
    const { E } = rule;
    const n = this.unsolved.length;
    const flavour = warm ? P : F;
    predictor.predict(F, P);
    for (let m = 0; m < n; m++) {
      if (warm && this.onBranch[m] && E[m] >= 1 && !Number.isNaN(E[n + m])) continue;
      this.spareCalls = 0;
      // With no last root: near free streaming, P/F is about f.
      E[m] = Math.max(1, predictor.lastTrace(m) || 2 - P.trace[m]);
      const ratio = E[m] / flavour.trace[m];
      E[n + m] = ratio * flavour.x[m];
      E[2 * n + m] = ratio * flavour.y[m];
      E[3 * n + m] = ratio * flavour.z[m];
    }
    safe.set(F.trace);
    safe.set(F.x, n);
    safe.set(F.y, 2 * n);
    safe.set(F.z, 3 * n);
    this.unsolved.fill(1);
    this.residuals.fill(Number.NaN);
  }

  private takeJacobians(): void {
    const { rule, branches, onBranch } = this;
    for (let m = 0; m < branches.length; m++)
      onBranch[m] = Number(rule.isRegular(m) && rule.jacobians[m].branch === branches[m]);
    this.spareCalls = RENEWAL_CALLS;
  }

  /** One of Newton's steps for each unsolved mode. Returns whether all their Jacobians will do for the next. */
  private step(P: MatrixField, fresh: boolean): boolean {
    const { rule, safe, residuals, unsolved, onBranch } = this;
    const { E, P: found, inverses: inverse, noise } = rule;
    const { trace: Pt, x: Px, y: Py, z: Pz } = P;
    const n = residuals.length;
    let willDo = true;
    for (let m = 0; m < n; m++) {
      if (!unsolved[m]) continue;
      const t = Pt[m] - found[m];
      const x = Px[m] - found[n + m];
      const y = Py[m] - found[2 * n + m];
      const z = Pz[m] - found[3 * n + m];
      const residual = Math.max(Math.abs(t), Math.abs(x), Math.abs(y), Math.abs(z)) / E[m];
      if (!Number.isFinite(residual)) this.fault ??= rule.notFinite(m);
      const share = residual / residuals[m];
      const stalled = share > 0.5 && residual < WORST_ROUNDING + 3 * noise;
      if (!Number.isFinite(residual) || (fresh && !onBranch[m]) || (share > 1 && !stalled)) {
        for (let at = m; at < 4 * n; at += n) E[at] = (E[at] + safe[at]) / 2;
        willDo = false;
        continue;
      }
      for (let k = 16 * m, at = m; at < 4 * n; k += 4, at += n) {
        const before = E[at];
        safe[at] = before;
        E[at] = before + (inverse[k] * t + inverse[k + 1] * x + inverse[k + 2] * y + inverse[k + 3] * z);
      }
      residuals[m] = residual;
      // A first step has no share of its own. It is given the most that a Jacobian may leave and still be kept.
      const close = Number.isNaN(share)
        ? residual < WORST_ROUNDING && residual * SLOW < noise
        : residual < WITHIN_REACH * noise && residual * share < noise;
      if (E[m] < 1 - WORST_ROUNDING - noise) {
        // No flux factor is above 1, and a closure need not answer there.
        const part = (safe[m] - 1) / (safe[m] - E[m]) / 2;
        for (let at = m; at < 4 * n; at += n) E[at] = safe[at] + part * (E[at] - safe[at]);
        willDo = false;
      } else if (close || residual < noise || stalled) unsolved[m] = 0;
      else if (share > SLOW) willDo = false;
    }
    return willDo;
  }
}
