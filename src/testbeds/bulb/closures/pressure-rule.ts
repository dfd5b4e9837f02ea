import type { PressureClosure, Values } from "../../../closures/closure.ts";
import { describeNotFinite, guarded } from "../../../closures/guard.ts";
import { isNoisy, pressureNoise } from "../../../closures/precision.ts";
import { PressureBatch } from "../../../closures/pressure-batch.ts";
import { SolveError } from "../../../numerics/solve-error.ts";
import { type MatrixField, matrixField } from "../../../physics/flavour.ts";
import { PressureJacobian } from "./pressure-jacobian.ts";

/** The state itself, and then one with each part of E nudged. */
const COPIES = 5;

/** Evaluates a pressure closure for all of a bulb's modes in one call, with or without its Jacobians. */
export class PressureRule {
  /** Where it is asked and what it answers: the traces of all modes, then x, y and z. */
  readonly E: Float64Array;
  readonly P: Float64Array;
  readonly jacobians: PressureJacobian[];
  /** The Jacobians' inverses lie here, one after another. */
  readonly inverses: Float64Array;
  /** How far rounding may move P. */
  readonly noise: number;
  /** A slope of P below this cannot be told from 0. */
  readonly flat: number;
  /** For messages. */
  radiusKm = 0;
  private readonly modes: number;
  private readonly nudge: number;
  private readonly plain: PressureBatch;
  private readonly nudged: PressureBatch;

  constructor(
    closure: PressureClosure,
    params: Values,
    private readonly energyMeV: Float64Array,
  ) {
    const modes = energyMeV.length;
    this.modes = modes;
    this.E = new Float64Array(4 * modes);
    this.P = new Float64Array(4 * modes);
    this.inverses = new Float64Array(16 * modes);
    this.jacobians = Array.from(
      { length: modes },
      (_, m) => new PressureJacobian(this.inverses.subarray(16 * m, 16 * (m + 1))),
    );
    [this.plain, this.nudged] = [1, COPIES].map((copies) => {
      const batch = new PressureBatch((field, P) => closure.rule(field, P, params), copies * modes, closure);
      for (let m = 0; m < copies * modes; m++) batch.field.antineutrino[m] = Number(m % modes >= modes / 2);
      for (const m of batch.energies.keys()) batch.energies[m] = energyMeV[m % modes];
      return batch;
    });
    this.noise = pressureNoise(closure, params);
    // The square root balances rounding against curvature, and is then the error of a slope too.
    this.nudge = Math.sqrt(this.noise);
    // A wide margin costs nothing in double precision. In single, it would refuse slopes that are well measured.
    this.flat = (isNoisy(this.noise) ? 5 : 30) * this.nudge;
  }

  /** Sets P from E and F, and with `slopes` the Jacobians too. */
  evaluate(F: MatrixField, slopes: boolean): void {
    const { modes: n, E, P, nudge } = this;
    const batch = slopes ? this.nudged : this.plain;
    const { field, moments: energies, pressures } = batch;
    const all = field.modes;
    for (let at = 0; at < all; at += n) {
      field.F.trace.set(F.trace, at);
      field.F.x.set(F.x, at);
      field.F.y.set(F.y, at);
      field.F.z.set(F.z, at);
    }
    if (!slopes) energies.set(E);
    for (let k = 0; slopes && k < 4; k++) {
      for (let copy = 0; copy < COPIES; copy++) {
        const [to, by] = [k * all + copy * n, copy === k + 1 ? nudge : 0];
        for (let m = 0; m < n; m++) energies[to + m] = E[k * n + m] + by;
      }
    }
    guarded(batch.ask, this.radiusKm);
    if (!slopes) {
      P.set(pressures);
      return;
    }
    for (let m = 0; m < n; m++) {
      const { matrix, pressure } = this.jacobians[m];
      for (let k = 0, at = m; k < 4; k++, at += all) {
        const base = pressures[at];
        P[k * n + m] = pressure[k] = base;
        for (let j = 0; j < 4; j++) matrix[4 * k + j] = (pressures[at + (j + 1) * n] - base) / nudge;
      }
      this.jacobians[m].invert();
    }
  }

  /** Whether a mode's last Jacobian lets P fix E. */
  isRegular(mode: number): boolean {
    return this.jacobians[mode].gain * this.flat < 1;
  }

  /** The closure's fault, if a mode's last P was not finite. */
  notFinite(mode: number): SolveError | undefined {
    const what = describeNotFinite("P", matrixField(this.P, this.modes), mode);
    if (!what) return undefined;
    return new SolveError(
      "closure",
      `${what}, at f = ${1 / this.E[mode]}.`,
      this.radiusKm,
      this.energyMeV[mode],
    );
  }
}
