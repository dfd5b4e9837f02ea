import { type Forecast, forecast } from "../run/forecast.ts";
import { longestFirst } from "../run/job.ts";
import { planCases } from "../run/plan.ts";
import type { Suite } from "../suite/case.ts";
import { testbedOf } from "../testbeds/index.ts";

/** What a suite will cost on one core with nothing cached. The total counts a shared solve once. */
export function forecastSuite(suite: Suite): { cases: Forecast[]; seconds: number } {
  const plans = planCases(suite.cases, new Map(), testbedOf);
  const jobs = longestFirst(plans.flatMap((plan) => plan.expectedJobs()));
  return {
    cases: plans.map((plan) => forecast(plan)),
    seconds: jobs.reduce((sum, job) => sum + job.estimate.seconds, 0),
  };
}
