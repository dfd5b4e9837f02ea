import type { MomentClosure } from "../../closures/closure.ts";
import type { ClosureUse } from "../../suite/case.ts";
import type { BulbEstimate } from "./estimate.ts";
import { estimateAnalytic, estimateMultiAngle } from "./estimate.ts";
import { estimateMoments } from "./moment/estimate.ts";
import type { MomentSettings } from "./moment/strategy.ts";
import type { MultiAngleSettings } from "./multi-angle/solve.ts";
import { estimateMultipole } from "./multipole/estimate.ts";
import type { MultipoleSettings } from "./multipole/solve.ts";
import type { Model } from "./physics/model.ts";
import { buildModel } from "./physics/model.ts";
import type { Problem } from "./physics/problem.ts";
export type BulbWork = { problem: Problem } & (
  | { solver: "multi-angle"; settings: MultiAngleSettings }
  | {
      solver: "moments";
      settings: MomentSettings;
      closure: ClosureUse & Pick<MomentClosure, "form" | "moments">;
      stallS: number;
    }
  | { solver: "multipole"; settings: MultipoleSettings }
  | { solver: "analytic"; startKm: number }
);

export function estimateOf(work: BulbWork, model: Model = buildModel(work.problem)): BulbEstimate {
  switch (work.solver) {
    case "multi-angle":
      return estimateMultiAngle(model, work.settings);
    case "multipole":
      return estimateMultipole(model, work.settings);
    case "moments":
      return estimateMoments(model, work.closure, work.settings);
    case "analytic":
      return estimateAnalytic(model);
  }
}
