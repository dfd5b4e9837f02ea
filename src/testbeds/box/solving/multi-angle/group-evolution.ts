import { sixStageImex } from "../../../../numerics/six-stage-imex.ts";
import type { Team } from "../../../../numerics/thread-team.ts";
import { type Matrix, PARTS } from "../../../../physics/flavour.ts";
import { type BoxMoments, cellLengthCm } from "../../physics/layout.ts";
import { sharesOf } from "../../physics/lepton-number.ts";
import { inMatterFrame } from "../../physics/matter-frame.ts";
import type { BoxModel } from "../../physics/model.ts";
import { seedOnGrid } from "../../physics/seed.ts";
import { byHelicity, type Content } from "../../physics/state.ts";
import { dampingOf } from "../../physics/terms/absorption.ts";
import { type BoxEvolution, faintestTilt, type StepSummary } from "../march.ts";
import { angleStencil } from "../operator.ts";
import type { AngularSurvival } from "../solution.ts";
import { type GroupStart, groupStartOf } from "./group-start.ts";
import { RayKernel } from "./kernel.ts";
import * as at from "./layout.ts";
import type { RayGrid } from "./plan.ts";
import { addMoments, momentsOf, type RayCounts, type Rays, raysOf, survivalOf } from "./rays.ts";
import { stageWeights } from "./stage-weights.ts";
import { tensorsOf } from "./tensors.ts";

/** A ray's tilt is taken against at least this share of what it would hold if its population were isotropic. */
const FAINT = 1e-3;

const sumOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value);

/** A flavour matrix for every cell, population and direction, with collisions stepped implicitly. */
export class GroupEvolution implements BoxEvolution {
  readonly order = sixStageImex.order;
  readonly team: Team;
  readonly directions: Rays;
  readonly summary: StepSummary = { tilt: 0, z: [0, 0] };
  private readonly kernel: RayKernel;
  private readonly held: GroupStart;
  private readonly observed: BoxMoments;
  /** E, F and P at rest, and each helicity's z. */
  private readonly atRest: { trace: number[][]; z: number[][]; helicities: number[] };
  private readonly faintestTilt: number;

  constructor(
    private readonly model: BoxModel,
    private readonly grid: RayCounts & Pick<RayGrid, "cells" | "threads">,
    private readonly tolerance: number,
  ) {
    const [{ cells, threads }, directions] = [grid, raysOf(model, grid)];
    const [{ sphere, across }, rays] = [directions, directions.v.length];
    const shape = { cells, threads, rays, groups: model.populations.length / 2 };
    const kernel = new RayKernel(
      across ? "groups-sphere" : "groups",
      model,
      shape,
      stageWeights(sixStageImex),
    );
    this.kernel = kernel;
    this.team = kernel.team;
    this.directions = directions;
    this.held = groupStartOf(model, directions);
    this.faintestTilt = faintestTilt(model);
    this.writeRays();
    this.writeGroups();
    this.writeStart();
    const { rest } = this.held;
    const [trace, z] = (["trace", "z"] as const).map((part) =>
      momentsOf(
        directions,
        rest.map((own) => own[part]),
      ),
    );
    this.atRest = { trace, z, helicities: byHelicity(model, rest).map((own) => sumOf(own.z)) };
    this.observed = { ...kernel.observed, ...(sphere && { tensors: this.tensorsOn(sphere) }) };
  }

  private writeRays(): void {
    const [{ kernel, model }, { v, across }, { weights, rest }] = [this, this.directions, this.held];
    const [cellCm, table] = [cellLengthCm(model.problem.box, this.grid.cells), kernel.plan.angleTable];
    for (const [j, along] of v.entries()) {
      const others = across?.map((part) => part[j]) ?? [0, 0];
      kernel.write(table + j * at.RAY_BYTES, 8, [
        along,
        ...others,
        weights[j],
        ...angleStencil(cellCm, along),
      ]);
    }
    kernel.write(table + v.length * at.RAY_BYTES + at.RAY_WEIGHT, 8, [1]);
    const lepton = sharesOf(model, rest);
    const fluxes = [v, ...(across ?? [])].map((part) => -sumOf(lepton.map((g, j) => g * part[j])));
    kernel.write(at.FIELD_AT_REST, 8, [sumOf(lepton), ...fluxes]);
  }

