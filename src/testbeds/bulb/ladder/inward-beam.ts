import { buildModel } from "../physics/model.ts";
import type { Problem } from "../physics/problem.ts";
import { accumulatedPhase, inwardRate, ratesAlong } from "../physics/rates.ts";

/** Cash-Karp takes two to four steps a radian, so this many take some seconds. */
const MOST_RADIANS = 2e4;

/**
 * Whether explicit steps can follow a two-moment closure's inward beam. Implicit steps damp its turn at every
 * tolerance in use, so a tighter one does not show whether it grows. Such growth has moved a final ratio by 4e-4.
 */
export function canFollowInwardBeam(problem: Problem): boolean {
  const { start_km, end_km } = problem.radii;
  return accumulatedPhase(ratesAlong(buildModel(problem), start_km, end_km), inwardRate) <= MOST_RADIANS;
}
