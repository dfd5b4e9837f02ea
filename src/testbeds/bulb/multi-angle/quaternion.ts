import { cashKarp } from "../../../numerics/cash-karp.ts";
import type { Cursor } from "../../../numerics/step-control.ts";
import { stageFractions } from "../../../numerics/tableau.ts";
import { Leader } from "../../../numerics/thread-team.ts";
import { weightedSum } from "../../../physics/flavour.ts";
import { type Evolution, equalLeg } from "../march.ts";
import type { RadialFunction } from "../physics/matter.ts";
import { initialTilts, type Model } from "../physics/model.ts";
import { CHANNELS, luminosityOffset, type Moments, momentsIn, type Observation } from "../solution.ts";
import { AngleNodes } from "./angle-nodes.ts";
import { nextAngleWindow } from "./angle-windows.ts";
import { blockCount, KernelMemory, type KernelShape } from "./kernel-memory.ts";
import * as at from "./layout.ts";
import { Rays } from "./rays.ts";
import { type NodeTables, nextWindow, nodeTables } from "./windows.ts";

/** Where each stage takes its slope, then the end of the step. */
const FRACTIONS = [...stageFractions(cashKarp), 1];
/** The weights that each stage uses to build the next state. */
const ROWS = [...cashKarp.a.slice(1), cashKarp.b];
/** Without windows, a leg is about this many steps, so that checkpoints come regularly. */
const LEG_STEPS = 200;
/** On nodes in angle, a pass over fewer quaternions than these is done before a helper is of use. The rarer passes must wake it. */
const WORTH_SHARING = { step: 1000, window: 10_000 };

/** The S matrices as unit quaternions, stepped by Cash-Karp in the SIMD kernel. */
export class QuaternionEvolution implements Evolution {
  readonly order = cashKarp.order;
  readonly memory: KernelMemory;
  evaluations = 0;
  unitarityDrift = 0;
  private readonly rays: Rays;
  private readonly leader: Leader;
  private readonly angleNodes?: AngleNodes;
  private readonly blockSums: Float64Array;
  /** The last pass's sums of strength E and strength F, its squared error, and its drift from unit norm. */
  private readonly sums = new Float64Array(8);
  /** The same sums for the accepted state. */
  private readonly stateSums = new Float64Array(8);
  private readonly tables = new Map<number, NodeTables>();
  private readonly luminosityOffsets: number[];
  private nodes = 0;
  private lambda: RadialFunction;
  private stepKm = 0;
  private endKm = 0;

  constructor(
    private readonly model: Model,
    private readonly shape: KernelShape,
    private readonly tolerance: number,
    startKm: number,
  ) {
    this.rays = new Rays(model, shape.angles);
    this.memory = new KernelMemory(model, this.rays, shape);
    this.leader = new Leader(this.memory.team);
    this.blockSums = this.memory.array(at.SUMS);
    this.lambda = model.matter.beyond(startKm);
    this.luminosityOffsets = [0, 1].map((helicity) => luminosityOffset(model, helicity));
    const state = this.memory.array(at.STATE).subarray(0, 8 * this.memory.pairs * model.modes);
    initialTilts(model, startKm).forEach((tilt, m) => {
      const [w, y] = [Math.cos(tilt / 2), Math.sin(tilt / 2)];
      for (let i = 8 * m; i < state.length; i += 8 * model.modes) {
        state[i] = state[i + 1] = w;
        state[i + 4] = state[i + 5] = y;
      }
    });
    if (!shape.angleNodes) return;
    this.angleNodes = new AngleNodes(model, this.rays, this.memory);
    const moments = momentsIn(new Float64Array(12 * model.modes), model.modes);
    this.snapshot(startKm, moments);
    const { x, y, z } = weightedSum(model.strength, moments.E, startKm ** -2);
    this.angleNodes.noteField(x, y, z);
  }

  /** Of the angles that are stepped. */
  private get blocks(): number {
    return blockCount(this.angleNodes?.count || this.shape.angles);
  }

  lastingState(): Float64Array {
    const { ints, numbers, pairs } = this.memory;
    const [from, bins] = this.angleNodes ? [at.NODE_STATE, at.BIN_STATE] : [at.STATE, at.STATE];
    return numbers.subarray(ints[from / 4] / 8, ints[bins / 4] / 8 + 8 * pairs * this.model.modes);
  }

