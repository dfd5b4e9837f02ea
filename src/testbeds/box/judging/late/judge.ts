// A late state: a solver or a mixing model is judged by the means at which the box settles.

import { opinionOf } from "../../../../compare/certify.ts";
import { referenceOf } from "../../../../compare/results.ts";
import { meetsTheory } from "../../solving/stability/findings.ts";
import type { Judge } from "../judge.ts";
import { checkTheory } from "../linear/judge.ts";
import { batchOf } from "../linear/plan.ts";
import { caseBytes } from "../memory.ts";
import { lateDivision } from "./criteria.ts";
import { laboratoryProblem } from "./grid.ts";
import { LATE_METRICS } from "./metrics.ts";
import { readLateState } from "./outside.ts";
import { foreseeLateState, planLateState, whySlow } from "./plan.ts";
import { reviewLateState } from "./review.ts";

/** The grid of a late state is not known before its linear theory. One of the usual size takes this much. */
const USUAL_BYTES = 5e7;

export const late: Judge = {
  plan: planLateState,
  foresee: foreseeLateState,
  batchOf,
  memoryOf: (item) => (item.reference.cells === "auto" ? USUAL_BYTES : caseBytes(item, true)),
  // A deep crossing takes seconds, and nothing in a shallow one's keys shows that it will not.
  slowFromS: 60,
  whySlow,
  metrics: LATE_METRICS,
  divisionOf: ({ problem }) => lateDivision(problem),
  exportedRun: laboratoryProblem,
  readOutside: readLateState,
  ownChecks(reference, results, accuracy) {
    // Nothing was evolved: either the box holds none of the unstable waves, or linear theory is the whole answer.
    if (!results.grid)
      return reference.theory?.fastest.growthRatePerS
        ? { warnings: reference.late?.doubts ?? [] }
        : checkTheory(reference, results);
    const opinion = opinionOf("linear theory", meetsTheory(results.growth, accuracy));
    return reference.late && { warnings: reference.late.doubts, opinion };
  },
  review: reviewLateState,
  // A certified reference has these in its certificate.
  notesOn: ({ reference }, results) =>
    reference.certify ? [] : (referenceOf(results).observables?.late?.doubts ?? []),
};
