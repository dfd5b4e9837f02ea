// A kernel's memory and its team of threads. What the memory holds is up to the evolution that owns it.

import { Leader, type Team } from "../../../../numerics/thread-team.ts";
import { fixedMemory } from "../../../../numerics/wasm.ts";
import { type BoxMoments, Layout } from "../../physics/layout.ts";
import type { State } from "../../physics/state.ts";
import { type StepSummary, stepError } from "../march.ts";
import * as at from "./layout.ts";
import { groupStride, type Plan, pairsOf, planMemory, planSweeps, type RayGrid, rowStride } from "./plan.ts";
import type { StageWeights } from "./stage-weights.ts";

function largestTally(tallies: Float64Array, entry: number): number {
  let most = 0;
  for (let i = entry / 8; i < tallies.length; i += at.TALLY_BYTES / 8) most = Math.max(most, tallies[i]);
  return most;
}

function summedTally(tallies: Float64Array, entry: number): number {
  let sum = 0;
  for (let i = entry / 8; i < tallies.length; i += at.TALLY_BYTES / 8) sum += tallies[i];
  return sum;
}

export class RayKernel {
  readonly team: Team;
  readonly plan: Plan;
  readonly layout: Layout;
  readonly summary: StepSummary = { tilt: 0, z: [0, 0] };
  readonly rowBytes: number;
  readonly groupBytes: number;
  /** The memory, in the kernel's precision. */
  readonly numbers: Float64Array | Float32Array;
  /** Where `observe` writes. */
  readonly observed: BoxMoments;
  private readonly stateBytes: number;
  private readonly sweeps: { tiles: number; depth: number };
  private readonly leader: Leader;
  private readonly ints: Uint32Array;
  private readonly tallies: Float64Array;

  constructor(name: string, state: State, grid: RayGrid, weights: StageWeights[]) {
    const { cells } = grid;
    const plan = planMemory(state, grid);
    const memory = fixedMemory(plan.bytes, true);
    const [doubles, ints] = [new Float64Array(memory.buffer), new Uint32Array(memory.buffer)];
    this.plan = plan;
    this.team = { kernel: name, memory, signalsAt: plan.signals, scratchAt: plan.scratch };
    this.leader = new Leader(this.team);
    this.rowBytes = rowStride(grid);
    this.groupBytes = groupStride(grid);
    this.stateBytes = this.groupBytes * ((grid.groups ?? 1) - 1) + this.rowBytes * cells;
    this.layout = new Layout(state, cells);
    this.sweeps = planSweeps(grid);
    this.ints = ints;
    this.numbers = grid.single ? new Float32Array(memory.buffer) : doubles;
    this.tallies = doubles.subarray(plan.tallies / 8, (plan.tallies + cells * at.TALLY_BYTES) / 8);
    this.observed = this.layout.moments(doubles.subarray(plan.moments / 8));
    ints[at.CELLS / 4] = cells;
    ints[at.PAIRS / 4] = pairsOf(grid);
    ints[at.TILES / 4] = this.sweeps.tiles;
    ints[at.DEPTH / 4] = this.sweeps.depth;
    ints[at.ROW_STRIDE / 4] = this.rowBytes;
    ints[at.ANGLE_TABLE / 4] = plan.angleTable;
    ints[at.STENCILS / 4] = plan.stencils;
    ints[at.TALLIES / 4] = plan.tallies;
    ints[at.MOMENTS / 4] = plan.moments;
    ints[at.POPULATIONS / 4] = state.populations.length;
    ints[at.RAYS / 4] = grid.rays;
    ints[at.GROUP_STRIDE / 4] = this.groupBytes;
    ints[at.CONTENT / 4] = plan.content;
    for (const [n, { fields, slope, stiff = [] }] of weights.entries()) {
      const row = at.WEIGHTS + n * at.WEIGHTS_BYTES;
      this.write(row, 8, fields);
      this.write(row + at.SLOPE_WEIGHT, 8, [slope]);
      this.write(row + at.TO_STIFF_WEIGHTS, 8, stiff);
    }
  }

  /** The address of the state's first cell. */
  get stateAt(): number {
    return this.plan.fields[0];
  }

  /** In single precision, each entry is the bits of two numbers. */
  get state(): Float64Array {
    return new Float64Array(this.numbers.buffer, this.stateAt, this.stateBytes / 8);
  }

  /** Writes some numbers from an address on, `stride` bytes apart. */
  write(address: number, stride: number, entries: ArrayLike<number>): void {
    const { numbers } = this;
    for (let k = 0; k < entries.length; k++)
      numbers[(address + k * stride) / numbers.BYTES_PER_ELEMENT] = entries[k];
  }

  run(task: number, units: number): void {
    const [{ ints }, { fields }] = [this, this.plan];
    ints[at.TASK / 4] = task;
    ints[at.STATE / 4] = fields[0];
    ints[at.FIELD_STRIDE / 4] = fields[1] - fields[0];
    this.leader.run(units, task === at.PREPARE);
  }

  /** Tries a step, fills in `summary`, and returns the error. */
  step(stepCm: number, faintestTilt?: number): number {
    const [{ tallies }, { cells }, { tiles, depth }] = [this, this.layout, this.sweeps];
    this.write(at.STEP_CM, 8, [stepCm]);
    this.run(at.PREPARE, 1);
    for (let stage = 0; stage < at.STAGES; stage += depth) {
      this.ints[at.FIRST_STAGE / 4] = stage;
      this.run(at.SWEEP, tiles);
      if (depth > 1) this.run(at.FILL_GAPS, tiles);
    }
    const tilt = largestTally(tallies, at.TILT);
    const nu = summedTally(tallies, at.Z_NU);
    this.summary.tilt = tilt;
    this.summary.z = [nu / cells, summedTally(tallies, at.Z_NUBAR) / cells];
    const [across, along] = [largestTally(tallies, at.ERROR_ACROSS), largestTally(tallies, at.ERROR_ALONG)];
    return Number.isFinite(nu) ? stepError(across, along, tilt, faintestTilt) : Number.NaN;
  }

  accept(): void {
    // The last field holds the new state, so the next step goes through them in the other direction.
    this.plan.fields.reverse();
  }
}
