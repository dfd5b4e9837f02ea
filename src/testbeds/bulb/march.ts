import { advance, type Cursor, type Stepper } from "../../numerics/step-control.ts";
import { newOnsetSearch, type OnsetSearch, onsetSeeker } from "./onset.ts";
import type { Model } from "./physics/model.ts";
import {
  emptySolution,
  type Moments,
  momentsAt,
  type Observation,
  record,
  type Solution,
} from "./solution.ts";

/** A solver's state and equations. It moves outward in legs, none of which crosses a jump in matter. */
export interface Evolution extends Stepper {
  evaluations: number;
  unitarityDrift: number;
  /** Prepares a leg and returns where it ends, which is `limitKm` at the latest. */
  openLeg(cursor: Cursor, limitKm: number): number;
  closeLeg?(): void;
  /** The observables at a fraction of the step last attempted. */
  observe(fraction: number, radiusKm: number): Observation;
  /** Writes the moments between legs. */
  snapshot(radiusKm: number, out: Moments): void;
  /** All that lasts from one leg to the next, as a view. A solver without it starts over when stopped. */
  lastingState?(): Float64Array;
}

/** A solve between two legs. Going on from it gives the same bits as never having stopped. */
export interface Checkpoint {
  cursor: Cursor;
  onset: OnsetSearch;
  state: Float64Array;
  solution: Solution;
}

export interface SolveHooks {
  onStep?(radiusKm: number): void;
  /** Called between legs. The checkpoint is made of views: copy or write it before returning. */
  onLeg?(checkpoint: () => Checkpoint): void;
  resume?: Checkpoint;
}

const FIRST_STEP_KM = 1e-6;

/** Carries an evolution from `startKm` to the end of the case and records it on the way. */
export function march(
  model: Model,
  evolution: Evolution,
  startKm: number,
  maxSteps: number,
  { onStep, onLeg, resume }: SolveHooks,
): Solution {
  const solution = resume?.solution ?? emptySolution(model, startKm);
  const cursor = resume?.cursor ?? { position: startKm, step: FIRST_STEP_KM, steps: 0 };
  const onset = resume?.onset ?? newOnsetSearch(model, startKm);
  const seekOnsets = onsetSeeker(model, solution, onset);
  const { trackKm, snapshotKm } = solution;
  const lastingState = evolution.lastingState?.bind(evolution);
  if (resume) {
    lastingState?.().set(resume.state);
    evolution.evaluations = solution.evaluations;
    evolution.unitarityDrift = solution.unitarityDrift;
  }
  const tally = (): Solution =>
    Object.assign(solution, {
      steps: cursor.steps,
      evaluations: evolution.evaluations,
      unitarityDrift: evolution.unitarityDrift,
    });

  let sample = trackKm.findIndex((r) => (resume ? r > cursor.position : r >= startKm));
  const sampleStep = (fromKm: number, toKm: number): void => {
    const observe = (r: number): Observation => evolution.observe((r - fromKm) / (toKm - fromKm), r);
    for (; trackKm[sample] <= toKm; sample++) record(solution, sample, observe(trackKm[sample]));
    seekOnsets(fromKm, toKm, observe);
    onStep?.(toKm);
  };

  const endKm = model.problem.radii.end_km;
  const stops = [...snapshotKm, ...model.matter.jumpsKm.filter((r) => r < endKm)].sort((a, b) => a - b);
  for (const stop of stops.filter((r) => r >= cursor.position)) {
    while (cursor.position < stop) {
      advance(evolution, cursor, evolution.openLeg(cursor, stop), maxSteps, sampleStep);
      evolution.closeLeg?.();
      if (lastingState) onLeg?.(() => ({ cursor, onset, state: lastingState(), solution: tally() }));
    }
    const snapshot = snapshotKm.indexOf(stop);
    if (snapshot >= 0) evolution.snapshot(stop, momentsAt(solution, snapshot));
  }
  return tally();
}

/** The end of the first of some equal legs, none longer than `lengthKm`, that reach the limit. */
export function equalLeg(fromKm: number, limitKm: number, lengthKm: number): number {
  const legs = Math.ceil((limitKm - fromKm) / lengthKm);
  return legs > 1 ? fromKm + (limitKm - fromKm) / legs : limitKm;
}
