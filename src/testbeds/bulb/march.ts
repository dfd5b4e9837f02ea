import { type Marcher, type MarchHooks, marchAlong } from "../../numerics/march.ts";
import { unlessItFails } from "../../numerics/solve-error.ts";
import { newOnsetSearch, type OnsetSearch, onsetSeeker } from "./onset.ts";
import type { Model } from "./physics/model.ts";
import {
  emptySolution,
  type Moments,
  momentsAt,
  momentsIn,
  type Observation,
  record,
  type Solution,
} from "./solution.ts";

/** A solver's state and equations. It moves outward in legs, none of which crosses a jump in matter. */
export interface Evolution extends Marcher {
  evaluations: number;
  unitarityDrift: number;
  /** The observables at a fraction of the step last attempted. */
  observe(fraction: number, radiusKm: number): Observation;
  /** Writes the moments between legs. */
  snapshot(radiusKm: number, out: Moments): void;
}

/** What a solve has noted so far. */
export interface Recorded {
  onset: OnsetSearch;
  solution: Solution;
}

export type SolveHooks = MarchHooks<Recorded>;

const FIRST_STEP_KM = 1e-6;

/** Carries an evolution from `startKm` to the end of the case and records it on the way. */
export function march(
  model: Model,
  evolution: Evolution,
  startKm: number,
  maxSteps: number,
  hooks: SolveHooks,
): Solution {
  const { resume } = hooks;
  const { solution, onset } = resume?.recorded ?? {
    solution: emptySolution(model, startKm),
    onset: newOnsetSearch(model, startKm),
  };
  const seekOnsets = onsetSeeker(model, solution, onset);
  const { trackKm, snapshotKm } = solution;
  if (resume) {
    evolution.evaluations = solution.evaluations;
    evolution.unitarityDrift = solution.unitarityDrift;
  }
  const tally = (): Solution =>
    Object.assign(solution, { evaluations: evolution.evaluations, unitarityDrift: evolution.unitarityDrift });

  let sample = trackKm.findIndex((r) => (resume ? r > resume.cursor.position : r >= startKm));
  const endKm = model.problem.radii.end_km;
  const route = {
    start: { position: startKm, step: FIRST_STEP_KM },
    stops: [...snapshotKm, ...model.matter.jumpsKm.filter((r) => r < endKm)].sort((a, b) => a - b),
    maxSteps,
    onStep(fromKm: number, toKm: number): void {
      const observe = (r: number): Observation => evolution.observe((r - fromKm) / (toKm - fromKm), r);
      for (; trackKm[sample] <= toKm; sample++) record(solution, sample, observe(trackKm[sample]));
      seekOnsets(fromKm, toKm, observe);
    },
    onStop(radiusKm: number): void {
      const snapshot = snapshotKm.indexOf(radiusKm);
      if (snapshot >= 0) evolution.snapshot(radiusKm, momentsAt(solution, snapshot));
    },
    recorded: (): Recorded => ({ onset, solution: tally() }),
    partial(radiusKm: number): Solution {
      const numbers = new Float64Array(12 * model.modes).fill(Number.NaN);
      unlessItFails(() => evolution.snapshot(radiusKm, momentsIn(numbers, model.modes)));
      return { ...tally(), lastState: { radiusKm, numbers } };
    },
  };
  solution.steps = marchAlong(evolution, route, hooks);
  return tally();
}

/** The end of the first of some equal legs, none longer than `lengthKm`, that reach the limit. */
export function equalLeg(fromKm: number, limitKm: number, lengthKm: number): number {
  const legs = Math.ceil((limitKm - fromKm) / lengthKm);
  return legs > 1 ? fromKm + (limitKm - fromKm) / legs : limitKm;
}
