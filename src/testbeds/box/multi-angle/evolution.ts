import { cashKarp } from "../../../numerics/cash-karp.ts";
import { Leader, signalBytes, type Team } from "../../../numerics/thread-team.ts";
import { fixedMemory } from "../../../numerics/wasm.ts";
import { type BoxEvolution, type Glance, stepError } from "../march.ts";
import { type BoxModel, type BoxRays, raysOf } from "../model.ts";
import { type BoxMoments, nthField } from "../moments.ts";
import { rayStencil } from "../operator.ts";
import { seedOnGrid } from "../seed.ts";
import type { AngularSurvival } from "../solution.ts";
import * as at from "./layout.ts";

export interface RayGrid {
  cells: number;
  angles: number;
  /** The most threads that may work on it, the leader included. */
  threads: number;
}

interface Plan {
  /** The state, two stages, and five slopes. */
  fields: number[];
  rayTable: number;
  tallies: number;
  moments: number;
  signals: number;
  bytes: number;
}

export function planMemory({ cells, angles, threads }: RayGrid): Plan {
  const pairs = Math.ceil(angles / 2);
  let bytes = at.HEADER_BYTES;
  // The odd 448 bytes keep fields that are read together out of each other's cache sets.
  const take = (size: number): number => {
    const length = 4096 * Math.ceil(size / 4096) + 448;
    bytes += length;
    return bytes - length;
  };
  const places = {
    fields: Array.from({ length: 8 }, () => take(cells * pairs * at.PAIR_BYTES)),
    rayTable: take(pairs * at.RAY_BYTES),
    tallies: take(cells * at.TALLY_BYTES),
    moments: take(3 * 64 * cells),
    signals: take(signalBytes(threads)),
  };
  return { ...places, bytes };
}

/** The flavour vector of every cell and ray, stepped by Cash-Karp with one pass of the kernel a stage. */
export class RayEvolution implements BoxEvolution {
  readonly order = cashKarp.order;
  readonly team: Team;
  readonly rays: BoxRays;
  readonly glance: Glance = { tilt: 0, z: [0, 0] };
  private readonly cells: number;
  private readonly pairs: number;
  private readonly leader: Leader;
  private readonly ints: Uint32Array;
  private readonly numbers: Float64Array;
  private readonly tallies: Float64Array;
  private readonly observed: BoxMoments;
  private stateAt: number;
  private readonly stagesAt: number[];

  constructor(
    model: BoxModel,
    grid: RayGrid,
    private readonly tolerance: number,
  ) {
    const { cells, angles } = grid;
    const plan = planMemory(grid);
    const memory = fixedMemory(plan.bytes, true);
    this.team = {
      kernel: "box-rays",
      memory,
      signalsAt: plan.signals,
      scratchAt: Array(grid.threads).fill(0),
    };
    this.leader = new Leader(this.team);
    this.rays = raysOf(model, angles);
    this.cells = cells;
    this.pairs = Math.ceil(angles / 2);
    this.ints = new Uint32Array(memory.buffer);
    this.numbers = new Float64Array(memory.buffer);
    this.tallies = this.numbers.subarray(plan.tallies / 8);
    const [state, first, second, ...slopes] = plan.fields;
    this.stateAt = state;
    this.stagesAt = [first, second];
    const { ints, numbers, rays } = this;
    ints[at.CELLS / 4] = cells;
    ints[at.PAIRS / 4] = this.pairs;
    ints[at.RAY_TABLE / 4] = plan.rayTable;
    ints[at.TALLIES / 4] = plan.tallies;
    ints[at.MOMENTS / 4] = plan.moments;
    // Cash-Karp's result and error give the second slope no weight, so the sixth takes its place.
    ints.set([...slopes, slopes[1]], at.SLOPES / 4);

    // An odd count leaves a last lane with no weight and a zero vector, which stays zero.
    rays.v.forEach((v, j) => {
      const stencil = rayStencil(model.problem.box.length_cm / cells, v);
      [v, rays.leptonPerCm[j], rays.content[0].z[j], rays.content[1].z[j], ...stencil].forEach((entry, k) => {
        numbers[(plan.rayTable + (j >> 1) * at.RAY_BYTES) / 8 + 2 * k + (j & 1)] = entry;
      });
    });
    seedOnGrid(model.problem, cells).forEach(({ x, y, z }, cell) => {
      for (let j = 0; j < angles; j++) {
        const i = state / 8 + this.indexOf(cell, j);
        numbers[i] = x;
        numbers[i + 2] = y;
        numbers[i + 4] = z;
      }
    });
    const [E, F, P] = [0, 1, 2].map((n) => {
      const field = nthField(numbers.subarray(plan.moments / 8), n, cells);
      const traces = rays.content.map(({ trace }) =>
        trace.reduce((sum, t, j) => sum + t * rays.v[j] ** n, 0),
      );
      for (let mode = 0; mode < 2 * cells; mode++) field.trace[mode] = traces[mode & 1];
      return field;
    });
    this.observed = { E, F, P };
  }

