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
import { type BoxEvolution, type Glance, stepError } from "../march.ts";
import { angleStencil } from "../operator.ts";
import type { AngularSurvival } from "../solution.ts";
import * as at from "./layout.ts";

export interface AngleGrid {
  cells: number;
  angles: number;
  /** The most threads that may work on it, the leader included. */
  threads: number;
  /** Defaults to 2. */
  flavours?: 2 | 3;
  frame?: Frame;
}

const pairBytes = (flavours?: number): number => (flavours === 3 ? at.MATRIX_BYTES : at.VECTOR_BYTES);

interface Plan {
  /** The state, two stages, and five slopes. */
  fields: number[];
  angleTable: number;
  tallies: number;
  moments: number;
  scratch: number[];
  signals: number;
  bytes: number;
}

export function planMemory({ cells, angles, threads, flavours }: AngleGrid): Plan {
  const pairs = Math.ceil(angles / 2);
  let bytes = at.HEADER_BYTES;
  // The odd 448 bytes keep fields that are read together out of each other's cache sets.
  const take = (size: number): number => {
    const length = 4096 * Math.ceil(size / 4096) + 448;
    bytes += length;
    return bytes - length;
  };
  const places = {
    fields: Array.from({ length: 8 }, () => take(cells * pairs * pairBytes(flavours))),
    angleTable: take(pairs * at.ANGLE_BYTES),
    tallies: take(cells * at.TALLY_BYTES),
    moments: take(3 * 64 * cells),
    scratch: Array.from({ length: threads }, () => take(2 * at.MATRIX_BYTES)),
    signals: take(signalBytes(threads)),
  };
  return { ...places, bytes };
}

function writeScaled(numbers: Float64Array, address: number, weights: number[], stepCm: number): void {
  for (let i = 0; i < weights.length; i++) numbers[address / 8 + i] = stepCm * weights[i];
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
  readonly glance: Glance = { tilt: 0, z: [0, 0] };
  private readonly cells: number;
  private readonly pairs: number;
  /** The count of numbers for a pair of angles. */
  private readonly stride: number;
  /** The traces of E, F and P at the start, for each helicity. */
  private readonly traces: number[][];
  private readonly leader: Leader;
  private readonly ints: Uint32Array;
  private readonly numbers: Float64Array;
  private readonly tallies: Float64Array;
  private readonly observed: BoxMoments;
  private stateAt: number;
  private readonly stagesAt: number[];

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
    this.pairs = Math.ceil(angles / 2);
    this.stride = pairBytes(grid.flavours) / 8;
    this.ints = new Uint32Array(memory.buffer);
    this.numbers = new Float64Array(memory.buffer);
    this.tallies = this.numbers.subarray(plan.tallies / 8, (plan.tallies + cells * at.TALLY_BYTES) / 8);
    const [state, first, second, ...slopes] = plan.fields;
    this.stateAt = state;
    this.stagesAt = [first, second];
    const { ints, numbers, directions } = this;
    ints[at.CELLS / 4] = cells;
    ints[at.PAIRS / 4] = this.pairs;
    ints[at.ANGLE_TABLE / 4] = plan.angleTable;
    ints[at.TALLIES / 4] = plan.tallies;
    ints[at.MOMENTS / 4] = plan.moments;
    if (grid.frame) numbers.set([grid.frame.omegaPerCm, grid.frame.kPerCm], at.FRAME / 8);
    // Cash-Karp's result and error give the second slope no weight, so the sixth takes its place.
    ints.set([...slopes, slopes[1]], at.SLOPES / 4);

    // An odd count leaves a last lane with no weight and a zero vector, which stays zero.
    directions.v.forEach((v, j) => {
      const stencil = angleStencil(model.problem.box.length_cm / cells, v);
      [
        v,
        directions.leptonPerCm[j],
        directions.content[0].z[j],
        directions.content[1].z[j],
        0,
        ...stencil,
      ].forEach((entry, k) => {
        numbers[(plan.angleTable + (j >> 1) * at.ANGLE_BYTES) / 8 + 2 * k + (j & 1)] = entry;
      });
    });
    const seeds =
      grid.flavours === 3
        ? projectorsOnGrid(model.problem, cells)
        : seedOnGrid(model.problem, cells).map(({ x, y, z }) => [x, y, z]);
    for (const [cell, parts] of seeds.entries())
      for (let j = 0; j < angles; j++)
        for (let k = 0; k < parts.length; k++) numbers[state / 8 + this.indexOf(cell, j) + 2 * k] = parts[k];
    this.observed = new Layout(model, cells).moments(numbers.subarray(plan.moments / 8));
    this.traces = [0, 1, 2].map((n) =>
      directions.content.map(({ trace }) => trace.reduce((sum, t, j) => sum + t * directions.v[j] ** n, 0)),
    );
    this.addTraces();
  }

  get state(): Float64Array {
    return this.numbers.subarray(this.stateAt / 8, this.stateAt / 8 + this.stride * this.pairs * this.cells);
  }

  private get hasThreeFlavours(): boolean {
    return this.stride === at.MATRIX_BYTES / 8;
  }

  /** Where an angle's first number is in the state. The others follow, 2 apart. */
  indexOf(cell: number, angle: number): number {
    return this.stride * (cell * this.pairs + (angle >> 1)) + (angle & 1);
  }

  private addTraces(): void {
    for (const [n, { trace }] of Object.values(this.observed).entries())
      for (let mode = 0; mode < trace.length; mode++) trace[mode] += this.traces[n][mode & 1];
  }

  attempt(_: number, stepCm: number): number {
    const { ints, numbers, stagesAt, tallies, cells } = this;
    ints[at.STATE / 4] = this.stateAt;
    writeScaled(numbers, at.ERROR_WEIGHTS, cashKarp.error, stepCm);
    for (let stage = 0; stage <= at.LAST_STAGE; stage++) {
      ints[at.TASK / 4] = stage;
      ints[at.INPUT / 4] = stage === 0 ? this.stateAt : stagesAt[(stage - 1) & 1];
      ints[at.OUTPUT / 4] = stagesAt[stage & 1];
      writeScaled(
        numbers,
        at.STAGE_WEIGHTS,
        stage < at.LAST_STAGE ? cashKarp.a[stage + 1] : cashKarp.b,
        stepCm,
      );
      this.leader.run(cells);
    }
    const tilt = largestTally(tallies, at.TILT);
    const nu = summedTally(tallies, at.Z_NU);
    this.glance.tilt = tilt;
    this.glance.z = [nu / cells, summedTally(tallies, at.Z_NUBAR) / cells];
    const error = stepError(
      largestTally(tallies, at.ERROR_ACROSS),
      largestTally(tallies, at.ERROR_ALONG),
      tilt,
    );
    return Number.isFinite(nu) ? error / this.tolerance : Number.NaN;
  }

  accept(): void {
    [this.stateAt, this.stagesAt[1]] = [this.stagesAt[1], this.stateAt];
  }

  /** Three flavours give the moments of their e and mu block. */
  moments(): BoxMoments {
    this.ints[at.TASK / 4] = at.OBSERVE;
    this.ints[at.STATE / 4] = this.stateAt;
    this.leader.run(this.cells);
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
