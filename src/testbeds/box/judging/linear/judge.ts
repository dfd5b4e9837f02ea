// Linear theory alone: nothing is evolved, and a closure is judged by its growth rates.

import type { OwnChecks } from "../../../../compare/certify.ts";
import { opinionOf } from "../../../../compare/certify.ts";
import type { Review } from "../../../../compare/comparator.ts";
import { formatNumber } from "../../../../format.ts";
import { groupsOf } from "../../physics/groups.ts";
import type { BoxModel } from "../../physics/model.ts";
import type { Certainty } from "../../solving/stability/certainty.ts";
import { type Dispersion, SETTLED_RATE } from "../../solving/stability/dispersion.ts";
import { isUnlike } from "../../solving/stability/unlike/theory.ts";
import type { Judge } from "../judge.ts";
import { rateBar } from "../metrics/linear.ts";
import { METRICS } from "../metrics/metrics.ts";
import { type BoxObservables, closureTheoryOf, findingOf } from "../metrics/observables.ts";
import { theoryDivision } from "../metrics/theory-criteria.ts";
import type { BoxResults } from "../results.ts";
import { NO_WAVE, NO_WAVE_ON_SPHERE, perNs } from "../wave-wording.ts";
import { batchOf, planTheoryAlone } from "./plan.ts";

const OTHERS = "To seek the others, set geometry: sphere and evolve: false.";
const OFF_AXIS = "It may break the symmetry about z, which geometry: sphere allows.";

/** Why a theory that has all its groups has not settled. */
function whyUnsettled(theory: Dispersion & Certainty, model: BoxModel, rays: string, angles: number): string {
  const [{ growthRatePerS: rate }, { matrix, uncertaintyPerS }] = [theory.fastest, theory];
  if (matrix?.agrees === false)
    return `It grows at ${perNs(rate)} by the dispersion relation, and at ${perNs(matrix.ratePerS)} by the eigenvalues on ${rays}.`;
  if (isUnlike(model))
    return rate
      ? `Its growth of ${perNs(rate)} is known only to ${perNs(uncertaintyPerS)}. If a shape is a table, a smoother one may help.`
      : `No growing wave was found, but one of up to ${perNs(uncertaintyPerS)} cannot be ruled out.${theory.sphere ? "" : ` ${OFF_AXIS}`}`;
  if (!rate) return theory.sphere ? NO_WAVE_ON_SPHERE : `${NO_WAVE} ${OTHERS}`;
  if (theory.sphere) return "Its growth has not settled with the terms of its series.";
  return uncertaintyPerS > rate
    ? `Its crossing is so shallow that a band of up to ${perNs(uncertaintyPerS)} may have been missed.`
    : `Its growth has not settled with ${angles} angles.`;
}

/** The fastest rate must have settled with the angles and the groups, and must agree with the eigenvalues of the matrix. */
export function checkTheory(reference: BoxObservables, { angles }: BoxResults): OwnChecks {
  const [{ theory, model }, { settled }] = [reference, rateBar(reference)];
  if (!theory || "shortWaves" in theory) return { warnings: [`${NO_WAVE} ${OTHERS}`] };
  const [{ matrix, moreGroups }, rate] = [theory, theory.fastest.growthRatePerS];
  // Under the self-interaction alone, a state without a crossing is stable by a theorem.
  if (settled && !rate) return { warnings: [], ...(!isUnlike(model) && { opinion: "not needed" }) };
  const rays = `${matrix?.angles} ${theory.sphere ? "directions" : "angles"}`;
  const warning =
    moreGroups && Math.abs(moreGroups.ratePerS - rate) > (SETTLED_RATE / 4) * rate
      ? `It grows at ${perNs(rate)} with ${groupsOf(model.problem).length} groups, and at ${perNs(moreGroups.ratePerS)} with ${moreGroups.count}. Raise spectra.groups to ${moreGroups.count} or more.`
      : whyUnsettled(theory, model, rays, angles);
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
    theory.coarse,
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
