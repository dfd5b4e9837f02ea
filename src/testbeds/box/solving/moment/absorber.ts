import type { Parameters, Values } from "../../../../closures/closure.ts";
import { add, scale } from "../../../../physics/flavour.ts";
import type { BoxModel } from "../../physics/model.ts";
import { startingMoments } from "../../physics/state.ts";
import type { Source } from "../../physics/terms/term.ts";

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
  /** The length of each starting moment, by moment and then by population. */
  start: number[][];
  /** u is the sum of these times the moments. */
  fit: number[][];
}

export function absorberOf(model: BoxModel, { moments, gamma, order }: MultipoleValues): Absorber {
  // Angles dephase at k times the spread of v, and unstable waves have k near the lepton potential.
  const dephasing = model.leptonPotentialPerCm / Math.sqrt(3);
  const content = startingMoments(model, moments);
  const start = Array.from({ length: moments }, (_, n) => content.map(({ z }) => z[n]));
  const weighted = start.map((row, n) =>
    row.map((a, p) => (2 * n + 1) * model.populations[p].potentialPerCm ** 2 * a),
  );
  const lengths = start.flat();
  const norm = weighted.flat().reduce((sum, weight, i) => sum + weight * lengths[i], 0);
  return {
    // E and F keep their exact equations.
    ratePerCm: Float64Array.from({ length: moments }, (_, n) =>
      n < 2 ? 0 : gamma * dephasing * (n / (moments - 1)) ** order,
    ),
    start,
    fit: weighted.map((row) => row.map((weight) => (norm > 0 ? weight / norm : 0))),
  };
}

export function absorbingTop({ ratePerCm, start, fit }: Absorber): Source {
  return ({ rho }) => {
    const u = fit.map((row, n) => row.map((weight, p) => scale(weight, rho[p][n])).reduce(add)).reduce(add);
    return (p, n) => ({ ...scale(-ratePerCm[n], add(rho[p][n], scale(-start[n][p], u))), trace: 0 });
  };
}
