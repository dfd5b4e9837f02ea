import type { Parameters, Values } from "../../../../closures/closure.ts";
import { type BoxModel, startingMoments } from "../../physics/model.ts";

export const MULTIPOLE_PARAMETERS = {
  moments: { default: 8, min: 2, max: 64, description: "The number of Legendre moments that are evolved" },
  gamma: { default: 3, min: 0, max: 100, description: "The strength of the damping of the highest moments" },
  order: { default: 4, min: 0, max: 64, description: "How sharply the damping rises with a moment's order" },
} satisfies Parameters;

export type MultipoleValues = Values<typeof MULTIPOLE_PARAMETERS>;

/**
 * The absorbing top: da_n/dt gains -rate_n (a_n - start_n u). u is the one flavour direction that fits the
 * moments best, so a state whose angles all point one way, such as the start, is left alone.
 */
export interface Absorber {
  ratePerCm: Float64Array;
  /** The length of each starting moment. Entry 2n is the neutrinos', and 2n + 1 the antineutrinos'. */
  start: Float64Array;
  /** u is the sum of these times the moments. */
  fit: Float64Array;
}

export function absorberOf(model: BoxModel, { moments, gamma, order }: MultipoleValues): Absorber {
  // Angles dephase at k times the spread of v, and unstable waves have k near the lepton potential.
  const dephasing = model.leptonPotentialPerCm / Math.sqrt(3);
  const content = startingMoments(model, moments);
  const start = Float64Array.from({ length: 2 * moments }, (_, i) => content[i & 1].z[i >> 1]);
  const weighted = start.map((a, i) => (2 * (i >> 1) + 1) * model.helicities[i & 1].potentialPerCm ** 2 * a);
  const norm = weighted.reduce((sum, weight, i) => sum + weight * start[i], 0);
  return {
    // E and F keep their exact equations.
    ratePerCm: Float64Array.from({ length: moments }, (_, n) =>
      n < 2 ? 0 : gamma * dephasing * (n / (moments - 1)) ** order,
    ),
    start,
    fit: weighted.map((weight) => (norm > 0 ? weight / norm : 0)),
  };
}
