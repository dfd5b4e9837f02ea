// Linear theory alone: nothing is evolved, and a closure is judged by its growth rates.

import type { OwnChecks } from "../../../../compare/certify.ts";
import { opinionOf } from "../../../../compare/certify.ts";
import type { Review } from "../../../../compare/comparator.ts";
import { formatNumber } from "../../../../format.ts";
import type { Judge } from "../judge.ts";
import { rateBar } from "../metrics/linear.ts";
import { METRICS } from "../metrics/metrics.ts";
import { type BoxObservables, closureTheoryOf, findingOf } from "../metrics/observables.ts";
import { theoryDivision } from "../metrics/theory-criteria.ts";
import type { BoxResults } from "../results.ts";
import { NO_WAVE, NO_WAVE_ON_SPHERE, perNs } from "../wave-wording.ts";
import { batchOf, planTheoryAlone } from "./plan.ts";

const NO_WAVE_ON_AXIS = `${NO_WAVE} To seek the others, set geometry: sphere and evolve: false.`;

/** The fastest rate must have settled with the angles, and must agree with the eigenvalues of the matrix. */
export function checkTheory(reference: BoxObservables, { angles }: BoxResults): OwnChecks {
  const [{ theory }, { settled }] = [reference, rateBar(reference)];
  // Without a crossing there is no fast instability, by a theorem.
  if (!theory?.fastest.growthRatePerS)
    return settled
      ? { warnings: [], opinion: "not needed" }
      : { warnings: [theory?.sphere ? NO_WAVE_ON_SPHERE : NO_WAVE_ON_AXIS] };
  const matrix = "matrix" in theory ? theory.matrix : undefined;
  const rays = `${matrix?.angles} ${theory.sphere ? "directions" : "angles"}`;
  const warning =
    matrix?.agrees === false
      ? `It grows at ${perNs(theory.fastest.growthRatePerS)} by the dispersion relation, and at ${perNs(matrix.ratePerS)} by the eigenvalues on ${rays}.`
      : `Its growth has not settled with ${theory.sphere ? "the terms of its series" : `${angles} angles`}.`;
  return {
    warnings: settled ? [] : [warning],
    opinion: matrix && opinionOf(`the eigenvalues on ${rays}`, matrix.agrees),
  };
}

export function reviewTheory(own?: BoxObservables, reference?: BoxObservables): Review {
  const theory = closureTheoryOf(own);
  if (!own || !theory) return {};
  const remarks = [
    !theory.smooth && "it has a kink at zero coherence, so its linear theory is only approximate",
    !theory.causal && `its signals travel at up to ${formatNumber(theory.topSpeed, 3)} c`,
  ];
  return {
    entries: { stability: findingOf(own, reference)?.kind },
    remarks: remarks.filter((remark) => typeof remark === "string"),
  };
}

export const linear: Judge = {
  plan: planTheoryAlone,
  batchOf,
  memoryOf: () => 1e7,
  whySlow: () => "The work goes as the cube of the number of moments.",
  metrics: new Map([...METRICS].filter(([, { ownBar }]) => ownBar)),
  divisionOf: ({ problem }) => theoryDivision(problem),
  ownChecks: checkTheory,
  review: reviewTheory,
};