  openLeg(cursor: Cursor, limitKm: number): number {
    const r = cursor.position;
    let endKm = equalLeg(r, limitKm, LEG_STEPS * cursor.step);
    this.lambda = this.model.matter.beyond(r);
    if (this.shape.windowed) {
      const reachKm = this.angleNodes ? this.renewAngleNodes(this.angleNodes, cursor, limitKm) : limitKm;
      const window = nextWindow(this.model, this.tolerance, cursor, reachKm);
      endKm = window.endKm;
      this.useNodes(window.nodes);
      this.run(at.OPEN);
    }
    this.setRadius(at.SUMS_X, r);
    this.pass(at.PRIME);
    this.stateSums.set(this.sums);
    return endKm;
  }

  closeLeg(): void {
    if (this.shape.windowed) this.run(at.CLOSE);
  }

  mustPause(r: number, h: number): boolean {
    const { angleNodes } = this;
    return !!angleNodes?.count && h > angleNodes.reachKm(angleNodes.rate(r, this.lambda(r)));
  }

  attempt(r: number, h: number): number {
    const { sums } = this;
    this.memory.numbers[at.HALF_STEP / 8] = h / 2;
    for (let s = 0; s < ROWS.length; s++) {
      this.setField(r + FRACTIONS[s] * h, s === 0 ? this.stateSums : sums);
      this.setRadius(at.SUMS_X, r + FRACTIONS[s + 1] * h);
      this.setWeights(ROWS[s]);
      this.pass(s);
    }
    this.evaluations += ROWS.length;
    this.stepKm = h;
    this.endKm = r + h;
    // The kernel's maximum passes over NaN, but its sums do not.
    return Number.isFinite(sums[2]) ? Math.sqrt(sums[6]) / this.tolerance : Number.NaN;
  }

  accept(): void {
    const { ints } = this.memory;
    const slot = at.SLOTS / 4;
    [ints[slot], ints[slot + 2]] = [ints[slot + 2], ints[slot]];
    if (!this.shape.windowed) this.memory.setInt(at.STATE, ints[slot]);
    this.stateSums.set(this.sums);
    this.unitarityDrift = Math.max(this.unitarityDrift, this.sums[7]);
    const { angleNodes, sums, stepKm, endKm } = this;
    if (!angleNodes) return;
    const before = angleNodes.rate(endKm - stepKm, this.lambda(endKm - stepKm));
    const dilution = 1 / (endKm * endKm);
    angleNodes.noteField(dilution * sums[0], dilution * sums[1], dilution * sums[2]);
    angleNodes.spend(stepKm * Math.max(before, angleNodes.rate(endKm, this.lambda(endKm))));
  }

  observe(fraction: number, radiusKm: number): Observation {
    this.setField(this.endKm, this.sums);
    this.setRadius(at.SUMS_X, radiusKm);
    this.setWeights(cashKarp.weightsAt(fraction));
    this.run(at.OBSERVE);
    const { blocks } = this;
    const size = at.OBSERVE_SUM_BYTES / 8;
    // Single energies are checked for excess probability in the snapshots.
    const seen = { excess: 0 } as Observation;
    for (let k = 0; k < size; k++) {
      let total = 0;
      for (let block = 0; block < blocks; block++) total += this.blockSums[block * size + k];
      const name = CHANNELS[k];
      seen[name] = name[0] === "h" ? ((name[1] === "E" ? 1 : -1) * total) / radiusKm ** 2 : total;
    }
    seen.lumNu += this.luminosityOffsets[0];
    seen.lumNubar += this.luminosityOffsets[1];
    return seen;
  }

  snapshot(radiusKm: number, out: Moments): void {
    const { modes } = this.model;
    this.angleNodes?.aimKernel();
    this.setRadius(at.SUMS_X, radiusKm);
    this.run(at.SNAPSHOT, modes);
    const lanes = this.memory.array(at.MOMENTS);
    [out.E, out.F, out.P]
      .flatMap(({ x, y, z }) => [x, y, z])
      .forEach((component, k) => {
        for (let m = 0; m < modes; m++) {
          const i = (m * at.MOMENT_BYTES) / 8 + 2 * k;
          component[m] = lanes[i] + lanes[i + 1];
        }
      });
    this.rays.fillTraces(radiusKm, out);
  }

