// What a finer grid of energies allows to be said.

import { overall } from "../../../compare/convergence.ts";
import type { Convergence } from "../../../compare/metric.ts";
import { worst } from "../../../compare/metric.ts";
import type { Observables } from "../metrics/observables.ts";
import { DISTANCES, distance, SCATTER } from "./agreement.ts";
/** A finer grid shifts the phase of fast oscillations for good, so single points get more room than averages. */
export function judgeEnergies(own: Observables, finer: Observables, accuracy: number): Convergence {
  const apart = distance(own, finer);
  const pointwise =
    apart.final <= accuracy && Math.max(apart.spectrum, 2 * apart.curve) <= SCATTER * accuracy;
  // Halving a log grid shows only part of its error. Subdividing an even one shows nearly all.
  const onset = apart.onsetRadius <= accuracy / (own.model.problem.energies.spacing ? 2 : 1);
  const averages =
    apart.average <= accuracy
      ? "converged"
      : DISTANCES.averagesAgree(apart, accuracy)
        ? "statistical"
        : "unconverged";
  const points = worst(averages, pointwise ? "converged" : "statistical");
  return {
    onset: onset ? "converged" : "unconverged",
    average: averages,
    final: points,
    curve: worst(points, apart.curve <= accuracy ? "converged" : "statistical"),
  };
}

/** Whether `points: auto` may stop. In a chaotic case, no grid would hold point by point. */
export function isEnoughEnergies(
  own: Observables,
  finer: Observables,
  accuracy: number,
  chaotic: boolean,
): boolean {
  const status = overall(judgeEnergies(own, finer, accuracy));
  return chaotic
    ? status !== "unconverged"
    : status === "converged" && distance(own, finer).average <= accuracy / 2;
}
