// The rays that the kernel steps. On the axis each is a ring about z. On the sphere they are Gauss-Legendre rings about
// the box, with evenly spaced azimuths, and directions that G's symmetry makes turn alike share one ray.

import { ALONG_Z, dot3, fromAxes, type Triple } from "../../../../physics/space.ts";
import type { BoxMoments } from "../../physics/layout.ts";
import { anglesOf, type BoxAngles, seesCrossing, sharesOf } from "../../physics/lepton-number.ts";
import type { BoxModel } from "../../physics/model.ts";
import { directionOf } from "../../physics/sphere.ts";
import {
  type Content,
  type Direction,
  NU,
  NUBAR,
  sphereDirectionsOf,
  startingRays,
} from "../../physics/state.ts";
import { type Symmetry, symmetryAbout } from "../../physics/symmetry.ts";
import type { AngularSurvival } from "../solution.ts";
import { aberrated, midwayVelocity } from "./crowding.ts";

export interface RayCounts {
  /** The rings. */
  angles: number;
  /** On the sphere alone. */
  azimuths?: number;
  /** On the sphere: the grid is that of a moving frame, so that it crowds where G is. */
  crowded?: boolean;
}

/** Ring by ring, from the back of the box to its front. `v` is the velocity along it. */
export interface Rays extends BoxAngles {
  /** The share of the sphere that each ray stands for. Absent on the axis. */
  shares?: Float64Array;
  /** The two other parts of each ray's velocity, unless every ray is a whole ring. */
  across?: [Float64Array, Float64Array];
  /** On the sphere: every direction in the suite's axes, what each population has there, and its ray. */
  sphere?: { directions: Direction[]; content: Content[]; rayOf: number[] };
}

/** Rings about the third vector of a frame, whose azimuths are mirror images across the second. */
function ringsIn(frame: Symmetry["frame"], angles: number, azimuths: number): Direction[] {
  return sphereDirectionsOf(angles, azimuths, ALONG_Z).map(({ velocity, weight }) => ({
    velocity: fromAxes(frame, velocity as Triple),
    weight,
  }));
}

const raysInRing = (kind: Symmetry["kind"], azimuths: number): number =>
  ({ axis: 1, mirror: Math.ceil(azimuths / 2), none: azimuths })[kind];

/** How many rays a solve has. Until the box has a direction, no symmetry is counted on. */
export function countRays(model: BoxModel, { angles, azimuths }: RayCounts): number {
  if (!azimuths) return angles;
  const { direction } = model.problem.box;
  return angles * raysInRing(direction ? symmetryAbout(model, direction).kind : "none", azimuths);
}

export function raysOf(model: BoxModel, { angles, azimuths, crowded }: RayCounts): Rays {
  if (!azimuths) return anglesOf(model, angles);
  const { kind, frame } = symmetryAbout(model, directionOf(model.problem));
  const beta = crowded && midwayVelocity(model, { kind, frame });
  const directions = ringsIn(frame, angles, azimuths).map((own) => (beta ? aberrated(own, beta) : own));
  const inRing = raysInRing(kind, azimuths);
  const placeOf = (a: number): number => ({ axis: 0, mirror: Math.min(a, azimuths - 1 - a), none: a })[kind];
  const rayOf = directions.map((_, d) => inRing * Math.floor(d / azimuths) + placeOf(d % azimuths));
  const summed = (amounts: ArrayLike<number>): Float64Array => {
    const sums = new Float64Array(angles * inRing);
    for (const [d, ray] of rayOf.entries()) sums[ray] += amounts[d];
    return sums;
  };
  const shared = summed(directions.map(() => 1));
  const [first, second, v] = frame.map((axis) =>
    summed(directions.map(({ velocity }) => dot3(axis, velocity as Triple))).map((sum, j) => sum / shared[j]),
  );
  const everywhere = startingRays(model, directions, crowded);
  const content = everywhere.map(({ trace, z }) => ({ trace: summed(trace), z: summed(z) }));
  return {
    v,
    shares: summed(directions.map(({ weight }) => weight)),
    content,
    leptonPerCm: sharesOf(model, content),
    ...(kind !== "axis" && { across: [first, second] }),
    sphere: { directions, content: everywhere, rayOf },
  };
}

/** Whether some rays lie on each side of any crossing. Rays that all miss it would agree that nothing grows. */
export function holdsCrossing(model: BoxModel, { angles, azimuths }: RayCounts): boolean {
  if (!azimuths) return seesCrossing(model, angles);
  return seesCrossing(
    model,
    ringsIn(symmetryAbout(model, directionOf(model.problem)).frame, angles, azimuths),
  );
}

/** E, F and P along the box, of each population's amounts on the rays. */
export const momentsOf = ({ v }: Rays, amounts: Float64Array[]): number[][] =>
  [0, 1, 2].map((n) => amounts.map((own) => own.reduce((sum, amount, j) => sum + amount * v[j] ** n, 0)));

/** Adds what `momentsOf` gives to one part of every cell. */
export function addMoments({ E, F, P }: BoxMoments, part: "trace" | "z", added: number[][]): void {
  for (const [n, { [part]: values }] of [E, F, P].entries())
    for (let mode = 0; mode < values.length; mode++) values[mode] += added[n][mode % added[n].length];
}

/**
 * The survival in each ring about the box, from what each helicity had and has on each ray. `meanZ` is that of each
 * ray's flavour vector, if it has just one. A crowded grid's own rings are tilted, so the rays are grouped by their
 * velocity along the box.
 */
export function survivalOf(
  { v, shares }: Rays,
  rings: number,
  start: Content[],
  end: Content[],
  meanZ?: Float64Array,
): AngularSurvival {
  const inRing = v.length / rings;
  const ascending = [...v.keys()].sort((a, b) => v[a] - v[b]);
  const summed = (amount: (ray: number) => number): Float64Array => {
    const sums = new Float64Array(rings);
    for (const [i, j] of ascending.entries()) sums[Math.floor(i / inRing)] += amount(j);
    return sums;
  };
  const [nu, nubar] = [NU, NUBAR].map((h) => {
    const [before, after] = [start[h], end[h]].map(({ trace, z }) => summed((j) => trace[j] + z[j]));
    return after.map((now, i) => (before[i] > 0 ? now / before[i] : Number.NaN));
  });
  const areas = summed((j) => shares?.[j] ?? 1);
  const meanOf = (value: (ray: number) => number): Float64Array =>
    summed((j) => (shares?.[j] ?? 1) * value(j)).map((sum, i) => sum / areas[i]);
  return {
    v: meanOf((j) => v[j]),
    nu,
    nubar,
    ...(meanZ && { probability: meanOf((j) => (1 + meanZ[j]) / 2) }),
  };
}
