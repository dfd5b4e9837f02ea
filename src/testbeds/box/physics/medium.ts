// What collisions need to know of a cell's elements, for rays and for angular moments.

import { add } from "../../../physics/flavour.ts";
import type { Content, State } from "./state.ts";
import type { Medium } from "./terms/term.ts";

function mediumOf(
  { populations, emitsEvenly }: State,
  start: Content[],
  isotropic: Float64Array,
  integral: Medium["integral"],
): Medium {
  // Each population's trace starts at 1.
  const even = populations.map(({ electronShare }) => ({
    trace: isotropic,
    z: isotropic.map((amount) => amount * (2 * electronShare - 1)),
  }));
  return { populations, isotropic, equilibrium: emitsEvenly ? even : start, integral };
}

/** For rays with these shares of the sphere, which start with `start`. */
export const rayMedium = (state: State, start: Content[], weights: ArrayLike<number>): Medium =>
  mediumOf(state, start, Float64Array.from(weights), (rays) => rays.reduce(add));

/** For Legendre moments, or for E and the F_i. An isotropic distribution has only the first. */
export const momentMedium = (state: State, start: Content[]): Medium =>
  mediumOf(
    state,
    start,
    start[0].z.map((_, n) => Number(n === 0)),
    ([first]) => first,
  );
