import { type Digest, lateMean, luminosityGaps, spectralGap } from "./digest.ts";
import { gaps, largest, last, mean, rms } from "./series.ts";

/** How far apart two solutions of one problem are. All but the onset are in units of a luminosity ratio. */
export interface Distance {
  /** In km. Infinite if only one has an onset. */
  onset: number;
  /** The largest of the final ratios' differences, the curves' RMS and the mean |dP|. */
  final: number;
  /** The largest difference between the curves. */
  curve: number;
  /** The largest difference in the late mean luminosities and the mean P. */
  average: number;
  /** The largest difference in the polarization, averaged over each sixth of the radii. */
  polarization: number;
}

/**
 * Averages get this many times the accuracy. Runs of the chaotic splits case that differ by 1e-7 in an
 * input differ by up to 0.09 in an average, and spurious runs of the far case by 0.16 or more.
 */
export const SCATTER: number = 5;
/** The same runs differ by up to 0.28 in polarization, and a spurious loss of it is 0.5 or more. */
export const POLARIZATION_SCATTER: number = 15;
/** A change of step that moves a luminosity ratio by less than this has not been amplified by chaos. */
export const REPEATABLE: number = 1e-3;
const STRETCHES = 6;

function stretches(series: Float64Array): number[] {
  const size = (series.length - 1) / STRETCHES;
  return Array.from({ length: STRETCHES }, (_, k) => mean(series.subarray(1 + k * size, 1 + (k + 1) * size)));
}

export function distance(a: Digest, b: Digest): Distance {
  const both = (value: (of: Digest, helicity: number) => number): number[] =>
    [0, 1].map((h) => Math.abs(value(a, h) - value(b, h)));
  const onsets = [a, b].map(({ solution }) => solution.onsetKm);
  const curve = luminosityGaps(a, b);
  return {
    onset: onsets.every(Number.isNaN)
      ? 0
      : onsets.some(Number.isNaN)
        ? Number.POSITIVE_INFINITY
        : Math.abs(onsets[0] - onsets[1]),
    final: largest([...both((of, h) => last(of.luminosity[h])), rms(curve), spectralGap(a, b)]),
    curve: largest(curve),
    average: largest([
      ...both((of, h) => lateMean(of.luminosity[h])),
      ...both((of, h) => mean(of.probability[h])),
    ]),
    polarization: largest([0, ...gaps(stretches(a.polarization), stretches(b.polarization))]),
  };
}

export function averagesAgree({ average, polarization }: Distance, accuracy: number): boolean {
  return average <= SCATTER * accuracy && polarization <= POLARIZATION_SCATTER * accuracy;
}

/**
 * How closely two onsets must agree: a share of the way from the start. Spurious onsets crowd just
 * beyond the start, and would agree to a share of the radius.
 */
export function onsetBound({ solution }: Digest, accuracy: number): number {
  return accuracy * (solution.onsetKm - solution.startKm) || 0;
}
