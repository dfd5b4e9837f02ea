// The closure alone: its P, given the reference's own E and F. Nothing evolves, so no error feeds on another.

import { WATCH } from "../../../run/tasks.ts";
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
  const rule = new GuardedRule(scheme, buildBoxModel(problem), moments.cells.length);
  const field = 8 * moments.cells.length;
  const fluxes = new Float64Array(2 * field);
  const pressures = new Float64Array(field * moments.samples.length);
  moments.samples.forEach((sample, row) => {
    watch[WATCH.asked] = timeNs[sample];
    // The time only places a failure, and those are told in ns.
    rule.fluxes(timeNs[sample], moments.numbers.subarray(3 * row * field, (3 * row + 2) * field), fluxes);
    pressures.set(fluxes.subarray(field), row * field);
  });
  return pressures;
}
