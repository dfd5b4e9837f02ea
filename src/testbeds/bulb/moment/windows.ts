import { chebyshevNodes, interpolationReach, lagrangeWeights } from "../../../numerics/chebyshev.ts";
import type { VectorStepper } from "../../../numerics/explicit-stepper.ts";
import { fixedMemory, instantiate } from "../../../numerics/wasm.ts";
import { fastestOmega, type Model } from "../physics/model.ts";
import type { MomentEquations } from "./equations.ts";

// Given the mean field, a scalar closure's equations are linear in a mode's 3 or 6 components, and modes
// with one chi differ only in omega. Write each mode as y_m = sum_k c_km v_k, in a few columns v_k. Then
//
//     y_m(r) = sum_k c_km sum_j l_j(omega_m) v_kj(r)
//
// over a short window, where v_kj starts as v_k and has the omega of Chebyshev node j. Each v_kj is stepped
// like a mode, with the strength sum_m strength_m c_km l_j(omega_m). The columns come from elimination with
// complete pivoting, and each is stepped at the largest size it has in any mode. They are then as small as
// the seeds and the inward beam that they carry, and the modes' own error control serves for them.

interface WindowKernel {
  eliminate(column: number, shares: number, modes: number, n: number, rows: number): void;
  gather(out: number, weights: number, shares: number, strength: number, n: number, nodes: number): void;
  spread(...args: number[]): void;
}

const NODE_COUNTS = [6, 8, 10, 12, 14, 16, 20];
/** The interpolation error allowed in a window, over the tolerance of a step. */
const INTERPOLATION_SHARE = 0.01;
/** Measured costs in ns of one entry of a mode, for each node: to interpolate it, and in all for a window. */
const SPREAD_COST = 0.2;
const WINDOW_COST = 0.45;
/** Columns precess even where the modes that they add up to are at rest, so they take more steps. */
const EXTRA_STEPS = 1.3;

/** The phase of the fastest omega that a window may span. */
function reachRad(nodes: number, tolerance: number): number {
  return interpolationReach(nodes, INTERPOLATION_SHARE * tolerance);
}

/** What a solve is expected to take without windows. */
export interface DirectWork {
  /** What the fastest omega turns through. */
  phaseRad: number;
  steps: number;
  /** Of one mode in one step. */
  stepNs: number;
  observations: number;
}

/** The count of nodes that is cheapest, or 0 for no windows, and its time in ns. */
export function cheapestWindows(
  model: Model,
  moments: 1 | 2,
  tolerance: number,
  { phaseRad, steps, stepNs, observations }: DirectWork,
): { nodes: number; ns: number } {
  const rank = 3 * moments;
  const columnSteps = EXTRA_STEPS * steps;
  const choices = NODE_COUNTS.filter((nodes) => phaseRad > 0 && rank * nodes < model.modes).map((nodes) => {
    // A window ends with the last whole step that fits.
    const stepsEach = Math.floor((columnSteps * reachRad(nodes, tolerance)) / phaseRad);
    const spreading = SPREAD_COST * observations + (WINDOW_COST * columnSteps) / stepsEach;
    return { nodes, ns: rank * nodes * (columnSteps * stepNs + rank * model.modes * spreading) };
  });
  const direct = { nodes: 0, ns: model.modes * steps * stepNs };
  return choices.reduce((best, choice) => (choice.ns < best.ns ? choice : best), direct);
}

/** Steps a window's columns, and shows them as the state of all modes. */
export class WindowedStepper implements VectorStepper {
  readonly order: number;
  private readonly kernel: WindowKernel;
  private readonly modes: Float64Array;
  private readonly shares: Float64Array;
  private readonly gatherWeights: Float64Array;
  private readonly spreadWeights: Float64Array;
  /** The columns, where the kernel can read them. */
  private readonly columns: Float64Array;
  /** One over the size at which each column is stepped. */
  private readonly scales: Float64Array;
  private readonly strength: Float64Array;
  private readonly scratch: Float64Array;
  private readonly nodes: number;
  private readonly reachKm: number;
  /** The window's length so far, weighted by the slowness. Undefined before the first window. */
  private pathKm?: number;
  private stepKm = 0;

