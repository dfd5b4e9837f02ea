import type { Model } from "./model.ts";
import { type Rates, ratesAlong, ratesOf } from "./rates.ts";

/** Dropping the vacuum term's transverse part changes a probability by about (omega / lambda)^2. */
const OVER_VACUUM = 1000;
/** The tilt that seeds an instability is off by about the self-interaction over lambda. */
const OVER_COLLECTIVE = 30;

/** Where and why a model cannot use the co-rotating frame. */
export interface FrameObstacle {
  radiusKm: number;
  reason: string;
}

/** A table is monotone between its rows, so however narrow a dip is, a row lies at its bottom. */
function ratesAtExtremes(model: Model): Rates[] {
  const { matter, radii } = model.problem;
  const { start_km: start, end_km: end } = radii;
  const profiles = matter.kind === "table" ? [matter.density_g_cm3, matter.ye] : [];
  const rows = profiles.flatMap((profile) => (typeof profile === "number" ? [] : profile.radius_km));
  const at = ratesOf(model);
  const exact = [start, end, ...rows.filter((r) => r > start && r < end)].map((r) => at(r, 0));
  return [...ratesAlong(model), ...exact].sort((a, b) => a.radiusKm - b.radiusKm);
}

/**
 * Dense matter turns every mode about z at nearly the same rate. A frame that turns with them sees
 * only the differences between rays, and a transverse vacuum term that averages to zero. That holds
 * while matter dwarfs every other term and has no jump.
 */
export function coRotationObstacle(model: Model): FrameObstacle | undefined {
  const { start_km: start, end_km: end } = model.problem.radii;
  const jump = model.matter.jumpsKm.find((r) => r > start && r < end);
  for (const at of ratesAtExtremes(model)) {
    const { radiusKm } = at;
    if (jump !== undefined && jump < radiusKm) break;
    if (!(at.matter > OVER_VACUUM * at.vacuum)) {
      return { radiusKm, reason: `matter is under ${OVER_VACUUM} times the vacuum term` };
    }
    if (at.matter < OVER_COLLECTIVE * at.collectiveGross) {
      return { radiusKm, reason: `matter is under ${OVER_COLLECTIVE} times the self-interaction` };
    }
  }
  return jump === undefined ? undefined : { radiusKm: jump, reason: "the matter profile jumps" };
}
