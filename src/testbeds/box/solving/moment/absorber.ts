import type { Parameters, Values } from "../../../../closures/closure.ts";
import { add, scale } from "../../../../physics/flavour.ts";
import type { BoxModel } from "../../physics/model.ts";
import { startingMoments } from "../../physics/state.ts";
import { turnsAlike } from "../../physics/terms/index.ts";
import type { Source } from "../../physics/terms/term.ts";
import { gainedBy, relaxationsOf } from "./collisions.ts";

export const MULTIPOLE_PARAMETERS = {
  moments: { default: 8, min: 2, max: 64, description: "The number of Legendre moments that are evolved" },
  gamma: { default: 3, min: 0, max: 100, description: "The strength of the damping of the highest moments" },
  order: { default: 4, min: 0, max: 64, description: "How sharply the damping rises with a moment's order" },
} satisfies Parameters;

export type MultipoleValues = Values<typeof MULTIPOLE_PARAMETERS>;

/**
 * The absorbing top: da_n/dt gains -rate_n (a_n - shape_n u). u is the flavour direction that fits the moments best,
 * so a state whose angles all point one way, such as the start, is left alone.
 */
export interface Absorber {
  ratePerCm: Float64Array;
  /** The length that each moment would have under collisions alone, by moment and then by population. */
  shape: number[][];
  /** u is the sum of these times the moments. */
  fit: number[][];
  /** Whether all the populations share one u. The vacuum term and collisions turn them apart, and then each has its own. */
  shared: boolean;
}

/** The absorber at any time. Only collisions change it. */
export function absorberOf(
  model: BoxModel,
  { moments, gamma, order }: MultipoleValues,
): (timeCm: number) => Absorber {
  // Angles dephase at k times the spread of v, and unstable waves have k near the flavour rate.
  const dephasing = model.flavourRatePerCm / Math.sqrt(3);
  // E and F keep their exact equations.
  const ratePerCm = Float64Array.from({ length: moments }, (_, n) =>
    n < 2 ? 0 : gamma * dephasing * (n / (moments - 1)) ** order,
  );
  const [start, shared] = [startingMoments(model, moments), turnsAlike(model)];
  const relaxations = relaxationsOf(model, start);
  return (timeCm) => {
    const shape = relaxations.map(([ee, xx], n) =>
      start.map(({ z }, p) => z[n] + (gainedBy(timeCm, ee[p]) - gainedBy(timeCm, xx[p])) / 2),
    );
    const weighted = shape.map((row, n) =>
      row.map((a, p) => (2 * n + 1) * (shared ? model.populations[p].potentialPerCm ** 2 : 1) * a),
    );
    const norms = new Float64Array(start.length);
    for (const [n, row] of weighted.entries())
      for (const [p, weight] of row.entries()) norms[shared ? 0 : p] += weight * shape[n][p];
    const fit = weighted.map((row) => row.map((weight, p) => weight / (norms[shared ? 0 : p] || Infinity)));
    return { ratePerCm, shape, fit, shared };
  };
}

export function absorbingTop({ ratePerCm, shape, fit, shared }: Absorber): Source {
  return ({ rho }) => {
    const parts = fit.map((row, n) => row.map((weight, p) => scale(weight, rho[p][n])));
    const u = shared
      ? [parts.map((row) => row.reduce(add)).reduce(add)]
      : rho.map((_, p) => parts.map((row) => row[p]).reduce(add));
    return (p, n) => ({
      ...scale(-ratePerCm[n], add(rho[p][n], scale(-shape[n][p], u[shared ? 0 : p]))),
      trace: 0,
    });
  };
}
