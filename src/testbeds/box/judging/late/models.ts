// The jobs of the mixing models in a late case, and what is read from them.

import type { FlavourVectors, Mixed } from "../../../../closures/closure.ts";
import { asVectors, hasVectors, type MixState } from "../../../../closures/mix-states.ts";
import { briefFailure, type Failure, failureOf } from "../../../../failure.ts";
import { add3, type Triple } from "../../../../physics/space.ts";
import type { Planning } from "../../../../run/requests.ts";
import type { ClosureUse } from "../../../../suite/case.ts";
import type { BoxCase } from "../../case.ts";
import type { BoxProblem } from "../../physics/problem.ts";
import { linearProblem } from "../../physics/question.ts";
import { isOnSphere } from "../../physics/sphere.ts";
import type { Predicted } from "../../solving/predict.ts";
import { isChanged, type Relaxed } from "../../solving/relax.ts";
import { type Mixing, observablesFrom } from "../metrics/observables.ts";
import { projectionAxis } from "../projection-axis.ts";
import { type BoxRequest, type BoxRequests, type BoxSolved, withLate } from "../results.ts";
import {
  exactly,
  exactlyOnSphere,
  helicityOf,
  type LateState,
  startingState,
  startingVectors,
} from "./state.ts";

const startFor = ({ vectors }: ClosureUse, problem: BoxProblem): MixState =>
  vectors && isOnSphere(problem) ? startingVectors(problem) : startingState(problem);

function askBatch(
  requests: BoxRequests,
  closure: ClosureUse,
  solver: "mixing" | "relaxation",
  items: () => BoxCase[],
): BoxRequest {
  const label = solver === "mixing" ? closure.name : `${closure.name}, relaxed`;
  return requests.askForBatch(requests.ofOthers, label, () => ({
    solver,
    problem: linearProblem(requests.batch.items[0].problem),
    starts: items().map(({ problem }) => startFor(closure, problem)),
    closure,
    stallS: requests.item.moments.stall_s,
  }));
}

/** One job gives a model's predictions for the whole batch. */
export const askModel = (requests: BoxRequests, closure: ClosureUse): BoxRequest =>
  askBatch(requests, closure, "mixing", () => requests.batch.items);

/** A model that knows only z changes the fluxes along the axis of the projection, and leaves the rest of them. */
function withVectors(problem: BoxProblem, late: Mixed<MixState>): Mixed<FlavourVectors> {
  if (hasVectors(late)) return late;
  if (!isOnSphere(problem)) return asVectors(late);
  const [axis, { F: projected }] = [projectionAxis(problem.species), startingState(problem)];
  const F = startingVectors(problem).F.map((row, h) =>
    row.map((flux, k) => add3(flux, axis, late.F[h][k] - projected[h][k])),
  );
  return { ...late, F };
}

function lateStateOf(
  problem: BoxProblem,
  direction: Triple | undefined,
  late: MixState,
  barCm3 = 0,
): LateState {
  const start = startingState(problem);
  const own = direction
    ? exactlyOnSphere(startingVectors(problem), direction, withVectors(problem, late))
    : exactly(start, late as typeof start);
  return { ...own, bars: own.bars.map((_, i) => barCm3 && barCm3 / start.N[helicityOf(i)][0]) };
}

/** Every case of a batch needs the same list. */
const changedItems = new WeakMap<Predicted[], BoxCase[]>();

/**
 * Relaxation is a job of its own, so that a crash or a hang on the way cannot cost the one-shot answers. It takes only
 * the states that the model has changed, and this case must be one of them.
 */
function askRelaxation(
  requests: BoxRequests,
  closure: ClosureUse,
  predictions: Predicted[],
): { request: BoxRequest; read(): Relaxed<MixState> } {
  const items =
    changedItems.get(predictions) ??
    requests.batch.items.filter(({ problem }, i) => {
      const { prediction } = predictions[i];
      return prediction && isChanged(startFor(closure, problem), prediction);
    });
  changedItems.set(predictions, items);
  const request = askBatch(requests, closure, "relaxation", () => items);
  return {
    request,
    read() {
      const { observables, failure } = requests.solved(request);
      const own = observables?.relaxations?.[items.indexOf(requests.item)];
      return own ?? { trouble: `its job failed (${briefFailure(failure as Failure)})` };
    },
  };
}

/** Each model's result, once the jobs of `askModel` are done. On the sphere, `direction` is the box's. */
export function* resultsOfModels(
  requests: BoxRequests,
  models: ClosureUse[],
  direction?: Triple,
): Planning<BoxSolved[]> {
  const { item, batch } = requests;
  const { problem } = item;
  const entries = models.map((model) => {
    const { observables: all, ...solved } = requests.solved(askModel(requests, model));
    const { prediction, stop } = all?.predictions?.[batch.items.indexOf(item)] ?? {};
    if (!all?.predictions || !prediction)
      return { solved: stop ? { ...solved, failure: failureOf(stop) } : solved };
    const start = startFor(model, problem);
    const mixing: Mixing = {
      answer: withVectors(problem, prediction),
      isChanged: isChanged(start, prediction),
      isProjected: isOnSphere(problem) && !model.vectors,
      everywhere: Boolean(model.everywhere),
    };
    if (!item.scoresOnly && !mixing.isChanged) mixing.relaxed = lateStateOf(problem, direction, start);
    const observables = observablesFrom(problem, {}, all.seconds / batch.items.length);
    return {
      solved: withLate({ ...solved, observables }, lateStateOf(problem, direction, prediction), { mixing }),
      mixing,
      relaxation:
        !item.scoresOnly && mixing.isChanged ? askRelaxation(requests, model, all.predictions) : undefined,
    };
  });
  yield entries.flatMap(({ relaxation }) => relaxation?.request ?? []);
  return entries.map(({ solved, mixing, relaxation }) => {
    const found = relaxation?.read();
    if (found && mixing)
      mixing.relaxed =
        "trouble" in found ? found.trouble : lateStateOf(problem, direction, found.end, found.barCm3);
    return solved;
  });
}
