import type { Stepper } from "./step-control.ts";
import { type ContinuousTableau, stageFractions } from "./tableau.ts";
import type { Workspace } from "./workspace.ts";

/** dy/dr = slope(r, y). */
export interface Equations {
  slope(position: number, state: Float64Array, out: Float64Array): void;
  /** A step's error estimate over the tolerance. */
  errorRatio(error: Float64Array, before: Float64Array, after: Float64Array): number;
}

/** A stepper that keeps its state in a workspace. */
export interface VectorStepper extends Stepper {
  state: Float64Array;
  /** Call after changing the state or the equations from outside. */
  restart(): void;
  /** The state at a fraction of the step last attempted. Valid until the next call. */
  interpolate(fraction: number): Float64Array;
}

/** Any explicit Runge-Kutta method, on any equations. */
export class ExplicitStepper implements VectorStepper {
  readonly order: number;
  state: Float64Array;
  /** The state at the end of the step last attempted. */
  next: Float64Array;
  private readonly stage: Float64Array;
  /** One for each stage, then the slope at the end of the step. */
  private readonly slopes: Float64Array[];
  private readonly fractions: number[];
  private hasFirstSlope = false;
  private hasEndSlope = false;
  private position = 0;
  private step = 0;

  constructor(
    private readonly tableau: ContinuousTableau,
    private readonly equations: Equations,
    private readonly space: Workspace,
  ) {
    this.order = tableau.order;
    this.fractions = stageFractions(tableau);
    this.state = space.create();
    this.next = space.create();
    this.stage = space.create();
    this.slopes = Array.from({ length: tableau.b.length + 1 }, () => space.create());
  }

  restart(): void {
    this.hasFirstSlope = false;
  }

  attempt(r: number, h: number): number {
    const { tableau, equations, space, slopes, state, stage } = this;
    if (!this.hasFirstSlope) equations.slope(r, state, slopes[0]);
    for (let i = 1; i < tableau.a.length; i++) {
      space.combine(stage, state, h, tableau.a[i], slopes);
      equations.slope(r + this.fractions[i] * h, stage, slopes[i]);
    }
    space.combine(this.next, state, h, tableau.b, slopes);
    space.combine(stage, space.zero, h, tableau.error, slopes);
    this.hasFirstSlope = true;
    this.hasEndSlope = false;
    this.position = r;
    this.step = h;
    return equations.errorRatio(stage, state, this.next);
  }

  interpolate(fraction: number): Float64Array {
    const { slopes } = this;
    if (!this.hasEndSlope)
      this.equations.slope(this.position + this.step, this.next, slopes[slopes.length - 1]);
    this.hasEndSlope = true;
    this.space.combine(this.stage, this.state, this.step, this.tableau.weightsAt(fraction), slopes);
    return this.stage;
  }

  accept(): void {
    const { slopes } = this;
    const last = slopes.length - 1;
    [this.state, this.next] = [this.next, this.state];
    [slopes[0], slopes[last]] = [slopes[last], slopes[0]];
    this.hasFirstSlope = this.hasEndSlope;
  }
}
