import type { Equations } from "../../../../numerics/explicit-stepper.ts";
import { instantiate } from "../../../../numerics/wasm.ts";
import type { Workspace } from "../../../../numerics/workspace.ts";
import { BLOWN_UP, PARTS } from "../../../../physics/flavour.ts";
import type { Layout } from "../../physics/layout.ts";
import type { BoxModel } from "../../physics/model.ts";
import { NU, NUBAR, startingMoments } from "../../physics/state.ts";
import { type StepSummary, stepError } from "../march.ts";
import { operatorWeights } from "../operator.ts";
import { absorberOf } from "./absorber.ts";
import { GuardedRule } from "./guarded-rule.ts";
import { type MomentScheme, momentCount } from "./scheme.ts";

type Kernel = Record<
  "transport" | "turn" | "legendreFluxes" | "absorb" | "largestOffDiagonal",
  (...addressesAndCounts: number[]) => number
>;

// Where the kernel's constants are, in bytes from the start of their vector.
const [POTENTIALS, ABSORBER] = [80, 96];

/** The vectors that the equations take from their workspace. */
export const EQUATION_VECTORS = 3;

/**
 * da_n/dt = -d(v a)_n/dz + hE x a_n + hF x (v a)_n. For E and F, the fluxes (v a)_n are F and P. This is the fast path
 * of local-terms.ts, for two populations that fill the two lanes of the kernel.
 */
export class MomentEquations implements Equations {
  readonly summary: StepSummary = { tilt: 0, z: [0, 0] };
  private readonly count: number;
  private readonly kernel: Kernel;
  private readonly rule?: GuardedRule;
  private readonly flux: Float64Array;
  private readonly scratch: Float64Array;
  private readonly constants: Float64Array;
  /** The longest starting moment, which turns an off-diagonal into a tilt. */
  private readonly polarisation: number;

  constructor(
    model: BoxModel,
    scheme: MomentScheme,
    private readonly layout: Layout,
    private readonly tolerance: number,
    private readonly space: Workspace,
  ) {
    const { cells } = layout;
    this.count = momentCount(scheme);
    this.kernel = instantiate("box-moments", space.memory);
    this.flux = space.create();
    this.scratch = space.create();
    this.constants = space.create();
    this.constants.set(operatorWeights(model.problem.box.length_cm / cells));
    const potentials = model.populations.map(({ potentialPerCm }) => potentialPerCm);
    this.constants.set(potentials, POTENTIALS / 8);
    if (scheme.kind === "pressure") this.rule = new GuardedRule(scheme, model, cells);
    else {
      const { start, fit, ratePerCm } = absorberOf(model, scheme);
      this.constants.set([...start.flat(), ...fit.flat(), ...ratePerCm], ABSORBER / 8);
    }
    const lengths = startingMoments(model, this.count).flatMap(({ z }) => [...z.map(Math.abs)]);
    this.polarisation = Math.max(...lengths) || 1;
  }

  /** The size of one part of a matrix field. */
  private get rowBytes(): number {
    return Float64Array.BYTES_PER_ELEMENT * this.layout.modes;
  }

  /** Valid until the next call. The state must lie in the workspace. */
  fluxes(timeCm: number, state: Float64Array): Float64Array {
    if (this.rule) this.rule.fluxes(timeCm, state, this.flux);
    else this.kernel.legendreFluxes(this.flux.byteOffset, state.byteOffset, this.rowBytes, this.count);
    return this.flux;
  }

  slope(timeCm: number, state: Float64Array, out: Float64Array): void {
    const { kernel, count } = this;
    // A trial step that has run away is the stepper's to reject, and no fault of the closure.
    if (this.rule && !(this.space.largest(state, 0, state.length) < 10 * BLOWN_UP)) {
      out.fill(Number.NaN);
      return;
    }
    const flux = this.fluxes(timeCm, state).byteOffset;
    const [row, constants] = [this.rowBytes, this.constants.byteOffset];
    kernel.transport(out.byteOffset, state.byteOffset, flux, row, count, constants, this.scratch.byteOffset);
    kernel.turn(out.byteOffset, state.byteOffset, flux, row, count, constants + POTENTIALS);
    if (!this.rule) kernel.absorb(out.byteOffset, state.byteOffset, row, count, constants + ABSORBER);
  }

  errorRatio(error: Float64Array, _: Float64Array, after: Float64Array): number {
    const { space, layout, count, polarisation, summary } = this;
    let [across, along] = [0, 0];
    for (let moment = 0; moment < count; moment++)
      for (const part of PARTS) {
        const largest = space.largest(
          error,
          layout.indexOf({ moment, part, population: 0 }, 0),
          layout.modes,
        );
        if (part === "x" || part === "y") across = Math.max(across, largest);
        else along = Math.max(along, largest);
      }
    const { z } = layout.field(after, 0);
    summary.tilt =
      Math.sqrt(this.kernel.largestOffDiagonal(after.byteOffset, this.rowBytes, count)) / polarisation;
    summary.z = [layout.mean(z, NU), layout.mean(z, NUBAR)];
    return stepError(across / polarisation, along / polarisation, summary.tilt) / this.tolerance;
  }
}
