// A curve of growth, parted into the waves of the reference's own length and those far shorter.

import { length3 } from "../../../../physics/space.ts";
import type { Dispersion, Wave } from "./dispersion.ts";

/** Long waves have up to this many times the reference's wavenumber. */
export const LONG_WAVES = 3;
/** Thinning moves no point of a curve by more than this share of its height there. */
export const THINNING = 1e-3;

/** The highest peak of a band. With none, its k is NaN and its rate 0. */
export interface BandPeak {
  ratePerS: number;
  kPerCm: number;
  /** How far the rate may be off for the spacing of the curve, and the k for that of its points. */
  rateBarPerS: number;
  kBarPerCm: number;
  /** On the sphere. */
  wave?: Wave;
}

export interface Bands {
  /** Its rate is NaN if long waves grow but have no peak, since the growth is still rising at the cut. */
  long: BandPeak;
  short: BandPeak;
}

const NONE: BandPeak = { ratePerS: 0, kPerCm: Number.NaN, rateBarPerS: 0, kBarPerCm: 0 };

type Theory = Dispersion & { shortWaves?: string; octaves?: Wave[] };

export const sizeOf = ({ wavevectorPerCm }: Wave): number => length3(wavevectorPerCm);

/**
 * Parts a theory's peaks at |k| = `cut`. The cut is ours, so the rate there is no wave of either band: it is on the
 * flank of a peak that lies to one side. Growth that never dies away also counts at its limit, the end of the curve.
 * A ripple under `leastPerS` at the foot of such a flank does not stand for the long waves.
 */
export function bandsOf(theory: Theory, cut: number, leastPerS: number): Bands {
  const { kPerCm: ks, growthRatePerS: rates, sphere, octaves = [] } = theory;
  const bands = sphere ? bandsAmong(sphere.peaks, cut) : bandsAlong(theory, cut);
  const outgrows = (rate: number, k: number): boolean => rate > bands.long.ratePerS && Math.abs(k) <= cut;
  const isOutgrown =
    rates.some((rate, i) => outgrows(rate, ks[i])) ||
    octaves.some((wave) => outgrows(wave.growthRatePerS, sizeOf(wave)));
  return isOutgrown && bands.long.ratePerS <= leastPerS
    ? { ...bands, long: { ...NONE, ratePerS: Number.NaN } }
    : bands;
}

function bandsAmong(peaks: Wave[], cut: number): Bands {
  const [long, short] = [true, false].map((isLong): BandPeak => {
    const wave = peaks.find((peak) => sizeOf(peak) <= cut === isLong);
    return wave ? { ...NONE, ratePerS: wave.growthRatePerS, kPerCm: sizeOf(wave), wave } : NONE;
  });
  return { long, short };
}

function bandsAlong(curve: Theory, cut: number): Bands {
  const { kPerCm: ks, growthRatePerS: rates, fastest } = curve;
  const bands = { long: NONE, short: NONE };
  for (let i = 0; i < ks.length; i++) {
    const [before, after] = [Math.max(0, i - 1), Math.min(ks.length - 1, i + 1)];
    const isLimit = curve.shortWaves === "persistent" && (i === before || i === after);
    const band = Math.abs(ks[i]) <= cut ? "long" : "short";
    if (!isLimit && rates[i] < Math.max(rates[before], rates[after])) continue;
    const isClimbed = ks[i] === fastest.kPerCm;
    const ratePerS = isClimbed ? fastest.growthRatePerS : rates[i];
    if (ratePerS <= bands[band].ratePerS) continue;
    bands[band] = {
      ratePerS,
      kPerCm: ks[i],
      rateBarPerS: isClimbed ? 0 : Math.max(0, rates[i] - (rates[before] + rates[after]) / 2) / 2,
      kBarPerCm: Math.min(ks[i] - ks[before] || Infinity, ks[after] - ks[i] || Infinity),
    };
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
