import type { Values } from "../../closures/closure.ts";
import type { ClosureUse } from "../../suite/case.ts";
import type { BoxEstimate } from "./estimate.ts";
import { estimateBoxMoments, estimateBoxRays, estimateTheory } from "./estimate.ts";
import type { BoxRaySettings } from "./multi-angle/solve.ts";
import type { BoxProblem, GridSettings } from "./problem.ts";
import type { BoxSolution } from "./solution.ts";
import type { ClosureStability } from "./stability/closure.ts";
import type { GrowthCheck } from "./stability/findings.ts";
import type { RayStability } from "./stability/rays.ts";
/** A closure with a rule, or the parameters of `multipole`. */
export type Scheme = { closure: ClosureUse; stallS: number } | { expansion: Values };

export type BoxWork = { problem: BoxProblem } & (
  | { solver: "multi-angle"; settings: BoxRaySettings; checksGrowth: boolean }
  | ({ solver: "moments"; settings: GridSettings } & Scheme)
  | { solver: "multi-angle theory"; angles: number }
  | ({ solver: "moment theory" } & Scheme)
);

/** What one job gives: an evolution, or a linear theory. */
export interface BoxAnswer {
  evolution?: BoxSolution;
  /** The evolution's strongest wave against linear theory, if it had a linear phase. */
  growth?: GrowthCheck;
  theory?: RayStability | ClosureStability;
}

export function estimateOf(work: BoxWork): BoxEstimate {
  const moments = "expansion" in work ? work.expansion.moments : 2;
  switch (work.solver) {
    case "multi-angle":
      return estimateBoxRays(work.problem, work.settings);
    case "moments":
      return estimateBoxMoments(work.problem, moments, work.settings);
    case "multi-angle theory":
      return estimateTheory(work.angles);
    case "moment theory":
      return estimateTheory(4 * moments);
  }
}
