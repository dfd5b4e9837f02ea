// What `verify` asks of a closure in the box without a solve. It runs on a worker.

import type { AnyClosure, Values } from "../../../closures/closure.ts";
import { SolveError } from "../../../numerics/solve-error.ts";
import { signOfLife } from "../../../run/tasks.ts";
import { buildBoxModel } from "../physics/model.ts";
import type { BoxProblem } from "../physics/problem.ts";
import { type AloneQuestion, mapClosure } from "./closure-map.ts";
import { closureScheme } from "./moment/scheme.ts";
import { linearise } from "./stability/linearise.ts";
import type { SpeedsQuestion } from "./stability/speed-property.ts";

/**
 * Given the reference's moments, the closure's P. Given the starts of some cases, whether its signal speeds are real.
 * Given a problem alone, why the closure cannot run from its start, or null. Its faults are then left for its solves
 * to report.
 */
export async function examine(
  question: BoxProblem | AloneQuestion | SpeedsQuestion,
  closure: AnyClosure,
  params: Values,
  watch: Float64Array,
): Promise<unknown> {
  const scheme = closureScheme(closure, params);
  if ("moments" in question) return mapClosure(question, scheme, watch);
  if ("starts" in question)
    return (await import("./stability/speed-property.ts")).checkSpeeds(question, scheme, signOfLife(watch));
  try {
    linearise(buildBoxModel(question), scheme);
  } catch (error) {
    if (!(error instanceof SolveError)) throw error;
    if (error.cause === "not-applicable") return error.message;
  }
  return null;
}
