// An exponential Runge-Kutta method, for dy/dr = -L (y - rest) + N(r, y) with a constant L that is easily diagonalised.
// It takes the damping exactly, and keeps its order however strong that is. An additive pair does not: where one part
// is damped at once and drives another that is free, it needs some twenty times the steps.

import type { Equations } from "./explicit-stepper.ts";
import type { Stepper } from "./step-control.ts";
import type { Workspace } from "./workspace.ts";

export interface DampedEquations extends Equations {
  /** The eigenvalues of L. */
  readonly rates: Float64Array;
  /** Writes N. */
  undampedSlope(position: number, state: Float64Array, out: Float64Array): void;
  /** Adds -L (y - rest). */
  addDamping(state: Float64Array, out: Float64Array): void;
  /** Adds f(L) v, given f of each of the rates. */
  addFunction(values: Float64Array, v: Float64Array, out: Float64Array): void;
}

/** Below this |z| the recurrence upwards loses digits, and this many terms of the series are exact. */
const [SMALL, TERMS] = [1, 16];

/** phi_1 to phi_4 of z, where phi_0 = exp z and phi_(k + 1) = (phi_k - 1/k!) / z. */
function phisOf(z: number): number[] {
  if (Math.abs(z) >= SMALL) {
    const first = Math.expm1(z) / z;
    const second = (first - 1) / z;
    const third = (second - 1 / 2) / z;
    return [first, second, third, (third - 1 / 6) / z];
  }
  let series = 1;
  for (let k = TERMS; k > 0; k--) series = 1 + (z * series) / (4 + k);
  const third = 1 / 6 + (z * series) / 24;
  const second = 1 / 2 + z * third;
  return [1 + z * second, second, third, series / 24];
}

/** Where in the step each stage lies, after the first. */
const FRACTIONS = [1 / 2, 1 / 2, 1 / 4, 1 / 2, 1 / 5, 2 / 3, 1];
/** The slopes from which each of those stages is built, then the result, and then its error. */
const USES = [[0], [0, 1], [0, 2], [0, 2, 3], [0, 3, 4], [0, 3, 4, 5], [0, 4, 5, 6], [0, 5, 6, 7], [8]];

/** Their weights in that order, for z = -h L: expRK5s8 of Luan and Ostermann (2014). */
function weightsAt(z: number): number[] {
  const [[q1, q2], [h1, h2, h3], [f1, f2, f3, f4]] = [phisOf(z / 4), phisOf(z / 2), phisOf(z / 5)];
  const [[t1, t2, t3, t4], [p1, p2, p3, p4]] = [phisOf((2 * z) / 3), phisOf(z)];
  const a = (8 / 25) * f2 - (32 / 125) * f3;
  const b =
    (5 / 32) * a - f2 / 28 + (36 / 175) * t2 - (48 / 25) * t3 + (6 / 175) * f4 + (192 / 35) * t4 + 6 * p4;
  // biome-ignore format: a line for each stage.
  return [
    h1 / 2,
    h1 / 2, h2 / 2,
    q1 / 4, q2 / 8,
    h1 / 2, 2 * h3 - h2 / 2, 2 * h2 - 4 * h3,
    f1 / 5, a, (2 / 25) * f2 - a / 2,
    (2 / 3) * t1, (-125 / 162) * a, (125 / 1944) * a - (16 / 27) * t2 + (320 / 81) * t3,
      (3125 / 3888) * a + (100 / 27) * t2 - (800 / 81) * t3,
    p1, (208 / 3) * p3 - (16 / 3) * p2 - 40 * b, (250 / 21) * p2 - (250 / 3) * p3 + (250 / 7) * b,
      (27 / 14) * p2 - 27 * p3 + (135 / 7) * b,
    p1, (125 / 14) * (p2 - 5 * p3 + 9 * p4), (27 / 14) * (12 * p3 - p2 - 30 * p4), (p2 - 13 * p3 + 45 * p4) / 2,
    p1,
  ];
}

/**
 * The result integrates a cubic through four of the slopes. That at the middle of the step is as good to fourth order,
 * and a rule that used it would give it a weight of 2/3. So this much of its distance from the cubic is the error.
 */
const MISFIT = [0, 0, 0, 0, 1, -125 / 224, -81 / 112, 3 / 32].map((weight) => (2 / 3) * weight);

export class ExponentialStepper implements Stepper {
  readonly order = 5;
  state: Float64Array;
  /** The state at the end of the step last attempted. */
  next: Float64Array;
  private readonly stage: Float64Array;
  /** The whole slope at the start, each later stage's N less the first's, and the misfit. That first N lies there till then. */
  private readonly slopes: Float64Array[];
  /** For each of the weights, its value at each rate. */
  private readonly weights: Float64Array[];

  constructor(
    private readonly equations: DampedEquations,
    private readonly space: Workspace,
  ) {
    [this.state, this.next, this.stage] = [space.create(), space.create(), space.create()];
    this.slopes = USES.map(() => space.create());
    this.weights = USES.flat().map(() => new Float64Array(equations.rates.length));
  }

  attempt(r: number, h: number): number {
    const { equations, space, slopes, state, stage, next, weights } = this;
    for (const [i, rate] of equations.rates.entries()) {
      const own = weightsAt(-h * rate);
      for (let w = 0; w < own.length; w++) weights[w][i] = h * own[w];
    }
    let used = 0;
    const build = (out: Float64Array, base: Float64Array, row: number): void => {
      out.set(base);
      for (const j of USES[row]) equations.addFunction(weights[used++], slopes[j], out);
    };
    const spare = slopes[slopes.length - 1];
    equations.undampedSlope(r, state, spare);
    slopes[0].set(spare);
    equations.addDamping(state, slopes[0]);
    for (const [i, fraction] of FRACTIONS.entries()) {
      build(stage, state, i);
      equations.undampedSlope(r + fraction * h, stage, slopes[i + 1]);
      space.combine(slopes[i + 1], slopes[i + 1], -1, [1], [spare]);
    }
    build(next, state, FRACTIONS.length);
    space.combine(spare, space.zero, 1, MISFIT, slopes);
    build(stage, space.zero, FRACTIONS.length + 1);
    return equations.errorRatio(stage, state, next);
  }

  accept(): void {
    [this.state, this.next] = [this.next, this.state];
  }
}
