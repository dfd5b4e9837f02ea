// The closure alone: its P, given the reference's own E and F. Nothing evolves, so no error feeds on another.

import { WATCH } from "../../../run/tasks.ts";
import { Layout } from "../physics/layout.ts";
import { buildBoxModel } from "../physics/model.ts";
import type { BoxProblem } from "../physics/problem.ts";
import { GuardedRule } from "./moment/guarded-rule.ts";
import type { MomentScheme } from "./moment/scheme.ts";
import type { TrueMoments } from "./true-moments.ts";

export interface AloneQuestion {
  problem: BoxProblem;
  /** The times of the reference's solution. */
  timeNs: Float64Array;
  moments: TrueMoments;
}

/** The closure's P at each kept time, as one matrix field after another. */
export function mapClosure(
  { problem, timeNs, moments }: AloneQuestion,
  scheme: MomentScheme,
  watch: Float64Array,
): Float64Array {
  if (scheme.kind !== "pressure") throw new TypeError("Only a rule for P can be asked alone.");
  const model = buildBoxModel(problem);
  const rule = new GuardedRule(scheme, model, moments.cells.length);
  const field = new Layout(model, moments.cells.length).fieldSize;
  const fluxes = new Float64Array(2 * field);
  const pressures = new Float64Array(field * moments.samples.length);
  moments.samples.forEach((sample, row) => {
    watch[WATCH.asked] = timeNs[sample];
    // The time is used only in the message of a failure, which gives it in ns.
    rule.fluxes(timeNs[sample], moments.numbers.subarray(3 * row * field, (3 * row + 2) * field), fluxes);
    pressures.set(fluxes.subarray(field), row * field);
  });
  return pressures;
}
