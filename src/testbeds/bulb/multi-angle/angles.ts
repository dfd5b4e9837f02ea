import { cashKarp } from "../../../numerics/cash-karp.ts";
import { type Equations, ExplicitStepper } from "../../../numerics/explicit-stepper.ts";
import type { Cursor } from "../../../numerics/step-control.ts";
import { Workspace } from "../../../numerics/workspace.ts";
import { type MatrixField, type Vector, weightedSum } from "../../../physics/flavour.ts";
import { multiply, polarization, type Quaternion } from "../../../physics/quaternion.ts";
import { type Evolution, equalLeg } from "../march.ts";
import type { RadialFunction } from "../physics/matter.ts";
import { initialTilts, type Model } from "../physics/model.ts";
import { type Moments, momentsIn, type Observation, observeMoments } from "../solution.ts";
import { Rays } from "./rays.ts";

/** The angles' equations have poles at a and b = +-pi/2. They restart from zero well before. */
const RESTART_ANGLE = 0.5;
const LEG_STEPS = 200;
/** The workspace's vectors, and the arrays beside it. */
export const ANGLES_BYTES_PER_RAY: number = 32 * 13;

function addTo(field: MatrixField, mode: number, weight: number, n: Vector): void {
  field.x[mode] += weight * n.x;
  field.y[mode] += weight * n.y;
  field.z[mode] += weight * n.z;
}

/**
 * SQA's parameterization. Each ray's S = exp(i phase / 2) q(a, b, c) S0, where the unit 4-vector
 *
 *     q = (cos a cos b cos c,  sin a,  cos a sin b,  cos a cos b sin c)
 *
 * is in hyperspherical angles, measured from the identity, and S0 holds what has been folded away.
 * The state has a, b, c and the determinant's phase for each angle and mode.
 */
export class AnglesEvolution implements Evolution, Equations {
  readonly order = cashKarp.order;
  evaluations = 0;
  unitarityDrift = 0;
  private readonly rays: Rays;
  private readonly space: Workspace;
  private readonly stepper: ExplicitStepper;
  /** S0 of every ray, then its determinant's phase. */
  private readonly folded: Float64Array;
  private readonly vectors: Float64Array;
  private readonly moments: Moments;
  private readonly count: number;
  private lambda: RadialFunction;

  constructor(
    private readonly model: Model,
    angles: number,
    private readonly tolerance: number,
    startKm: number,
  ) {
    this.count = angles * model.modes;
    this.rays = new Rays(model, angles);
    this.space = new Workspace(4 * this.count, 10);
    this.stepper = new ExplicitStepper(cashKarp, this, this.space);
    this.folded = new Float64Array(5 * this.count);
    this.vectors = new Float64Array(4 * this.count);
    this.moments = momentsIn(new Float64Array(12 * model.modes), model.modes);
    this.lambda = model.matter.beyond(startKm);
    const tilts = initialTilts(model, startKm);
    for (let ray = 0; ray < this.count; ray++) {
      const half = tilts[ray % model.modes] / 2;
      this.folded.set([Math.cos(half), 0, Math.sin(half), 0], 4 * ray);
    }
  }

  slope(r: number, state: Float64Array, out: Float64Array): void {
    const { model, vectors } = this;
    this.evaluations++;
    this.sumMoments(r, state, this.moments);
    const hE = weightedSum(model.strength, this.moments.E, r ** -2);
    const hF = weightedSum(model.strength, this.moments.F, -(r ** -2));
    const lambda = this.lambda(r);
    const vacuum = model.vacuumDirection;
    for (let angle = 0, i = 0; angle < this.rays.count; angle++) {
      const v = this.rays.cosine(angle, r);
      for (let m = 0; m < model.modes; m++, i += 4) {
        const omega = model.omega[m];
        const hx = (omega * vacuum.x + hE.x) / v + hF.x;
        const hy = hE.y / v + hF.y;
        const hz = (omega * vacuum.z + lambda + hE.z) / v + hF.z - model.coRotation * lambda;
        // i dS/dr = H S is dq/dr = (h / 2) q. The chain rule gives the angles' slopes.
        const q: Quaternion = [vectors[i], vectors[i + 1], vectors[i + 2], vectors[i + 3]];
        const [dw, dx, dy, dz] = multiply([0, hx / 2, hy / 2, hz / 2], q);
        const [w, x, y, z] = q;
        const cosA2 = 1 - x * x;
        const cosAB2 = w * w + z * z;
        out[i] = dx / Math.sqrt(cosA2);
        out[i + 1] = (dy + (x * y * dx) / cosA2) / Math.sqrt(cosAB2);
        out[i + 2] = (w * dz - z * dw) / cosAB2;
        // The phase follows -tr H, of which only matter's diag(lambda, 0) is kept. It cancels in S rho S*.
        out[i + 3] = (-lambda * (1 - model.coRotation)) / v;
      }
    }
  }

