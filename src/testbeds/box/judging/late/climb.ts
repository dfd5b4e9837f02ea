// The solves that certify a late state. Only the means must hold: the runs have long since parted point by point.

import { formatNumber, plural } from "../../../../format.ts";
import { largest } from "../../../../numerics/series.ts";
import type { Planning } from "../../../../run/requests.ts";
import { REFERENCE } from "../../../../suite/case.ts";
import type { BoxCase } from "../../case.ts";
import { buildBoxModel } from "../../physics/model.ts";
import { givenRun } from "../../physics/question.ts";
import type { BoxSolution } from "../../solving/solution.ts";
import type { Dispersion } from "../../solving/stability/dispersion.ts";
import type { BoxWork } from "../../solving/work.ts";
import { SCATTER } from "../distances.ts";
import type { BoxReferenceResults, BoxRequest, BoxRequests } from "../results.ts";
import type { LateAxis, LateRuns } from "./axes.ts";
import { ANGLES, AXES, AZIMUTHS, CELLS, CHECKS, errorsOf, lateStateOf } from "./axes.ts";
import { growthOf, growthWork, warningsOfGrowth } from "./cross-check.ts";
import { warningsOfDirections } from "./directions.ts";
import {
  cellsOf,
  firstGrid,
  type Grid,
  problemOn,
  REFINEMENT,
  type Scales,
  scalesOf,
  settingsOn,
  warningsOfGrid,
} from "./grid.ts";
import { helicityOf, type LateState, meansOf, startingState } from "./state.ts";

/** The climb goes on while a bar is wider than this many times the accuracy, and for so many steps at most. */
const [WIDE, MOST_STEPS] = [2, 3];
/** The checks draw their noise from here on, clear of the rungs'. */
const FIRST_CHECK_DRAW = 10;

/** The rungs, by ascending cells, and then the check along each axis that has one. `refined` counts the steps in cells so far. */
export function lateWorks(
  item: BoxCase,
  scales: Scales,
  grid: Grid,
  refined = 0,
): [label: string, BoxWork][] {
  const { certify } = item.reference;
  const coarser = (times: number): Grid => ({
    ...grid,
    cellCm: Number((grid.cellCm * REFINEMENT ** times).toPrecision(9)),
  });
  const work = (own: Grid, draw: number, remark = "", faintness = 1): [string, BoxWork] => [
    plural(cellsOf(own), "cell") + remark,
    {
      solver: "multi-angle",
      problem: problemOn(item.problem, own, draw, faintness),
      settings: { ...settingsOn(own, scales, item.reference), meansOnly: true },
      checksGrowth: false,
    },
  ];
  // A rung keeps its seed as the climb goes on, so that it is not solved again.
  const rungs = (certify ? [2, 1, 0] : [0]).map((times) => work(coarser(times), 2 + refined - times));
  if (!certify) return rungs;
  const checks = CHECKS.flatMap(({ vary, label, faintness }, i) => {
    const varied = vary(coarser(1));
    return varied ? [work(varied, FIRST_CHECK_DRAW + i, `, ${label(varied)}`, faintness)] : [];
  });
  return [...rungs, ...checks];
}

/** The grid that is refined along those of some axes that the case leaves open, if its budget of cells allows it. */
function refinedAlong(axes: LateAxis[], grid: Grid, item: BoxCase): Grid | undefined {
  const changes = axes.flatMap((axis) => axis.refine(grid, item) || []);
  const next: Grid | undefined = changes.length ? Object.assign({}, grid, ...changes) : undefined;
  return next && cellsOf(next) <= Math.max(item.reference.max_cells, cellsOf(grid)) ? next : undefined;
}

/** The widest error bar, and the axis that adds most to any. Where heavy flavours outnumber e, a ratio's range is that much wider. */
function widestError(
  { problem }: BoxCase,
  runs: LateRuns,
  { bars }: LateState,
): { bar: number; axis: LateAxis } {
  const ranges = startingState(problem).N.map(([e, x]) => Math.max(1, x / e));
  const widest = (ofMeans: number[]): number =>
    largest(ofMeans.map((size, i) => size / ranges[helicityOf(i)]));
  const errors = meansOf(runs.rungs[0]).map((name) => errorsOf(runs, name));
  const parts = AXES.map((axis, a) => ({ axis, size: widest(errors.map((own) => own[a])) }));
  return { bar: widest(bars), axis: parts.sort((a, b) => b.size - a.size)[0].axis };
}

/** Says so if the runs on a grid leave a mean too uncertain to count as converged. */
export function warningsOfScatter(item: BoxCase, runs: LateRuns, grid: Grid): string[] {
  const { bar, axis } = widestError(item, runs, lateStateOf(runs));
  return bar > SCATTER * item.reference.accuracy
    ? [`The late state is known only to ${formatNumber(bar, 2)}, since it ${axis.advice(grid)}`]
    : [];
}

export interface LateReference extends BoxReferenceResults {
  /** Absent if a solve failed. */
  late?: LateState;
  grid: Grid;
}

/** On the sphere, the case's box has its direction, and `theory` is that of the waves along it. */
export function* climbToLateState(
  requests: BoxRequests,
  item: BoxCase,
  theory: Dispersion,
): Planning<LateReference> {
  const { accuracy, certify } = item.reference;
  const model = buildBoxModel(item.problem);
  const scales = scalesOf(model, theory, !givenRun(item.problem).seed);
  for (let grid = firstGrid(item, model, scales), steps = 0, refined = 0; ; steps++) {
    const ask = ([label, work]: [string, BoxWork]): BoxRequest =>
      requests.ask(requests.ofReference, `${REFERENCE}, ${label}`, label, work);
    const check = certify
      ? [ask([`${plural(cellsOf(grid), "cell")}, small seed`, growthWork(item, scales, grid)])]
      : [];
    const solved = yield* requests.await(lateWorks(item, scales, grid, refined).map(ask));
    const [early] = yield* requests.await(check);
    const [rungs, variations] = [solved.slice(0, 3), solved.slice(3)];
    const results = {
      method: REFERENCE,
      angles: grid.angles,
      azimuths: grid.azimuths,
      cells: cellsOf(grid),
      grid,
      rungs,
      variations,
      opinions: [],
    };
    if (solved.some(({ failure }) => failure)) return results;
    const evolutions = solved.map(({ observables }) => observables?.evolution as BoxSolution);
    const runs = { rungs: evolutions.slice(0, 3), checks: evolutions.slice(3) };
    const late = lateStateOf(runs);
    const growth = early?.observables?.evolution && growthOf(early.observables.evolution, scales, theory);
    const ofGrid = [...warningsOfGrid(item.problem, scales, grid), ...warningsOfDirections(model, grid)];
    const ofGrowth = early ? warningsOfGrowth(growth, accuracy, grid) : [];
    const { bar, axis } = widestError(item, runs, late);
    const along = ofGrowth.length ? [ANGLES, AZIMUTHS] : bar > WIDE * accuracy ? [axis] : [];
    const next = certify && !ofGrid.length && steps < MOST_STEPS && refinedAlong(along, grid, item);
    if (next) {
      grid = next;
      refined += Number(along.includes(CELLS));
      continue;
    }
    // Only the first kind is given, since a bad grid spoils the other checks too.
    const doubts = [ofGrid, ofGrowth].find(({ length }) => length) ?? warningsOfScatter(item, runs, grid);
    return { ...results, growth, late: { ...late, doubts } };
  }
}
