// The axes along which a late state is certified, and the part of its error bar that each gives.
//
// These bars do not come from the rule in compare/error-bar.ts. That rule sees only the changes between solves, and so
// misses a drift that all the runs share. Every run here has a seed of its own, so the parts are added in squares.
// docs/method/late-state.md compares the two rules, and derives the weights.

import { plural } from "../../../../format.ts";
import { largest, mean } from "../../../../numerics/series.ts";
import type { BoxCase } from "../../case.ts";
import { givenRun } from "../../physics/question.ts";
import { fewerAngles, fewerAzimuths, moreAngles, moreAzimuths } from "./directions.ts";
import { cellsOf, type Grid, REFINEMENT } from "./grid.ts";
import type { LateState } from "./state.ts";
import { type Curves, helicityOf, type MeanName, meanOver, meansOf, swingOf } from "./state.ts";

/** The runs behind a late state. */
export interface LateRuns {
  /** By ascending cells. The last is the result. */
  rungs: Curves[];
  /** The run that each axis adds, in the order of `CHECKS`. A closure or an outside solver has none. */
  checks?: Curves[];
}

export interface LateAxis {
  /** A further run with the middle rung's cells, which is read against that rung. */
  check?: {
    /** Nothing if the grid has no such axis. */
    vary(middle: Grid): Grid | undefined;
    label(varied: Grid): string;
    /** Its seed is this many times fainter. */
    faintness?: number;
  };
  /** Its part of the error bar of one mean. `checked` is the run of its own check. */
  error(name: MeanName, runs: LateRuns, checked?: Curves): number;
  /** What would lessen that part, if the case leaves it open. */
  refine(grid: Grid, item: BoxCase): Partial<Grid> | false;
  /** Ends the sentence "The late state is known only to 0.05, since it". */
  advice(grid: Grid): string;
}

/** The last step in cells, times this, is what remains of an error that falls as the cell to the power 1.3. */
const LAST_STEP = 1.5;
/**
 * For a difference that does not involve the result itself, and is mostly the scatter of two runs. That is 1.4 times
 * the scatter of one, or 1.7 times if one has half the box, so a half of it is a little under one run's scatter.
 */
const INDIRECT = 0.5;
/** The drift between the last two quarters, times this, is what remains of an approach that goes as t^-1.5. */
const DRIFT = 2;

const apart = (name: MeanName, a?: Curves, b?: Curves): number =>
  a && b ? Math.abs(meanOver(a, name) - meanOver(b, name)) : 0;

export const CELLS: LateAxis = {
  error(name, { rungs }) {
    const [top, middle, low] = rungs.toReversed();
    return Math.hypot(LAST_STEP * apart(name, top, middle), INDIRECT * apart(name, middle, low));
  },
  refine: ({ cellCm }, { reference }) => reference.cells === "auto" && { cellCm: cellCm / REFINEMENT },
  advice: (grid) =>
    `changes with the cells. Give a box of ${grid.lengthCm} cm with over ${cellsOf(grid)} cells.`,
};

const LENGTH: LateAxis = {
  check: {
    vary: (grid) => ({ ...grid, lengthCm: grid.lengthCm / 2 }),
    label: () => "half the box",
    faintness: 100,
  },
  // A box's mean swings in time by about as much as it changes with the seed, and a longer box calms both.
  error: (name, { rungs }, half) =>
    Math.hypot(INDIRECT * apart(name, rungs.at(-2), half), swingOf(rungs[rungs.length - 1], name)),
  refine: ({ lengthCm }, { problem }) => !givenRun(problem).box && { lengthCm: 2 * lengthCm },
  advice: ({ lengthCm }) => `changes with the seed and the box. Give a box of over ${lengthCm} cm.`,
};

export const ANGLES: LateAxis = {
  check: {
    vary: (grid) => ({ ...grid, angles: fewerAngles(grid.angles) }),
    label: ({ angles }) => plural(angles, "angle"),
  },
  error: (name, { rungs }, fewer) => INDIRECT * apart(name, rungs.at(-2), fewer),
  refine: ({ angles }, { reference }) =>
    reference.angles === "auto" &&
    moreAngles(angles) <= reference.max_angles && { angles: moreAngles(angles) },
  advice: ({ angles }) => `changes with the angles. Set reference.angles above ${angles}.`,
};

export const AZIMUTHS: LateAxis = {
  check: {
    vary: (grid) => (grid.azimuths ? { ...grid, azimuths: fewerAzimuths(grid.azimuths) } : undefined),
    label: ({ azimuths }) => `${azimuths} azimuths`,
  },
  error: ANGLES.error,
  refine: ({ azimuths }, { reference }) =>
    azimuths !== undefined &&
    reference.azimuths === "auto" &&
    moreAzimuths(azimuths) <= Number(reference.max_azimuths) && { azimuths: moreAzimuths(azimuths) },
  advice: ({ azimuths }) => `changes with the azimuths. Set reference.azimuths above ${azimuths}.`,
};

const DURATION: LateAxis = {
  // The mean over all the runs keeps a drift that they share, and cancels much of their scatter.
  error: (name, { rungs, checks = [] }) =>
    DRIFT *
    Math.abs(
      mean([...rungs, ...checks].map((run) => meanOver(run, name, 0.5, 1) - meanOver(run, name, 0, 0.5))),
    ),
  refine: ({ endNs }, { problem }) => !givenRun(problem).times && { endNs: 2 * endNs },
  advice: ({ endNs }) => `has not settled by ${endNs} ns. Give a later times.end_ns.`,
};

/** The one check that a grid may lack comes last. */
export const AXES: LateAxis[] = [CELLS, LENGTH, ANGLES, AZIMUTHS, DURATION];
export const CHECKS: NonNullable<LateAxis["check"]>[] = AXES.flatMap(({ check }) => check ?? []);

/** What each axis adds to the error bar of one mean. */
export function errorsOf(runs: LateRuns, name: MeanName): number[] {
  return AXES.map(({ error, check }) => error(name, runs, check && runs.checks?.[CHECKS.indexOf(check)]));
}

/** The least bar, as a share of what has changed flavour. Runs that are all too short or coarse share some error. */
const FLOOR = 0.01;

export function lateStateOf(runs: LateRuns): LateState {
  const top = runs.rungs[runs.rungs.length - 1];
  const means = meansOf(top);
  const values = means.map((name) => meanOver(top, name));
  const moved = means.map((name, i) => Math.abs(values[i] - Number(top.series[name]?.[0])));
  const bars = means.map((name, i) => {
    const ofHelicity = moved.filter((_, k) => helicityOf(k) === helicityOf(i));
    return Math.hypot(...errorsOf(runs, name), FLOOR * largest(ofHelicity));
  });
  return { values, bars, doubts: [], runs };
}
