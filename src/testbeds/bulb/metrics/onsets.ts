import type { Lookup } from "../../../compare/criterion.ts";
import { REFERENCE } from "../../../suite/case.ts";

/** The metrics of one kind of onset. */
export interface OnsetMetrics {
  radius: string;
  error: string;
}

export const FLAVOUR_ONSET: OnsetMetrics = { radius: "onset_radius_km", error: "onset_error_km" };
export const COLLECTIVE_ONSET: OnsetMetrics = {
  radius: "collective_onset_radius_km",
  error: "collective_onset_error_km",
};

/** The two onsets are one event if they are within this share of the way from the bulb's centre. */
const SAME_EVENT = 0.01;

/**
 * The onset that a solver is judged on. It is the collective one where the reference's comes apart from
 * its first change of flavour, which is then mere precession, and where the reference only precesses
 * but the solver has an instability.
 */
export function decisiveOnset(find: Lookup, solver: string): OnsetMetrics {
  const [flavour, collective] = [FLAVOUR_ONSET, COLLECTIVE_ONSET].map(
    ({ radius }) => find(REFERENCE, radius)?.value ?? null,
  );
  if (flavour === null) return FLAVOUR_ONSET;
  const apart =
    collective === null
      ? (find(solver, COLLECTIVE_ONSET.radius)?.value ?? null) !== null
      : Math.abs(collective - flavour) > SAME_EVENT * flavour;
  return apart ? COLLECTIVE_ONSET : FLAVOUR_ONSET;
}
