import type { AppliedClosure } from "../../closures/applied.ts";
import type { StiffEquations } from "../../numerics/imex-stepper.ts";
import { instantiate } from "../../numerics/wasm.ts";
import { Workspace } from "../../numerics/workspace.ts";
import type { MatrixField, Vector } from "../../physics/flavour.ts";
import type { RadialFunction } from "../../physics/matter.ts";
import { initialPolarization, type Model } from "../../physics/model.ts";

interface MomentKernel {
  fieldSums(...args: number[]): void;
  slope(...args: number[]): void;
  outwardSums(...args: number[]): void;
  turnInward(...args: number[]): void;
}

/** Enough for the integrator with the most stages, and the tables here. */
export const MOMENT_VECTORS: number = 26;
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
  /** From the last slope. `outer` is lambda z + hE. hF includes the frame's rotation. */
  readonly outer: Vector = { x: 0, y: 0, z: 0 };
  readonly hF: Vector = { x: 0, y: 0, z: 0 };
  private readonly kernel: MomentKernel;
  private readonly two: boolean;
  private readonly strength: Float64Array;
  private readonly omega: Float64Array;
  /** E over the highest moment for a scalar closure, else 1. */
  private readonly ratio: Float64Array;
  private readonly slowness: Float64Array;
  private readonly sums: Float64Array;
  private readonly E: MatrixField;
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
  ) {
    const n = model.modes;
    this.two = applied.closure.moments === 2;
    this.space = new Workspace((this.two ? 7 : 3) * n, MOMENT_VECTORS);
    this.kernel = instantiate("moments", this.space.memory);
    const [tables, more, energy] = [this.space.create(), this.space.create(), this.space.create()];
    const part = (vector: Float64Array, k: number): Float64Array => vector.subarray(k * n, (k + 1) * n);
    [this.strength, this.omega, this.ratio] = [0, 1, 2].map((k) => part(tables, k));
    this.slowness = part(more, 0);
    this.sums = this.space.create();
    this.strength.set(model.strength);
    this.omega.set(model.omega);
    this.ratio.fill(1);
    this.ones = new Float64Array(n).fill(1);
    const nan = new Float64Array(n).fill(Number.NaN);
    this.missing = { trace: nan, x: nan, y: nan, z: nan };
    const trace = this.two ? part(energy, 3) : new Float64Array(n);
    this.E = { x: part(energy, 0), y: part(energy, 1), z: part(energy, 2), trace };
    this.polarization = this.ones.reduce(
      (most, _, m) => Math.max(most, Math.abs(initialPolarization(model, m))),
      1e-6,
    );
  }

  /** A state vector as moments. P is NaN where it is not evolved. */
  view(state: Float64Array): { F: MatrixField; P: MatrixField } {
    let view = this.views.get(state);
    if (!view) {
      const n = this.model.modes;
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
    const { kernel, outer, hF, ratio } = this;
    const { x: bx, z: bz } = this.model.vacuumDirection;
    const n = 8 * this.model.modes;
    const F = state.byteOffset;
    let E = this.two ? F + 3 * n : F;
    this.evaluations++;
    if (!this.applied.scalar) {
      this.energyDensity(r, state, this.E);
      E = this.E.x.byteOffset;
    } else if (this.ratioIsFor !== state) this.applied.energyRatios(r, this.view(state).P.trace, ratio);
    this.ratioIsFor = undefined;
    kernel.fieldSums(this.sums.byteOffset, n, this.strength.byteOffset, F, E, ratio.byteOffset);
    this.setFields(r);
    kernel.slope(
      out.byteOffset,
      n,
      Number(this.two),
      F,
      E,
      ratio.byteOffset,
      this.omega.byteOffset,
      bx,
      bz,
      outer.x,
      outer.y,
      outer.z,
      hF.x,
      hF.y,
      hF.z,
      1 / r,
    );
  }

  /** For scalar two-moment closures. It changes neither the traces nor the outward beam, which set the turn. */
  solveStiff(r: number, weightKm: number, state: Float64Array, stiff: Float64Array): void {
    const { kernel, outer, hF, ratio, slowness } = this;
    const { x: bx, z: bz } = this.model.vacuumDirection;
    const { run } = this.applied.bulb;
    const n = 8 * this.model.modes;
    this.applied.energyRatios(r, this.view(state).P.trace, ratio);
    this.ratioIsFor = state;
    for (let m = 0; m < ratio.length; m += run) slowness.fill(Math.sqrt(ratio[m]), m, m + run);
    kernel.outwardSums(
      this.sums.byteOffset,
      n,
      this.strength.byteOffset,
      state.byteOffset,
      slowness.byteOffset,
    );
    this.setFields(r);
    kernel.turnInward(
      stiff.byteOffset,
      n,
      state.byteOffset,
      slowness.byteOffset,
      this.omega.byteOffset,
      bx,
      bz,
      outer.x,
      outer.y,
      outer.z,
      hF.x,
      hF.y,
      hF.z,
      weightKm,
    );
  }

  /** An instability grows from off-diagonals that may be far below the tolerance, so they get their own scale. */
  errorRatio(error: Float64Array, _before: Float64Array, after: Float64Array): number {
    const { space, polarization } = this;
    const n = this.model.modes;
    const seed = Math.min(polarization, SEED_SLACK * space.largest(after, 0, 2 * n) + 1e-12);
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

  private setFields(r: number): void {
    const { sums, outer, hF } = this;
    const dilution = 1 / (r * r);
    const lambda = this.lambda(r);
    outer.x = dilution * sums[0];
    outer.y = dilution * sums[1];
    outer.z = dilution * sums[2] + lambda;
    hF.x = -dilution * sums[3];
    hF.y = -dilution * sums[4];
    hF.z = -dilution * sums[5] - this.model.coRotation * lambda;
  }
}
