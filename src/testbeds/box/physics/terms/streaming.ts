// Free streaming, d(v_i rho)/dx_i. It is the one term that joins cells, so it gives a flux and no source.
// solving/operator.ts takes the derivative on a grid.

import { dot, type Linearisation, type Ray } from "./term.ts";

/**
 * The flux of Legendre moments, which lie one after another with `size` numbers each. It follows from
 * v P_n = (n P_(n - 1) + (n + 1) P_(n + 1)) / (2n + 1), with nothing above the top.
 */
export function legendreFlux(moments: Float64Array, size: number): Float64Array {
  return moments.map((_, i) => {
    const n = Math.floor(i / size);
    return (n * (moments[i - size] ?? 0) + (n + 1) * (moments[i + size] ?? 0)) / (2 * n + 1);
  });
}

/** Its part of Omega, for a wave exp(i k . x). */
export function linearisedStreaming(rays: Ray[], kPerCm: number[]): Linearisation {
  return (i, j) => ({ re: i === j ? dot(kPerCm, rays[i].velocity) : 0, im: 0 });
}
