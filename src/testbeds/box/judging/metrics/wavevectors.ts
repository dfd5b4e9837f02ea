// Where a peak of growth lies on the sphere. A symmetric state has it in several places, or on a whole ring, and any
// of them may be the one that a search returns.

import { add3, cross3, dot3, length3, scale3, type Triple, unit3 } from "../../../../physics/space.ts";
import { groupsOf } from "../../physics/groups.ts";
import type { BoxModel } from "../../physics/model.ts";
import { fluxFactorOf } from "../../physics/sphere.ts";
import { axesOf, isIsotropic, type Symmetry, symmetryAbout } from "../../physics/symmetry.ts";
import { FLAT, type Wave } from "../../solving/stability/dispersion.ts";

/** A peak, with all that its place is unsure by. */
export interface Place {
  k: Triple;
  /** Its own wavevector, and those of the peaks that are as fast within the rate's error bar. */
  rivals: Triple[];
  /** How far it can move within that error bar, along each of its axes. */
  play: Triple[];
}

export function placeOf(wave: Wave, peaks: Wave[], barPerS: number, flatPerCm: Triple[]): Place {
  const rivals = peaks.filter(
    ({ growthRatePerS }) => Math.abs(growthRatePerS - wave.growthRatePerS) <= barPerS,
  );
  const stretch = Math.sqrt(barPerS / (FLAT * wave.growthRatePerS));
  return {
    k: wave.wavevectorPerCm,
    rivals: rivals.map(({ wavevectorPerCm }) => wavevectorPerCm),
    play: flatPerCm.map((flat) => scale3(stretch, flat)),
  };
}

const known = new WeakMap<BoxModel["populations"], Symmetry>();

/** That of the reference's waves. Any axis or mirror holds the lepton flux. */
function symmetryOf(model: BoxModel): Symmetry {
  const symmetry = known.get(model.populations) ?? symmetryAbout(model, axesOf(model)[0]);
  known.set(model.populations, symmetry);
  return symmetry;
}

/** The same point for all the wavevectors that the symmetry makes alike. */
function folded(k: Triple, model: BoxModel): Triple {
  if (isIsotropic(model)) return [0, 0, length3(k)];
  const { kind, frame } = symmetryOf(model);
  const [x, y, z] = frame.map((axis) => dot3(axis, k));
  return kind === "axis" ? [Math.hypot(x, y), 0, z] : [x, kind === "mirror" ? Math.abs(y) : y, z];
}

/** The least distance between a solver's peak and the reference's. */
export function distanceBetween(model: BoxModel, own: Place, reference: Place): number {
  const [mine, theirs] = [own, reference].map(({ rivals }) => rivals.map((k) => folded(k, model)));
  return Math.min(...mine.flatMap((a) => theirs.map((b) => length3(add3(a, b, -1)))));
}

/** What one peak's play adds to the error of that distance. A move round a ring or a shell adds nothing. */
export function distanceBar(model: BoxModel, place: Place): number {
  if (isIsotropic(model)) return sizeBar(place);
  const { k, play } = place;
  const { kind, frame } = symmetryOf(model);
  const round = unit3(cross3(frame[2], k));
  const isRing = kind === "axis" && length3(cross3(frame[2], k)) > 0;
  return Math.max(...play.map((move) => length3(isRing ? add3(move, round, -dot3(move, round)) : move)));
}

/** How far a peak's wavevector may be off along a unit vector. */
const playAlong = ({ play }: Place, along: Triple): number =>
  Math.hypot(...play.map((move) => dot3(move, along)));

export function sizeBar(place: Place): number {
  const sizes = place.rivals.map((k) => Math.abs(length3(k) - length3(place.k)));
  return Math.max(playAlong(place, unit3(place.k)), ...sizes);
}

/** It covers the peak's images. A closure sees each species, so it has only the symmetries that they all have. */
export function componentBar(model: BoxModel, place: Place, along: Triple, isClosure: boolean): number {
  const { kind, frame } = symmetryOf(model);
  const fluxes = groupsOf(model.problem)
    .flatMap(({ species }) => Object.values(species))
    .flatMap(({ sphere }) => (sphere ? [fluxFactorOf(sphere)] : []));
  const isKept = (normal: Triple): boolean =>
    !isClosure || fluxes.every((f) => Math.abs(dot3(f, normal)) < 1e-9);
  const hasMirror = kind !== "none" && isKept(frame[1]);
  const hasRing = kind === "axis" && hasMirror && isKept(frame[0]);
  const reach = (k: Triple): number => {
    const [x, y, z] = frame.map((axis) => dot3(axis, k));
    const [a, b, c] = frame.map((axis) => dot3(axis, along));
    const [middle, swing] = hasRing
      ? [z * c, Math.hypot(x, y) * Math.hypot(a, b)]
      : hasMirror
        ? [x * a + z * c, Math.abs(y * b)]
        : [dot3(k, along), 0];
    return Math.abs(middle - dot3(place.k, along)) + swing;
  };
  return Math.max(playAlong(place, along), ...place.rivals.map(reach));
}
