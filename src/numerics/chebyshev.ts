/** The zeros of T_n, on [-1, 1]. */
export function chebyshevNodes(n: number): Float64Array {
  return Float64Array.from({ length: n }, (_, j) => Math.cos((Math.PI * (j + 0.5)) / n));
}

/** The weights l_j(x) that interpolate from the Chebyshev nodes to x, by the barycentric formula. */
export function lagrangeWeights(nodes: Float64Array, x: number): Float64Array {
  if (nodes.includes(x)) return nodes.map((node) => (node === x ? 1 : 0));
  const terms = nodes.map((node, j) => ((j % 2 ? -1 : 1) * Math.sqrt(1 - node * node)) / (x - node));
  const total = terms.reduce((sum, term) => sum + term, 0);
  return terms.map((term) => term / total);
}

/**
 * The largest z for which n nodes interpolate exp(izx) within `error`, and with it any function
 * whose n-th derivative is at most z^n. The error bound is 2 (z/2)^n / n!.
 */
export function interpolationReach(n: number, error: number): number {
  let logFactorial = 0;
  for (let k = 2; k <= n; k++) logFactorial += Math.log(k);
  return 2 * Math.exp((Math.log(error / 2) + logFactorial) / n);
}
