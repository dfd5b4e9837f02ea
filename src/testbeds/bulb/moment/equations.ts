import type { StiffEquations } from "../../../numerics/imex-stepper.ts";
import { instantiate } from "../../../numerics/wasm.ts";
import { Workspace } from "../../../numerics/workspace.ts";
import { type MatrixField, norm, type Vector } from "../../../physics/flavour.ts";
import type { AppliedClosure } from "../closures/applied.ts";
import type { RadialFunction } from "../physics/matter.ts";
import { initialPolarization, type Model } from "../physics/model.ts";

interface MomentKernel {
  slope(out: number, n: number, two: number, F: number, E: number, tables: number, shared: number): void;
  turnInward(stiff: number, n: number, F: number, tables: number, shared: number): void;
}

/** The slots of the numbers that all modes share, as in assembly/fields.ts. */
const SHARED = { bx: 0, bz: 1, lambda: 2, rotation: 3, overR: 4, weight: 5, outer: 6, hF: 9 };
/** Enough for an explicit and an implicit stepper together, and the tables. */
export const MOMENT_VECTORS: number = 38;
/** Off-diagonal errors are held to this many times the tolerance, relative to the largest off-diagonal. */
const SEED_SLACK = 30;

/**
 * The steady moment equations, with A = h0 + hE and E from a closure:
 *
 *     dF/dr = A x E + hF x F
 *     dP/dr = A x F + hF x P + (E - P) / r
 *
 * With E = P / chi they are two beams, F +- gP with g = 1 / sqrt(chi). The inward one is tiny but turns
 * about hF - gA, in which the two fields add where they otherwise cancel. That turn is the stiff part.
 */
export class MomentEquations implements StiffEquations {
  readonly space: Workspace;
  lambda: RadialFunction = () => 0;
  evaluations = 0;
  /** Of each mode that is stepped. A window puts those of its columns here. */
  readonly strength: Float64Array;
  readonly omega: Float64Array;
  /** A matrix closure's E, from the last slope. */
  readonly E: MatrixField;
  /** The error that the last step was allowed in an off-diagonal. */
  allowedError = 0;
  private readonly kernel: MomentKernel;
  private readonly tablesAt: number;
  private readonly two: boolean;
  /** E over the highest moment for a scalar closure, else 1. */
  private readonly ratio: Float64Array;
  private readonly ones: Float64Array;
  private readonly missing: MatrixField;
  private readonly views = new Map<Float64Array, { F: MatrixField; P: MatrixField }>();
  private readonly polarization: number;
  /** The state for which `ratio` is already known. */
  private ratioIsFor?: Float64Array;

  constructor(
    private readonly model: Model,
    private readonly applied: AppliedClosure,
    private readonly tolerance: number,
    /** How many modes are stepped, or columns in their place. */
    private readonly count: number = model.modes,
  ) {
    const n = count;
    this.two = applied.closure.moments === 2;
    this.space = new Workspace((this.two ? 7 : 3) * n, MOMENT_VECTORS);
    this.kernel = instantiate("moments", this.space.memory);
    const [tables, energy] = [this.space.create(), this.space.create()];
    const part = (vector: Float64Array, k: number): Float64Array => vector.subarray(k * n, (k + 1) * n);
    [this.strength, this.omega, this.ratio] = [0, 1, 2].map((k) => part(tables, k));
    this.space.scalars[SHARED.bx] = model.vacuumDirection.x;
    this.space.scalars[SHARED.bz] = model.vacuumDirection.z;
    this.tablesAt = tables.byteOffset;
    this.strength.set(model.strength.subarray(0, n));
    this.omega.set(model.omega.subarray(0, n));
    this.ratio.fill(1);
    this.ones = new Float64Array(model.modes).fill(1);
    const nan = new Float64Array(model.modes).fill(Number.NaN);
    this.missing = { trace: nan, x: nan, y: nan, z: nan };
    const trace = this.two ? part(energy, 3) : new Float64Array(n);
    this.E = { x: part(energy, 0), y: part(energy, 1), z: part(energy, 2), trace };
    this.polarization = this.ones.reduce(
      (most, _, m) => Math.max(most, Math.abs(initialPolarization(model, m))),
      1e-6,
    );
  }

  /** How far rounding may move the closure's answers. */
  get noise(): number {
    return this.applied.noise();
  }

