import type { Equations, VectorStepper } from "./explicit-stepper.ts";
import { type AdditiveTableau, stageFractions } from "./tableau.ts";
import type { Workspace } from "./workspace.ts";

/** Equations whose slope has a stiff part that can be solved for. */
export interface StiffEquations extends Equations {
  /** Replaces y by the Y that solves Y = y + weight stiff(r, Y), and writes stiff(r, Y). */
  solveStiff(position: number, weight: number, state: Float64Array, stiff: Float64Array): void;
}

/** An additive Runge-Kutta method: implicit in the stiff part, explicit in the rest. */
export class ImexStepper implements VectorStepper {
  readonly order: number;
  state: Float64Array;
  private next: Float64Array;
  private previous: Float64Array;
  private previousSlope: Float64Array;
  private endSlope: Float64Array;
  private readonly stage: Float64Array;
  /** Each stage's whole slope, then its stiff part. */
  private readonly slopes: Float64Array[];
  private readonly rows: number[][];
  private readonly finish: number[];
  private readonly error: number[];
  private readonly fractions: number[];
  private hasEndSlope = false;
  private position = 0;
  private step = 0;
  private previousStep = 0;

  constructor(
    private readonly tableau: AdditiveTableau,
    private readonly equations: StiffEquations,
    private readonly space: Workspace,
  ) {
    this.order = tableau.order;
    this.fractions = stageFractions(tableau);
    // a (whole - stiff) + implicit stiff = a whole + (implicit - a) stiff.
    this.rows = tableau.a.map((row, i) => row.flatMap((a, j) => [a, tableau.implicit[i][j] - a]));
    this.finish = tableau.b.flatMap((b) => [b, 0]);
    this.error = tableau.error.flatMap((e) => [e, 0]);
    this.state = space.create();
    this.next = space.create();
    this.previous = space.create();
    this.previousSlope = space.create();
    this.endSlope = space.create();
    this.stage = space.create();
    this.slopes = this.finish.map(() => space.create());
  }

  restart(): void {
    this.previousStep = 0;
  }

  attempt(r: number, h: number): number {
    const { equations, space, slopes, state, stage } = this;
    for (let i = 0; i < this.rows.length; i++) {
      const radius = r + this.fractions[i] * h;
      space.combine(stage, state, h, this.rows[i], slopes);
      equations.solveStiff(radius, h * this.tableau.implicit[i][i], stage, slopes[2 * i + 1]);
      equations.slope(radius, stage, slopes[2 * i]);
    }
    space.combine(this.next, state, h, this.finish, slopes);
    space.combine(stage, space.zero, h, this.error, slopes);
    this.hasEndSlope = false;
    this.position = r;
    this.step = h;
    return equations.errorRatio(stage, state, this.next);
  }

  /** Hermite: quintic through this step and the one before, or cubic where there is none of like size. */
  interpolate(fraction: number): Float64Array {
    const h = this.step;
    if (!this.hasEndSlope) this.equations.slope(this.position + h, this.next, this.endSlope);
    this.hasEndSlope = true;
    const points = this.previousStep > h / 10 ? [0, 1, -this.previousStep / h] : [0, 1];
    const weights = points.flatMap((point) => {
      const others = points.filter((other) => other !== point);
      const square = others.reduce(
        (product, other) => product * ((fraction - other) / (point - other)) ** 2,
        1,
      );
      const lean = others.reduce((sum, other) => sum + 2 / (point - other), 0);
      return [square * (1 - lean * (fraction - point)), square * (fraction - point) * h];
    });
    const vectors = [this.state, this.slopes[0], this.next, this.endSlope, this.previous, this.previousSlope];
    this.space.combine(this.stage, this.space.zero, 1, weights, vectors);
    return this.stage;
  }

  accept(): void {
    [this.previous, this.state, this.next] = [this.state, this.next, this.previous];
    [this.previousSlope, this.slopes[0]] = [this.slopes[0], this.previousSlope];
    this.previousStep = this.step;
  }
}
