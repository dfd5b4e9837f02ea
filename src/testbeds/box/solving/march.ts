import { type Marcher, type MarchHooks, marchAlong } from "../../../numerics/march.ts";
import { mean } from "../../../numerics/series.ts";
import { SolveError } from "../../../numerics/solve-error.ts";
import { leavesStepFree, type Stepper } from "../../../numerics/step-control.ts";
import type { Triple } from "../../../physics/space.ts";
import type { BoxMoments } from "../physics/layout.ts";
import { cellLengthCm, Layout } from "../physics/layout.ts";
import { averagedAway } from "../physics/matter-frame.ts";
import { type BoxModel, CM_PER_NS } from "../physics/model.ts";
import type { BoxProblem } from "../physics/problem.ts";
import { hasCollisions } from "../physics/terms/index.ts";
import { type GrowthMark, grownWaves, LINEAR_TILT, markGrowth } from "./growth.ts";
import { MAX_COURANT_NUMBER, MIN_CELLS } from "./operator.ts";
import { Recorder } from "./record.ts";
import type { GridSettings } from "./settings.ts";
import {
  type AngularSurvival,
  type BoxSolution,
  emptyBoxSolution,
  type LastState,
  SETTLED_SHARE,
} from "./solution.ts";

/** The state at the end of the step last attempted, in the few numbers that a solver finds while it checks the error. */
export interface StepSummary {
  /** The largest off-diagonal in the box, as the sine of a flavour vector's tilt. */
  tilt: number;
  /** The box's mean of each helicity's E.z over all its groups, plus whatever its trace has gained since the start. */
  z: [number, number];
}

/** A solver's state and equations. The stepper's coordinate is ct, in cm. */
export interface BoxEvolution extends Stepper {
  /** All that lasts from one step to the next, as a view. */
  readonly state: Float64Array;
  readonly summary: StepSummary;
  /** On the sphere: more directions along which the moments are tested for realizability. Rays need none. */
  readonly probes?: Triple[];
  /** Of the present state. Valid until the next call or step. */
  moments(timeCm: number): BoxMoments;
  survival(): AngularSurvival;
  /** The present state in full, for a solve that can go no further. */
  lastState?(timeCm: number): LastState;
}

/** What a solve has noted so far. */
export interface BoxRecorded {
  /** How far the number ratios were from 1 after the last step. */
  departure: number;
  marks: GrowthMark[];
  /** On the way to a late state: the survival at each sample, from the last backwards. */
  survivals: AngularSurvival[];
  solution: BoxSolution;
}

/** Its positions are times in ns. */
export type BoxHooks = MarchHooks<BoxRecorded>;

/** A leg ends at each sample. With few samples there are legs between them, for the sake of checkpoints. */
const MIN_LEGS = 30;

export function checkGrid({ box }: BoxProblem, { cells, tolerance }: GridSettings): void {
  if (box.uniform && cells !== 1) throw new RangeError(`cells is ${cells}. A uniform box has 1.`);
  if (!box.uniform && (!Number.isInteger(cells) || cells < MIN_CELLS))
    throw new RangeError(`cells is ${cells}. It must be a whole number, ${MIN_CELLS} or more.`);
  if (!(tolerance > 0)) throw new RangeError(`tolerance is ${tolerance}. It must be above 0.`);
}

/** Collisions can damp a seed for ever. It is followed closely only until this share of it is left. */
const FADED = 1e-6;

/** The tilt below which a state's off-diagonals no longer set the step. */
export const faintestTilt = (model: BoxModel): number =>
  hasCollisions(model) ? FADED * (model.problem.seed.amplitude + averagedAway(model)) : 0;

/** Errors across the flavour axis count against the tilt, or the growth of a small seed would go unchecked. */
export function stepError(across: number, along: number, tilt: number, faintest = 0): number {
  return Math.max(along, across === 0 ? 0 : across / Math.min(1, Math.max(tilt, faintest)));
}

function meanSurvival(all: AngularSurvival[]): AngularSurvival {
  const [first] = all;
  const meanOfAll = (key: keyof AngularSurvival): Float64Array =>
    first.v.map((_, j) => mean(all.map((each) => (each[key] as Float64Array)[j])));
  const probability = first.probability && meanOfAll("probability");
  return { v: first.v, nu: meanOfAll("nu"), nubar: meanOfAll("nubar"), probability };
}