  private writeGroups(): void {
    const [{ kernel }, { weights, start, rest }] = [this, this.held];
    const sizes = start.map(({ trace }, p) =>
      trace.map((own, j) => Math.max(own, rest[p].trace[j], FAINT * weights[j])),
    );
    // The ray that is richest in one flavour turns an off-diagonal into a tilt.
    const polarisation =
      Math.max(
        ...start.map(({ z }, p) =>
          z.reduce((most, own, j) => Math.max(most, Math.abs(own) / sizes[p][j]), 0),
        ),
      ) || 1;
    for (const [p, own] of inMatterFrame(this.model).populations.entries()) {
      const { absorptionPerCm: kappa, vacuumPerCm: vacuum } = own;
      const group =
        kernel.plan.content + (p >> 1) * (at.GROUP_BYTES + weights.length * at.REST_BYTES) + 8 * (p % 2);
      const rates = [dampingOf(own), kappa.electron, kappa.heavy, own.scatteringPerCm];
      kernel.write(group, 16, [
        ...rates,
        vacuum.x,
        vacuum.z + own.matterPerCm,
        own.potentialPerCm,
        own.share,
      ]);
      kernel.write(group + at.GROUP_BYTES, at.REST_BYTES, rest[p].z);
      kernel.write(
        group + at.GROUP_BYTES + at.REST_SCALE,
        at.REST_BYTES,
        sizes[p].map((size) => 1 / (size * polarisation)),
      );
    }
  }

  private writeStart(): void {
    const [{ state, grid }, { start, rest, tilts }] = [this, this.held];
    for (const [cell, seed] of seedOnGrid(this.model.problem, grid.cells).entries())
      for (const [p, { trace, z }] of start.entries())
        for (let j = 0; j < z.length; j++) {
          const i = this.indexOf(cell, p, j);
          const [number, lepton] = [trace[j] - rest[p].trace[j], z[j] * seed.z - rest[p].z[j]];
          state[i] = z[j] * seed.x + tilts[p][j].x;
          state[i + 2] = z[j] * seed.y + tilts[p][j].y;
          state[i + 4] = (number + lepton) / 2;
          state[i + 6] = (number - lepton) / 2;
        }
    this.kernel.run(at.SUM, grid.cells);
  }

  /** The directions that share a ray hold the same. */
  private tensorsOn(sphere: NonNullable<Rays["sphere"]>): BoxMoments["tensors"] {
    const { weights } = this.held;
    const z = Float64Array.from(sphere.directions, ({ weight }, d) => weight / weights[sphere.rayOf[d]]);
    const content = sphere.content.map(() => ({ trace: z.map(() => 0), z }));
    return tensorsOf(weights.length, { ...sphere, content }, this.kernel.layout, (cell, part, p, out) =>
      this.readPart(cell, p, PARTS[part], out),
    );
  }

  get state(): Float64Array {
    return this.kernel.state;
  }

  /** Where a ray's x is in the state. Its y, ee and xx follow, two numbers apart. */
  private indexOf(cell: number, population: number, ray: number): number {
    const { groupBytes, rowBytes } = this.kernel;
    return ((population >> 1) * groupBytes + cell * rowBytes + ray * at.ENTRY_BYTES) / 8 + (population % 2);
  }

  /** Writes one part of a population's matrix on each ray of a cell. */
  readPart(cell: number, population: number, part: keyof Matrix, out: Float64Array): void {
    const [{ numbers, stateAt }, rest] = [this.kernel, this.held.rest[population]];
    for (
      let j = 0, i = stateAt / 8 + this.indexOf(cell, population, 0);
      j < out.length;
      j++, i += at.ENTRY_BYTES / 8
    ) {
      if (part === "x" || part === "y") out[j] = numbers[part === "x" ? i : i + 2];
      else out[j] = rest[part][j] + numbers[i + 4] + (part === "z" ? -numbers[i + 6] : numbers[i + 6]);
    }
  }

  attempt(_: number, stepCm: number): number {
    const error = this.kernel.step(stepCm, this.faintestTilt);
    const [{ tilt, z }, [nu, nubar]] = [this.kernel.summary, this.atRest.helicities];
    this.summary.tilt = tilt;
    this.summary.z = [z[0] + nu, z[1] + nubar];
    return error / this.tolerance;
  }

  accept(): void {
    this.kernel.accept();
  }

  moments(): BoxMoments {
    this.kernel.run(at.OBSERVE, this.grid.cells);
    for (const part of ["trace", "z"] as const) addMoments(this.observed, part, this.atRest[part]);
    return this.observed;
  }

  survival(): AngularSurvival {
    const [{ model, directions }, { cells, angles }] = [this, this.grid];
    const values = directions.v.map(() => 0);
    const meanOf = (p: number, part: keyof Content): Float64Array => {
      const mean = values.map(() => 0);
      for (let cell = 0; cell < cells; cell++) {
        this.readPart(cell, p, part, values);
        for (let j = 0; j < mean.length; j++) mean[j] += values[j] / cells;
      }
      return mean;
    };
    const now = model.populations.map((_, p) => ({ trace: meanOf(p, "trace"), z: meanOf(p, "z") }));
    return survivalOf(directions, angles, byHelicity(model, this.held.start), byHelicity(model, now));
  }
}
