import { formatDuration, formatNumber } from "../format.ts";
import { coRotationObstacle } from "../physics/frame.ts";
import { buildModel } from "../physics/model.ts";
import { accumulatedPhase, outwardRate, type Rates, ratesAlong } from "../physics/rates.ts";
import { caseBytes } from "../suite/resolve-case.ts";
import type { Job } from "./job.ts";
import type { CasePlan } from "./plan.ts";

export interface Forecast {
  jobs: number;
  /** On one core, with nothing cached. For `angles: auto`, of the first ladder only. */
  seconds: number;
  bytes: number;
  /** Why it will be slow, if it will. */
  warning: string | null;
}

const SLOW_S = 1800;

function cause({ item }: CasePlan): string {
  const model = buildModel(item.problem);
  const rates = ratesAlong(model, item.problem.radii.start_km, item.problem.radii.end_km);
  const total = accumulatedPhase(rates, outwardRate);
  const dominates = (rate: (at: Rates) => number): boolean => accumulatedPhase(rates, rate) > total / 2;
  if (total < 1e5)
    return "The grids are large, or the integrator is slow for this case: use fewer angles or energies, or the default integrators.";
  const later = rates.find((_, i) => accumulatedPhase(rates.slice(i), outwardRate) < total / 10);
  const start = later
    ? ` Starting at ${formatNumber(later.radiusKm, 3)} km would leave a tenth of the work.`
    : "";
  const turning = `The steps must follow ${formatNumber(total, 2)} rad of precession`;
  if (dominates((at) => at.vacuum))
    return `${turning}, from the vacuum term at the lowest energy. Raise energies.min_MeV, or end sooner.`;
  if (!dominates((at) => at.matterInFrame)) return `${turning}, from the self-interaction.${start}`;
  const dense = `${turning}, from dense matter (${formatNumber(rates[0].matter, 2)} rad/km at the start).`;
  if (model.coRotation)
    return `${dense} The common part is averaged, but the rays differ by that much.${start}`;
  const obstacle = coRotationObstacle(model);
  const why = obstacle
    ? `It cannot be averaged, because at ${formatNumber(obstacle.radiusKm, 3)} km ${obstacle.reason}.`
    : "frame: auto would average over it.";
  return `${dense} ${why}${start}`;
}

/** `jobs` narrows the forecast to those of the plan's that are still to do. */
export function forecast(plan: CasePlan, jobs: Job[] = plan.jobs()): Forecast {
  const seconds = jobs.reduce((sum, job) => sum + job.estimate.seconds, 0);
  const overBudget = jobs.some(
    (job) => job.solver !== "analytic" && job.estimate.steps > 2 * job.settings.max_steps,
  );
  const budget = overBudget ? " It will run out of max_steps first." : "";
  const warning =
    seconds > SLOW_S
      ? `${plan.item.id} will take about ${formatDuration(seconds)} on one core.${budget} ${cause(plan)}`
      : null;
  return { jobs: jobs.length, seconds, bytes: caseBytes(plan.item), warning };
}
