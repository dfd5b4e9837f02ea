import {
  type Closure,
  type FieldInput,
  type MomentClosure,
  seesPartner,
  type Values,
} from "../../../closures/closure.ts";
import { asMatrix, describeNotFinite, guarded } from "../../../closures/guard.ts";
import { noiseOf, once } from "../../../closures/precision.ts";
import { SolveError } from "../../../numerics/solve-error.ts";
import {
  blankField,
  type MatrixField,
  matrixAt,
  numbersOf,
  PARTS,
  setMatrix,
  type Vector,
  weightedSum,
} from "../../../physics/flavour.ts";
import { BulbMoments } from "../physics/bulb-moments.ts";
import type { Model } from "../physics/model.ts";
import { BatchedRule } from "./batched-rule.ts";
import { InvertedRule } from "./inverted-rule.ts";
import { NO_PARTNER } from "./no-partner.ts";
import { ScalarRule } from "./scalar-rule.ts";

/** The evolved moments and the outer field at one radius. */
export interface ClosureState {
  radiusKm: number;
  F: MatrixField;
  /** Not read by a one-moment closure. */
  P: MatrixField;
  vacuumDirection: Vector;
  matter: Vector;
}

/** Trial states inside a step may overshoot the end of a branch by up to this much in P/F. */
const BRANCH_OVERSHOOT = 1e-3;
const BELOW_BRANCH =
  "the bulb's flux factor is below the minimum of chi(f)/f, on the branch that never reaches free streaming";

/** A closure with its parameters, on one model. It turns whatever the closure does wrong into a SolveError. */
export class AppliedClosure {
  readonly bulb: BulbMoments;
  readonly scalar?: ScalarRule;
  readonly inverted?: InvertedRule;
  private readonly batched?: BatchedRule;
  /** The closure works on copies, so that it cannot disturb the solver. */
  private readonly field: { -readonly [K in keyof FieldInput]: FieldInput[K] };
  private readonly scratch: MatrixField;

  /** `watch` gets the radius and energy being worked on, for whoever must explain a hang. */
  constructor(
    readonly closure: MomentClosure,
    private readonly params: Values,
    private readonly model: Model,
    private readonly watch: Float64Array = new Float64Array(2),
  ) {
    if (seesPartner(closure)) throw new SolveError("not-applicable", NO_PARTNER);
    const { modes } = model;
    const blank = (): MatrixField => blankField(modes);
    this.bulb = new BulbMoments(model);
    if (closure.form === "scalar") {
      this.scalar = new ScalarRule(closure, params, model, this.bulb);
      this.batched = closure.batch && new BatchedRule(closure.batch, params, this.bulb, this.scalar, modes);
    }
    if (closure.form === "pressure") this.inverted = new InvertedRule(closure, params, model, this.bulb);
    this.scratch = blank();
    this.field = {
      radiusKm: 0,
      cosThetaMax: 0,
      modes,
      energyMeV: model.energyMeV.slice(),
      bulbFluxFactor: new Float64Array(modes),
      bulbEddingtonFactor: new Float64Array(modes),
      F: blank(),
      P: blank(),
      omega: model.omega.slice(),
      strength: model.strength.slice(),
      vacuumDirection: model.vacuumDirection,
      matter: { x: 0, y: 0, z: 0 },
      selfInteraction: (moment) => weightedSum(model.strength, moment, this.field.radiusKm ** -2),
    };
  }

  /** How far rounding may move the closure's answers. It is measured when it is first needed. */
  readonly noise: () => number = once(
    () => this.scalar?.noise() ?? this.inverted?.noise ?? this.matrixNoise(),
  );

  /** Near the start, for the bulb with each mode's flavour tilted. It keeps off the surface, where E is steep in r. */
  private matrixNoise(): number {
    const { bulb, model } = this;
    const fromKm = Math.max(model.problem.radii.start_km, 1.2 * model.problem.bulb_radius_km);
    const [E, F, P] = [0, 1, 2].map(() => blankField(model.modes));
    return noiseOf(4, (points) =>
      points.map(([place, tilt, skew]) => {
        const radiusKm = fromKm * (1 + 0.02 * place);
        const tilts = model.omega.map((_, m) => m + tilt);
        bulb.moveTo(radiusKm);
        bulb.fill(F, "flux", tilts);
        bulb.fill(
          P,
          "pressure",
          tilts.map((own) => own + 0.01 * skew),
        );
        this.energyDensity(
          { radiusKm, F, P, vacuumDirection: model.vacuumDirection, matter: { x: 0, y: 0, z: 0 } },
          E,
        );
        return numbersOf(E);
      }),
    );
  }

  /** Whether the closure can start from the bulb at this radius. */
  applies(radiusKm: number): boolean {
    return this.obstacle(radiusKm) === undefined;
  }