  /** Has the team do one task. */
  protected run(task: number, units: number = this.blocks): void {
    this.memory.setInt(at.TASK, task);
    const count = this.angleNodes?.count;
    const [each, least] =
      task <= at.OBSERVE ? [this.nodes, WORTH_SHARING.step] : [this.model.modes, WORTH_SHARING.window];
    this.leader.run(units, !!count && task < at.GATHER_BINS && count * each < least);
  }

  /** Replaces the window in angle if it is spent, and returns how far the next leg may go. */
  private renewAngleNodes(angleNodes: AngleNodes, cursor: Cursor, limitKm: number): number {
    const { model, tolerance } = this;
    const { position: radiusKm, step: stepKm } = cursor;
    const lambda = this.lambda(radiusKm);
    angleNodes.aimKernel();
    if (!angleNodes.count || angleNodes.isSpent(angleNodes.rate(radiusKm, lambda), stepKm)) {
      const groups = Math.ceil(model.modes / at.GROUP_MODES);
      if (angleNodes.count) this.run(at.SPREAD_TO_BINS, groups);
      const angleCost = nextWindow(model, tolerance, cursor, limitKm).cost;
      const outlook = { radiusKm, stepKm, field: angleNodes.field(lambda), angleCost };
      angleNodes.begin(nextAngleWindow(model, this.shape.angles, tolerance, outlook));
      if (angleNodes.count) this.run(at.GATHER_BINS, groups);
    }
    // A little short of the end, so that a field that grows slowly does not cut the leg.
    return Math.min(limitKm, radiusKm + 0.97 * angleNodes.reachKm(angleNodes.rate(radiusKm, lambda)));
  }

  /** Runs a stage and adds up its blocks in order, whichever threads did them. */
  private pass(task: number): void {
    this.run(task);
    const { sums, blockSums, blocks } = this;
    let [ex, ey, ez, fx, fy, fz, error, drift] = [0, 0, 0, 0, 0, 0, 0, 0];
    for (let i = 0; i < 8 * blocks; i += 8) {
      ex += blockSums[i];
      ey += blockSums[i + 1];
      ez += blockSums[i + 2];
      fx += blockSums[i + 3];
      fy += blockSums[i + 4];
      fz += blockSums[i + 5];
      if (blockSums[i + 6] > error) error = blockSums[i + 6];
      if (blockSums[i + 7] > drift) drift = blockSums[i + 7];
    }
    sums[0] = ex;
    sums[1] = ey;
    sums[2] = ez;
    sums[3] = fx;
    sums[4] = fy;
    sums[5] = fz;
    sums[6] = error;
    sums[7] = drift;
  }

  private setWeights(weights: number[]): void {
    for (let k = 0; k < weights.length; k++) this.memory.numbers[at.SLOPE_WEIGHTS / 8 + k] = weights[k];
  }

  private setRadius(address: number, radiusKm: number): void {
    const ratio = this.model.problem.bulb_radius_km / radiusKm;
    this.memory.numbers[address / 8] = ratio * ratio;
  }

  private setField(radiusKm: number, sums: Float64Array): void {
    const { numbers } = this.memory;
    const dilution = 1 / (radiusKm * radiusKm);
    const lambda = this.lambda(radiusKm);
    this.setRadius(at.SLOPE_X, radiusKm);
    for (let k = 0; k < 3; k++) {
      numbers[at.FIELD_E / 8 + k] = dilution * sums[k] + (k === 2 ? lambda : 0);
      numbers[at.FIELD_F / 8 + k] = -dilution * sums[k + 3] - (k === 2 ? this.model.coRotation * lambda : 0);
    }
  }

  private useNodes(count: number): void {
    if (count === this.nodes) return;
    const tables = this.tables.get(count) ?? nodeTables(this.model, count);
    this.tables.set(count, tables);
    this.nodes = count;
    this.memory.setInt(at.NODES, count);
    this.memory.array(at.NODE_OMEGA).set(tables.omega);
    this.memory.array(at.GATHER).set(tables.gather);
    this.memory.array(at.SPREAD).set(tables.spread);
  }
}
