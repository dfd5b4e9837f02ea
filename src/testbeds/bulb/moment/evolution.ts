import type { VectorStepper } from "../../../numerics/explicit-stepper.ts";
import type { Cursor } from "../../../numerics/step-control.ts";
import { type MatrixField, matrixAt, norm, PARTS } from "../../../physics/flavour.ts";
import type { AppliedClosure } from "../closures/applied.ts";
import type { Evolution } from "../march.ts";
import { initialPolarization, initialTilts, type Model } from "../physics/model.ts";
import { type Moments, momentsIn, type Observation, observeMoments } from "../solution.ts";
import type { MomentEquations } from "./equations.ts";

/** A step this short, over the radius, that still meets a state with no E has reached the closure's limit. */
const SHORTEST_RETRY = 1e-9;

/** The moment equations under one integrator. */
export class MomentEvolution implements Evolution {
  readonly order: number;
  readonly maxStep?: (radiusKm: number) => number;
  /** The drift of |F|, which only a scalar one-moment closure conserves. */
  unitarityDrift: number;
  private readonly scratch: Moments;

  constructor(
    private readonly model: Model,
    private readonly applied: AppliedClosure,
    private readonly equations: MomentEquations,
    private readonly stepper: VectorStepper,
    startKm: number = model.problem.radii.start_km,
  ) {
    const { bulb, scalar, closure } = applied;
    this.order = stepper.order;
    this.maxStep = stepper.maxStep?.bind(stepper);
    this.unitarityDrift = scalar && closure.moments === 1 ? 0 : Number.NaN;
    this.scratch = momentsIn(new Float64Array(12 * model.modes), model.modes);
    equations.lambda = model.matter.beyond(startKm);

    const { F, P } = equations.view(stepper.state);
    const tilts = initialTilts(model, startKm);
    bulb.moveTo(startKm);
    bulb.fill(F, "flux", tilts);
    if (closure.moments === 1) return;
    // A closure that gives chi or P starts from the bulb's E and its own P, so that it is consistent at once.
    bulb.fill(P, scalar ? "energy" : "pressure", tilts);
    applied.inverted?.startingPressure(startKm, tilts, P);
    for (let m = 0; scalar && m < model.modes; m++) {
      const chi = scalar.bulbFactor(startKm, m);
      for (const part of PARTS) P[part][m] *= chi;
    }
  }

  get evaluations(): number {
    return this.equations.evaluations;
  }

  openLeg({ position: radiusKm }: Cursor, limitKm: number): number {
    this.equations.lambda = this.model.matter.beyond(radiusKm);
    if (this.model.matter.jumpsKm.includes(radiusKm)) this.stepper.restart();
    return limitKm;
  }

  attempt(r: number, h: number): number {
    const error = this.stepper.attempt(r, h);
    const failure = this.applied.inverted?.failure;
    if (failure && Number.isNaN(error) && h < SHORTEST_RETRY * r) throw failure;
    return error;
  }

  accept(): void {
    this.stepper.accept();
  }

  observe(fraction: number, radiusKm: number): Observation {
    const state = this.stepper.interpolate(fraction);
    const { E } = this.scratch;
    this.energyDensity(radiusKm, state, E);
    return observeMoments(this.model, radiusKm, { E, ...this.equations.view(state) });
  }

  snapshot(radiusKm: number, out: Moments): void {
    const { state } = this.stepper;
    const { F, P } = this.equations.view(state);
    for (const part of PARTS) {
      out.F[part].set(F[part]);
      out.P[part].set(P[part]);
    }
    this.energyDensity(radiusKm, state, out.E);
    for (let m = 0; m < this.model.modes; m++) {
      const initial = initialPolarization(this.model, m) ** 2;
      const drift = initial > 1e-12 ? Math.abs(norm(matrixAt(F, m)) ** 2 / initial - 1) : 0;
      this.unitarityDrift = Math.max(this.unitarityDrift, drift);
    }
  }

  /** Of a state that is kept, which unlike a trial state must have an E. */
  private energyDensity(radiusKm: number, state: Float64Array, E: MatrixField): void {
    this.equations.energyDensity(radiusKm, state, E);
    const failure = this.applied.inverted?.failure;
    if (failure) throw failure;
  }
}
