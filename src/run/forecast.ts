import { firstOf, formatDuration, plural } from "../format.ts";
import type { Job } from "./job.ts";
import type { CasePlan } from "./plan.ts";

export interface Forecast {
  jobs: number;
  /** On one core, with nothing cached. For `angles: auto`, before any refinement. */
  seconds: number;
  bytes: number;
  /** Why it will be slow, if it will. */
  warning: string | null;
}

const SLOW_S = 1800;

/** `jobs` narrows the forecast to those of the plan's that are still to do. */
export function forecast(plan: CasePlan, jobs: Job[] = plan.expectedJobs()): Forecast {
  // A job that does a whole batch is shared out among its cases.
  const { items = [], jobs: ofBatch = [] } = plan.batch ?? {};
  const shared = new Set([...ofBatch.values()].map(({ key }) => key));
  const seconds = jobs.reduce(
    (sum, { key, estimate }) => sum + estimate.seconds / (shared.has(key) ? items.length : 1),
    0,
  );
  const overBudget = jobs.some(
    ({ settings, estimate }) => settings && estimate.steps > 2 * settings.max_steps,
  );
  const budget = overBudget ? " It will run out of max_steps first." : "";
  const warning =
    seconds > (plan.planner.slowFromS?.(plan.item) ?? SLOW_S)
      ? `${plan.item.id} will take about ${formatDuration(seconds)} on one core.${budget} ${plan.planner.whySlow(plan.item)}`
      : null;
  return { jobs: jobs.length, seconds, bytes: plan.planner.memoryOf(plan.item), warning };
}

const MOST_WARNINGS = 5;

/** Those of the slowest cases. A table may have hundreds more, which are counted. */
export function warningsOf(forecasts: Forecast[]): string[] {
  const slow = forecasts.filter(({ warning }) => warning).sort((a, b) => b.seconds - a.seconds);
  const restS = slow.slice(MOST_WARNINGS).reduce((sum, { seconds }) => sum + seconds, 0);
  return firstOf(
    slow.map(({ warning }) => warning as string),
    MOST_WARNINGS,
    (more) =>
      `${plural(more, "more slow case")} will take about ${formatDuration(restS)} in all, on one core.`,
  );
}
