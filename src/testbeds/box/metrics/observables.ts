import type { Metric, Subject } from "../../../compare/metric.ts";
import { gaps, largest, rms } from "../../../numerics/series.ts";
import type { BoxCompareSettings } from "../case.ts";
import type { BoxModel } from "../model.ts";
import type { SeriesName } from "../solution.ts";
import type { StabilityFinding } from "../stability/findings.ts";
import { stabilityFinding } from "../stability/findings.ts";
import type { BoxAnswer } from "../work.ts";
import { LATE_SHARE, lateMean } from "./means.ts";
/** What the ladder and the metrics read of one solver: its evolution on one grid, and its linear theory. */
export interface BoxObservables extends BoxAnswer {
  /** Of the case's own problem, with the samples that it asks for. */
  model: BoxModel;

  seconds: number;
}

export type BoxMetric = Metric<BoxObservables, BoxCompareSettings>;
export type BoxSubject = Subject<BoxObservables, BoxCompareSettings>;

export const RATIOS = ["numberRatioNu", "numberRatioNubar"] as const;

/** Empty for a closure that was not evolved, so that whatever is taken from it is NaN. */
export function seriesOf({ evolution }: BoxObservables, name: SeriesName): Float64Array {
  return evolution?.series[name] ?? new Float64Array(0);
}

export function lateMeanOf({ evolution }: BoxObservables, name: SeriesName): number {
  return evolution ? lateMean(evolution, name) : Number.NaN;
}

export function onsetOf({ evolution }: BoxObservables): number {
  return evolution?.onsetNs ?? Number.NaN;
}

/** The larger of the two helicities' differences in the number ratio, at each time. */
export function ratioGaps(a: BoxObservables, b: BoxObservables): Float64Array {
  const [nu, nubar] = RATIOS.map((name) => gaps(seriesOf(a, name), seriesOf(b, name)));
  return nu.map((gap, i) => largest([gap, nubar[i]]));
}

/** The RMS of that over the stretch of the late mean. */
export function lateGap(a: BoxObservables, b: BoxObservables): number {
  const apart = ratioGaps(a, b);
  return rms(apart.subarray(Math.floor((1 - LATE_SHARE) * apart.length)));
}

/** The first time at which two solutions' number ratios differ by more than a threshold, or NaN. */
export function partingTime(a: BoxObservables, b: BoxObservables, threshold: number): number {
  return a.evolution?.timeNs[ratioGaps(a, b).findIndex((gap) => gap > threshold)] ?? Number.NaN;
}

/** How a closure's unstable waves stand to the reference's. */
export function findingOf(own: BoxObservables, reference?: BoxObservables): StabilityFinding | undefined {
  const { theory } = own;
  return theory && "shortWaves" in theory && reference?.theory
    ? stabilityFinding(own.model, reference.theory, theory)
    : undefined;
}
