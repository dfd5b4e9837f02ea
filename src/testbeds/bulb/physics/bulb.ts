import { TANH_SINH } from "../../../numerics/quadrature.ts";

/** The cosine, to the radial direction, of the ray that left the bulb with sin^2 = u. */
export function rayCosine(u: number, bulbRadiusKm: number, radiusKm: number): number {
  return Math.sqrt(Math.max(0, 1 - u * (bulbRadiusKm / radiusKm) ** 2));
}

/** Midpoints of equal bins in u = sin^2 of the emission angle. */
export function angleBins(count: number): Float64Array {
  return Float64Array.from({ length: count }, (_, a) => (a + 0.5) / count);
}

/** Each bin's share of the flux, for emission that goes as cos^beta. */
export function angleWeights(bins: Float64Array, beta: number): Float64Array {
  const weights = bins.map((u) => (1 - u) ** (beta / 2));
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return weights.map((weight) => weight / total);
}

/** E/F and P/F of the unoscillated bulb. */
export interface BulbRatios {
  energy: number;
  pressure: number;
}

/**
 * The flux averages of 1/v and v, as a function of mu = cos theta_max. They are the hypergeometric
 * functions 2F1(1, +-1/2; 2 + beta/2; 1 - mu^2), taken here as integrals over the emission cosine t.
 */
export function bulbRatios(beta: number): (mu: number) => BulbRatios {
  if (beta === 0) {
    return (mu) => ({ energy: 2 / (1 + mu), pressure: (2 * (1 + mu + mu * mu)) / (3 * (1 + mu)) });
  }
  const { nodes } = TANH_SINH;
  const weights = nodes.map((t, i) => TANH_SINH.weights[i] * t ** (beta + 1));
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return (mu) => {
    let energy = 0;
    let pressure = 0;
    for (let i = 0; i < nodes.length; i++) {
      const v = Math.sqrt(mu * mu + (1 - mu * mu) * nodes[i] * nodes[i]);
      energy += weights[i] / v;
      pressure += weights[i] * v;
    }
    return { energy: energy / total, pressure: pressure / total };
  };
}
