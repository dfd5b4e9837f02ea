// The sizes of a state's terms, in 1/cm.

import type { Population, State } from "./state.ts";
import { dampingOf } from "./terms/absorption.ts";

export const largestRate = ({ populations }: State, rate: (own: Population) => number): number =>
  Math.max(...populations.map(rate));

/** The largest vacuum frequency. */
export const vacuumRatePerCm = (state: State): number =>
  largestRate(state, ({ vacuumPerCm: { x, z } }) => Math.hypot(x, z));

/** The largest rate at which collisions damp an off-diagonal. */
export const collisionRatePerCm = (state: State): number =>
  largestRate(state, (own) => dampingOf(own) + own.scatteringPerCm);

/**
 * Where populations turn or are damped unlike, their potentials no longer cancel. Slow and collisional modes then have
 * rates of up to the root of the two scales' product. Beyond the potential itself, more damping only stills them.
 */
export function slowRatePerCm(state: State): number {
  const [potential, omega] = [state.totalPotentialPerCm, vacuumRatePerCm(state)];
  return omega + Math.sqrt(potential * (omega + Math.min(potential, collisionRatePerCm(state))));
}

/** The same for the waves that grow. A population that is damped far faster than it can turn takes no part in them. */
export function slowWavenumberPerCm({ populations, totalPotentialPerCm }: State): number {
  const squares = populations.map((own) => {
    const damping = dampingOf(own) + own.scatteringPerCm;
    const rate = Math.abs(own.vacuumPerCm.z) + damping / (1 + (damping / totalPotentialPerCm) ** 2);
    return Math.abs(own.potentialPerCm) * rate;
  });
  return Math.sqrt(squares.reduce((sum, square) => sum + square));
}
