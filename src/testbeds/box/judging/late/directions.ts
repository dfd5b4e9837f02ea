// How many directions a late state has: enough to hold both sides of its crossing, in the checks too.

import type { BoxReferenceSettings } from "../../case.ts";
import { cornersOf, crossingsOf, leptonAt } from "../../physics/lepton-number.ts";
import type { BoxModel } from "../../physics/model.ts";
import { integralOf } from "../../physics/shapes.ts";
import { directionOf } from "../../physics/sphere.ts";
import { sidesOf } from "../../physics/sphere-sides.ts";
import { hasLobes } from "../../physics/state.ts";
import { symmetryAbout } from "../../physics/symmetry.ts";
import { type RayCounts, raysOf } from "../../solving/multi-angle/rays.ts";

export type Directions = Pick<RayCounts, "angles" | "azimuths">;

const ANGLES = [16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 768, 1024, 1536, 2048, 3072, 4096];
const AZIMUTHS = [6, 8, 12, ...ANGLES];

const above = (counts: number[], own: number): number => counts.find((count) => count > own) ?? Infinity;
const below = (counts: number[], own: number): number =>
  counts[counts.indexOf(own) - 1] ?? Math.ceil((2 * own) / 3);

export const moreAngles = (angles: number): number => above(ANGLES, angles);
export const fewerAngles = (angles: number): number => below(ANGLES, angles);
export const moreAzimuths = (azimuths: number): number => above(AZIMUTHS, azimuths);
export const fewerAzimuths = (azimuths: number): number => Math.max(3, below(AZIMUTHS, azimuths));

/** The integrals of |G| over its two signs, the lesser first. */
export function sidesOfCrossing(model: BoxModel): number[] {
  if (hasLobes(model)) return [sidesOf(model).lesserPerCm, sidesOf(model).greaterPerCm];
  const corners = [...cornersOf(model), ...crossingsOf(model)];
  return [1, -1]
    .map((sign) => integralOf((v) => Math.max(0, sign * leptonAt(model, v)), corners))
    .sort((a, b) => a - b);
}

/** Whether some directions hold the lepton number on each side of the crossing to a tenth. */
function holdsCrossing(model: BoxModel, { angles, azimuths }: Directions): boolean {
  const { leptonPerCm } = raysOf(model, { angles, azimuths, crowded: true });
  const sides = [1, -1].map((sign) => leptonPerCm.filter((g) => sign * g > 0));
  const held = sides.map((side) => Math.abs(side.reduce((sum, g) => sum + g, 0))).sort((a, b) => a - b);
  return (
    sides.every(({ length }) => length > 1) &&
    sidesOfCrossing(model).every((whole, i) => Math.abs(held[i] / whole - 1) < 0.1)
  );
}

/** The first count in a range for which a test holds, or else the most that is allowed. */
function fewest(counts: number[], [least, most]: number[], holds: (count: number) => boolean): number {
  const allowed = counts.filter((count) => count >= least && count <= most);
  return allowed.find(holds) ?? allowed.at(-1) ?? most;
}

/** With no mirror plane a ring has twice the rays, so the climb starts from fewer rings. */
const [FIRST_ANGLES, FIRST_ANGLES_WITHOUT_MIRROR, FIRST_AZIMUTHS] = [24, 16, 8];
/** Enough angles to tell what the azimuths alone miss. */
const MANY_ANGLES = 64;

/** Only what the case leaves to `auto` is chosen. */
export function firstDirections(model: BoxModel, reference: BoxReferenceSettings): Directions {
  const azimuths =
    reference.azimuths === "auto"
      ? fewest(AZIMUTHS, [FIRST_AZIMUTHS, Number(reference.max_azimuths)], (count) =>
          holdsCrossing(model, { angles: MANY_ANGLES, azimuths: fewerAzimuths(count) }),
        )
      : reference.azimuths;
  const isLopsided = azimuths && symmetryAbout(model, directionOf(model.problem)).kind === "none";
  const rings = isLopsided ? FIRST_ANGLES_WITHOUT_MIRROR : FIRST_ANGLES;
  const angles =
    reference.angles === "auto"
      ? fewest(ANGLES, [rings, reference.max_angles], (count) =>
          holdsCrossing(model, { angles: fewerAngles(count), azimuths }),
        )
      : reference.angles;
  return { angles, ...(azimuths && { azimuths }) };
}

export function warningsOfDirections(model: BoxModel, { angles, azimuths }: Directions): string[] {
  if (holdsCrossing(model, { angles, azimuths })) return [];
  return [
    azimuths
      ? `The crossing is too narrow for ${angles} angles by ${azimuths} azimuths. Raise reference.angles and reference.azimuths, or their max_ keys.`
      : `The crossing is too narrow for ${angles} angles. Raise reference.angles or reference.max_angles.`,
  ];
}
