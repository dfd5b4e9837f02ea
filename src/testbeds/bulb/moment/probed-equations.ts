import type { StiffEquations } from "../../../numerics/imex-stepper.ts";
import { instantiate } from "../../../numerics/wasm.ts";
import { norm } from "../../../physics/flavour.ts";
import type { BulbMoments } from "../physics/bulb-moments.ts";
import type { Model } from "../physics/model.ts";
import type { MomentEquations } from "./equations.ts";
import type { Response } from "./probe.ts";

interface BeamKernel {
  splitBeams(...args: number[]): void;
  relaxInward(...args: number[]): number;
}

const MAX_ITERATIONS = 8;

/**
 * A matrix closure's equations, with the inward beam u as their stiff part. With E = aF + bP + R,
 *
 *     u = (gOut P - F) / (gOut - gIn)        du/dr = (hF + gIn A) x u - A x R / (gOut - gIn) + slow terms
 *
 * This holds for any a and b, since R is whatever the closure adds. So the probe sets only the cost.
 */
export class ProbedEquations implements StiffEquations {
  private readonly kernel: BeamKernel;
  /** a, b, kappa, gOut and gIn, one after another. */
  private readonly beams: Float64Array;
  /** a f and b chi, with the bulb's f and chi. They change more slowly with radius than a and b do. */
  private readonly scaled: Float64Array;
  private unexplained = 0;
  /** The state for which the equations hold E. */
  private solved?: Float64Array;
  private converged = true;

  constructor(
    private readonly model: Model,
    private readonly bulb: BulbMoments,
    private readonly equations: MomentEquations,
  ) {
    this.kernel = instantiate("moments", equations.space.memory);
    this.beams = equations.space.create();
    this.scaled = new Float64Array(2 * model.modes).fill(Number.NaN);
  }

  adopt(radiusKm: number, { a, b, kappa, unexplained }: Response): void {
    const { bulb, scaled } = this;
    const n = this.model.modes;
    bulb.moveTo(radiusKm);
    // The response is taken to drift until the next probe as much as it has since the last.
    let drift = 0;
    for (let m = 0; m < n; m++) {
      const [ofF, ofP] = [a[m] * bulb.fluxFactor(m), b[m] * bulb.eddingtonFactor(m)];
      drift = Math.max(drift, Math.abs(ofF - scaled[m]) + Math.abs(ofP - scaled[n + m]) || 0);
      scaled[m] = ofF;
      scaled[n + m] = ofP;
    }
    for (let m = 0; m < n; m++) drift = Math.max(drift, Math.abs(kappa[m] - this.beams[2 * n + m]));
    this.beams.set(kappa, 2 * n);
    this.unexplained = unexplained + drift;
  }

  slope(r: number, state: Float64Array, out: Float64Array): void {
    if (this.solved === state) this.equations.slopeWithKnownEnergy(r, state, out);
    else this.equations.slope(r, state, out);
    this.solved = undefined;
  }

  /** A step with a stage that did not converge is tried again at half the length or less. */
  errorRatio(error: Float64Array, before: Float64Array, after: Float64Array): number {
    const ratio = this.equations.errorRatio(error, before, after);
    const floor = this.converged ? 0 : 32;
    this.converged = true;
    return Math.max(ratio, floor);
  }

  solveStiff(r: number, weightKm: number, state: Float64Array, stiff: Float64Array): void {
    const { kernel, equations, beams } = this;
    const { E, strength, omega } = equations;
    const n = 8 * this.model.modes;
    this.moveTo(r);
    const shared = equations.share(r, weightKm);
    kernel.splitBeams(shared, n, strength.byteOffset, state.byteOffset, beams.byteOffset);
    stiff.fill(0);
    this.solved = state;
    // An error in E acts on F at the full potential, for the stage's share of the step.
    const harm = this.unexplained * norm(equations.outer) * weightKm;
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      equations.energyDensity(r, state, E);
      const moved = kernel.relaxInward(
        stiff.byteOffset,
        n,
        state.byteOffset,
        E.x.byteOffset,
        beams.byteOffset,
        omega.byteOffset,
        shared,
      );
      if (!(harm * moved > equations.allowedError)) return;
      if (moved > 1) break;
    }
    this.converged = false;
  }

  private moveTo(r: number): void {
    const { bulb, beams, scaled } = this;
    const n = this.model.modes;
    bulb.moveTo(r);
    for (let from = 0; from < n; from += bulb.run) {
      const overF = 1 / bulb.fluxFactor(from);
      const overChi = 1 / bulb.eddingtonFactor(from);
      for (let m = from; m < from + bulb.run; m++) {
        beams[m] = scaled[m] * overF;
        beams[n + m] = scaled[n + m] * overChi;
      }
    }
  }
}
