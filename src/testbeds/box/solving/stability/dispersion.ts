import { LIGHT_SPEED_CM_S } from "../../../../physics/constants.ts";
import type { Triple } from "../../../../physics/space.ts";

/** Linear theory: how fast a wave exp(ikz) in the ex element grows, over all k and not only the box's. */
export interface Dispersion {
  /** Ascending, and closest together where there is growth. */
  kPerCm: Float64Array;
  growthRatePerS: Float64Array;
  /** With no growth the rate is 0 and the rest NaN. At k = 0 the wavelength is infinite. */
  fastest: { growthRatePerS: number; kPerCm: number; wavelengthCm: number };
  /** Of a theory over every wavevector. `fastest` is then the fastest of all, with |k|, and the curve is one cut. */
  sphere?: SphereWaves;
}

/** A peak of growth over the wavevectors. */
export interface Wave {
  growthRatePerS: number;
  wavevectorPerCm: Triple;
  /** How far k can move before the rate falls by FLAT of itself, along each of the peak's three axes. */
  flatPerCm?: Triple[];
}

export interface SphereWaves {
  /** The unit vector along which the curve is cut, through k = 0. */
  line: Triple;
  /** The fastest first. There are none if nothing grows. */
  peaks: Wave[];
}

/** A peak's place is known only as far as the growth stays within this share of it. */
export const FLAT = 1e-4;

/** A rate counts as converged, and two methods as agreeing, within this share. */
export const SETTLED_RATE = 0.01;

/** The rate of the fastest wave, from the eigenvalues of the multi-angle matrix. */
export interface MatrixCheck {
  angles: number;
  ratePerS: number;
  agrees: boolean;
}

/** A curve's rate in 1/s, on a straight line between its points. It is 0 beyond them. */
export function rateOn({ kPerCm: ks, growthRatePerS: rates }: Dispersion, kPerCm: number): number {
  if (ks.length === 1) return kPerCm === ks[0] ? rates[0] : 0;
  const i = ks.findIndex((k) => k > kPerCm);
  return i > 0 ? rates[i - 1] + ((rates[i] - rates[i - 1]) * (kPerCm - ks[i - 1])) / (ks[i] - ks[i - 1]) : 0;
}

/** The growth rate over c, at a wavenumber. Both are in 1/cm. */
export type GrowthAt = (kPerCm: number) => number;

/** Wavenumbers are even within `scale` of `centre`, and even in their logarithm from there out to `reach`. */
export interface Scan {
  centre: number;
  scale: number;
  reach: number;
  points: number;
  /** More wavenumbers, in bands that the rest might step over. */
  also?: number[];
}

export interface Peak {
  k: number;
  rate: number;
}

const GOLDEN = (3 - Math.sqrt(5)) / 2;
const CLIMBS = 18;
const PEAKS = 3;

/** The top of a peak that lies between `low` and `high`, by golden sections from a point on it. */
export function climb(growthAt: GrowthAt, low: number, from: Peak, high: number, steps = CLIMBS): Peak {
  let [left, best, right] = [low, from, high];
  for (let i = 0; i < steps; i++) {
    const k = best.k + GOLDEN * ((right - best.k > best.k - left ? right : left) - best.k);
    const tried = { k, rate: growthAt(k) };
    const loser = tried.rate > best.rate ? best : tried;
    if (loser === best) best = tried;
    if (loser.k < best.k) left = loser.k;
    else right = loser.k;
  }
  return best;
}

export function fastestOf({ k, rate }: Peak): Dispersion["fastest"] {
  const kPerCm = rate > 0 ? k : Number.NaN;
  return { growthRatePerS: LIGHT_SPEED_CM_S * rate, kPerCm, wavelengthCm: (2 * Math.PI) / Math.abs(kPerCm) };
}

/** Scans k, halves the spacing wherever there is growth, and climbs the highest peaks. */
export function scanDispersion(growthAt: GrowthAt, scan: Scan): Dispersion {
  const { centre, scale, reach, points, also = [] } = scan;
  const at = (k: number): Peak => ({ k, rate: growthAt(k) });
  const span = Math.asinh(reach / scale);
  const ks = new Float64Array(points + also.length);
  for (let i = 0; i < points; i++) ks[i] = centre + scale * Math.sinh(span * ((2 * i) / (points - 1) - 1));
  ks.set(also, points);
  const curve: Peak[] = [];
  for (const k of ks.sort()) {
    const last = curve[curve.length - 1];
    if (k === last?.k) continue;
    const point = at(k);
    if (last && last.rate + point.rate > 0) curve.push(at((last.k + k) / 2));
    curve.push(point);
  }
  const highest = curve.reduce((most, { rate }) => Math.max(most, rate), 0);
  const tops = [...curve.keys()]
    .filter((i) => curve[i].rate > highest / 2)
    .filter((i) => curve[i].rate >= Math.max(curve[i - 1]?.rate ?? Infinity, curve[i + 1]?.rate ?? Infinity))
    .sort((i, j) => curve[j].rate - curve[i].rate)
    .slice(0, PEAKS)
    .map((i) => climb(growthAt, curve[i - 1].k, curve[i], curve[i + 1].k));
  const all = curve.concat(tops.filter((top) => !curve.includes(top))).sort((a, b) => a.k - b.k);
  return {
    kPerCm: new Float64Array(all.map(({ k }) => k)),
    growthRatePerS: new Float64Array(all.map(({ rate }) => LIGHT_SPEED_CM_S * rate)),
    fastest: fastestOf(all.reduce((best, point) => (point.rate > best.rate ? point : best))),
  };
}
