import { type Equations, ExplicitStepper } from "../../../numerics/explicit-stepper.ts";
import { midpoint } from "../../../numerics/midpoint.ts";
import { errorThatHalves } from "../../../numerics/step-control.ts";
import { matrixAt, norm } from "../../../physics/flavour.ts";
import { fastestOmega, type Model } from "../physics/model.ts";
import type { MomentEquations } from "./equations.ts";

/** The paper's bound on the change of |F|^2 in one step. */
const NORM_CHANGE = 1e-3;

/** Equations with no error control but, where |F| is conserved, the paper's check on it. */
function normChecked(model: Model, equations: MomentEquations, conservesNorm: boolean): Equations {
  return {
    slope: (r, state, out) => equations.slope(r, state, out),
    errorRatio(_error, before, after) {
      if (Number.isNaN(equations.space.largest(after, 0, after.length))) return Number.NaN;
      for (let m = 0; conservesNorm && m < model.modes; m++) {
        const [old, now] = [before, after].map((state) => norm(matrixAt(equations.view(state).F, m)) ** 2);
        if (Math.abs(now - old) > NORM_CHANGE * old) return errorThatHalves(midpoint.order);
      }
      return 0;
    },
  };
}

/** The paper's integrator: the explicit midpoint method, with a step set by the fastest frequency. */
export class FrequencyStepper extends ExplicitStepper {
  constructor(
    private readonly model: Model,
    private readonly system: MomentEquations,
    private readonly radiansPerStep: number,
    /** The closure's scalar moment count, or 0 if it is not scalar. */
    private readonly scalarMoments: number,
  ) {
    super(midpoint, normChecked(model, system, scalarMoments === 1), system.space);
  }

  maxStep(radiusKm: number): number {
    const { outer, hF } = this.system;
    const lambda = this.system.lambda(radiusKm);
    const R = this.model.problem.bulb_radius_km;
    const selfInteraction = Math.hypot(
      outer.x + hF.x,
      outer.y + hF.y,
      outer.z - lambda * (1 - this.model.coRotation) + hF.z,
    );
    const paper = Math.max(fastestOmega(this.model), lambda, selfInteraction / Math.SQRT2);
    // Two frequencies that the paper does not list: the inward beam's, and that of the geometry near the bulb.
    const inward = this.scalarMoments === 2 ? this.system.fullRate : 0;
    return this.radiansPerStep / Math.max(paper, inward, 1 / (radiusKm - 0.999 * R));
  }
}
