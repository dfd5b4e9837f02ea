import { LIGHT_SPEED_CM_S } from "../../../physics/constants.ts";
import { type BoxModel, buildBoxModel, leptonDistribution, raysOf } from "../model.ts";
import type { BoxProblem } from "../problem.ts";
import { climb, type Dispersion, fastestOf, type GrowthAt, scanDispersion } from "./dispersion.ts";
import { realSpectrum } from "./spectrum.ts";

export interface RayStability extends Dispersion {
  /** How far the fastest rate moved when the angles were last doubled. */
  uncertaintyPerS: number;
  /** The angles behind `fastest`. The curve has the count that was asked for. */
  angles: number;
}

/** Where two eigenvalues meet, rounding splits them by its square root. */
const NOISE = 1e-7;
const SETTLED = 1e-3;
const MOST_ANGLES = 200;

/** The largest imaginary part in diag(k v_i + sum g_j - v_i sum g_j v_j) - (1 - v_i v_j) g_j. */
export function rayGrowth(model: BoxModel, angles: number): GrowthAt {
  const { v, leptonPerCm: g } = raysOf(model, angles);
  const number = g.reduce((sum, lepton) => sum + lepton, 0);
  const flux = g.reduce((sum, lepton, j) => sum + lepton * v[j], 0);
  return (k) => {
    const rows = Array.from(v, (vi, i) =>
      Array.from(v, (vj, j) => (i === j ? (k - flux) * vi + number : 0) - (1 - vi * vj) * g[j]),
    );
    const rate = Math.max(...realSpectrum(rows).im);
    return rate > NOISE * model.leptonPotentialPerCm ? rate : 0;
  };
}

/** The reference's linear theory. The fastest wave is found again with more angles until it settles. */
export function rayStability(problem: BoxProblem, angles = 48): RayStability {
  const model = buildBoxModel(problem);
  const { v, leptonPerCm: g } = raysOf(model, angles);
  const centre = g.reduce((sum, lepton, j) => sum + lepton * v[j], 0);
  // k enters as k - centre. Beyond some times the largest |G|, streaming outruns the coupling.
  const tallest = Math.max(...leptonDistribution(model).leptonPerCm.map(Math.abs));
  const scale = model.leptonPotentialPerCm || model.totalPotentialPerCm;
  const scan = { centre, scale, reach: 12 * Math.max(tallest, scale), points: 161 };
  const curve = scanDispersion(rayGrowth(model, angles), scan);

  let peak = { k: curve.fastest.kPerCm, rate: curve.fastest.growthRatePerS / LIGHT_SPEED_CM_S };
  let [used, change] = [angles, 0];
  while (peak.rate > 0) {
    used *= 2;
    const finer = rayGrowth(model, used);
    const again = { k: peak.k, rate: finer(peak.k) };
    const settled = Math.abs(again.rate - peak.rate) <= SETTLED * peak.rate;
    const width = 0.1 * Math.hypot(scale, peak.k - centre);
    const next = settled ? again : climb(finer, peak.k - width, again, peak.k + width, 8);
    change = Math.abs(next.rate - peak.rate);
    peak = next;
    if (change <= SETTLED * peak.rate || 2 * used > MOST_ANGLES) break;
  }
  return { ...curve, fastest: fastestOf(peak), uncertaintyPerS: LIGHT_SPEED_CM_S * change, angles: used };
}
