import { cashKarp } from "../../../../numerics/cash-karp.ts";
import { Leader, signalBytes, type Team } from "../../../../numerics/thread-team.ts";
import { fixedMemory } from "../../../../numerics/wasm.ts";
import type { BoxMoments } from "../../physics/layout.ts";
import { Layout } from "../../physics/layout.ts";
import type { BoxAngles } from "../../physics/lepton-number.ts";
import { anglesOf } from "../../physics/lepton-number.ts";
import type { BoxModel } from "../../physics/model.ts";
import { projectorsOnGrid, seedOnGrid } from "../../physics/seed.ts";
import type { Frame } from "../../physics/terms/turning-frame.ts";
import { type BoxEvolution, type StepSummary, stepError } from "../march.ts";
import { angleStencil } from "../operator.ts";
import type { AngularSurvival } from "../solution.ts";
import * as at from "./layout.ts";
import { ERROR_WEIGHTS, STAGES } from "./stage-weights.ts";

export interface AngleGrid {
  cells: number;
  angles: number;
  /** The most threads that may work on it, the leader included. */
  threads: number;
  /** Defaults to 2. */
  flavours?: 2 | 3;
  frame?: Frame;
}

/** Rows are an odd number of cache lines apart, so that a stencil's rows do not compete for the same cache sets. */
const rowStride = ({ angles, flavours }: AngleGrid): number =>
  64 * (Math.ceil((Math.ceil(angles / 2) * pairBytes(flavours)) / 64) | 1);

const pairBytes = (flavours?: number): number => (flavours === 3 ? at.MATRIX_BYTES : at.VECTOR_BYTES);

interface Plan {
  /** The address of the first cell in each of the step's fields. They are evenly spaced. */
  fields: number[];
  angleTable: number;
  tallies: number;
  moments: number;
  scratch: number[];
  signals: number;
  bytes: number;
}

export function planMemory(grid: AngleGrid): Plan {
  const { cells, angles, threads } = grid;
  const pairs = Math.ceil(angles / 2);
  const rowBytes = rowStride(grid);
  let bytes = at.HEADER_BYTES;
  // The odd 448 bytes keep fields that are read together out of each other's cache sets.
  const take = (size: number): number => {
    const length = 4096 * Math.ceil(size / 4096) + 448;
    bytes += length;
    return bytes - length;
  };
  const places = {
    fields: ERROR_WEIGHTS.map(() => take((cells + 2 * at.REACH + 1) * rowBytes) + at.REACH * rowBytes),
    angleTable: take(pairs * at.ANGLE_BYTES),
    tallies: take(cells * at.TALLY_BYTES),
    moments: take(3 * 64 * cells),
    scratch: Array.from({ length: threads }, () => take(2 * at.MATRIX_BYTES)),
    signals: take(signalBytes(threads)),
  };
  return { ...places, bytes };
}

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

/** The flavour vector of every cell and angle, stepped by Cash-Karp with one pass of the kernel a stage. */
export class MultiAngleEvolution implements BoxEvolution {
  readonly order = cashKarp.order;
  readonly team: Team;
  readonly directions: BoxAngles;
  readonly summary: StepSummary = { tilt: 0, z: [0, 0] };
  private readonly cells: number;
  /** The count of numbers from one cell to the next, and from one pair of angles to the next. */
  private readonly row: number;
  private readonly stride: number;
  /** The traces of E, F and P at the start, for each helicity. */
  private readonly traces: number[][];
  private readonly leader: Leader;
  private readonly ints: Uint32Array;
  private readonly numbers: Float64Array;
  private readonly tallies: Float64Array;
  private readonly observed: BoxMoments;
  private readonly fields: number[];