  /** `equations` carries `rank` columns for each node. */
  constructor(
    private readonly model: Model,
    private readonly equations: MomentEquations,
    private readonly inner: VectorStepper,
    private readonly rank: number,
    tolerance: number,
  ) {
    const { modes, energies } = model;
    const count = equations.omega.length / rank;
    const length = inner.state.length;
    const rows = length / (rank * count);
    const memory = fixedMemory(8 * ((rows + rank + 2 * count + 1) * modes + 3 * length), false);
    let used = 0;
    const take = (size: number): Float64Array => {
      used += size;
      return new Float64Array(memory.buffer, 8 * (used - size), size);
    };
    this.modes = take(rows * modes);
    this.shares = take(rank * modes);
    this.strength = take(modes);
    this.gatherWeights = take(count * modes);
    this.spreadWeights = take(count * energies);
    this.scales = take(rank * count);
    this.columns = take(length);
    this.scratch = take(length);
    this.strength.set(model.strength);
    this.kernel = instantiate("moments", memory);
    this.order = inner.order;
    this.nodes = count;
    this.reachKm = reachRad(count, tolerance) / fastestOmega(model);

    const nodes = chebyshevNodes(count);
    equations.omega.set(equations.omega.map((_, i) => nodes[i % count] * fastestOmega(model)));
    for (let m = 0; m < modes; m++) {
      const weights = lagrangeWeights(nodes, model.omega[m] / fastestOmega(model));
      for (let j = 0; j < count; j++) this.gatherWeights[j * modes + m] = weights[j];
      for (let j = 0; m < energies && 2 * j < count; j++) {
        this.spreadWeights[m * count + 2 * j] = (weights[j] + weights[count - 1 - j]) / 2;
        this.spreadWeights[m * count + 2 * j + 1] = (weights[j] - weights[count - 1 - j]) / 2;
      }
    }
  }

  /** It may be written until the first step. */
  get state(): Float64Array {
    return this.pathKm === undefined ? this.modes : this.spread(this.inner.state);
  }

  restart(): void {
    this.inner.restart();
  }

  maxStep(): number {
    return this.reachKm / this.equations.outwardSlowness;
  }

  attempt(r: number, h: number): number {
    if (this.pathKm === undefined || this.pathKm + h * this.equations.outwardSlowness > this.reachKm)
      this.open();
    this.stepKm = h;
    return this.inner.attempt(r, h);
  }

  interpolate(fraction: number): Float64Array {
    return this.spread(this.inner.interpolate(fraction));
  }

  accept(): void {
    this.inner.accept();
    this.pathKm = (this.pathKm ?? 0) + this.stepKm * this.equations.outwardSlowness;
  }

  private open(): void {
    const { kernel, rank, nodes, scratch, columns: pivot, state: modes } = this;
    const { state } = this.inner;
    const n = 8 * this.model.modes;
    for (let k = 0; k < rank; k++) {
      const shares = this.shares.byteOffset + k * n;
      kernel.eliminate(pivot.byteOffset, shares, modes.byteOffset, n, rank);
      kernel.gather(
        scratch.byteOffset,
        this.gatherWeights.byteOffset,
        shares,
        this.strength.byteOffset,
        n,
        nodes,
      );
      for (let j = 0, column = k * nodes; j < nodes; j++, column++) {
        const size = scratch[2 * j + 1] || 1;
        this.scales[column] = 1 / size;
        this.equations.strength[column] = scratch[2 * j] / size;
        for (let row = 0; row < rank; row++) state[row * rank * nodes + column] = size * pivot[row];
      }
    }
    // The trace of P, where there is one, is the same in every mode.
    state.fill(modes[modes.length - 1], rank * rank * nodes);
    this.pathKm = 0;
    this.inner.restart();
  }

  private spread(stepped: Float64Array): Float64Array {
    const { rank, nodes, modes, columns } = this;
    const n = 8 * this.model.modes;
    columns.set(stepped);
    for (let row = 0; row < rank; row += 3) {
      this.kernel.spread(
        modes.byteOffset + row * n,
        n,
        columns.byteOffset + 8 * row * rank * nodes,
        rank,
        nodes,
        this.shares.byteOffset,
        this.spreadWeights.byteOffset,
        this.scales.byteOffset,
        this.scratch.byteOffset,
      );
    }
    return modes.fill(stepped[stepped.length - 1], rank * this.model.modes);
  }
}
