// What collisions need to know of a cell's elements, for rays and for angular moments.

import { add, type Matrix, scale } from "../../../physics/flavour.ts";
import type { Content, State } from "./state.ts";
import type { Medium, Term } from "./terms/term.ts";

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

/** The sum of some terms' sources on the rays of one cell, by population and direction. */
export function raySourcesOf(
  medium: Medium,
  velocities: number[][],
  rho: Matrix[][],
  terms: Term[],
): Matrix[][] {
  const flux = velocities[0].map((_, axis) =>
    rho.map((rays) => rays.map((ray, j) => scale(velocities[j][axis], ray))),
  );
  const slopes = terms.map(({ source }) => source({ ...medium, rho, flux }));
  return rho.map((rays, p) => rays.map((_, j) => slopes.map((slope) => slope(p, j)).reduce(add)));
}
