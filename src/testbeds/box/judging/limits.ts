// What a case with a uniform box, a moving start or dense matter cannot show.

import type { Certificate } from "../../../compare/certify.ts";
import { formatNumber } from "../../../format.ts";
import { LIGHT_SPEED_CM_S } from "../../../physics/constants.ts";
import { averagedAway } from "../physics/matter-frame.ts";
import { buildBoxModel } from "../physics/model.ts";
import type { BoxProblem } from "../physics/problem.ts";
import { isIsotropic } from "../physics/steady.ts";
import { SETTLED_RATE } from "../solving/stability/dispersion.ts";
import { multiAngleGrowth } from "../solving/stability/multi-angle.ts";
import type { BoxObservables } from "./metrics/observables.ts";

/**
 * In a uniform box P acts only through its product with the flux term of the Hamiltonian. With no flux at the start that
 * term stays 0, and linear theory needs only the starting P. Where that is E/3, every closure is exact.
 */
export const testsNoClosure = (problem: BoxProblem): boolean =>
  Boolean(problem.box.uniform) && isIsotropic(buildBoxModel(problem));

/** An isotropic run stays so. If the fastest wave is the one that breaks the isotropy, this is the run's own growth in 1/s. */
export function slowerIfIsotropic(
  { problem, model, theory, evolution }: BoxObservables,
  angles: number,
): number | undefined {
  const fastest = theory?.fastest.growthRatePerS;
  if (!evolution || !fastest || !testsNoClosure(problem)) return undefined;
  const held = LIGHT_SPEED_CM_S * multiAngleGrowth(model, angles)(0);
  return held < (1 - SETTLED_RATE) * fastest ? held : undefined;
}

/** The most that an average over matter's precession leaves out of an evolution. */
export const leftOutOf = (problem: BoxProblem): number =>
  problem.matter && problem.times.end_ns ? averagedAway(buildBoxModel(problem)) : 0;

/** What a reader of a case's results should know of these. */
export function notesOnLimits(problem: BoxProblem, { unsteady, tests_no_closure }: Certificate): string[] {
  const [leftOut, isEvolved] = [leftOutOf(problem), problem.times.end_ns > 0];
  return [
    tests_no_closure &&
      "The box is uniform and every species is isotropic, so every closure is exact. The case tests a solver's other terms, and counts in no score.",
    unsteady && `The start is not steady: ${unsteady}.`,
    unsteady &&
      `Linear theory is that of a frozen start, ${isEvolved ? "so verdicts and scores rest on the curves alone" : "and an evolution may grow otherwise, or not at all"}.`,
    leftOut > 0 &&
      `Matter is so dense that the solvers average over its precession. That leaves out up to ${formatNumber(leftOut, 2)} of a number ratio or a coherence, which the error bars include.`,
  ].filter((note) => typeof note === "string");
}
