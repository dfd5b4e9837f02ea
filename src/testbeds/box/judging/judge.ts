import type { OwnChecks } from "../../../compare/certify.ts";
import type { Comparator, Review } from "../../../compare/comparator.ts";
import type { Planner } from "../../../run/plan.ts";
import type { BoxCase } from "../case.ts";
import type { BoxProblem } from "../physics/problem.ts";
import type { BoxWork } from "../solving/work.ts";
import type { BoxObservables } from "./metrics/observables.ts";
import type { BoxResults } from "./results.ts";

export type BoxPlanner = Planner<BoxCase, BoxWork, BoxObservables, BoxResults>;
export type BoxComparator = Comparator<BoxCase, BoxObservables, BoxResults>;

/** How one kind of question is planned, certified and judged. Each kind has a folder with one of these. */
export interface Judge
  extends Pick<BoxPlanner, "plan" | "foresee" | "batchOf" | "memoryOf" | "whySlow">,
    Pick<BoxComparator, "metrics" | "divisionOf" | "notesOn">,
    Partial<Pick<BoxComparator, "readOutside">> {
  /** The seconds on one core from which a case is called slow, if that is not the usual. */
  slowFromS?: number;
  /** The run that an outside solver is given, if there is one. */
  exportedRun?(item: BoxCase): BoxProblem;
  /** What is known of a reference that carries its own error bars. */
  ownChecks?(reference: BoxObservables, results: BoxResults, accuracy: number): OwnChecks | undefined;
  /** What is found of one solver, beyond its metrics. */
  review(own: BoxObservables | undefined, reference: BoxObservables | undefined, results: BoxResults): Review;
}
