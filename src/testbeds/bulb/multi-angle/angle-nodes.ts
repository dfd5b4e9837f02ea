import { chebyshevNodes, lagrangeWeights } from "../../../numerics/chebyshev.ts";
import { fastestOmega, type Model } from "../physics/model.ts";
import { type AngleWindow, FEWEST_STEPS, spanOf } from "./angle-windows.ts";
import type { KernelMemory } from "./kernel-memory.ts";
import * as at from "./layout.ts";
import type { Rays } from "./rays.ts";

/** The entries of the ledger, which lies in the kernel's memory so that a checkpoint holds it. */
const [NODES, ROOM, FULL_ROOM, SPREAD, FIELD_ACROSS, FIELD_Z] = [0, 1, 2, 3, 4, 5];
/** With less of its room left than this, a window is not worth another leg. */
const LAST_SHARE = 0.1;

/** The kernel's tables for one count of nodes: see ANGLE_TABLE and BIN_WEIGHTS in layout.ts. */
interface Tables {
  angles: Float64Array;
  weights: Float64Array;
}

/** A node and its mirror image are the two lanes of a pair. */
function tablesFor(rays: Rays, count: number): Tables {
  const { middle, half } = spanOf(rays.count);
  const nodes = chebyshevNodes(count);
  const pairs = Math.ceil(rays.count / 2);
  const row = at.ANGLE_BYTES / 8;
  const angles = new Float64Array((count / 2) * row);
  const weights = new Float64Array(2 * count * Math.ceil(pairs / 2));
  const places = Array.from(nodes, (_, j) => (2 * j < count ? j * row : (count - 1 - j) * row + 1));
  for (let j = 0; j < count; j++) angles[places[j]] = middle + half * nodes[j];
  for (let a = 0; a < 2 * pairs; a++) {
    const shares = lagrangeWeights(nodes, ((a + 0.5) / rays.count - middle) / half);
    for (let k = 0; k < rays.weights.length && a < rays.count; k++) {
      for (let j = 0; j < count; j++) angles[places[j] + 2 * k + 2] += shares[j] * rays.weights[k][a];
    }
    for (let j = 0; 2 * (a >> 1) < pairs && 2 * j < count; j++) {
      const i = 2 * count * (a >> 1) + 4 * j + (a & 1);
      weights[i] = (shares[j] + shares[count - 1 - j]) / 2;
      weights[i + 2] = (shares[j] - shares[count - 1 - j]) / 2;
    }
  }
  return { angles, weights };
}

/** The open window in angle: what the kernel steps in place of the angle bins, and for how much longer it may. */
export class AngleNodes {
  private readonly ledger: Float64Array;
  private readonly tables = new Map<number, Tables>();
  private readonly omega: number;
  private loaded = 0;

  constructor(
    model: Model,
    private readonly rays: Rays,
    private readonly memory: KernelMemory,
  ) {
    this.ledger = memory.array(at.LEDGER);
    this.omega = fastestOmega(model);
  }

  /** 0 while the angle bins themselves are stepped. */
  get count(): number {
    return this.ledger[NODES];
  }

  /** Takes note of hE where the solve now is. */
  noteField(x: number, y: number, z: number): void {
    this.ledger[FIELD_ACROSS] = x * x + y * y;
    this.ledger[FIELD_Z] = z;
  }

  /** The largest |A| of any mode. */
  field(lambda: number): number {
    return this.omega + Math.sqrt(this.ledger[FIELD_ACROSS] + (this.ledger[FIELD_Z] + lambda) ** 2);
  }

  /** The growth in one km. */
  rate(radiusKm: number, lambda: number): number {
    return (this.ledger[SPREAD] * this.field(lambda)) / (radiusKm * radiusKm);
  }

  /** How much further the window would last at this rate. */
  reachKm(rate: number): number {
    return this.count ? this.ledger[ROOM] / rate : Number.POSITIVE_INFINITY;
  }

  isSpent(rate: number, stepKm: number): boolean {
    const { ledger } = this;
    return ledger[ROOM] <= Math.max(LAST_SHARE * ledger[FULL_ROOM], FEWEST_STEPS * rate * stepKm);
  }

  spend(growth: number): void {
    this.ledger[ROOM] -= growth;
  }

  begin({ nodes, room, spreadKm2 }: AngleWindow): void {
    this.ledger.set([nodes, room, room, spreadKm2]);
    this.aimKernel();
  }

  /** Points the kernel at the nodes or the angle bins, as the ledger has it. A resumed solve has a new ledger. */
  aimKernel(): void {
    const { count, memory } = this;
    const from = (nodes: number, bins: number): number => memory.ints[(count ? nodes : bins) / 4];
    memory.setInt(at.PAIRS, count / 2 || memory.pairs);
    memory.setInt(at.ANGLE_NODES, count);
    memory.setInt(at.STATE, from(at.NODE_STATE, at.BIN_STATE));
    memory.setInt(at.ANGLE_TABLE, from(at.NODE_TABLE, at.BIN_TABLE));
    if (count === 0 || count === this.loaded) return;
    const tables = this.tables.get(count) ?? tablesFor(this.rays, count);
    this.tables.set(count, tables);
    this.loaded = count;
    memory.array(at.NODE_TABLE).set(tables.angles);
    memory.array(at.BIN_WEIGHTS).set(tables.weights);
  }
}
