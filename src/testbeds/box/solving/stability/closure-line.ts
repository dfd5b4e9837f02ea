// A closure's waves along one line of wavevectors.

import { LIGHT_SPEED_CM_S } from "../../../../physics/constants.ts";
import { scale3, type Triple } from "../../../../physics/space.ts";
import type { BoxModel } from "../../physics/model.ts";
import { turnsAlike } from "../../physics/terms/index.ts";
import { TIED } from "./ascent.ts";
import { matrixOf, roundingAt, scalesOf } from "./closure-matrix.ts";
import { type Dispersion, fastestOf, type Scan, scanDispersion } from "./dispersion.ts";
import type { Linearised } from "./linearise.ts";
import { limitOf, type ShortWaves, scanLine } from "./ridges.ts";
import type { Sample } from "./wave-matrix.ts";

export const ORIGIN: Triple = [0, 0, 0];

export const CROWDED = "with several groups, its linear theory may miss a narrow band of growth";

export const UNBOUNDED: Dispersion["fastest"] = {
  growthRatePerS: Infinity,
  kPerCm: Infinity,
  wavelengthCm: 0,
};

/** The places on a line that a scan could step over: where two frequencies meet. */
export const resonancesOn = (linearised: Linearised, model: BoxModel, along: Triple): number[] =>
  scanLine(matrixOf(linearised, model), scalesOf(model), ORIGIN, along, 3).map(({ t }) => t);

/** Rounding moves a frequency by up to this share of k. */
const ROUNDING = 1e-14;

/** Slow and collisional growth may be level in k, so that rounding picks the fastest wave. The longest then stands for all. */
function longestOfTied({ kPerCm: ks, growthRatePerS: rates, fastest }: Dispersion): Dispersion["fastest"] {
  const size = Math.abs(fastest.kPerCm);
  const least = (1 - TIED) * fastest.growthRatePerS - LIGHT_SPEED_CM_S * ROUNDING * size;
  const [i] = [...ks.keys()]
    .filter((i) => rates[i] >= least && Math.abs(ks[i]) < size / 2)
    .sort((a, b) => Math.abs(ks[a]) - Math.abs(ks[b]));
  return i === undefined ? fastest : fastestOf({ k: ks[i], rate: rates[i] / LIGHT_SPEED_CM_S });
}

export function wavesAlong(
  linearised: Linearised,
  model: BoxModel,
  along: Triple,
  scan: Partial<Scan> & Pick<Scan, "points">,
  signOfLife?: () => void,
): Dispersion & { shortWaves: ShortWaves; roundingPerS?: number; coarse?: string } {
  const [matrix, scales] = [matrixOf(linearised, model), scalesOf(model)];
  matrix.onSample = signOfLife;
  const at = (k: number): Sample => matrix.at(scale3(k, along));
  const curve = scanDispersion((k) => at(k).rate, { ...scales, centre: 0, ...scan });
  const { shortWaves } = limitOf((k) => [-k, k].map((t) => ({ t, sample: at(t) })), scales);
  const { kPerCm: ks, growthRatePerS: rates } = curve;
  const tops = linearised.other
    ? [...ks].filter((_, i) => rates[i] > rates[i - 1] && rates[i] >= rates[i + 1])
    : [];
  // A band is about as wide as its rate. So one that lies between two points matters only if nothing grows faster.
  const { scale, potential, reach } = { ...scales, ...scan };
  const spacing = (2 * Math.asinh(reach / scale) * potential) / scan.points;
  const mayMiss = matrix.groups > 1 && curve.fastest.growthRatePerS < LIGHT_SPEED_CM_S * spacing;
  return {
    ...curve,
    ...(mayMiss && { coarse: CROWDED }),
    ...(!turnsAlike(model) && { fastest: longestOfTied(curve) }),
    ...(shortWaves === "unbounded" && { fastest: UNBOUNDED }),
    shortWaves,
    ...roundingAt(linearised, model, tops.map(at)),
  };
}
