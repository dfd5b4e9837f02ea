// What the agreement of some solves allows to be said. docs/method/certification.md gives the reasons.
import type { Convergence, Feature, Status } from "./metric.ts";
import { worst } from "./metric.ts";

/** How far apart two solutions of one problem are, in each feature. The onset's is a share, and the curves span about 1. */
export type Distance = Record<Feature, number>;

/** How a testbed holds two solutions against each other. */
export interface Distances<O = unknown, D extends Distance = Distance> {
  distance(a: O, b: O): D;
  /** Whether two solves that differ point by point are as alike as two samples of one chaos. */
  averagesAgree(apart: D, accuracy: number): boolean;
  /** The first position at which their curves differ by more than a threshold, or NaN. */
  parting(a: O, b: O, threshold: number): number;
}

/** How a method nears the truth from rung to rung. */
export interface Approach {
  /** A last difference that is over this many times smaller than the one before is taken for chance, and not trusted. */
  fastestFall: number;
  /** Differences this many times smaller than the accuracy need not fall. */
  negligible: number;
  /** The top rung's error, in last differences. */
  margin: number;
}

/** For a count that doubles. An error of second order then falls fourfold. */
export const DOUBLING: Approach = { fastestFall: 16, negligible: 10, margin: 1 };
/** For a count that grows by a half or less. */
export const GRADUAL: Approach = { fastestFall: 4, negligible: 2, margin: 2 };

/** A change of step that moves a curve by less than this has not been amplified by chaos. */
export const REPEATABLE: number = 1e-3;

export function uniformly(status: Status): Convergence {
  return { onset: status, average: status, final: status, curve: status };
}

export function overall({ onset, final }: Convergence): Status {
  return worst(onset, final);
}

export function combine(...all: Convergence[]): Convergence {
  const of = (feature: Feature): Status => worst(...all.map((each) => each[feature]));
  return { onset: of("onset"), average: of("average"), final: of("final"), curve: of("curve") };
}

function grade(onset: boolean, final: boolean, curve: boolean, averages: boolean): Convergence {
  const fallback = final || (onset && averages) ? "statistical" : "unconverged";
  const bulk = final ? "converged" : fallback;
  return {
    onset: onset ? "converged" : "unconverged",
    average: bulk,
    final: bulk,
    curve: final && curve ? "converged" : fallback,
  };
}

/**
 * What three rungs alone allow. Convergence needs whole curves and spectra to agree, and their
 * differences to have halved or to be small: two bad runs can share an end point, but not that.
 */
export function judgeRungs<O>(
  { distance, averagesAgree }: Distances<O>,
  approach: Approach,
  [low, middle, high]: O[],
  accuracy: number,
): Convergence {
  const [lower, upper] = [distance(low, middle), distance(middle, high)];
  const small = accuracy / approach.negligible;
  const settles = (key: keyof Distance): boolean =>
    upper[key] <= accuracy && (upper[key] <= lower[key] / 2 || Math.max(lower[key], upper[key]) <= small);
  const averages =
    lower.onset <= accuracy &&
    [lower, upper, distance(low, high)].every((apart) => averagesAgree(apart, accuracy));
  return grade(settles("onset"), settles("final"), settles("curve"), averages);
}

/** Whether a ladder may stop: the rungs settle, and the lowest does not leave the error bars wider than the accuracy. */
export function isEnoughRungs<O>(
  distances: Distances<O>,
  approach: Approach,
  rungs: O[],
  accuracy: number,
): boolean {
  const status = overall(judgeRungs(distances, approach, rungs, accuracy));
  if (status !== "converged") return status === "statistical";
  const { final, onset } = distances.distance(rungs[0], rungs[1]);
  return Math.max(final, onset) <= approach.fastestFall * accuracy;
}

/** What two solves on one grid allow. */
export function judgePair<O>(
  { distance, averagesAgree }: Distances<O>,
  own: O,
  other: O,
  accuracy: number,
): Convergence {
  const apart = distance(own, other);
  return grade(
    apart.onset <= accuracy,
    apart.final <= accuracy,
    apart.curve <= accuracy,
    averagesAgree(apart, accuracy),
  );
}

/** Whether a change of step alone is amplified towards the accuracy. */
export function isChaotic<O>({ distance }: Distances<O>, own: O, otherSteps: O, accuracy: number): boolean {
  return distance(own, otherSteps).final > accuracy / 2;
}

/** The reference's step check is so much looser, which is cheap and overstates the error. A closure's is so much tighter. */
export const STEP_CHECK: number = 10;
