import { cashKarp } from "../../../../numerics/cash-karp.ts";
import { Leader, type Team } from "../../../../numerics/thread-team.ts";
import { fixedMemory } from "../../../../numerics/wasm.ts";
import type { BoxMoments } from "../../physics/layout.ts";
import { Layout } from "../../physics/layout.ts";
import type { BoxModel } from "../../physics/model.ts";
import { projectorsOnGrid, seedOnGrid } from "../../physics/seed.ts";
import type { Frame } from "../../physics/terms/turning-frame.ts";
import { type BoxEvolution, type StepSummary, stepError } from "../march.ts";
import { angleStencil } from "../operator.ts";
import type { AngularSurvival } from "../solution.ts";
import * as at from "./layout.ts";
import { lanesOf, pairBytes, pairsOf, planMemory, planSweeps, type RayGrid, rowStride } from "./plan.ts";
import { type RayCounts, type Rays, raysOf, survivalOf } from "./rays.ts";
import { stageWeights } from "./stage-weights.ts";
import { meanFluxesOf, tensorsOf } from "./tensors.ts";

export interface AngleGrid extends RayCounts, Omit<RayGrid, "rays"> {
  frame?: Frame;
}

// The change of the trace, and x, y and z, each as a constant and then a factor for each of an angle's numbers.
const VECTOR_PARTS = [[0], [0, 1], [0, 0, 1], [0, 0, 0, 1]];
const BLOCK_PARTS = [
  [-1 / 3, 0, 0, -1 / 3, 0, 0, 2 / 3],
  [0, 2],
  [0, 0, -2],
  [0, 0, 0, 1],
];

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
  readonly directions: Rays;
  readonly summary: StepSummary = { tilt: 0, z: [0, 0] };
  private readonly cells: number;
  private readonly rings: number;
  private readonly rowBytes: number;
  private readonly pairBytes: number;
  private readonly layout: Layout;
  private readonly sweeps: { tiles: number; depth: number };
  /** The traces of E, F and P at the start, for each helicity. */
  private readonly traces: number[][];
  private readonly leader: Leader;
  private readonly ints: Uint32Array;
  private readonly lanes: number;
  /** The memory, in the kernel's precision. */
  private readonly numbers: Float64Array | Float32Array;
  private readonly tallies: Float64Array;
  private readonly observed: BoxMoments;
  private readonly fields: number[];

  constructor(
    model: BoxModel,
    given: AngleGrid,
    private readonly tolerance: number,
  ) {
    const directions = raysOf(model, given);
    const { across } = directions;
    const grid = { ...given, rays: directions.v.length, single: given.single && Boolean(across) };
    const { cells, single } = grid;
    const plan = planMemory(model, grid);
    const memory = fixedMemory(plan.bytes, true);
    this.team = {
      kernel: `${grid.flavours === 3 ? "three" : "two"}-flavours${single ? "-single" : across ? "-sphere" : ""}`,
      memory,
      signalsAt: plan.signals,
      scratchAt: plan.scratch,
    };
    this.leader = new Leader(this.team);
    this.directions = directions;
    this.rings = grid.angles;
    this.cells = cells;
    this.rowBytes = rowStride(grid);
    this.pairBytes = pairBytes(grid.flavours);
    this.layout = new Layout(model, cells);
    this.sweeps = planSweeps(grid);
    this.ints = new Uint32Array(memory.buffer);
    const doubles = new Float64Array(memory.buffer);
    this.lanes = lanesOf(grid);
    this.numbers = single ? new Float32Array(memory.buffer) : doubles;
    this.tallies = doubles.subarray(plan.tallies / 8, (plan.tallies + cells * at.TALLY_BYTES) / 8);
    this.fields = plan.fields;
    const { ints, lanes } = this;
    ints[at.CELLS / 4] = cells;
    const pairs = pairsOf(grid);
    ints[at.PAIRS / 4] = pairs;
    ints[at.TILES / 4] = this.sweeps.tiles;
    ints[at.DEPTH / 4] = this.sweeps.depth;
    ints[at.ROW_STRIDE / 4] = this.rowBytes;
    ints[at.ANGLE_TABLE / 4] = plan.angleTable;
    ints[at.STENCILS / 4] = plan.stencils;
    ints[at.TALLIES / 4] = plan.tallies;
    ints[at.MOMENTS / 4] = plan.moments;
    if (grid.frame) this.write(at.FRAME, 8, [grid.frame.omegaPerCm, grid.frame.kPerCm]);
    for (const [n, { fields, slope }] of stageWeights(single).entries()) {
      const row = at.WEIGHTS + n * at.WEIGHTS_BYTES;
      this.write(row, 8, fields);
      this.write(row + at.SLOPE_WEIGHT, 8, [slope]);
    }

    // Lanes that are left over have no weight and a zero vector, which stays zero.
    const operators = plan.stencils + at.STAGES * pairs * at.STENCIL_BYTES;
    const entryBytes = across ? at.SPHERE_ANGLE_BYTES : at.AXIS_ANGLE_BYTES;
    for (const [j, v] of directions.v.entries()) {
      const g = directions.leptonPerCm[j];
      const others = across?.map((part) => part[j]) ?? [];
      const content = directions.content.map(({ z }) => z[j]);
      const entry = [v, g, -g * v, ...content, ...others, ...others.map((part) => -g * part)];
      this.write(plan.angleTable + at.placeOfAngle(j, entryBytes, lanes), 16, entry);
      const stencil = angleStencil(model.problem.box.length_cm / cells, v);
      this.write(operators + at.placeOfAngle(j, at.STENCIL_BYTES, lanes), 16, stencil);
    }
    const seeds =
      grid.flavours === 3
        ? projectorsOnGrid(model.problem, cells)
        : seedOnGrid(model.problem, cells).map(({ x, y, z }) => [x, y, z]);
    for (const [cell, parts] of seeds.entries()) this.fillCell(cell, parts);
    const tensors = tensorsOf(directions, this.layout, (cell, part, out) => this.readPart(cell, part, out));
    this.observed = {
      ...this.layout.moments(doubles.subarray(plan.moments / 8)),
      ...(tensors && { tensors, meanFluxes: () => meanFluxesOf(directions, this.polarisations()) }),
    };
    this.traces = [0, 1, 2].map((n) =>
      directions.content.map(({ trace }) => trace.reduce((sum, t, j) => sum + t * directions.v[j] ** n, 0)),
    );
    this.addTraces();
  }

  /** In single precision, each entry is the bits of two numbers. */
  get state(): Float64Array {
    return new Float64Array(this.numbers.buffer, this.fields[0], (this.rowBytes * this.cells) / 8);
  }

  private get stateNumbers(): Float64Array | Float32Array {
    return this.numbers.subarray(this.fields[0] / this.numbers.BYTES_PER_ELEMENT);
  }

  /** Writes some numbers from an address on, `stride` bytes apart. */
  private write(address: number, stride: number, entries: number[]): void {
    const { numbers } = this;
    for (let k = 0; k < entries.length; k++)
      numbers[(address + k * stride) / numbers.BYTES_PER_ELEMENT] = entries[k];
  }

  private get hasThreeFlavours(): boolean {
    return this.pairBytes === at.MATRIX_BYTES;
  }

  /** Where an angle's first number is in the state. The others follow, as far apart as there are lanes. */
  indexOf(cell: number, angle: number): number {
    return (
      (cell * this.rowBytes + at.placeOfAngle(angle, this.pairBytes, this.lanes)) /
      this.numbers.BYTES_PER_ELEMENT
    );
  }

  private fillCell(cell: number, parts: number[]): void {
    for (let j = 0; j < this.directions.v.length; j++)
      this.write(this.fields[0] + this.numbers.BYTES_PER_ELEMENT * this.indexOf(cell, j), 16, parts);
  }

  private addTraces(): void {
    const { E, F, P } = this.observed;
    for (const [n, { trace }] of [E, F, P].entries())
      for (let mode = 0; mode < trace.length; mode++)
        trace[mode] += this.traces[n][this.layout.populationOf(mode)];
  }

  /** One part of each ray's matrix in a cell, as `observe` of the kernel reads it. */
  private readPart(cell: number, part: number, out: Float64Array): void {
    const { stateNumbers: state, lanes } = this;
    const [constant, ...terms] = (this.hasThreeFlavours ? BLOCK_PARTS : VECTOR_PARTS)[part];
    out.fill(constant);
    for (const [k, factor] of terms.entries())
      if (factor)
        for (let j = 0; j < out.length; j++) out[j] += factor * state[this.indexOf(cell, j) + lanes * k];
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
    const { stateNumbers: state, cells, lanes } = this;
    const row = this.indexOf(1, 0);
    const meanOf = (j: number, part: number): number => {
      let sum = 0;
      for (let cell = 0, i = this.indexOf(0, j) + lanes * part; cell < cells; cell++, i += row)
        sum += state[i];
      return sum / cells;
    };
    return this.directions.v.map((_, j) =>
      this.hasThreeFlavours ? (2 * (meanOf(j, 2) + meanOf(j, 5)) - 1) / 3 : meanOf(j, 2),
    );
  }

  survival(): AngularSurvival {
    return survivalOf(this.directions, this.rings, this.polarisations());
  }
}
