import type { SolverSummary } from "../../../compare/assess.ts";
import type { Review } from "../../../compare/comparator.ts";
import { observablesOf, referenceOf } from "../../../compare/results.ts";
import type { CaseSummary } from "../../../store/summary.ts";
import { REFERENCE } from "../../../suite/case.ts";
import type { BoxCase, BoxInputs } from "../case.ts";
import { absorbs } from "../physics/groups.ts";
import { questionOf } from "../physics/question.ts";
import { isOnSphere } from "../physics/sphere.ts";
import type { StabilityFinding } from "../solving/stability/findings.ts";
import { describeSpeed } from "../solving/stability/speeds.ts";
import type { BoxCertificate } from "./certificate.ts";
import { certifier } from "./certificate.ts";
import { SCATTER } from "./distances.ts";
import { readEvolution, trackOf } from "./evolution/outside.ts";
import type { BoxComparator } from "./judge.ts";
import { judgeOf } from "./judges.ts";
import { LATE_CRITERIA } from "./late/criteria.ts";
import { startingState } from "./late/state.ts";
import { leftOutOf, notesOnLimits, slowerIfIsotropic, testsNoClosure } from "./limits.ts";
import {
  CRITERIA,
  contestants,
  HEADLINE_ERRORS,
  LATE_SPECTRUM,
  SPECTRUM,
  violations,
} from "./metrics/criteria.ts";
import { ALL_METRICS, rangeOf } from "./metrics/metrics.ts";
import { closureTheoryOf } from "./metrics/observables.ts";
import { metricsOf } from "./metrics/selection.ts";
import { SPHERE_THEORY_CRITERIA, THEORY_CRITERIA } from "./metrics/theory-criteria.ts";
import type { BoxResults } from "./results.ts";
export interface BoxSolverSummary extends SolverSummary {
  repeatable_to_ns?: number | null;
  /** For a closure: how its unstable waves stand to the reference's. */
  stability?: StabilityFinding["kind"];
  /** For a closure with a complex signal speed at the start: which part has it, and its value. */
  complex_speeds?: string;
  /** For a mixing model: why it has no end when it is relaxed. */
  relaxation_trouble?: string;
}

export interface BoxSummary extends CaseSummary {
  inputs: BoxInputs;
  certificate: BoxCertificate;
  solvers: BoxSolverSummary[];
}

/** Complex speeds come before any other finding, since no code could use such a closure. They also explain a failure. */
function reviewSpeeds(item: BoxCase, results: BoxResults, solver: string): Review {
  const [own, reference] = [solver, REFERENCE].map((name) => observablesOf(results, name));
  const review = judgeOf(item).review(own, reference, results);
  const theory = closureTheoryOf(own);
  if (!theory?.complexSpeed) return review;
  const cause = describeSpeed(theory.complexSpeed);
  const entries = { ...review.entries, complex_speeds: cause };
  // The findings of a failed solve show only `unresolved`, so the cause goes there.
  if (results.others.get(solver)?.main.failure?.time_ns)
    return { entries, unresolved: `the likely cause is that it is ill-posed from the start: ${cause}` };
  return {
    ...review,
    entries,
    brief: theory.shortWaves === "unbounded" ? `ill-posed: ${cause}` : cause,
    remarks: [`${cause}, which is fatal in a real code`, ...(review.remarks ?? [])],
  };
}

/** A closure that knows only z is judged on less than the case holds, and its verdict says so. */
function reviewSolver(item: BoxCase, results: BoxResults, solver: string): Review {
  const review = reviewSpeeds(item, results, solver);
  const theory = closureTheoryOf(observablesOf(results, solver));
  if (!isOnSphere(item.problem) || !theory || theory.sphere) return review;
  const evolved =
    questionOf(item.problem).kind === "linear"
      ? ""
      : " for its linear theory and on the box for its evolution";
  const remark = `it knows only z, so it got the state's projection on the lepton flux${evolved}, and no wave in another direction was tested`;
  return {
    ...review,
    entries: { ...review.entries, projected: true },
    caveat: "projected on one axis",
    remarks: [...(review.remarks ?? []), remark],
  };
}

function describeReference(results: BoxResults): Partial<BoxCertificate> {
  const top = referenceOf(results).observables;
  const held = top && slowerIfIsotropic(top, results.angles);
  return {
    ...certifier.describeReference(results),
    ...(top && testsNoClosure(top.problem) && { tests_no_closure: true }),
    ...(held !== undefined && { growth_in_box_per_s: held }),
  };
}

/** A mixing model has no spectrum, so in a late state that test bears on a closure's verdict and on no score. */
const LATE_SPECTRA: BoxComparator["criteria"] = [
  ...new Set(LATE_CRITERIA.map(({ division }) => division)),
].map((division) => ({
  ...SPECTRUM,
  topic: LATE_SPECTRUM,
  division,
  isOffered: (find, solver) => Boolean(find(solver, "spectrum_error")),
}));

/** The keys that a problem has only if its case gives them. */
const CHOSEN =
  /^(evolve|late|flavours|geometry|seed\.towards|box\.(direction|uniform)|(groups|spectra|mixing|matter|equilibrium)(\..*)?)$/;

/**
 * Oscillations keep each helicity's number, so its ratio is largest when all of that is in the electron flavour. Emission
 * fills a direction no further than its equilibrium, which holds as many again.
 */
function ratioCeilings({ problem }: BoxInputs): number[] {
  const times = absorbs(problem) ? 2 : 1;
  return startingState(problem).N.map(
    (flavours) => (times * flavours.reduce((sum, n) => sum + n)) / flavours[0],
  );
}

export const comparator: BoxComparator = {
  ...certifier,
  describeReference,
  leftOut(results) {
    const top = referenceOf(results).observables;
    return top ? leftOutOf(top.problem) : 0;
  },
  metrics: ALL_METRICS,
  rangeOf,
  criteria: [...CRITERIA, ...THEORY_CRITERIA, ...SPHERE_THEORY_CRITERIA, ...LATE_CRITERIA, ...LATE_SPECTRA],
  divisionOf: (inputs) => judgeOf(inputs).divisionOf?.(inputs),
  metricsOf,
  isChosen: (path) => CHOSEN.test(path),
  headlineMetrics: HEADLINE_ERRORS,
  contestants,
  gridName: ({ problem: { box, spectra } }) =>
    box.uniform ? "groups" : spectra ? "cells or the groups" : "cells",
  reviewSolver,
  readOutside: (item, ...rest) => (judgeOf(item).readOutside ?? readEvolution)(item, ...rest),
  trackOf,
  violations,
  notesOn: (item, results, certificate) => [
    ...notesOnLimits(item.problem, certificate),
    ...(judgeOf(item).notesOn?.(item, results, certificate) ?? []),
  ],
  curves: { table: "evolution", x: "t_ns", unit: "ns", y: ["number_ratio_nu", "number_ratio_nubar"] },
  ratioCeilings,
  usualScatter: (metric, inputs) => SCATTER * inputs.reference.accuracy * rangeOf(metric, inputs),
};
