import { cashKarp } from "../../../../numerics/cash-karp.ts";
import type { Team } from "../../../../numerics/thread-team.ts";
import type { BoxMoments } from "../../physics/layout.ts";
import type { BoxModel } from "../../physics/model.ts";
import { projectorsOnGrid, seedOnGrid } from "../../physics/seed.ts";
import { byHelicity, type Content } from "../../physics/state.ts";
import type { Frame } from "../../physics/terms/turning-frame.ts";
import type { BoxEvolution, StepSummary } from "../march.ts";
import { angleStencil } from "../operator.ts";
import type { AngularSurvival } from "../solution.ts";
import { RayKernel } from "./kernel.ts";
import * as at from "./layout.ts";
import { lanesOf, pairBytes, pairsOf, type RayGrid } from "./plan.ts";
import { addMoments, momentsOf, type RayCounts, type Rays, raysOf, survivalOf } from "./rays.ts";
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

/**
 * The fast path, for populations that all turn alike: one flavour vector for every cell and angle, stepped by the kernel
 * with the Cash-Karp pair.
 */
export class MultiAngleEvolution implements BoxEvolution {
  readonly order = cashKarp.order;
  readonly team: Team;
  readonly directions: Rays;
  readonly summary: StepSummary;
  private readonly kernel: RayKernel;
  private readonly rings: number;
  private readonly pairBytes: number;
  private readonly lanes: number;
  /** What each helicity has on each angle, in all its groups. */
  private readonly helicities: Content[];
  /** The traces of E, F and P at the start, for each population. */
  private readonly traces: number[][];
  private readonly observed: BoxMoments;

  constructor(
    model: BoxModel,
    given: AngleGrid,
    private readonly tolerance: number,
  ) {
    const directions = raysOf(model, given);
    const { across, sphere } = directions;
    const grid = { ...given, rays: directions.v.length, single: given.single && Boolean(across) };
    const [{ cells, single }, lanes, pairs] = [grid, lanesOf(grid), pairsOf(grid)];
    const name = `${grid.flavours === 3 ? "three" : "two"}-flavours${single ? "-single" : across ? "-sphere" : ""}`;
    const kernel = new RayKernel(name, model, grid, stageWeights(cashKarp, single));
    const { plan } = kernel;
    this.kernel = kernel;
    this.team = kernel.team;
    this.summary = kernel.summary;
    this.directions = directions;
    this.rings = grid.angles;
    this.pairBytes = pairBytes(grid);
    this.lanes = lanes;
    this.helicities = byHelicity(model, directions.content);
    if (grid.frame) kernel.write(at.FRAME, 8, [grid.frame.omegaPerCm, grid.frame.kPerCm]);

    // Lanes that are left over have no weight and a zero vector, which stays zero.
    const operators = plan.stencils + at.STAGES * pairs * at.STENCIL_BYTES;
    const entryBytes = across ? at.SPHERE_ANGLE_BYTES : at.AXIS_ANGLE_BYTES;
    for (const [j, v] of directions.v.entries()) {
      const g = directions.leptonPerCm[j];
      const others = across?.map((part) => part[j]) ?? [];
      const content = this.helicities.map(({ z }) => z[j]);
      const entry = [v, g, -g * v, ...content, ...others, ...others.map((part) => -g * part)];
      kernel.write(plan.angleTable + at.placeOfAngle(j, entryBytes, lanes), 16, entry);
      const stencil = angleStencil(model.problem.box.length_cm / cells, v);
      kernel.write(operators + at.placeOfAngle(j, at.STENCIL_BYTES, lanes), 16, stencil);
    }
    for (const [p, { z }] of directions.content.entries())
      kernel.write(plan.content + 16 * pairs * p, 16 / lanes, z);
    const seeds =
      grid.flavours === 3
        ? projectorsOnGrid(model.problem, cells)
        : seedOnGrid(model.problem, cells).map(({ x, y, z }) => [x, y, z]);
    for (const [cell, parts] of seeds.entries()) this.fillCell(cell, parts);
    this.observed = {
      ...kernel.observed,
      ...(sphere && {
        tensors: tensorsOf(directions.v.length, sphere, kernel.layout, (cell, part, population, out) => {
          if (!population) this.readPart(cell, part, out);
        }),
        meanFluxes: () => meanFluxesOf(sphere, byHelicity(model, sphere.content), this.polarisations()),
      }),
    };
    this.traces = momentsOf(
      directions,
      directions.content.map(({ trace }) => trace),
    );
    addMoments(this.observed, "trace", this.traces);
  }

  get state(): Float64Array {
    return this.kernel.state;
  }

  private get stateNumbers(): Float64Array | Float32Array {
    const { numbers, stateAt } = this.kernel;
    return numbers.subarray(stateAt / numbers.BYTES_PER_ELEMENT);
  }

  private get hasThreeFlavours(): boolean {
    return this.pairBytes === at.MATRIX_BYTES;
  }

  /** Where an angle's first number is in the state. The others follow, as far apart as there are lanes. */
  indexOf(cell: number, angle: number): number {
    const { rowBytes, numbers } = this.kernel;
    return (cell * rowBytes + at.placeOfAngle(angle, this.pairBytes, this.lanes)) / numbers.BYTES_PER_ELEMENT;
  }

  private fillCell(cell: number, parts: number[]): void {
    const { kernel } = this;
    for (let j = 0; j < this.directions.v.length; j++)
      kernel.write(kernel.stateAt + kernel.numbers.BYTES_PER_ELEMENT * this.indexOf(cell, j), 16, parts);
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

  attempt(_: number, stepCm: number): number {
    return this.kernel.step(stepCm) / this.tolerance;
  }

  accept(): void {
    this.kernel.accept();
  }

  /** Three flavours give the moments of their e and mu block. */
  moments(): BoxMoments {
    this.kernel.run(at.OBSERVE, this.kernel.layout.cells);
    if (this.hasThreeFlavours) addMoments(this.observed, "trace", this.traces);
    return this.observed;
  }

  /** The box's mean of 2 P - 1 on each angle, where P is the chance that flavour e is still e. */
  private polarisations(): Float64Array {
    const [{ stateNumbers: state, lanes }, { cells }] = [this, this.kernel.layout];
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
    const [{ helicities }, meanZ] = [this, this.polarisations()];
    const now = helicities.map(({ trace, z }) => ({ trace, z: z.map((own, j) => own * meanZ[j]) }));
    return survivalOf(this.directions, this.rings, helicities, now, meanZ);
  }
}