  errorRatio(error: Float64Array): number {
    return this.space.largest(error, 0, error.length) / this.tolerance;
  }

  lastingState(): Float64Array {
    return this.folded;
  }

  openLeg({ position: radiusKm, step: stepKm }: Cursor, limitKm: number): number {
    this.lambda = this.model.matter.beyond(radiusKm);
    return equalLeg(radiusKm, limitKm, LEG_STEPS * stepKm);
  }

  closeLeg(): void {
    for (let ray = 0; ray < this.count; ray++) this.fold(ray);
  }

  attempt(r: number, h: number): number {
    return this.stepper.attempt(r, h);
  }

  accept(): void {
    this.stepper.accept();
    const { state } = this.stepper;
    for (let ray = 0; ray < this.count; ray++) {
      if (Math.max(Math.abs(state[4 * ray]), Math.abs(state[4 * ray + 1])) > RESTART_ANGLE) this.fold(ray);
    }
  }

  observe(fraction: number, radiusKm: number): Observation {
    this.sumMoments(radiusKm, this.stepper.interpolate(fraction), this.moments);
    this.rays.fillTraces(radiusKm, this.moments);
    return observeMoments(this.model, radiusKm, this.moments);
  }

  snapshot(radiusKm: number, out: Moments): void {
    this.sumMoments(radiusKm, this.stepper.state, out);
    this.rays.fillTraces(radiusKm, out);
  }

  /** The whole S of a ray, but for its phase. Leaves the ray's q in `vectors`. */
  private matrix(state: Float64Array, ray: number): Quaternion {
    const { vectors, folded } = this;
    const i = 4 * ray;
    const cosA = Math.cos(state[i]);
    const cosAB = cosA * Math.cos(state[i + 1]);
    vectors[i] = cosAB * Math.cos(state[i + 2]);
    vectors[i + 1] = Math.sin(state[i]);
    vectors[i + 2] = cosA * Math.sin(state[i + 1]);
    vectors[i + 3] = cosAB * Math.sin(state[i + 2]);
    return multiply(
      [vectors[i], vectors[i + 1], vectors[i + 2], vectors[i + 3]],
      [folded[i], folded[i + 1], folded[i + 2], folded[i + 3]],
    );
  }

  private fold(ray: number): void {
    const { state } = this.stepper;
    const whole = this.matrix(state, ray);
    this.unitarityDrift = Math.max(this.unitarityDrift, Math.abs(Math.hypot(...whole) ** 2 - 1));
    this.folded.set(whole, 4 * ray);
    this.folded[4 * this.count + ray] += state[4 * ray + 3];
    state.fill(0, 4 * ray, 4 * ray + 4);
    this.stepper.restart();
  }

  private sumMoments(r: number, state: Float64Array, { E, F, P }: Moments): void {
    for (const { x, y, z } of [E, F, P]) for (const component of [x, y, z]) component.fill(0);
    for (let angle = 0, ray = 0; angle < this.rays.count; angle++) {
      const v = this.rays.cosine(angle, r);
      for (let m = 0; m < this.model.modes; m++, ray++) {
        const n = polarization(this.matrix(state, ray));
        const weight = this.rays.asymmetry(angle, m);
        addTo(E, m, weight / v, n);
        addTo(F, m, weight, n);
        addTo(P, m, weight * v, n);
      }
    }
  }
}
