import { formatNumber } from "../format.ts";
import { SolveError } from "../numerics/solve-error.ts";
import type { Job } from "./job.ts";
import { workBefore } from "./pace.ts";

/** The pace is taken over so many steps, and must be bad so many times in a row. A mere kink costs some tens of steps. */
const [WINDOW, IN_A_ROW] = [100, 3];
/** The estimates are good to a factor of a few, and a stiff or lively stretch may take ten times more. */
const TOO_SLOW = 50;
/** A solve may crawl if that will use less than this share of `max_steps`. So a user who raises that lets it go on. */
const PATIENCE = 0.01;

/** Watches the steps of a closure's solve, and stops it once they are far shorter than the case calls for. The march adds the place. */
export function collapseGuard(job: Job, likelyCause: string): (position: number) => void {
  const { estimate, settings, coordinates } = job;
  let [steps, from, slowWindows] = [0, Number.NaN, 0];
  return (position) => {
    if (steps++ % WINDOW) return;
    const [before, after] = [from, position].map((at) => workBefore(estimate.milestones, at));
    const [pace, stepLength] = [WINDOW / (after - before), (position - from) / WINDOW];
    from = position;
    const needed = steps + pace * (1 - after);
    const isSlow = settings && pace > TOO_SLOW * estimate.steps && needed > PATIENCE * settings.max_steps;
    slowWindows = isSlow ? slowWindows + 1 : 0;
    if (slowWindows < IN_A_ROW) return;
    const enough = 10 ** Math.ceil(1 + Math.log10(needed / PATIENCE));
    throw new SolveError(
      "step-underflow",
      `the step collapsed to ${formatNumber(stepLength, 2)} ${coordinates.unit}, ${formatNumber(Number((pace / estimate.steps).toPrecision(2)))} times shorter than the case calls for. ${likelyCause} To go on regardless, set moments.max_steps to ${enough.toExponential(0)}.`,
    );
  };
}
