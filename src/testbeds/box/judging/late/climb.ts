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
import { growthOf, growthWork, warningsOfGrowth } from "./cross-check.ts";
import {
  cellsOf,
  fewerAngles,
  firstGrid,
  type Grid,
  moreAngles,
  problemOn,
  REFINEMENT,
  type Scales,
  scalesOf,
  warningsOfAngles,
  warningsOfGrid,
} from "./grid.ts";
import {
  type Cause,
  causesOf,
  type LateRuns,
  type LateState,
  lateStateOf,
  MEANS,
  startingState,
} from "./state.ts";

/** The climb goes on while a bar is wider than this many times the accuracy, and for so many steps at most. */
const [WIDE, MOST_STEPS] = [2, 3];
/** The half box also has a seed this many times fainter. */
const FAINTER = 100;

/** The labels of the solves that are not rungs have a comma. */
export function lateWorks(
  item: BoxCase,
  { frame }: Scales,
  grid: Grid,
  refined = 0,
): [label: string, BoxWork][] {
  const { tolerance, max_steps, certify } = item.reference;
  const coarser = (times: number): Grid => ({
    ...grid,
    cellCm: Number((grid.cellCm * REFINEMENT ** times).toPrecision(9)),
  });
  const work = (own: Grid, draw: number, remark = "", faintness = 1): [string, BoxWork] => [
    plural(cellsOf(own), "cell") + remark,
    {
      solver: "multi-angle",
      problem: problemOn(item.problem, own, draw, faintness),
      settings: { cells: cellsOf(own), angles: own.angles, tolerance, max_steps, frame, meansOnly: true },
      checksGrowth: false,
    },
  ];
  // A rung keeps its seed as the climb goes on, so that it is not solved again.
  const rungs = (certify ? [2, 1, 0] : [0]).map((times) => work(coarser(times), 2 + refined - times));
  if (!certify) return rungs;
  const [middle, angles] = [coarser(1), fewerAngles(grid.angles)];
  return [
    ...rungs,
    work({ ...middle, lengthCm: grid.lengthCm / 2 }, 10, ", half the box", FAINTER),
    work({ ...middle, angles }, 11, `, ${plural(angles, "angle")}`),
  ];
}

/** The grid that would lessen one cause, if the case leaves that open. */
function improved({ problem, reference }: BoxCase, grid: Grid, cause: Cause): Grid | undefined {
  const next = {
    cells: reference.cells === "auto" && { cellCm: grid.cellCm / REFINEMENT },
    length: !givenRun(problem).box && { lengthCm: 2 * grid.lengthCm },
    angles: reference.angles === "auto" &&
      moreAngles(grid.angles) <= reference.max_angles && { angles: moreAngles(grid.angles) },
    drift: !givenRun(problem).times && { endNs: 2 * grid.endNs },
  }[cause];
  return next && cellsOf({ ...grid, ...next }) <= Math.max(reference.max_cells, cellsOf(grid))
    ? { ...grid, ...next }
    : undefined;
}

const ADVICE: Record<Cause, (grid: Grid) => string> = {
  cells: (grid) =>
    `changes with the cells. Give a box of ${grid.lengthCm} cm with over ${cellsOf(grid)} cells.`,
  length: (grid) => `changes with the seed and the box. Give a box of over ${grid.lengthCm} cm.`,
  angles: (grid) => `changes with the angles. Set reference.angles above ${grid.angles}.`,
  drift: (grid) => `has not settled by ${grid.endNs} ns. Give a later times.end_ns.`,
};

/** The widest bar, and its causes with the gravest first. Where heavy flavours outnumber e, a ratio's range is that much wider. */
function weigh(
  { problem }: BoxCase,
  runs: LateRuns,
  { bars }: LateState,
): { bar: number; causes: [Cause, number][] } {
  const ranges = startingState(problem).N.map(([e, x]) => Math.max(1, x / e));
  const widest = (of: (i: number) => number): number => largest(MEANS.map((_, i) => of(i) / ranges[i & 1]));
  const each = MEANS.map((name) => causesOf(runs, name));
  const causes = (Object.keys(ADVICE) as Cause[]).map((cause): [Cause, number] => [
    cause,
    widest((i) => each[i][cause]),
  ]);
  return { bar: widest((i) => bars[i]), causes: causes.sort((a, b) => b[1] - a[1]) };
}

/** Says so if the runs on a grid leave a mean too uncertain to count as converged. */
export function warningsOfScatter(item: BoxCase, runs: LateRuns, grid: Grid): string[] {
  const { bar, causes } = weigh(item, runs, lateStateOf(runs));
  return bar > SCATTER * item.reference.accuracy
    ? [`The late state is known only to ${formatNumber(bar, 2)}, since it ${ADVICE[causes[0][0]](grid)}`]
    : [];
}

export interface LateReference extends BoxReferenceResults {
  /** Absent if a solve failed. */
  late?: LateState;
  grid: Grid;
}

export function* climbToLateState(requests: BoxRequests, theory: Dispersion): Planning<LateReference> {
  const { item } = requests;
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
      cells: cellsOf(grid),
      grid,
      rungs,
      variations,
      opinions: [],
    };
    if (solved.some(({ failure }) => failure)) return results;
    const evolutions = solved.map(({ observables }) => observables?.evolution as BoxSolution);
    const runs = { rungs: evolutions.slice(0, 3), halfBox: evolutions[3], fewerAngles: evolutions[4] };
    const late = lateStateOf(runs);
    const growth = early?.observables?.evolution && growthOf(early.observables.evolution, scales, theory);
    const ofGrid = [...warningsOfGrid(item.problem, scales, grid), ...warningsOfAngles(model, grid)];
    const ofGrowth = early ? warningsOfGrowth(growth, accuracy, grid) : [];
    const { bar, causes } = weigh(item, runs, late);
    const cause = ofGrowth.length ? "angles" : bar > WIDE * accuracy && causes[0][0];
    const next = certify && !ofGrid.length && cause && steps < MOST_STEPS && improved(item, grid, cause);
    if (next) {
      grid = next;
      refined += Number(cause === "cells");
      continue;
    }
    // Only the first kind is given, since a bad grid spoils the other checks too.
    const doubts = [ofGrid, ofGrowth].find(({ length }) => length) ?? warningsOfScatter(item, runs, grid);
    return { ...results, growth, late: { ...late, doubts } };
  }
}
