// Rates so far apart that a run could not end. A step follows the fastest rate that is not removed, however slow the
// physics that the run waits for.

import { formatDuration, formatNumber } from "../../../../format.ts";
import type { BoxCase } from "../../case.ts";
import { followedMatterPerCm } from "../../physics/matter-frame.ts";
import { type BoxModel, buildBoxModel, CM_PER_NS } from "../../physics/model.ts";
import { questionOf } from "../../physics/question.ts";
import { groupsApart } from "../../solving/multi-angle/solve.ts";
import { estimateOf } from "../../solving/work.ts";
import { foreseeEvolution } from "./plan.ts";

const TWO_DAYS_S = 2 * 86_400;
/** A run with fewer steps is long because its grid is large, which a cluster can mend. It gets only a warning. */
const MANY_STEPS = 1e6;
/** The estimate of the steps is seldom this many times too high. */
const LIKELY = 2;

function causeOf(model: BoxModel): { path: string[]; text: string } {
  const { times, box } = model.problem;
  const [matter, lastingCm] = [followedMatterPerCm(model), times.end_ns * CM_PER_NS];
  const turning = (perCm: number): string =>
    `at ${formatNumber(perCm * CM_PER_NS, 2)}/ns, or ${formatNumber(perCm * lastingCm, 2)} radians in ${times.end_ns} ns`;
  if (matter > model.flavourRatePerCm)
    return {
      path: ["matter"],
      text: `Matter turns the flavour ${turning(matter)}, and the vacuum term is too strong for that to be averaged away. Lower mixing.theta_rad, change the density, or shorten times.end_ns.`,
    };
  return {
    path: ["times", "end_ns"],
    text: `The flavour turns ${turning(model.flavourRatePerCm)}. Shorten the run${box.uniform ? "" : " or use box: uniform"}, bring the rates closer with lower densities or larger opacities and splitting, or give evolve: false for the growth rate alone.`,
  };
}

/** The key to blame and what to tell the user, if an evolution with the slower terms is out of reach. */
export function whyTooLong(item: BoxCase): { path: string[]; message: string } | undefined {
  const model = buildBoxModel(item.problem);
  if (questionOf(item.problem).kind !== "evolution" || !groupsApart(model)) return undefined;
  const estimates = foreseeEvolution(item).map(estimateOf);
  const seconds = estimates.reduce((sum, own) => sum + own.seconds, 0);
  const [{ steps }] = estimates;
  const takesDays = seconds > TWO_DAYS_S && steps > MANY_STEPS;
  if (!takesDays && steps <= LIKELY * item.reference.max_steps) return undefined;
  const { path, text } = causeOf(model);
  const budget = takesDays
    ? ""
    : ` To wait for it all the same, raise reference.max_steps and moments.max_steps to ${(3 * steps).toExponential(0)}.`;
  return {
    path,
    message: `makes the run take about ${formatDuration(seconds)} on one core, with ${steps.toExponential(1)} steps in each solve. ${text}${budget}`,
  };
}
