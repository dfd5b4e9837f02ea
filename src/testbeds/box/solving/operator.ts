// The one spatial operator of both solvers: du/dt = -D(flux) + Q(u), on a periodic grid.

/** D, the eighth-order central difference: the weights of u[j + k] - u[j - k], for k from 1. */
const DIFFERENCE = [4 / 5, -1 / 5, 4 / 105, -1 / 280, 0];
/** Q, the tenth difference over 2^10: the weights of u[j + k] + u[j - k] - 2 u[j]. */
const TENTH_DIFFERENCE = [210, -120, 45, -10, 1].map((weight) => weight / 1024);

/**
 * Q damps a wave at DISSIPATION sin^10(k dz / 2) / dz. It does not depend on v, so that the moments of
 * the multi-angle discrete equations are exactly the discrete moment equations.
 */
const DISSIPATION = 0.2;

/** Cash-Karp amplifies a free wave a little. With steps of up to a cell, Q outweighs that for short waves. */
export const MAX_COURANT_NUMBER = 1;

/** The stencil is eleven cells wide. */
export const MIN_CELLS = 11;

/** The five weights of D and then the five of Q, as the moment kernel reads them. */
export function operatorWeights(cellCm: number): number[] {
  return [...DIFFERENCE, ...TENTH_DIFFERENCE.map((weight) => DISSIPATION * weight)].map(
    (weight) => weight / cellCm,
  );
}

/** -D(flux) + Q(u) at a cell, where the functions take the distance from it. The kernels' readable twin. */
export function plainTransport(
  cellCm: number,
  u: (k: number) => number,
  flux: (k: number) => number,
): number {
  let sum = 0;
  for (let k = 1; k <= 5; k++) {
    sum -= DIFFERENCE[k - 1] * (flux(k) - flux(-k));
    sum += DISSIPATION * TENTH_DIFFERENCE[k - 1] * (u(k) + u(-k) - 2 * u(0));
  }
  return sum / cellCm;
}

/** The weights of the cells from 5 before to 5 after, for an angle, whose flux is v u. */
export function angleStencil(cellCm: number, v: number): number[] {
  return Array.from({ length: 11 }, (_, i) => {
    const unit = (k: number): number => Number(k === i - 5);
    return plainTransport(cellCm, unit, (k) => v * unit(k));
  });
}
