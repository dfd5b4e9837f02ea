import type { MomentClosure } from "../../../closures/closure.ts";
import { type BulbEstimate, total } from "../estimate.ts";
import type { Model } from "../physics/model.ts";
import { trackPoints } from "../solution.ts";
import { MOMENT_VECTORS } from "./equations.ts";
import { type MomentSettings, strategyFor } from "./strategy.ts";

export function estimateMoments(
  model: Model,
  closure: Pick<MomentClosure, "form" | "moments">,
  settings: MomentSettings,
): BulbEstimate {
  const { rates, stepsPerKm, stepNs } = strategyFor(model, closure, settings);
  return total(
    rates,
    stepsPerKm,
    (at) => stepsPerKm(at) * stepNs,
    100 * model.modes * trackPoints(model.problem),
    56 * MOMENT_VECTORS * model.modes,
  );
}
