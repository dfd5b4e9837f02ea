// A moment closure in a late case, which is run to a late state of its own.

import type { ClosureUse } from "../../../../suite/case.ts";
import type { BoxCase } from "../../case.ts";
import { buildBoxModel } from "../../physics/model.ts";
import { onAxis } from "../../physics/sphere.ts";
import type { BoxSolution } from "../../solving/solution.ts";
import type { Dispersion } from "../../solving/stability/dispersion.ts";
import { schemeOf } from "../../solving/work.ts";
import { knowsOnlyZ } from "../evolution/solves.ts";
import type { BoxRequest, BoxRequests, BoxSolved } from "../results.ts";
import { withLate } from "../results.ts";
import { lateStateOf } from "./axes.ts";
import { warningsOfScatter } from "./climb.ts";
import {
  cellsOf,
  firstGrid,
  type Grid,
  problemOn,
  REFINEMENT,
  type Scales,
  scalesOf,
  warningsOfGrid,
} from "./grid.ts";
import { unchanged } from "./state.ts";

/** A closure's solves, coarsest first, with the grid of the last and the scales of its own linear theory. */
interface ClosureRuns {
  asked: BoxRequest[];
  scales: Scales;
  grid: Grid;
}

const CLOSURES_SHARE = 1 / 2;

/** A closure cannot turn with the reference's frame, and so needs more cells. It gets half the box, on two grids. */
export function askClosure(
  requests: BoxRequests,
  item: BoxCase,
  closure: ClosureUse,
  linear: BoxSolved,
  { lengthCm, endNs }: Grid,
): ClosureRuns | undefined {
  const theory = heldBy(linear);
  if (!theory?.fastest.growthRatePerS) return undefined;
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
      problem: problemOn(knowsOnlyZ(closure) ? onAxis(item.problem) : item.problem, grid, coarser),
      settings: { cells: cellsOf(grid), tolerance, max_steps, meansOnly: true },
      ...schemeOf(item, closure),
    });
  });
  return { asked, scales, grid: gridOf(1) };
}

/** The waves that a solver's box can hold. */
export const heldBy = ({ observables: own }: BoxSolved): Dispersion | undefined =>
  own?.alongBox ?? own?.theory;

export function evolvedOf(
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
