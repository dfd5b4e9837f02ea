// The jobs of the mixing models in a late case, and what is read from them.

import { failureOf } from "../../../../failure.ts";
import type { Triple } from "../../../../physics/space.ts";
import type { ClosureUse } from "../../../../suite/case.ts";
import { linearProblem } from "../../physics/question.ts";
import { observablesFrom } from "../metrics/observables.ts";
import { type BoxRequest, type BoxRequests, type BoxSolved, withLate } from "../results.ts";
import { exactly, startingState } from "./state.ts";

/** One job gives a model's predictions for the whole batch. */
export function askModel(requests: BoxRequests, closure: ClosureUse): BoxRequest {
  const { item, batch } = requests;
  return requests.askForBatch(requests.ofOthers, closure.name, () => ({
    solver: "mixing",
    problem: linearProblem(batch.items[0].problem.species),
    starts: batch.items.map(({ problem }) => startingState(problem)),
    closure,
    stallS: item.moments.stall_s,
  }));
}

export function predictionOf(
  { item, batch }: BoxRequests,
  { observables: all, ...solved }: BoxSolved,
  _direction?: Triple,
): BoxSolved {
  if (!all?.predictions) return solved;
  const { prediction, stop } = all.predictions[batch.items.indexOf(item)];
  if (stop) return { ...solved, failure: failureOf(stop) };
  const observables = observablesFrom(item.problem, {}, all.seconds / batch.items.length);
  return withLate({ ...solved, observables }, exactly(startingState(item.problem), prediction), {
    prediction,
  });
}