  get state(): Float64Array {
    return this.numbers.subarray(this.stateAt / 8, this.stateAt / 8 + 6 * this.pairs * this.cells);
  }

  /** Where a ray's x is in the state. Its y is 2 further on, and its z 4. */
  indexOf(cell: number, ray: number): number {
    return 6 * (cell * this.pairs + (ray >> 1)) + (ray & 1);
  }

  attempt(_: number, stepCm: number): number {
    const { ints, numbers, stagesAt, tallies, cells } = this;
    const scaled = (weights: number[]): number[] => weights.map((weight) => stepCm * weight);
    ints[at.STATE / 4] = this.stateAt;
    numbers.set(scaled(cashKarp.error), at.ERROR_WEIGHTS / 8);
    for (let stage = 0; stage <= at.LAST_STAGE; stage++) {
      ints[at.TASK / 4] = stage;
      ints[at.INPUT / 4] = stage === 0 ? this.stateAt : stagesAt[(stage - 1) & 1];
      ints[at.OUTPUT / 4] = stagesAt[stage & 1];
      numbers.set(scaled(cashKarp.a[stage + 1] ?? cashKarp.b), at.STAGE_WEIGHTS / 8);
      this.leader.run(cells);
    }
    let [across, along, tilt, nu, nubar] = [0, 0, 0, 0, 0];
    for (let i = 0; i < (cells * at.TALLY_BYTES) / 8; i += at.TALLY_BYTES / 8) {
      across = Math.max(across, tallies[i + at.ERROR_ACROSS / 8]);
      along = Math.max(along, tallies[i + at.ERROR_ALONG / 8]);
      tilt = Math.max(tilt, tallies[i + at.TILT / 8]);
      nu += tallies[i + at.Z_NU / 8];
      nubar += tallies[i + at.Z_NUBAR / 8];
    }
    this.glance.tilt = tilt;
    this.glance.z = [nu / cells, nubar / cells];
    return Number.isFinite(nu) ? stepError(across, along, tilt) / this.tolerance : Number.NaN;
  }

  accept(): void {
    [this.stateAt, this.stagesAt[1]] = [this.stagesAt[1], this.stateAt];
  }

  moments(): BoxMoments {
    this.ints[at.TASK / 4] = at.OBSERVE;
    this.ints[at.STATE / 4] = this.stateAt;
    this.leader.run(this.cells);
    return this.observed;
  }

  survival(): AngularSurvival {
    const { state, cells, rays } = this;
    const meanZ = rays.v.map((_, j) => {
      let sum = 0;
      for (let cell = 0; cell < cells; cell++) sum += state[this.indexOf(cell, j) + 4];
      return sum / cells;
    });
    const [nu, nubar] = rays.content.map(({ trace, z }) =>
      meanZ.map((s, j) => (trace[j] + z[j] > 0 ? (trace[j] + z[j] * s) / (trace[j] + z[j]) : Number.NaN)),
    );
    return { v: rays.v, nu, nubar };
  }
}
