import { cashKarp } from "../../../../numerics/cash-karp.ts";
import { Leader, signalBytes, type Team } from "../../../../numerics/thread-team.ts";
import { fixedMemory } from "../../../../numerics/wasm.ts";
import type { BoxMoments } from "../../physics/layout.ts";
import { Layout } from "../../physics/layout.ts";
import type { BoxAngles } from "../../physics/lepton-number.ts";
import { anglesOf } from "../../physics/lepton-number.ts";
import type { BoxModel } from "../../physics/model.ts";
import { projectorsOnGrid, seedOnGrid } from "../../physics/seed.ts";
import type { State } from "../../physics/state.ts";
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
  stencils: number;
  tallies: number;
  moments: number;
  scratch: number[];
  signals: number;
  bytes: number;
}

export function planMemory(state: State, grid: AngleGrid): Plan {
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
    stencils: take((at.STAGES + 1) * pairs * at.STENCIL_BYTES),
    tallies: take(cells * at.TALLY_BYTES),
    moments: take(3 * Float64Array.BYTES_PER_ELEMENT * new Layout(state, cells).fieldSize),
    scratch: Array.from({ length: threads }, () => take(2 * at.MATRIX_BYTES)),
    signals: take(signalBytes(threads)),
  };
  return { ...places, bytes };
}

/** Tiles must be this many blocks long, or the gaps at their two ends would overlap. */
const SHORTEST_TILE = 2 * at.LAG * (at.STAGES - 1);
/** With several tiles each, a thread that is ahead can take work from one that is behind. */
const TILES_PER_THREAD = 4;

/** One sweep does all the stages, unless the box is too short to give each thread a tile. */
function planSweeps({ cells, threads }: AngleGrid): { tiles: number; depth: number } {
  const blocks = Math.ceil(cells / 2);
  const each = Math.min(threads > 1 ? TILES_PER_THREAD : 1, Math.floor(blocks / (threads * SHORTEST_TILE)));
  return each ? { tiles: each * threads, depth: at.STAGES } : { tiles: blocks, depth: 1 };
}

/** Writes the numbers of one angle, from an address on. */
function writeAngle(numbers: Float64Array, address: number, entries: number[]): void {
  for (let k = 0; k < entries.length; k++) numbers[address / 8 + 2 * k] = entries[k];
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

/** The flavour vector of every cell and angle, stepped by the kernel with the Cash-Karp pair. */
export class MultiAngleEvolution implements BoxEvolution {
  readonly order = cashKarp.order;
  readonly team: Team;
  readonly directions: BoxAngles;
  readonly summary: StepSummary = { tilt: 0, z: [0, 0] };
  private readonly cells: number;
  private readonly rowBytes: number;
  private readonly pairBytes: number;
  private readonly layout: Layout;
  private readonly sweeps: { tiles: number; depth: number };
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
    const plan = planMemory(model, grid);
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
    this.rowBytes = rowStride(grid);
    this.pairBytes = pairBytes(grid.flavours);
    this.layout = new Layout(model, cells);
    this.sweeps = planSweeps(grid);
    this.ints = new Uint32Array(memory.buffer);
    this.numbers = new Float64Array(memory.buffer);
    this.tallies = this.numbers.subarray(plan.tallies / 8, (plan.tallies + cells * at.TALLY_BYTES) / 8);
    this.fields = plan.fields;
    const { ints, numbers, directions } = this;
    ints[at.CELLS / 4] = cells;
    const pairs = Math.ceil(angles / 2);
    ints[at.PAIRS / 4] = pairs;
    ints[at.TILES / 4] = this.sweeps.tiles;
    ints[at.DEPTH / 4] = this.sweeps.depth;
    ints[at.ROW_STRIDE / 4] = this.rowBytes;
    ints[at.ANGLE_TABLE / 4] = plan.angleTable;
    ints[at.STENCILS / 4] = plan.stencils;
    ints[at.TALLIES / 4] = plan.tallies;
    ints[at.MOMENTS / 4] = plan.moments;
    if (grid.frame) numbers.set([grid.frame.omegaPerCm, grid.frame.kPerCm], at.FRAME / 8);
    for (const [n, { fields, slope }] of [...STAGES, { fields: ERROR_WEIGHTS, slope: 0 }].entries()) {
      const row = at.WEIGHTS + n * at.WEIGHTS_BYTES;
      numbers.set(fields, row / 8);
      numbers[(row + at.SLOPE_WEIGHT) / 8] = slope;
    }

    // An odd count leaves a last lane with no weight and a zero vector, which stays zero.
    const operators = plan.stencils + at.STAGES * pairs * at.STENCIL_BYTES;
    for (const [j, v] of directions.v.entries()) {
      const g = directions.leptonPerCm[j];
      const entry = [v, g, -g * v, ...directions.content.map(({ z }) => z[j])];
      writeAngle(numbers, plan.angleTable + at.placeOfAngle(j, at.ANGLE_BYTES), entry);
      const stencil = angleStencil(model.problem.box.length_cm / cells, v);
      writeAngle(numbers, operators + at.placeOfAngle(j, at.STENCIL_BYTES), stencil);
    }
    const seeds =
      grid.flavours === 3
        ? projectorsOnGrid(model.problem, cells)
        : seedOnGrid(model.problem, cells).map(({ x, y, z }) => [x, y, z]);
    for (const [cell, parts] of seeds.entries()) this.fillCell(cell, parts);
    this.observed = this.layout.moments(numbers.subarray(plan.moments / 8));
    this.traces = [0, 1, 2].map((n) =>
      directions.content.map(({ trace }) => trace.reduce((sum, t, j) => sum + t * directions.v[j] ** n, 0)),
    );
    this.addTraces();
  }

  get state(): Float64Array {
    const [first] = this.fields;
    return this.numbers.subarray(first / 8, (first + this.rowBytes * this.cells) / 8);
  }

  private get hasThreeFlavours(): boolean {
    return this.pairBytes === at.MATRIX_BYTES;
  }

  /** Where an angle's first number is in the state. The others follow, 2 apart. */
  indexOf(cell: number, angle: number): number {
    return (cell * this.rowBytes + at.placeOfAngle(angle, this.pairBytes)) / 8;
  }

  private fillCell(cell: number, parts: number[]): void {
    for (let j = 0; j < this.directions.v.length; j++)
      writeAngle(this.numbers, this.fields[0] + 8 * this.indexOf(cell, j), parts);
  }

  private addTraces(): void {
    for (const [n, { trace }] of Object.values(this.observed).entries())
      for (let mode = 0; mode < trace.length; mode++)
        trace[mode] += this.traces[n][this.layout.populationOf(mode)];
  }

  private run(task: number, units: number): void {
    const { ints, fields } = this;
    ints[at.TASK / 4] = task;
    ints[at.STATE / 4] = fields[0];
    ints[at.FIELD_STRIDE / 4] = fields[1] - fields[0];
    this.leader.run(units, task === at.PREPARE);
  }

  attempt(_: number, stepCm: number): number {
    const { tallies, cells } = this;
    const { tiles, depth } = this.sweeps;
    this.numbers[at.STEP_CM / 8] = stepCm;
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
    this.run(at.OBSERVE, this.cells);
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
