// What verdicts and scores rest on in a late state.

import { type Criterion, isSettled, type Lookup, readDistance } from "../../../../compare/criterion.ts";
import { REFERENCE } from "../../../../suite/case.ts";
import type { BoxInputs } from "../../case.ts";
import type { BoxProblem } from "../../physics/problem.ts";
import { isOnSphere } from "../../physics/sphere.ts";
import { byShare, growthSize, hasTheory, STABLE, whole } from "../metrics/criteria.ts";

const divisionNamed = (flavours: string, onSphere: boolean): string =>
  `late state ${onSphere ? "on the sphere " : ""}in ${flavours} flavours`;

/** A model may be written for one count of flavours alone, and the sphere is a harder test. So each is ranked apart. */
export const lateDivision = (problem: BoxProblem): string =>
  divisionNamed(problem.flavours ? "three" : "two", isOnSphere(problem));

function distance(topic: string, heading: string, metric: string): Criterion<BoxInputs> {
  return {
    topic,
    heading,
    read: (find, solver, { compare }) =>
      readDistance(
        find(solver, metric),
        compare.agreement.number_ratio,
        (size) => `${topic} off by ${size}`,
        "it has no late state",
      ),
    ranks: (find) => isSettled(find(REFERENCE, "mean_number_ratio_nu")),
  };
}

export const LATE_NUMBER: Criterion<BoxInputs> = distance(
  "late number",
  "late N error",
  "mean_number_ratio_error",
);
export const LATE_FLUX: Criterion<BoxInputs> = distance("late flux", "late F error", "mean_flux_error");

export const RELAXED_NUMBER: Criterion<BoxInputs> = {
  ...distance("relaxed number", "relaxed N error", "relaxed_number_ratio_error"),
  isOffered: (find, solver) => Boolean(find(solver, "relaxed_number_ratio_error")),
  isOnlyShown: true,
};

const rateOf = (find: Lookup, solver: string): number => find(solver, "growth_rate_per_s")?.value ?? 0;

export const RATE: Criterion<BoxInputs> = {
  topic: "rate",
  heading: "rate error",
  isShare: true,
  // A rule that mixes everywhere on purpose is not blamed for its rate in a stable state.
  isOffered: (find, solver, { closures }) =>
    Boolean(find(solver, "growth_rate_error_per_s")) &&
    (rateOf(find, REFERENCE) > 0 || !closures.find(({ name }) => name === solver)?.everywhere),
  read(find, solver, { compare }) {
    const [row, limit] = [find(solver, "growth_rate_error_per_s"), compare.agreement.growth_fraction];
    if (!isSettled(row)) return { reason: "the reference's linear theory has not converged" };
    const [own, truth] = [solver, REFERENCE].map((name) => rateOf(find, name));
    const base = { limit, unchecked: row.reference_status === "unchecked" };
    if (!truth) return { ...base, ...(own ? whole(limit, "it has a rate in a stable state") : STABLE) };
    const finding = own ? `rate ${byShare(own / truth - 1, "fast", "slow")}` : "its rate is 0 at a crossing";
    return { ...base, ...growthSize(row, truth), finding };
  },
  // Stable states would water down the mean error. The crossings that are invented there are counted instead.
  ranks: (find) => hasTheory(find) && rateOf(find, REFERENCE) > 0,
};

export const LATE_CRITERIA: Criterion<BoxInputs>[] = [false, true].flatMap((onSphere) =>
  ["two", "three"].flatMap((flavours) =>
    [LATE_NUMBER, LATE_FLUX, RATE, RELAXED_NUMBER].map((own) => ({
      ...own,
      division: divisionNamed(flavours, onSphere),
    })),
  ),
);
