import type { FlavourVectors, Mixed } from "../../../../closures/closure.ts";
import type { Metric, Subject } from "../../../../compare/metric.ts";
import { declaring } from "../../../../compare/metric.ts";
import { gaps, LATE_SHARE, largest, rms } from "../../../../numerics/series.ts";
import type { BoxCompareSettings } from "../../case.ts";
import { type BoxModel, buildBoxModel, wavenumberScale } from "../../physics/model.ts";
import type { BoxProblem } from "../../physics/problem.ts";
import { questionOf } from "../../physics/question.ts";
import type { SeriesName } from "../../solving/solution.ts";
import { SETTLED_SHARE } from "../../solving/solution.ts";
import { type Bands, bandsOf, LONG_WAVES } from "../../solving/stability/bands.ts";
import type { ClosureStability } from "../../solving/stability/closure.ts";
import type { StabilityFinding } from "../../solving/stability/findings.ts";
import { MATTERS, stabilityFinding } from "../../solving/stability/findings.ts";
import type { BoxAnswer } from "../../solving/work.ts";
import type { LateState } from "../late/state.ts";
import { lateMean } from "./means.ts";

/** What a mixing model makes of one case. */
export interface Mixing {
  /** On the axis, its fluxes lie along z. */
  answer: Mixed<FlavourVectors>;
  isChanged: boolean;
  /** Where it ends when it is applied again and again, or why that is not known. A search leaves this out. */
  relaxed?: LateState | string;
  /** It knows only z, and the case is on the sphere. */
  isProjected: boolean;
  everywhere: boolean;
}

/** What the ladder and the metrics read of one solver: its evolution on one grid, and its linear theory. */
export interface BoxObservables extends BoxAnswer {
  /** The case's own problem. A solve may have recorded more samples than that asks for. */
  problem: BoxProblem;
  model: BoxModel;
  /** Of an evolution on the sphere: the theory of the waves along the box, which are all that it holds. */
  alongBox?: BoxAnswer["theory"];
  /** Its fastest long and short waves, which the reference's wavenumber divides. */
  bands?: Bands;
  /** In a case that is run to its late state. */
  late?: LateState;
  mixing?: Mixing;
  seconds: number;
}

export function observablesFrom(problem: BoxProblem, answer: BoxAnswer, seconds: number): BoxObservables {
  if (answer.evolution) return { ...answer, seconds, problem, model: buildBoxModel(problem) };
  // Thousands of states could not each keep a model, so theirs is built whenever it is read.
  return {
    ...answer,
    seconds,
    problem,
    get model(): BoxModel {
      return buildBoxModel(problem);
    },
  };
}

export type BoxMetric = Metric<BoxObservables, BoxCompareSettings>;
export type BoxSubject = Subject<BoxObservables, BoxCompareSettings>;

export const [value, error] = (["value", "error"] as const).map(
  declaring<BoxObservables, BoxCompareSettings>,
);

export const RATIOS = ["numberRatioNu", "numberRatioNubar"] as const;
export const FLUXES = ["fluxNu", "fluxNubar"] as const;

/** Empty for a closure that was not evolved, so that whatever is taken from it is NaN. */
export function seriesOf({ evolution }: BoxObservables, name: SeriesName): Float64Array {
  return evolution?.series[name] ?? new Float64Array(0);
}

/** The late mean of some values at a solve's times. */
export function lateMeanOver({ problem, evolution }: BoxObservables, values: Float64Array): number {
  const share = questionOf(problem).kind === "late" ? SETTLED_SHARE : LATE_SHARE;
  return evolution ? lateMean(evolution.timeNs, values, share) : Number.NaN;
}

export const lateMeanOf = (own: BoxObservables, name: SeriesName): number =>
  lateMeanOver(own, seriesOf(own, name));

/** Two runs that have diverged may share a mean by coincidence. It moves by up to this share of the RMS change in what is averaged.
 * It is twice the bulb's, since a quarter of a run holds only a few swings, which do not average out. */
export const MEAN_SHARE = 0.5;

/** That least change in the mean of a curve, from a share of the run on. */
export function meanGapOf(
  curveOf: (own: BoxObservables) => Float64Array,
  from: number = 1 - LATE_SHARE,
): NonNullable<BoxMetric["gap"]> {
  return (a, b) => {
    const apart = gaps(curveOf(a), curveOf(b));
    return MEAN_SHARE * rms(apart.subarray(Math.floor(from * apart.length)));
  };
}

export function onsetOf({ evolution }: BoxObservables): number {
  return evolution?.onsetNs ?? Number.NaN;
}

/** The larger of the two helicities' differences in the number ratio, at each time. */
export function ratioGaps(a: BoxObservables, b: BoxObservables): Float64Array {
  const [nu, nubar] = RATIOS.map((name) => gaps(seriesOf(a, name), seriesOf(b, name)));
  return nu.map((gap, i) => largest([gap, nubar[i]]));
}

/** The RMS difference in the number ratios, over the times that the late mean covers. */
export function lateGap(a: BoxObservables, b: BoxObservables): number {
  const apart = ratioGaps(a, b);
  return rms(apart.subarray(Math.floor((1 - LATE_SHARE) * apart.length)));
}

/** The first time at which two solutions' number ratios differ by more than a threshold, or NaN. */
export function partingTime(a: BoxObservables, b: BoxObservables, threshold: number): number {
  return a.evolution?.timeNs[ratioGaps(a, b).findIndex((gap) => gap > threshold)] ?? Number.NaN;
}

/** A solver's linear theory, if that solver is a closure. */
export function closureTheoryOf(own?: BoxObservables): ClosureStability | undefined {
  return own?.theory && "shortWaves" in own.theory ? own.theory : undefined;
}

/** How a closure's unstable waves stand to the reference's. */
export function findingOf(own: BoxObservables, reference?: BoxObservables): StabilityFinding | undefined {
  const [theory, truth] = [closureTheoryOf(own), reference?.theory];
  if (!theory || !truth) return undefined;
  const finding = stabilityFinding(own.model, truth, theory);
  // Growth at a crossing is not shown to be false by the reference's finding none.
  return finding.kind === "spurious" && "uncertaintyPerS" in truth && truth.uncertaintyPerS > 0
    ? undefined
    : finding;
}

/** Finds the fastest long wave and short wave of each solver. The first is the reference, whose own wave divides the two. */
export function assignBands(solves: { observables?: BoxObservables }[]): void {
  const reference = solves[0].observables;
  if (!reference?.theory) return;
  const { kPerCm, growthRatePerS } = reference.theory.fastest;
  // Where nothing grows any cut will do, which spares most states of a snapshot the building of their model.
  const grows = solves.some(({ observables }) => observables?.theory?.fastest.growthRatePerS);
  const cut = grows ? LONG_WAVES * wavenumberScale(reference.model, kPerCm) : 0;
  for (const { observables: own } of solves)
    if (own?.theory) own.bands = bandsOf(own.theory, cut, MATTERS * growthRatePerS);
}
