// Linear theory is about a start that stands still. Where the start itself moves, it gives the rates of one instant.

import { formatNumber } from "../../../format.ts";
import { LIGHT_SPEED_CM_S } from "../../../physics/constants.ts";
import { type BoxModel, CM_PER_NS } from "./model.ts";
import { type Distribution, integralOf } from "./shapes.ts";
import type { Population, State } from "./state.ts";

/** A shape that is closer than this to isotropic is so but for rounding. */
const ROUNDING = 1e-9;
/** Up to this tilt, what the vacuum term does to the start is only a seed. */
const SEED = 0.01;

const isEven = ({ at, corners }: Distribution): boolean =>
  integralOf((v) => Math.abs(at(v) - 1 / 2), corners) < ROUNDING;

const FLAVOURS = ["electron", "heavy"] as const;

function isUneven(own: Population, flavour: (typeof FLAVOURS)[number]): boolean {
  const share = flavour === "electron" ? own.electronShare : 1 - own.electronShare;
  return own.numberCm3 * share > 0 && !isEven((own.lobes ?? own)[flavour]);
}

/** Whether every species starts isotropic. */
export const isIsotropic = ({ populations }: State): boolean =>
  !populations.some((own) => FLAVOURS.some((flavour) => isUneven(own, flavour)));

/** The rate at which collisions change a population's shapes. No share of it is safe, as a crossing may be very shallow. */
function smoothingPerCm(own: Population, emitsEvenly: boolean): number {
  const rates = FLAVOURS.map((flavour) => {
    const rate = own.scatteringPerCm + (emitsEvenly ? own.absorptionPerCm[flavour] : 0);
    return rate && isUneven(own, flavour) ? rate : 0;
  });
  return Math.max(...rates);
}

/** Why a state's start is not steady, as a clause, or nothing if it is. `ratePerS` is its fastest growth. */
export function whyUnsteady(
  { populations, emitsEvenly, problem }: BoxModel,
  ratePerS: number,
): string | undefined {
  const perNs = (perCm: number): string => `${formatNumber(perCm * CM_PER_NS, 3)}/ns`;
  const smoothing = Math.max(...populations.map((own) => smoothingPerCm(own, emitsEvenly)));
  if (smoothing) return `collisions make it more isotropic, at up to ${perNs(smoothing)}`;
  // The tilt rises until the instability takes over or the run ends, unless the mixing angle in matter bounds it first.
  const cutOff = Math.max(
    ratePerS / LIGHT_SPEED_CM_S,
    problem.times.end_ns && 1 / (problem.times.end_ns * CM_PER_NS),
  );
  const driven = populations.flatMap(({ numberCm3, vacuumPerCm: { x, z }, matterPerCm }) =>
    numberCm3 && Math.abs(x) > SEED * Math.max(cutOff, Math.hypot(x, z + matterPerCm)) ? [Math.abs(x)] : [],
  );
  return driven.length
    ? `the mixing angle is large, so the vacuum term turns it at up to ${perNs(Math.max(...driven))}`
    : undefined;
}
