// Directions that crowd where G is, for a late state on the sphere.
//
// The fast equations keep their form under a Lorentz boost. In the frame that moves midway between the two signs of G,
// those lie opposite each other and are spread widely, so a plain grid there needs few directions. Aberration carries
// that grid into the laboratory. It is a smooth map, so the quadrature keeps its order. Only the grid is moved.

import { add3, dot3, scale3, type Triple } from "../../../../physics/space.ts";
import { partsOf, sumToward } from "../../physics/sphere-lepton.ts";
import { sidesOf } from "../../physics/sphere-sides.ts";
import { type Direction, type State, sphereDirectionsOf } from "../../physics/state.ts";
import type { Symmetry } from "../../physics/symmetry.ts";

/** The mean of the two signs' mean velocities, with G's symmetry. It need not be accurate. */
export function midwayVelocity(state: State, { kind, frame: [, normal, along] }: Symmetry): Triple {
  const [parts, { deepest }] = [partsOf(state), sidesOf(state)];
  if (!deepest) return [0, 0, 0];
  // The pole has no weight, and counts only if the crossing is so narrow that the rings miss it.
  const directions = [{ velocity: deepest, weight: 1e-12 }, ...sphereDirectionsOf(32, 16, deepest)];
  const lepton = directions.map(({ velocity, weight }) => weight * sumToward(parts, velocity as Triple));
  const [one, other] = [1, -1].map((sign) => {
    const amounts = lepton.map((g) => Math.max(0, sign * g));
    const whole = amounts.reduce((sum, amount) => sum + amount) || 1;
    return directions.reduce<Triple>(
      (sum, { velocity }, d) => add3(sum, velocity as Triple, amounts[d] / whole),
      [0, 0, 0],
    );
  });
  const midway = scale3(1 / 2, add3(one, other));
  if (kind === "axis") return scale3(dot3(midway, along), along);
  return kind === "mirror" ? add3(midway, normal, -dot3(midway, normal)) : midway;
}

/** A direction of the frame that moves at `beta`, as the laboratory sees it. */
export function aberrated({ velocity, weight }: Direction, beta: Triple): Direction {
  const [along, gamma] = [dot3(beta, velocity as Triple), 1 / Math.sqrt(1 - dot3(beta, beta))];
  const moved = add3(scale3(1 / gamma, velocity as Triple), beta, 1 + (gamma * along) / (1 + gamma));
  return { velocity: scale3(1 / (1 + along), moved), weight: weight / (gamma * (1 + along)) ** 2 };
}