  /** lambda z + hE, from the last slope. */
  get outer(): Vector {
    return this.sharedVector(SHARED.outer);
  }

  /** From the last slope, with the frame's rotation. */
  get hF(): Vector {
    return this.sharedVector(SHARED.hF);
  }

  /** Path over radius for the outward beam of a scalar closure's first mode, at the last slope. */
  get outwardSlowness(): number {
    return this.two ? Math.sqrt(this.ratio[0]) : this.ratio[0];
  }

  /** How fast the fields of the last slope turn a beam in which they add, in rad/km. */
  get fullRate(): number {
    return norm(this.outer) + norm(this.hF);
  }

  /** A state vector as moments. P is NaN where it is not evolved. */
  view(state: Float64Array): { F: MatrixField; P: MatrixField } {
    let view = this.views.get(state);
    if (!view) {
      const n = state.length / (this.two ? 7 : 3);
      const [fx, fy, fz, x, y, z, trace] = [0, 1, 2, 3, 4, 5, 6].map((k) =>
        state.subarray(k * n, (k + 1) * n),
      );
      view = {
        F: { trace: this.ones, x: fx, y: fy, z: fz },
        P: this.two ? { trace, x, y, z } : this.missing,
      };
      this.views.set(state, view);
    }
    return view;
  }

  energyDensity(radiusKm: number, state: Float64Array, E: MatrixField): void {
    const { F, P } = this.view(state);
    const matter = { x: 0, y: 0, z: this.lambda(radiusKm) };
    this.applied.energyDensity({ radiusKm, F, P, vacuumDirection: this.model.vacuumDirection, matter }, E);
  }

  slope(r: number, state: Float64Array, out: Float64Array): void {
    if (!this.applied.scalar) this.energyDensity(r, state, this.E);
    else if (this.ratioIsFor !== state) this.applied.energyRatios(r, this.view(state).P.trace, this.ratio);
    this.ratioIsFor = undefined;
    this.slopeWithKnownEnergy(r, state, out);
  }

  /** The slope, where `E` or a scalar closure's ratios already belong to this state. */
  slopeWithKnownEnergy(r: number, state: Float64Array, out: Float64Array): void {
    const n = 8 * this.count;
    const F = state.byteOffset;
    const highest = this.two ? F + 3 * n : F;
    const E = this.applied.scalar ? highest : this.E.x.byteOffset;
    this.evaluations++;
    this.kernel.slope(out.byteOffset, n, this.two ? 1 : 0, F, E, this.tablesAt, this.share(r, 0));
  }

  /** For scalar two-moment closures. It changes neither the traces nor the outward beam, which set the turn. */
  solveStiff(r: number, weightKm: number, state: Float64Array, stiff: Float64Array): void {
    this.applied.energyRatios(r, this.view(state).P.trace, this.ratio);
    this.ratioIsFor = state;
    const shared = this.share(r, weightKm);
    this.kernel.turnInward(stiff.byteOffset, 8 * this.count, state.byteOffset, this.tablesAt, shared);
  }

  /** An instability grows from off-diagonals that may be far below the tolerance, so they get their own scale. */
  errorRatio(error: Float64Array, _before: Float64Array, after: Float64Array): number {
    const { space, polarization } = this;
    const n = this.count;
    const seed = Math.min(polarization, SEED_SLACK * space.largest(after, 0, 2 * n) + 1e-12);
    this.allowedError = seed * this.tolerance;
    let worst = Math.max(
      space.largest(error, 0, 2 * n) / seed,
      space.largest(error, 2 * n, n) / polarization,
    );
    if (this.two) {
      worst = Math.max(
        worst,
        space.largest(error, 3 * n, 2 * n) / seed,
        space.largest(error, 5 * n, 2 * n) / polarization,
      );
    }
    return worst / this.tolerance;
  }

  /** Writes what all modes share in a stage, and returns its address. */
  share(r: number, weightKm: number): number {
    const { scalars } = this.space;
    const lambda = this.lambda(r);
    scalars[SHARED.lambda] = lambda;
    scalars[SHARED.rotation] = this.model.coRotation * lambda;
    scalars[SHARED.overR] = 1 / r;
    scalars[SHARED.weight] = weightKm;
    return scalars.byteOffset;
  }

  private sharedVector(slot: number): Vector {
    const { scalars } = this.space;
    return { x: scalars[slot], y: scalars[slot + 1], z: scalars[slot + 2] };
  }
}
