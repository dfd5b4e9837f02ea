import { bisect } from "./bisect.ts";
import type { Rule } from "./quadrature.ts";

/**
 * Gauss's rule for a weight on [0, 1], from the recurrence s p_k = b_k p_(k-1) + a_k p_k + b_(k+1) p_(k+1) of its
 * orthonormal polynomials. The nodes are that matrix's eigenvalues, which Sturm's count of sign changes brackets one by
 * one. The weights sum to 1.
 */
function gaussOfRecurrence(a: Float64Array, b: Float64Array): Rule {
  const n = a.length;
  const nodesBelow = (s: number): number => {
    let [pivot, count] = [1, 0];
    for (let k = 0; k < n; k++) {
      pivot = a[k] - s - (b[k] * b[k]) / pivot || 1e-300;
      if (pivot < 0) count++;
    }
    return count;
  };
  const nodes = a.map((_, i) => bisect((s) => nodesBelow(s) > i, 0, 1, 1e-18));
  // Christoffel's numbers: one over the sum of the squared orthonormal polynomials.
  const weights = nodes.map((s) => {
    let [lower, value, sum] = [0, 1, 1];
    for (let k = 1; k < n; k++) {
      [lower, value] = [value, ((s - a[k - 1]) * value - b[k - 1] * lower) / b[k]];
      sum += value * value;
    }
    return 1 / sum;
  });
  return { nodes, weights };
}

/** Gauss's rule on [0, 1] for the weight s^power. */
export function gaussJacobi(n: number, power: number): Rule {
  const diagonal = (k: number): number =>
    k === 0 ? (power + 1) / (power + 2) : (1 + power ** 2 / ((2 * k + power) * (2 * k + power + 2))) / 2;
  const coupling = (k: number): number =>
    k === 0 ? 0 : (k * (k + power)) / ((2 * k + power) * Math.sqrt((2 * k + power) ** 2 - 1));
  const [a, b] = [diagonal, coupling].map((term) => Float64Array.from({ length: n }, (_, k) => term(k)));
  return gaussOfRecurrence(a, b);
}

/** Gauss's rule for the weight of a much finer rule, whose recurrence is found by Lanczos's method. */
export function gaussFor({ nodes, weights }: Rule, n: number): Rule {
  const [a, b] = [new Float64Array(n), new Float64Array(n)];
  let [before, next] = [nodes.map(() => 0), weights.map(Math.sqrt)];
  for (let k = 0; k < n; k++) {
    const size = Math.hypot(...next);
    const own = next.map((value) => value / size);
    a[k] = own.reduce((sum, value, i) => sum + nodes[i] * value * value, 0);
    b[k] = k && size;
    [before, next] = [own, own.map((value, i) => (nodes[i] - a[k]) * value - b[k] * before[i])];
  }
  return gaussOfRecurrence(a, b);
}

/**
 * The values at a rule's nodes of the polynomials that are orthonormal under its weights, by degree. Each is
 * cleared of all before it twice over, which holds them orthogonal to rounding at any degree.
 */
export function orthonormalPolynomials({ nodes, weights }: Rule): Float64Array[] {
  const inner = (p: Float64Array, q: Float64Array): number =>
    weights.reduce((sum, weight, i) => sum + weight * p[i] * q[i], 0);
  const found: Float64Array[] = [];
  while (found.length < nodes.length) {
    const next = found.at(-1)?.map((value, i) => value * nodes[i]) ?? nodes.map(() => 1);
    for (const earlier of [...found, ...found]) {
      const overlap = inner(next, earlier);
      for (let i = 0; i < next.length; i++) next[i] -= overlap * earlier[i];
    }
    const size = Math.sqrt(inner(next, next));
    found.push(next.map((value) => value / size));
  }
  return found;
}
