import type { Equations } from "../../../../numerics/explicit-stepper.ts";
import { instantiate } from "../../../../numerics/wasm.ts";
import { Workspace } from "../../../../numerics/workspace.ts";
import { BLOWN_UP, PARTS } from "../../../../physics/flavour.ts";
import { type BoxMoments, Layout } from "../../physics/layout.ts";
import type { BoxModel } from "../../physics/model.ts";
import { type Content, NU, NUBAR } from "../../physics/state.ts";
import { type StepSummary, stepError } from "../march.ts";
import { operatorWeights } from "../operator.ts";
import type { GridSettings } from "../settings.ts";

type Kernel = Record<
  "transport" | "turn" | "turnByFirst" | "legendreFluxes" | "absorb" | "largestOffDiagonal",
  (...addressesAndCounts: number[]) => number
>;

export type Resolution = Pick<GridSettings, "cells" | "tolerance">;

// Where the kernel's constants are, in bytes from the start of their vector.
const [POTENTIALS, OWN] = [80, 96];

/** The stepper's state, result, stage and seven slopes, and three that all equations take. */
export const MOMENT_VECTORS = 13;

/**
 * da/dt = -d(flux)/dz + source, for some matrix fields a. It is the fast path of local-terms.ts, for two populations
 * that fill the two lanes of the kernel.
 */
export abstract class MomentEquations implements Equations {
  readonly summary: StepSummary = { tilt: 0, z: [0, 0] };
  readonly layout: Layout;
  readonly space: Workspace;
  /** Of the matrix fields that are evolved. */
  readonly count: number;
  /** Each population's Legendre moments of the velocity along the box, before the seed. */
  abstract readonly startAlongBox: Content[];
  protected readonly kernel: Kernel;
  /** Along the box. */
  protected readonly flux: Float64Array;
  /** The size of one part of a matrix field. */
  protected readonly rowBytes: number;
  /** The address of the populations' potentials. */
  protected readonly potentials: number;
  /** Room for a subclass's constants. */
  protected readonly own: Float64Array;
  /** Whether a closure is asked, which must not be given a state that has run away. */
  protected abstract readonly asks: boolean;
  private readonly scratch: Float64Array;
  private readonly constants: Float64Array;
  private readonly tolerance: number;
  /** The longest starting moment, which turns an off-diagonal into a tilt. */
  private readonly polarisation: number;

  /** `start` is each population's share of each field, before the seed. */
  constructor(
    model: BoxModel,
    readonly start: Content[],
    { cells, tolerance }: Resolution,
    vectors: number = MOMENT_VECTORS,
  ) {
    this.count = start[0].z.length;
    this.layout = new Layout(model, cells);
    this.rowBytes = Float64Array.BYTES_PER_ELEMENT * this.layout.modes;
    this.tolerance = tolerance;
    this.space = new Workspace(this.count * this.layout.fieldSize, vectors);
    this.kernel = instantiate("box-moments", this.space.memory);
    this.flux = this.space.create();
    this.scratch = this.space.create();
    this.constants = this.space.create();
    this.constants.set(operatorWeights(model.problem.box.length_cm / cells));
    const potentials = model.populations.map(({ potentialPerCm }) => potentialPerCm);
    this.constants.set(potentials, POTENTIALS / 8);
    this.potentials = this.constants.byteOffset + POTENTIALS;
    this.own = this.constants.subarray(OWN / 8);
    this.polarisation = Math.max(...start.flatMap(({ z }) => [...z.map(Math.abs)])) || 1;
  }

  /** Sets `flux`. Here and below, the state must lie in the workspace. */
  protected abstract findFluxes(timeCm: number, state: Float64Array): void;

  /** Of the state whose fluxes were found last. Both are addresses. */
  protected abstract addSources(out: number, state: number): void;

  /** Valid until the next call or slope. */
  abstract moments(timeCm: number, state: Float64Array): BoxMoments;

  /** The nth Legendre moment along the box, without a call of the closure. */
  abstract alongBox(state: Float64Array, n: number): BoxMoments["E"];

  slope(timeCm: number, state: Float64Array, out: Float64Array): void {
    const { kernel, count, flux, rowBytes, constants, scratch } = this;
    // A trial step that has run away is the stepper's to reject, and no fault of the closure.
    if (this.asks && !(this.space.largest(state, 0, state.length) < 10 * BLOWN_UP)) {
      out.fill(Number.NaN);
      return;
    }
    this.findFluxes(timeCm, state);
    const [to, from] = [out.byteOffset, state.byteOffset];
    kernel.transport(to, from, flux.byteOffset, rowBytes, count, constants.byteOffset, scratch.byteOffset);
    this.addSources(to, from);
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
