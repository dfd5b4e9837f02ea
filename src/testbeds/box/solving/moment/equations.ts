import type { DampedEquations } from "../../../../numerics/exponential-stepper.ts";
import { instantiate } from "../../../../numerics/wasm.ts";
import { Workspace } from "../../../../numerics/workspace.ts";
import { BLOWN_UP, PARTS } from "../../../../physics/flavour.ts";
import { type BoxMoments, cellLengthCm, Layout } from "../../physics/layout.ts";
import type { BoxModel } from "../../physics/model.ts";
import type { Content } from "../../physics/state.ts";
import { hasCollisions } from "../../physics/terms/index.ts";
import { type StepSummary, stepError } from "../march.ts";
import { operatorWeights } from "../operator.ts";
import type { GridSettings } from "../settings.ts";
import { ratesOf, relaxationsOf, restOf } from "./collisions.ts";

type Kernel = Record<
  | "transport"
  | "turn"
  | "turnByFirst"
  | "precess"
  | "addScaled"
  | "legendreFluxes"
  | "absorb"
  | "largestOffDiagonal",
  (...addressesAndCounts: number[]) => number
>;

export interface Resolution extends Pick<GridSettings, "cells" | "tolerance"> {
  /** The tilt below which the off-diagonals no longer set the step. */
  faintest?: number;
}

/** The explicit stepper's state, result, stage and seven slopes, and three that all equations take. */
export const MOMENT_VECTORS = 13;
/** Four more hold tables that are one cell long, and the exponential stepper has two more slopes. */
export const MORE_VECTORS = 6;

/**
 * A group may lack a helicity. Such a population moves nothing, so it is held at its unseeded start, where it can neither
 * set the step nor stop the solve. A case without groups evolves an absent helicity as test particles.
 */
export const idlePopulations = ({ populations, problem }: BoxModel): number[] =>
  [...populations.keys()].filter((p) => problem.groups && !populations[p].numberCm3);

/**
 * da/dt = -d(flux)/dz + source, for some matrix fields a. It is the fast path of local-terms.ts, in which the two
 * helicities of a group fill the two lanes of the kernel.
 */
export abstract class MomentEquations implements DampedEquations {
  readonly summary: StepSummary = { tilt: 0, z: [0, 0] };
  readonly layout: Layout;
  readonly space: Workspace;
  /** Of the matrix fields that are evolved. */
  readonly count: number;
  /** Each population's Legendre moments of the velocity along the box, before the seed. */
  abstract readonly startAlongBox: Content[];
  readonly rates: Float64Array;
  protected readonly kernel: Kernel;
  /** Along the box. */
  protected readonly flux: Float64Array;
  /** The size of one part of a matrix field, and of one cell in it. */
  protected readonly rowBytes: number;
  protected readonly cellBytes: number;
  /** The address of the populations' potentials. The x and the z of their h0 follow. */
  protected readonly potentials: number;
  /** Whether a closure is asked, which must not be given a state that has run away. */
  protected abstract readonly asks: boolean;
  private readonly scratch: Float64Array;
  private readonly collides: boolean;
  /** For the kernel's `addScaled`: minus the rates, any other factors, and the cell that collisions tend to. */
  private readonly tables: Record<"damping" | "factors" | "rest", Float64Array>;
  private readonly precesses: boolean;
  private readonly idle: number[];
  private readonly tolerance: number;
  private readonly faintest: number;
  /** The longest starting moment, which turns an off-diagonal into a tilt. */
  private readonly polarisation: number;

