// A curve of growth, parted into the waves of the reference's own length and those far shorter.

import type { Dispersion } from "./dispersion.ts";

/** Long waves have up to this many times the reference's wavenumber. */
export const LONG_WAVES = 3;
/** Thinning moves no point of a curve by more than this share of its height there. */
export const THINNING = 1e-3;

/** The fastest wave of a band. Its k is NaN if nothing grows. */
export interface BandPeak {
  ratePerS: number;
  kPerCm: number;
  /** How far the rate may be off for the spacing of the curve, and the k for that of its points. */
  rateBarPerS: number;
  kBarPerCm: number;
}

export interface Bands {
  long: BandPeak;
  short: BandPeak;
}

const NONE: BandPeak = { ratePerS: 0, kPerCm: Number.NaN, rateBarPerS: 0, kBarPerCm: 0 };

/** Parts a curve at |k| = `edge`. The edge itself belongs to both bands. */
export function bandsOf({ kPerCm: ks, growthRatePerS: rates, fastest }: Dispersion, edge: number): Bands {
  const bands = { long: NONE, short: NONE };
  const offer = (band: keyof Bands, peak: BandPeak): void => {
    if (peak.ratePerS > bands[band].ratePerS) bands[band] = peak;
  };
  for (let i = 0; i < ks.length; i++) {
    const [before, after] = [Math.max(0, i - 1), Math.min(ks.length - 1, i + 1)];
    const drop = Math.max(0, rates[i] - (rates[before] + rates[after]) / 2);
    const isClimbed = ks[i] === fastest.kPerCm;
    offer(Math.abs(ks[i]) <= edge ? "long" : "short", {
      ratePerS: isClimbed ? fastest.growthRatePerS : rates[i],
      kPerCm: ks[i],
      rateBarPerS: isClimbed ? 0 : drop / 2,
      kBarPerCm: Math.min(ks[i] - ks[before] || Infinity, ks[after] - ks[i] || Infinity),
    });
    for (const k of [-edge, edge].filter((at) => at > ks[i] && at < ks[after])) {
      const rise = rates[after] - rates[i];
      const ratePerS = rates[i] + (rise * (k - ks[i])) / (ks[after] - ks[i]);
      // Where a band of growth ends within the step, a straight line says little.
      const rateBarPerS = Math.abs(rise) * (rates[i] && rates[after] ? 0.1 : 1);
      for (const band of ["long", "short"] as const)
        offer(band, { ratePerS, kPerCm: k, rateBarPerS, kBarPerCm: 0 });
    }
  }
  return bands;
}

/** Drops the points that lie on a line between their neighbours, so that thousands of curves fit in memory. Peaks keep theirs. */
export function thinned<Curve extends Dispersion>(curve: Curve): Curve {
  const { kPerCm: ks, growthRatePerS: rates } = curve;
  const isPeak = (i: number): boolean => rates[i] > rates[i - 1] && rates[i] >= rates[i + 1];
  const kept = [0];
  for (let i = 1; i < ks.length; i++) {
    const [from, to] = [kept[kept.length - 1], i + 1];
    const slope = (rates[to] - rates[from]) / (ks[to] - ks[from]);
    let isNeeded = to === ks.length || isPeak(i - 1) || isPeak(i) || isPeak(i + 1);
    // A stretch with no growth need be checked only at its end.
    for (let j = rates[from] || rates[i] ? from + 1 : i; j <= i && !isNeeded; j++)
      isNeeded = Math.abs(rates[from] + slope * (ks[j] - ks[from]) - rates[j]) > THINNING * rates[j];
    if (isNeeded) kept.push(i);
  }
  const pick = (values: Float64Array): Float64Array => Float64Array.from(kept, (i) => values[i]);
  return { ...curve, kPerCm: pick(ks), growthRatePerS: pick(rates) };
}
