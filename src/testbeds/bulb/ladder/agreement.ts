import type { Approach, Distance, Distances } from "../../../compare/convergence.ts";
import { DOUBLING, GRADUAL } from "../../../compare/convergence.ts";
import { gaps, largest, last, mean, rms } from "../../../numerics/series.ts";
import {
  coarserFirst,
  indicesIn,
  lateMean,
  luminosityGaps,
  meanProbability,
  type Observables,
  partingRadius,
  spectralGap,
} from "../metrics/observables.ts";
import { ONSET_KINDS, type Onset } from "../solution.ts";

/** How far apart two solutions of one problem are. All but the onsets are in units of a luminosity ratio. */
export interface BulbDistance extends Distance {
  /**
   * The larger change in the two onsets, as a share of the way from the start. Spurious onsets crowd just
   * beyond the start, and would agree to a share of the radius. Infinite if only one has an onset.
   */
  onset: number;
  /** The same as a share of the radius. */
  onsetRadius: number;
  /** The largest of the final ratios' differences, the curves' RMS and the mean |dP|. */
  final: number;
  /** The largest difference between the curves. */
  curve: number;
  /** The largest difference in P at one energy, with a swap edge free to move by a point. */
  spectrum: number;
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
const STRETCHES = 6;

function stretches(series: Float64Array): number[] {
  const size = (series.length - 1) / STRETCHES;
  return Array.from({ length: STRETCHES }, (_, k) => mean(series.subarray(1 + k * size, 1 + (k + 1) * size)));
}

/** The km between two onsets. One that grazes may be anywhere in its stretch, and none is at infinity. */
function onsetGap(a: Onset, b: Onset): number {
  const [first, second] = [a, b].map(({ radiusKm, grazingKm }) => {
    const at = Number.isNaN(radiusKm) ? Number.POSITIVE_INFINITY : radiusKm;
    return grazingKm ?? [at, at];
  });
  return Math.max(0, first[0] - second[1] || 0, second[0] - first[1] || 0);
}

function onsetShare(a: Observables, b: Observables, fromKm: number): number {
  return largest(
    ONSET_KINDS.map((kind) => {
      const onsets = [a, b].map(({ solution }) => solution.onsets[kind]);
      const gap = onsetGap(onsets[0], onsets[1]);
      return gap && gap / (largest(onsets.map(({ radiusKm }) => radiusKm)) - fromKm || 0);
    }),
  );
}

/** How far P on the coarser grid is outside the range that the other has between its neighbours. */
function spectrumGap(a: Observables, b: Observables, helicity: number): number {
  const [coarse, fine] = coarserFirst(a, b);
  const at = indicesIn(fine, coarse);
  return largest(
    coarse.probability[helicity].map((p, i) => {
      const near = fine.probability[helicity].subarray(at[i - 1] ?? at[i], (at[i + 1] ?? at[i]) + 1);
      return Math.max(0, p - largest(near), -largest(near.map((other) => -other)) - p);
    }),
  );
}

export function distance(a: Observables, b: Observables): BulbDistance {
  const both = (value: (of: Observables, helicity: number) => number): number[] =>
    [0, 1].map((h) => Math.abs(value(a, h) - value(b, h)));
  const curve = luminosityGaps(a, b);
  return {
    onset: onsetShare(a, b, a.solution.startKm),
    onsetRadius: onsetShare(a, b, 0),
    spectrum: largest([0, spectrumGap(a, b, 0), spectrumGap(a, b, 1)]),
    final: largest([...both((of, h) => last(of.luminosity[h])), rms(curve), spectralGap(a, b)]),
    curve: largest(curve),
    average: largest([...both((of, h) => lateMean(of.luminosity[h])), ...both(meanProbability)]),
    polarization: largest([0, ...gaps(stretches(a.polarization), stretches(b.polarization))]),
  };
}

function averagesAgree({ average, polarization }: BulbDistance, accuracy: number): boolean {
  return average <= SCATTER * accuracy && polarization <= POLARIZATION_SCATTER * accuracy;
}

export const DISTANCES: Distances<Observables, BulbDistance> = {
  distance,
  averagesAgree,
  parting: partingRadius,
};

export type Method = "multi-angle" | "multipole";

export function approachOf(method: string): Approach {
  return method === "multipole" ? GRADUAL : DOUBLING;
}