  /** `start` is each population's share of each field, before the seed. */
  constructor(
    private readonly model: BoxModel,
    readonly start: Content[],
    { cells, tolerance, faintest = 0 }: Resolution,
    vectors: number,
  ) {
    const { populations, problem } = model;
    this.count = start[0].z.length;
    this.layout = new Layout(model, cells);
    this.cellBytes = Float64Array.BYTES_PER_ELEMENT * populations.length;
    this.rowBytes = cells * this.cellBytes;
    this.tolerance = tolerance;
    this.faintest = faintest;
    this.space = new Workspace(this.count * this.layout.fieldSize, vectors + MORE_VECTORS);
    this.kernel = instantiate("box-moments", this.space.memory);
    this.flux = this.space.create();
    this.scratch = this.space.create();
    this.space.scalars.set(operatorWeights(cellLengthCm(problem.box, cells)));
    const h0 = [
      ...populations.map(({ vacuumPerCm }) => vacuumPerCm.x),
      ...populations.map(({ vacuumPerCm, matterPerCm }) => vacuumPerCm.z + matterPerCm),
    ];
    this.precesses = h0.some(Boolean);
    this.potentials = this.table([
      ...populations.map(({ potentialPerCm }) => potentialPerCm),
      ...h0,
    ]).byteOffset;
    const relaxations = relaxationsOf(model, start);
    this.collides = hasCollisions(model);
    this.rates = ratesOf(relaxations);
    this.tables = {
      damping: this.table(this.rates.map((rate) => -rate)),
      factors: this.space.create(),
      rest: this.table(restOf(relaxations)),
    };
    this.idle = idlePopulations(model);
    const lengths = start.map(({ z }, p) => (this.idle.includes(p) ? 0 : Math.max(...z.map(Math.abs))));
    this.polarisation = Math.max(...lengths) || 1;
  }

  private table(numbers: ArrayLike<number>): Float64Array {
    const table = this.space.create();
    table.set(numbers);
    return table;
  }

  /** Sets `flux`. Here and below, the state must lie in the workspace. */
  protected abstract findFluxes(timeCm: number, state: Float64Array): void;

  /** Of the state whose fluxes were found last. Both are addresses. */
  protected abstract addSources(out: number, state: number, timeCm: number): void;

  /** Valid until the next call or slope. */
  abstract moments(timeCm: number, state: Float64Array): BoxMoments;

  /** The nth Legendre moment along the box, without a call of the closure. */
  abstract alongBox(state: Float64Array, n: number): BoxMoments["E"];

  slope(timeCm: number, state: Float64Array, out: Float64Array): void {
    this.undampedSlope(timeCm, state, out);
    if (this.collides) this.addDamping(state, out);
  }

  undampedSlope(timeCm: number, state: Float64Array, out: Float64Array): void {
    const { kernel, count, flux, rowBytes, cellBytes, space, scratch } = this;
    // A trial step that has run away is the stepper's to reject, and no fault of the closure.
    if (this.asks && !(this.space.largest(state, 0, state.length) < 10 * BLOWN_UP)) {
      out.fill(Number.NaN);
      return;
    }
    this.findFluxes(timeCm, state);
    const [to, from] = [out.byteOffset, state.byteOffset];
    const weights = space.scalars.byteOffset;
    if (this.model.problem.box.uniform) out.fill(0);
    else kernel.transport(to, from, flux.byteOffset, rowBytes, cellBytes, count, weights, scratch.byteOffset);
    this.addSources(to, from, timeCm);
    if (this.precesses) kernel.precess(to, from, rowBytes, cellBytes, count, this.potentials + cellBytes);
    this.stillIdle(out);
  }

  addDamping(state: Float64Array, out: Float64Array): void {
    this.addScaled(out, state, this.tables.damping, this.tables.rest);
    this.stillIdle(out);
  }

  addFunction(values: Float64Array, v: Float64Array, out: Float64Array): void {
    this.tables.factors.set(values);
    this.addScaled(out, v, this.tables.factors, this.space.zero);
  }

  private addScaled(out: Float64Array, a: Float64Array, factors: Float64Array, rest: Float64Array): void {
    const { kernel, rowBytes, cellBytes, count } = this;
    kernel.addScaled(
      out.byteOffset,
      a.byteOffset,
      rowBytes,
      cellBytes,
      count,
      factors.byteOffset,
      rest.byteOffset,
    );
  }

  private stillIdle(slope: Float64Array): void {
    for (const p of this.idle)
      for (let at = p; at < slope.length; at += this.layout.populations) slope[at] = 0;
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
    const { trace, z } = layout.field(after, 0);
    summary.tilt =
      Math.sqrt(this.kernel.largestOffDiagonal(after.byteOffset, this.rowBytes, count)) / polarisation;
    summary.z = layout.helicityMeans(z, this.model);
    if (this.collides)
      for (const [h, number] of layout.helicityMeans(trace, this.model).entries()) summary.z[h] += number - 1;
    return (
      stepError(across / polarisation, along / polarisation, summary.tilt, this.faintest) / this.tolerance
    );
  }
}
