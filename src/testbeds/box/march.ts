import { type FailureCause, SolveError } from "../../numerics/failure.ts";
import { advance, type Cursor, type Stepper } from "../../numerics/step-control.ts";
import { BoxSolveError } from "./failure.ts";
import { type GrowthMark, grownWaves, markGrowth } from "./growth.ts";
import { type BoxModel, CM_PER_NS } from "./model.ts";
import type { BoxMoments } from "./moments.ts";
import { MAX_COURANT_NUMBER, MIN_CELLS } from "./operator.ts";
import type { GridSettings } from "./problem.ts";
import { meanOf, Recorder } from "./record.ts";
import { type AngularSurvival, type BoxSolution, emptyBoxSolution } from "./solution.ts";

/** What a solver knows of the end of the step last attempted, at no cost. */
export interface Glance {
  /** The largest off-diagonal in the box, as the sine of a flavour vector's tilt. */
  tilt: number;
  /** The box's mean of each helicity's E.z. */
  z: [number, number];
}

/** A solver's state and equations. The stepper's coordinate is ct, in cm. */
export interface BoxEvolution extends Stepper {
  /** All that lasts from one step to the next, as a view. */
  readonly state: Float64Array;
  readonly glance: Glance;
  /** Of the present state. Valid until the next call or step. */
  moments(timeCm: number): BoxMoments;
  survival(): AngularSurvival;
}

/** A solve between two legs. Going on from it gives the same bits as never having stopped. */
export interface BoxCheckpoint {
  /** The legs that are done. */
  legs: number;
  cursor: Cursor;
  /** How far the number ratios were from 1 after the last step. */
  departure: number;
  marks: GrowthMark[];
  state: Float64Array;
  solution: BoxSolution;
}

export interface BoxHooks {
  onStep?(timeNs: number): void;
  /** Called between legs. The checkpoint is made of views: copy or write it before returning. */
  onLeg?(checkpoint: () => BoxCheckpoint): void;
  resume?: BoxCheckpoint;
}

/** A leg ends at each sample. With few samples there are legs between them, for the sake of checkpoints. */
const MIN_LEGS = 30;

const REMEDIES: Partial<Record<FailureCause, string>> = {
  "step-budget": "the steps ran out. Raise max_steps, loosen the tolerance, or end sooner.",
  "step-underflow":
    "the step shrank to nothing: the equations are singular here, or the tolerance is too tight.",
};

export function checkGrid({ cells, tolerance }: GridSettings): void {
  if (!Number.isInteger(cells) || cells < MIN_CELLS)
    throw new RangeError(`cells is ${cells}. It must be a whole number, ${MIN_CELLS} or more.`);
  if (!(tolerance > 0)) throw new RangeError(`tolerance is ${tolerance}. It must be above 0.`);
}

/** Errors across the flavour axis count against the tilt, or the growth of a small seed would go unchecked. */
export function stepError(across: number, along: number, tilt: number): number {
  return Math.max(along, across === 0 ? 0 : across / Math.min(1, tilt));
}

/** Carries an evolution to the end of the case and records it on the way. */
export function marchBox(
  model: BoxModel,
  evolution: BoxEvolution,
  { cells, max_steps: maxSteps }: GridSettings,
  { onStep, onLeg, resume }: BoxHooks,
): BoxSolution {
  const { box, times, onset_threshold: threshold } = model.problem;
  const longestStepCm = (MAX_COURANT_NUMBER * box.length_cm) / cells;
  const start = evolution.moments(0);
  const recorder = new Recorder(model, cells, start);
  const startZ = [0, 1].map((helicity) => meanOf(start.E.z, helicity));
  const progress: Omit<BoxCheckpoint, "state"> = resume ?? {
    legs: 0,
    cursor: { position: 0, step: 0.1 * Math.min(longestStepCm, 1 / model.totalPotentialPerCm), steps: 0 },
    departure: 0,
    marks: [],
    solution: emptyBoxSolution(model.problem, cells),
  };
  const { cursor, marks, solution } = progress;
  if (resume) evolution.state.set(resume.state);
  else recorder.record(solution, 0, start);

  const seekOnset = (fromCm: number, toCm: number): void => {
    const before = progress.departure;
    // A helicity with no electron flavour has no ratio.
    const [nu, nubar] = evolution.glance.z.map(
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
  const afterAttempt = (fromCm: number, toCm: number): void => {
    reachedCm = toCm;
    if (Number.isNaN(solution.onsetNs)) seekOnset(fromCm, toCm);
    onStep?.(toCm / CM_PER_NS);
  };
  const stepper: Stepper = {
    order: evolution.order,
    maxStep: () => longestStepCm,
    attempt: (timeCm, stepCm) => evolution.attempt(timeCm, stepCm),
    accept: () => {
      evolution.accept();
      markGrowth(marks, reachedCm, evolution.glance.tilt, () => evolution.moments(reachedCm));
    },
  };

  const legsPerSample = Math.ceil(MIN_LEGS / (times.samples - 1));
  const legs = legsPerSample * (times.samples - 1);
  while (progress.legs < legs) {
    const endCm = (times.end_ns * CM_PER_NS * ++progress.legs) / legs;
    try {
      advance(stepper, cursor, endCm, maxSteps, afterAttempt);
    } catch (error) {
      if (!(error instanceof SolveError) || error instanceof BoxSolveError) throw error;
      const { cause, message } = error.failure;
      throw new BoxSolveError(cause, REMEDIES[cause] ?? message, cursor.position / CM_PER_NS);
    }
    if (progress.legs % legsPerSample === 0)
      recorder.record(solution, progress.legs / legsPerSample, evolution.moments(endCm));
    solution.steps = cursor.steps;
    onLeg?.(() => ({ ...progress, state: evolution.state }));
  }
  solution.survival = evolution.survival();
  solution.waves = grownWaves(marks, box.length_cm);
  return solution;
}
