// A case that is run to its late state: linear theory, the reference's solves, and then each contestant.

import { modelsAndClosures } from "../../../../closures/forms/index.ts";
import type { Planning } from "../../../../run/requests.ts";
import { type ClosureUse, REFERENCE } from "../../../../suite/case.ts";
import type { BoxCase } from "../../case.ts";
import { crossingsOf, isCrossed, leptonDistribution } from "../../physics/lepton-number.ts";
import { buildBoxModel } from "../../physics/model.ts";
import { onAxis } from "../../physics/sphere.ts";
import { symmetryAbout } from "../../physics/symmetry.ts";
import type { BoxSolution } from "../../solving/solution.ts";
import type { Dispersion } from "../../solving/stability/dispersion.ts";
import type { BoxWork } from "../../solving/work.ts";
import { schemeOf } from "../../solving/work.ts";
import { directed } from "../evolution/direction.ts";
import { knowsOnlyZ } from "../evolution/solves.ts";
import { withTheoriesAlongBox } from "../evolution/theories.ts";
import { batchTheories } from "../linear/plan.ts";
import { findingOf } from "../metrics/observables.ts";
import { acceptedClosures, withRefused } from "../refusals.ts";
import type { BoxRequest, BoxRequests, BoxResults, BoxSolved } from "../results.ts";
import { withLate } from "../results.ts";
import { NO_WAVE, NO_WAVE_ON_SPHERE } from "../wave-wording.ts";
import { lateStateOf } from "./axes.ts";
import { climbToLateState, lateWorks, warningsOfScatter } from "./climb.ts";
import { growthWork } from "./cross-check.ts";
import {
  cellsOf,
  firstGrid,
  type Grid,
  guessedScales,
  problemOn,
  REFINEMENT,
  type Scales,
  scalesOf,
  warningsOfGrid,
} from "./grid.ts";
import { askModel, resultsOfModels } from "./models.ts";
import { unchanged } from "./state.ts";

/** A closure's solves, coarsest first, with the grid of the last and the scales of its own linear theory. */
interface ClosureRuns {
  asked: BoxRequest[];
  scales: Scales;
  grid: Grid;
}

const CLOSURES_SHARE = 1 / 2;

/** A closure cannot turn with the reference's frame, and so needs more cells. It gets half the box, on two grids. */
function askClosure(
  requests: BoxRequests,
  item: BoxCase,
  closure: ClosureUse,
  theory: Dispersion,
  { lengthCm, endNs }: Grid,
): ClosureRuns {
  const model = buildBoxModel(item.problem);
  const scales = scalesOf(model, theory, false);
  const own = firstGrid(item, model, scales);
  const gridOf = (coarser: number): Grid => ({
    ...own,
    endNs,
    lengthCm: CLOSURES_SHARE * lengthCm,
    cellCm: own.cellCm * REFINEMENT ** coarser,
  });
  const asked = (item.reference.certify ? [2, 1] : [1]).map((coarser) => {
    const grid = gridOf(coarser);
    const { tolerance, max_steps } = item.moments;
    return requests.ask(requests.ofOthers, `${closure.name}, ${cellsOf(grid)} cells`, closure.name, {
      solver: "moments",
      problem: problemOn(item.problem, grid, coarser),
      settings: { cells: cellsOf(grid), tolerance, max_steps, meansOnly: true },
      ...schemeOf(item, closure),
    });
  });
  return { asked, scales, grid: gridOf(1) };
}

/** The waves that a solver's box can hold. */
const heldBy = ({ observables: own }: BoxSolved): Dispersion | undefined => own?.alongBox ?? own?.theory;

const NO_WAVE_IN_BOX = "It is unstable, but no wave grows along its box. Leave out box.direction.";

function evolvedOf(
  requests: BoxRequests,
  item: BoxCase,
  linear: BoxSolved,
  runs: ClosureRuns | undefined,
): BoxSolved {
  const { theory } = linear.observables ?? {};
  // With false waves it has no late state to show. With none at all it stays as it starts.
  if (!runs)
    return withLate(linear, theory?.fastest.growthRatePerS === 0 ? unchanged(item.problem) : undefined);
  const { asked, scales, grid } = runs;
  const solves = asked.map((request) => requests.solved(request));
  const failed = solves.find(({ failure }) => failure);
  if (failed) return failed;
  const rungs = solves.map(({ observables }) => observables?.evolution as BoxSolution);
  const ofGrid = warningsOfGrid(item.problem, scales, grid, CLOSURES_SHARE);
  // Advice is about the case's own box and cells, from which the closure's follow.
  const whole = { ...grid, lengthCm: grid.lengthCm / CLOSURES_SHARE, cellCm: grid.cellCm / REFINEMENT };
  const doubts = ofGrid.length ? ofGrid : warningsOfScatter(item, { rungs }, whole);
  return withLate(solves[solves.length - 1], { ...lateStateOf({ rungs }), doubts }, { theory });
}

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
    const [own, waves] = [ofClosures[i].observables, heldBy(ofClosures[i])];
    return climbed &&
      own &&
      waves?.fastest.growthRatePerS &&
      findingOf(own, linear.observables)?.kind === "alike"
      ? askClosure(
          requests,
          knowsOnlyZ(closure) ? { ...item, problem: onAxis(problem) } : item,
          closure,
          waves,
          climbed.grid,
        )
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
  const item = { ...given, problem: directed(given.problem, () => undefined) };
  const model = buildBoxModel(item.problem);
  const [{ leptonPerCm }, crossings] = [leptonDistribution(model), crossingsOf(model)];
  if (!crossings.length) return [];
  const [above, below] = [1, -1].map((sign) =>
    leptonPerCm.reduce((sum, g) => sum + Math.max(0, sign * g), 1e-9),
  );
  const ratePerCm = (model.leptonPotentialPerCm * Math.sqrt(above * below)) / (above + below);
  const scales = guessedScales(ratePerCm, 2 * ratePerCm);
  const grid = firstGrid(item, model, scales);
  const works = lateWorks(item, scales, grid).map(([, work]) => work);
  return item.reference.certify ? [...works, growthWork(item, scales, grid)] : works;
}
