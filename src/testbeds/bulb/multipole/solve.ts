import { cashKarp } from "../../../numerics/cash-karp.ts";
import { ExplicitStepper } from "../../../numerics/explicit-stepper.ts";
import type { Cursor } from "../../../numerics/step-control.ts";
import { type Evolution, equalLeg, march, type SolveHooks } from "../march.ts";
import { buildModel, initialTilts, type Model } from "../physics/model.ts";
import type { Problem } from "../physics/problem.ts";
import { type Moments, momentsIn, type Observation, observeMoments, type Solution } from "../solution.ts";
import { MultipoleEquations } from "./equations.ts";
import { type Expansion, emissionsOf } from "./expansion.ts";

export interface MultipoleSettings extends Expansion {
  start_km: number;
  /** The error allowed in one step of one polarization. */
  tolerance: number;
  max_steps: number;
}

/** A leg is about this many steps, so that checkpoints come regularly. */
const LEG_STEPS = 500;

class MultipoleEvolution extends MultipoleEquations implements Evolution {
  readonly order = cashKarp.order;
  /** The layer shortens the polarizations on purpose. */
  unitarityDrift = Number.NaN;

  private readonly stepper: ExplicitStepper;
  private readonly observed: Moments;

  constructor(model: Model, settings: MultipoleSettings) {
    const emissions = emissionsOf(model, settings);
    super(model, emissions, settings.tolerance);
    this.stepper = new ExplicitStepper(cashKarp, this, this.space);
    this.observed = momentsIn(new Float64Array(12 * model.modes), model.modes);
    const tilts = initialTilts(model, settings.start_km);
    for (const [k, { beams }] of emissions.entries()) {
      for (const [b, { mode }] of beams.entries()) {
        for (let node = 0; node < settings.moments; node++) {
          const at = this.indexOf(k, b, node);
          this.stepper.state[at] = Math.sin(tilts[mode]);
          this.stepper.state[at + 4] = Math.cos(tilts[mode]);
        }
      }
    }
  }

  lastingState(): Float64Array {
    return this.stepper.state;
  }

  openLeg({ position: radiusKm, step: stepKm }: Cursor, limitKm: number): number {
    this.lambda = this.model.matter.beyond(radiusKm);
    this.stepper.restart();
    return equalLeg(radiusKm, limitKm, LEG_STEPS * stepKm);
  }

  attempt(r: number, h: number): number {
    return this.stepper.attempt(r, h);
  }

  accept(): void {
    this.stepper.accept();
  }

  observe(fraction: number, radiusKm: number): Observation {
    this.moments(radiusKm, this.stepper.interpolate(fraction), this.observed);
    return observeMoments(this.model, radiusKm, this.observed);
  }

  snapshot(radiusKm: number, out: Moments): void {
    this.moments(radiusKm, this.stepper.state, out);
  }
}

/**
 * Expands each mode in polynomials of the emission cosine, after Duan and Shalgar (arXiv:1407.7861). Dephasing
 * is then a wave that runs up the orders. It is absorbed at the top, where angle bins would hand it back.
 */
export function solveMultipole(
  problem: Problem,
  settings: MultipoleSettings,
  hooks: SolveHooks = {},
): Solution {
  const model = buildModel(problem);
  return march(model, new MultipoleEvolution(model, settings), settings.start_km, settings.max_steps, hooks);
}
