import type { BoxSolution, SeriesName } from "./solution.ts";
import type { Dispersion } from "./stability/dispersion.ts";

/** Late means are over this last share of the run. */
export const LATE_SHARE = 0.25;

/** The mean of the straight lines through a series, between two times. */
export function timeMean(timeNs: Float64Array, values: Float64Array, fromNs: number, toNs: number): number {
  let sum = 0;
  for (let i = 1; i < timeNs.length; i++) {
    const [from, to] = [Math.max(fromNs, timeNs[i - 1]), Math.min(toNs, timeNs[i])];
    if (to <= from) continue;
    const middle = ((from + to) / 2 - timeNs[i - 1]) / (timeNs[i] - timeNs[i - 1]);
    sum += (to - from) * (values[i - 1] + middle * (values[i] - values[i - 1]));
  }
  return sum / (toNs - fromNs);
}

export function lateMean({ timeNs, series }: BoxSolution, name: SeriesName): number {
  const endNs = timeNs[timeNs.length - 1];
  return timeMean(timeNs, series[name], (1 - LATE_SHARE) * endNs, endNs);
}

function largest(values: Float64Array): number {
  return values.reduce((peak, value) => Math.max(peak, value), 0);
}

/** NaN stands for a quantity that does not exist, such as the onset of a run that has none. */
export interface BoxMetrics {
  onset_time_ns: number;
  mean_number_ratio_nu: number;
  mean_number_ratio_nubar: number;
  peak_coherence: number;
  /** The rate of the box's strongest wave, as simulated. */
  simulated_growth_rate_per_s: number;
  /** Late means of the phases between the off-diagonals. */
  phase_ef_rad: number;
  phase_ep_rad: number;
  /** The furthest that the lepton number strays, over the number of all species. */
  lepton_number_drift: number;
  realizability_violation: number;
  /** The largest share of the box that is unrealizable at one time. */
  unrealizable_share: number;
}

export function boxMetrics(solution: BoxSolution): BoxMetrics {
  const { series, onsetNs, waves } = solution;
  const lepton = series.leptonNumber;
  return {
    onset_time_ns: onsetNs,
    mean_number_ratio_nu: lateMean(solution, "numberRatioNu"),
    mean_number_ratio_nubar: lateMean(solution, "numberRatioNubar"),
    peak_coherence: largest(series.coherence),
    simulated_growth_rate_per_s: waves.growthRatePerS[0] ?? Number.NaN,
    phase_ef_rad: lateMean(solution, "phaseEF"),
    phase_ep_rad: lateMean(solution, "phaseEP"),
    lepton_number_drift: largest(lepton.map((value) => Math.abs(value - lepton[0]))),
    realizability_violation: largest(series.realizabilityViolation),
    unrealizable_share: largest(series.unrealizableShare),
  };
}

export function linearMetrics({ fastest }: Dispersion): {
  growth_rate_per_s: number;
  fastest_wavelength_cm: number;
} {
  return { growth_rate_per_s: fastest.growthRatePerS, fastest_wavelength_cm: fastest.wavelengthCm };
}

/** The first sample time at which two solutions of a problem differ by more than `gap` in a number ratio, or NaN. */
export function partingTimeNs(a: BoxSolution, b: BoxSolution, gap: number): number {
  const apart = (name: SeriesName, i: number): boolean =>
    Math.abs(a.series[name][i] - b.series[name][i]) > gap;
  return a.timeNs.find((_, i) => apart("numberRatioNu", i) || apart("numberRatioNubar", i)) ?? Number.NaN;
}
