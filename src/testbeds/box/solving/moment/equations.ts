import type { Equations } from "../../../../numerics/explicit-stepper.ts";
import { instantiate } from "../../../../numerics/wasm.ts";
import type { Workspace } from "../../../../numerics/workspace.ts";
import { BLOWN_UP } from "../../../../physics/flavour.ts";
import { type BoxModel, startingMoments } from "../../physics/model.ts";
import { nthField } from "../../physics/moments.ts";
import { type Glance, stepError } from "../march.ts";
import { operatorWeights } from "../operator.ts";
import { meanOf } from "../record.ts";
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

/** da_n/dt = -d(v a)_n/dz + hE x a_n + hF x (v a)_n. For E and F, the fluxes (v a)_n are F and P. */
export class MomentEquations implements Equations {
  readonly glance: Glance = { tilt: 0, z: [0, 0] };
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
    private readonly cells: number,
    private readonly tolerance: number,
    private readonly space: Workspace,
  ) {
    this.count = momentCount(scheme);
    this.kernel = instantiate("box-moments", space.memory);
    this.flux = space.create();
    this.scratch = space.create();
    this.constants = space.create();
    this.constants.set(operatorWeights(model.problem.box.length_cm / cells));
    const potentials = model.helicities.map(({ potentialPerCm }) => potentialPerCm);
    this.constants.set(potentials, POTENTIALS / 8);
    if (scheme.kind === "pressure") this.rule = new GuardedRule(scheme, model, cells);
    else {
      const { start, fit, ratePerCm } = absorberOf(model, scheme);
      this.constants.set([...start, ...fit, ...ratePerCm], ABSORBER / 8);
    }
    const lengths = startingMoments(model, this.count).flatMap(({ z }) => [...z.map(Math.abs)]);
    this.polarisation = Math.max(...lengths) || 1;
  }

  /** Valid until the next call. The state must lie in the workspace. */
  fluxes(timeCm: number, state: Float64Array): Float64Array {
    if (this.rule) this.rule.fluxes(timeCm, state, this.flux);
    else this.kernel.legendreFluxes(this.flux.byteOffset, state.byteOffset, 16 * this.cells, this.count);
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
    const [row, constants] = [16 * this.cells, this.constants.byteOffset];
    kernel.transport(out.byteOffset, state.byteOffset, flux, row, count, constants, this.scratch.byteOffset);
    kernel.turn(out.byteOffset, state.byteOffset, flux, row, count, constants + POTENTIALS);
    if (!this.rule) kernel.absorb(out.byteOffset, state.byteOffset, row, count, constants + ABSORBER);
  }

  errorRatio(error: Float64Array, _: Float64Array, after: Float64Array): number {
    const { space, cells, count, polarisation, glance } = this;
    const modes = 2 * cells;
    let [across, along] = [0, 0];
    for (let from = 0; from < error.length; from += 4 * modes) {
      across = Math.max(across, space.largest(error, from + modes, 2 * modes));
      along = Math.max(
        along,
        space.largest(error, from, modes),
        space.largest(error, from + 3 * modes, modes),
      );
    }
    const { z } = nthField(after, 0, cells);
    glance.tilt =
      Math.sqrt(this.kernel.largestOffDiagonal(after.byteOffset, 16 * cells, count)) / polarisation;
    glance.z = [meanOf(z, 0), meanOf(z, 1)];
    return stepError(across / polarisation, along / polarisation, glance.tilt) / this.tolerance;
  }
}
