// A case that is run to its late state: linear theory, the reference's solves, and then each contestant.

import { modelsAndClosures } from "../../../../closures/forms/index.ts";
import { formatNumber } from "../../../../format.ts";
import type { Planning } from "../../../../run/requests.ts";
import { type ClosureUse, REFERENCE } from "../../../../suite/case.ts";
import type { BoxCase } from "../../case.ts";
import { isCrossed } from "../../physics/lepton-number.ts";
import { buildBoxModel } from "../../physics/model.ts";
import { givenRun } from "../../physics/question.ts";
import { symmetryAbout } from "../../physics/symmetry.ts";
import type { BoxWork } from "../../solving/work.ts";
import { directed, slowerInBox } from "../evolution/direction.ts";
import { withTheoriesAlongBox } from "../evolution/theories.ts";
import { batchTheories } from "../linear/plan.ts";
import { findingOf } from "../metrics/observables.ts";
import { acceptedClosures, withRefused } from "../refusals.ts";
import type { BoxRequests, BoxResults, BoxSolved } from "../results.ts";
import { withLate } from "../results.ts";
import { NO_WAVE, NO_WAVE_ON_SPHERE } from "../wave-wording.ts";
import { climbToLateState, lateWorks } from "./climb.ts";
import { askClosure, evolvedOf, heldBy } from "./closures.ts";
import { growthWork } from "./cross-check.ts";
import { sidesOfCrossing } from "./directions.ts";
import { firstGrid, guessedScales } from "./grid.ts";
import { askModel, resultsOfModels } from "./models.ts";
import { unchanged } from "./state.ts";

const NO_WAVE_IN_BOX =
  "It is unstable, but only to waves that its box does not hold. Try another box.direction.";

const LACKS_FASTEST =
  "Its fastest wave breaks a symmetry that the box keeps, so this is not its late state. Give a box.direction a little off that of the wave.";

export function* planLateState(requests: BoxRequests): Planning<BoxResults> {
  const entered = acceptedClosures(requests.item);
  const [models, closures] = modelsAndClosures(entered);
  const predictions = models.map((model) => askModel(requests, model));
  // Every grid follows from linear theory, so that is certified whatever the case says of its solves.
  const wholes = yield* batchTheories(requests, closures, { angles: "auto", certify: true });
  const { theory } = wholes[0].observables ?? {};
  const item = { ...requests.item, problem: directed(requests.item.problem, () => theory) };
  const { problem } = item;
  const [linear, ...ofClosures] = theory?.fastest.growthRatePerS
    ? yield* withTheoriesAlongBox(requests, closures, problem, wholes)
    : wholes;
  const { alongBox } = linear.observables ?? {};
  const held = heldBy(linear);
  const climbed = held?.fastest.growthRatePerS ? yield* climbToLateState(requests, item, held) : undefined;
  const runs = closures.map((closure, i) => {
    const own = ofClosures[i].observables;
    return climbed && own && findingOf(own, linear.observables)?.kind === "alike"
      ? askClosure(requests, item, closure, ofClosures[i], climbed.grid)
      : undefined;
  });
  yield [...predictions, ...runs.flatMap((own) => own?.asked ?? [])];

  const { direction } = problem.box;
  const ofModels = yield* resultsOfModels(requests, models, direction);
  const mainOf = (closure: ClosureUse): BoxSolved => {
    const [model, i] = [models.indexOf(closure), closures.indexOf(closure)];
    if (model >= 0) return ofModels[model];
    return evolvedOf(requests, item, ofClosures[i], runs[i]);
  };
  const others = withRefused(
    item,
    entered.map((closure) => [closure.name, { main: mainOf(closure) }]),
  );
  const model = buildBoxModel(problem);
  if (climbed) {
    const { late, rungs, ...results } = climbed;
    // A case that names its own direction has asked for that box, whatever waves it holds.
    if (!requests.item.problem.box.direction && slowerInBox({ theory, alongBox }) !== undefined)
      late?.doubts.push(LACKS_FASTEST);
    const top = withLate(rungs[rungs.length - 1], late, { theory, ...(alongBox && { alongBox }) });
    const box = direction && { direction, symmetry: symmetryAbout(model, direction).kind };
    return { ...results, ...box, rungs: rungs.with(-1, top), others };
  }
  const doubts = isCrossed(model)
    ? [alongBox ? NO_WAVE_IN_BOX : direction ? NO_WAVE_ON_SPHERE : NO_WAVE]
    : [];
  const rungs = [withLate(linear, { ...unchanged(problem), doubts })];
  return {
    method: REFERENCE,
    angles: 0,
    cells: 0,
    ...(direction && { direction }),
    rungs,
    opinions: [],
    others,
  };
}

/** A first ladder for a forecast, with the growth that a crossing of this depth usually has. */
export function foreseeLateState(given: BoxCase): BoxWork[] {
  if (!isCrossed(buildBoxModel(given.problem))) return [];
  const item = { ...given, problem: directed(given.problem, () => undefined) };
  const model = buildBoxModel(item.problem);
  const [lesser, greater] = sidesOfCrossing(model);
  const ratePerCm = Math.max(Math.sqrt(lesser * greater), 1e-6 * greater);
  const scales = guessedScales(ratePerCm, 2 * ratePerCm);
  const grid = firstGrid(item, model, scales);
  const works = lateWorks(item, scales, grid).map(([, work]) => work);
  return item.reference.certify ? [...works, growthWork(item, scales, grid)] : works;
}

export function whySlow({ problem, reference }: BoxCase): string {
  const [lesser, greater] = sidesOfCrossing(buildBoxModel(problem));
  const { box, times } = givenRun(problem);
  const cause =
    box || times
      ? "The work goes as its cells, times its directions, times its duration."
      : `Its crossing is ${formatNumber((100 * lesser) / greater, 2)}% deep, and a shallow or narrow one takes long to settle.`;
  return reference.certify
    ? `${cause} Refining it may take more. With certify: false it takes under half as long.`
    : cause;
}