  constructor(
    model: BoxModel,
    grid: AngleGrid,
    private readonly tolerance: number,
  ) {
    const { cells, angles } = grid;
    const plan = planMemory(grid);
    const memory = fixedMemory(plan.bytes, true);
    this.team = {
      kernel: grid.flavours === 3 ? "three-flavours" : "two-flavours",
      memory,
      signalsAt: plan.signals,
      scratchAt: plan.scratch,
    };
    this.leader = new Leader(this.team);
    this.directions = anglesOf(model, angles);
    this.cells = cells;
    this.row = rowStride(grid) / 8;
    this.stride = pairBytes(grid.flavours) / 8;
    this.ints = new Uint32Array(memory.buffer);
    this.numbers = new Float64Array(memory.buffer);
    this.tallies = this.numbers.subarray(plan.tallies / 8, (plan.tallies + cells * at.TALLY_BYTES) / 8);
    this.fields = plan.fields;
    const { ints, numbers, directions } = this;
    ints[at.CELLS / 4] = cells;
    ints[at.PAIRS / 4] = Math.ceil(angles / 2);
    ints[at.ROW_STRIDE / 4] = 8 * this.row;
    ints[at.ANGLE_TABLE / 4] = plan.angleTable;
    ints[at.TALLIES / 4] = plan.tallies;
    ints[at.MOMENTS / 4] = plan.moments;
    if (grid.frame) numbers.set([grid.frame.omegaPerCm, grid.frame.kPerCm], at.FRAME / 8);
    numbers.set(ERROR_WEIGHTS, at.ERROR_WEIGHTS / 8);

    // An odd count leaves a last lane with no weight and a zero vector, which stays zero.
    for (const [j, v] of directions.v.entries()) {
      const write = (place: number, entries: number[]): void => {
        const first = (plan.angleTable + (j >> 1) * at.ANGLE_BYTES + place) / 8 + (j & 1);
        for (const [k, entry] of entries.entries()) numbers[first + 2 * k] = entry;
      };
      const g = directions.leptonPerCm[j];
      write(at.ANGLE_V, [v, g, -g * v, ...directions.content.map(({ z }) => z[j])]);
      write(at.ANGLE_OPERATOR, angleStencil(model.problem.box.length_cm / cells, v));
    }
    const { state } = this;
    const seeds =
      grid.flavours === 3
        ? projectorsOnGrid(model.problem, cells)
        : seedOnGrid(model.problem, cells).map(({ x, y, z }) => [x, y, z]);
    for (const [cell, parts] of seeds.entries())
      for (let j = 0; j < angles; j++)
        for (let k = 0; k < parts.length; k++) state[this.indexOf(cell, j) + 2 * k] = parts[k];
    this.observed = new Layout(model, cells).moments(numbers.subarray(plan.moments / 8));
    this.traces = [0, 1, 2].map((n) =>
      directions.content.map(({ trace }) => trace.reduce((sum, t, j) => sum + t * directions.v[j] ** n, 0)),
    );
    this.addTraces();
  }

  get state(): Float64Array {
    const first = this.fields[0] / 8;
    return this.numbers.subarray(first, first + this.row * this.cells);
  }

  private get hasThreeFlavours(): boolean {
    return this.stride === at.MATRIX_BYTES / 8;
  }

  /** Where an angle's first number is in the state. The others follow, 2 apart. */
  indexOf(cell: number, angle: number): number {
    return cell * this.row + (angle >> 1) * this.stride + (angle & 1);
  }

  private addTraces(): void {
    for (const [n, { trace }] of Object.values(this.observed).entries())
      for (let mode = 0; mode < trace.length; mode++) trace[mode] += this.traces[n][mode & 1];
  }

  private run(task: number): void {
    const { ints, fields } = this;
    ints[at.TASK / 4] = task;
    ints[at.STATE / 4] = fields[0];
    ints[at.FIELD_STRIDE / 4] = fields[1] - fields[0];
    this.leader.run(Math.ceil(this.cells / 2), task === at.PREPARE);
  }

  attempt(_: number, stepCm: number): number {
    const { numbers, tallies, cells } = this;
    for (let stage = 0; stage < STAGES.length; stage++) {
      const { fields, slope } = STAGES[stage];
      numbers.set(fields, at.STAGE_WEIGHTS / 8);
      numbers[at.SLOPE_WEIGHT / 8] = stepCm * slope;
      this.ints[at.STAGE / 4] = stage;
      this.run(at.PREPARE);
      this.run(at.ADVANCE);
    }
    const tilt = largestTally(tallies, at.TILT);
    const nu = summedTally(tallies, at.Z_NU);
    this.summary.tilt = tilt;
    this.summary.z = [nu / cells, summedTally(tallies, at.Z_NUBAR) / cells];
    const error = stepError(
      largestTally(tallies, at.ERROR_ACROSS),
      largestTally(tallies, at.ERROR_ALONG),
      tilt,
    );
    return Number.isFinite(nu) ? error / this.tolerance : Number.NaN;
  }

  accept(): void {
    // The last field holds the new state, so the next step goes through them in the other direction.
    this.fields.reverse();
  }

  /** Three flavours give the moments of their e and mu block. */
  moments(): BoxMoments {
    this.run(at.OBSERVE);
    if (this.hasThreeFlavours) this.addTraces();
    return this.observed;
  }

  /** The box's mean of 2 P - 1 on each angle, where P is the chance that flavour e is still e. */
  private polarisations(): Float64Array {
    const { state, cells } = this;
    const meanOf = (j: number, offset: number): number => {
      let sum = 0;
      for (let cell = 0; cell < cells; cell++) sum += state[this.indexOf(cell, j) + offset];
      return sum / cells;
    };
    return this.directions.v.map((_, j) =>
      this.hasThreeFlavours ? (2 * (meanOf(j, 4) + meanOf(j, 10)) - 1) / 3 : meanOf(j, 4),
    );
  }

  survival(): AngularSurvival {
    const [{ directions }, meanZ] = [this, this.polarisations()];
    const [nu, nubar] = directions.content.map(({ trace, z }) =>
      meanZ.map((s, j) => (trace[j] + z[j] > 0 ? (trace[j] + z[j] * s) / (trace[j] + z[j]) : Number.NaN)),
    );
    return { v: directions.v, nu, nubar, probability: meanZ.map((s) => (1 + s) / 2) };
  }
}