/** Carries an evolution to the end of the case and records it on the way. */
export function marchBox(
  model: BoxModel,
  evolution: BoxEvolution,
  settings: GridSettings,
  hooks: BoxHooks,
): BoxSolution {
  const { cells, max_steps: maxSteps, meansOnly } = settings;
  const { box, times, onset_threshold: threshold } = model.problem;
  const longestStepCm = MAX_COURANT_NUMBER * cellLengthCm(box, cells);
  const start = evolution.moments(0);
  const layout = new Layout(model, cells);
  const recorder = new Recorder(model, layout, start, evolution.probes);
  const startZ = layout.helicityMeans(start.E.z, model);
  const progress = hooks.resume?.recorded ?? {
    departure: 0,
    marks: [],
    survivals: [],
    solution: emptyBoxSolution(model, settings),
  };
  const { marks, survivals, solution } = progress;
  if (!hooks.resume) recorder.record(solution, 0, start);

  const seekOnset = (fromCm: number, toCm: number): void => {
    const before = progress.departure;
    // A helicity with no electron flavour has no ratio.
    const [nu, nubar] = evolution.summary.z.map(
      (z, h) => Math.abs(z - startZ[h]) / (2 * recorder.startEe[h]) || 0,
    );
    const after = Math.max(nu, nubar);
    progress.departure = after;
    if (after < threshold) return;
    // The departure grows exponentially, so its logarithm is the straighter.
    const share = before > 0 ? Math.log(threshold / before) / Math.log(after / before) : threshold / after;
    solution.onsetNs = (fromCm + share * (toCm - fromCm)) / CM_PER_NS;
  };
  let reachedCm = 0;
  const marcher: Marcher = {
    order: evolution.order,
    maxStep: () => longestStepCm,
    attempt: (timeCm, stepCm) => {
      const error = evolution.attempt(timeCm, stepCm);
      const longestCm = Math.min(longestStepCm, (times.end_ns * CM_PER_NS) / (times.samples - 1));
      solution.stepsWereFree &&= leavesStepFree(evolution.order, error, stepCm, longestCm);
      return error;
    },
    accept: () => {
      evolution.accept();
      markGrowth(marks, reachedCm, evolution.summary.tilt, layout, () => evolution.moments(reachedCm));
      if (solution.moments && evolution.summary.tilt > LINEAR_TILT)
        solution.moments.linearToNs ||= reachedCm / CM_PER_NS;
    },
    lastingState: () => evolution.state,
  };

  const legsPerSample = Math.ceil(MIN_LEGS / (times.samples - 1));
  const legs = legsPerSample * (times.samples - 1);
  const route = {
    start: { position: 0, step: 0.1 * Math.min(longestStepCm, 1 / model.totalPotentialPerCm) },
    stops: Array.from({ length: legs }, (_, leg) => (times.end_ns * CM_PER_NS * (leg + 1)) / legs),
    maxSteps,
    onStep(fromCm: number, toCm: number): void {
      reachedCm = toCm;
      if (Number.isNaN(solution.onsetNs)) seekOnset(fromCm, toCm);
    },
    onStop(timeCm: number, leg: number): void {
      const sample = (leg + 1) / legsPerSample;
      if (!Number.isInteger(sample)) return;
      recorder.record(solution, sample, evolution.moments(timeCm));
      const left = times.samples - 1 - sample;
      if (meansOnly && left <= SETTLED_SHARE * (times.samples - 1)) survivals[left] = evolution.survival();
    },
    recorded: (): BoxRecorded => progress,
    partial: (timeCm: number): { evolution: BoxSolution } | undefined =>
      evolution.lastState && { evolution: { ...solution, lastState: evolution.lastState(timeCm) } },
  };
  try {
    solution.steps = marchAlong(marcher, route, { ...hooks, onStep: (cm) => hooks.onStep?.(cm / CM_PER_NS) });
  } catch (error) {
    // The solvers measure time in cm.
    if (error instanceof SolveError && error.position) error.position /= CM_PER_NS;
    throw error;
  }
  solution.survival = meansOnly ? meanSurvival(survivals) : evolution.survival();
  if (!meansOnly) solution.waves = grownWaves(marks, box.length_cm);
  return solution;
}