  /** What keeps it from starting there, if anything. */
  obstacle(radiusKm: number): string | undefined {
    this.watch[0] = radiusKm;
    for (let m = 0; this.scalar && m < this.model.modes; m += this.bulb.run) {
      if (!this.scalar.applies(radiusKm, m)) return BELOW_BRANCH;
    }
    return this.inverted?.obstacle(radiusKm);
  }

  /** A scalar closure's E over its highest moment, for every mode. */
  energyRatios(radiusKm: number, pressureTrace: Float64Array, out: Float64Array): void {
    const { run } = this.bulb;
    this.watch[0] = radiusKm;
    if (this.batched) {
      this.batched.energyRatios(radiusKm, pressureTrace, BRANCH_OVERSHOOT, out);
      return;
    }
    for (let m = 0; this.scalar && m < out.length; m += run) {
      out.fill(this.scalar.energyRatio(radiusKm, m, pressureTrace[m], BRANCH_OVERSHOOT), m, m + run);
    }
  }

  energyDensity(state: ClosureState, E: MatrixField): void {
    const { closure, field, bulb } = this;
    const { radiusKm } = state;
    if (closure.form === "scalar") {
      const ratios = this.scratch.trace;
      this.energyRatios(radiusKm, state.P.trace, ratios);
      const from = closure.moments === 1 ? state.F : state.P;
      for (const part of PARTS) {
        const [to, of] = [E[part], from[part]];
        for (let m = 0; m < ratios.length; m++) to[m] = ratios[m] * of[m];
      }
      return;
    }
    this.watch[0] = radiusKm;
    if (closure.form === "pressure") {
      this.inverted?.energyDensity(radiusKm, state.F, state.P, E);
      return;
    }
    bulb.moveTo(radiusKm);
    field.radiusKm = radiusKm;
    field.cosThetaMax = bulb.cosThetaMax;
    for (let m = 0; m < field.modes; m += bulb.run) {
      field.bulbFluxFactor.fill(bulb.fluxFactor(m), m, m + bulb.run);
      field.bulbEddingtonFactor.fill(bulb.eddingtonFactor(m), m, m + bulb.run);
    }
    field.vacuumDirection = { ...state.vacuumDirection };
    field.matter = { ...state.matter };
    for (const part of PARTS) {
      field.F[part].set(state.F[part]);
      if (closure.moments === 2) field.P[part].set(state.P[part]);
      E[part].fill(Number.NaN);
    }
    if (closure.form === "quantum") this.eachMode(closure, E);
    else guarded(() => closure.rule(field, E, this.params), radiusKm);
    this.checkFinite(state, E);
  }

  private eachMode(closure: Closure & { form: "quantum" }, E: MatrixField): void {
    const { field, scratch, watch } = this;
    const { radiusKm, cosThetaMax, F, P, omega, vacuumDirection: b, matter } = field;
    for (let m = 0; m < field.modes; m++) scratch.trace[m] = this.model.strength[m] / field.bulbFluxFactor[m];
    const hE = weightedSum(scratch.trace, F, radiusKm ** -2);
    const hF = weightedSum(this.model.strength, F, -(radiusKm ** -2));
    for (let m = 0; m < field.modes; m++) {
      const energyMeV = field.energyMeV[m];
      const h0 = { x: omega[m] * b.x + matter.x, y: omega[m] * b.y + matter.y, z: omega[m] * b.z + matter.z };
      const mode = {
        radiusKm,
        cosThetaMax,
        bulbFluxFactor: field.bulbFluxFactor[m],
        bulbEddingtonFactor: field.bulbEddingtonFactor[m],
        energyMeV,
        antineutrino: m >= this.model.energies,
        F: matrixAt(F, m),
        P: matrixAt(P, m),
        hamiltonian: { h0, hE, hF },
      };
      watch[1] = energyMeV;
      const value = guarded(() => asMatrix(closure.rule(mode, this.params)), radiusKm, energyMeV);
      setMatrix(E, m, value);
    }
    watch[1] = Number.NaN;
  }

  private checkFinite(state: ClosureState, E: MatrixField): void {
    const { trace, x, y, z } = E;
    for (let m = 0; m < this.model.modes; m++) {
      if (Number.isFinite(trace[m] + x[m] + y[m] + z[m])) continue;
      // A trial step that has already blown up is the integrator's to reject, and no fault of the closure.
      if (!PARTS.every((part) => state.F[part].every((value) => Math.abs(value) < 1e3))) return;
      const what = describeNotFinite("E", E, m) ?? "gave an E that is too large to add up";
      throw new SolveError("closure", `${what}.`, state.radiusKm, this.model.energyMeV[m]);
    }
  }
}
