// The eigenvalues of diag(p) + w 1^T are the roots of f(u) = 1 + sum_j w_j / (p_j - u). Between two poles whose
// weights have one sign, f runs from one infinity to the other, so a real root lies there. Dividing those roots
// out leaves a function of the same form, with one pole for each run of one sign, and with every complex root.

/** The poles ascend. */
export interface Secular {
  poles: Float64Array;
  weights: Float64Array;
}

/** Convergence is quadratic, so a step of this share leaves only rounding. */
const LAST_STEP = 1e-8;
const MOST_STEPS = 100;

/**
 * How far a root is from the pole `from`, towards the next pole on one side (1 or -1). It is negative if the
 * root is in the further half. Each step keeps the near pole exact, and takes all else as a straight line.
 */
function distanceToRoot({ poles, weights }: Secular, from: number, side: number, mayRefuse: boolean): number {
  const origin = poles[from];
  const weight = Math.abs(weights[from]);
  const sign = weights[from] > 0 ? 1 : -1;
  let low = 0;
  let high = Math.abs(poles[from + side] - origin) / 2;
  let x = high;
  for (let step = 0; step < MOST_STEPS; step++) {
    let rest = 1;
    let slope = 0;
    for (let j = 0; j < poles.length; j++) {
      if (j === from) continue;
      const inverse = 1 / (poles[j] - origin - side * x);
      const term = weights[j] * inverse;
      rest += term;
      slope += term * inverse;
    }
    rest *= sign * side;
    slope *= sign;
    if (rest * x >= weight) high = x;
    else if (step > 0) low = x;
    else return mayRefuse ? -1 : x;
    // slope x^2 + b x = weight.
    const b = rest - slope * x;
    const root = Math.sqrt(b * b + 4 * slope * weight);
    const next = b > 0 ? (2 * weight) / (b + root) : (root - b) / (2 * slope);
    if (Math.abs(next - x) <= LAST_STEP * x) return next;
    x = next > low && next < high ? next : (low + high) / 2;
  }
  return x;
}

/** A far smaller problem with the same complex roots. It costs the square of the count of poles. */
export function withoutRealRoots(given: Secular): Secular {
  const present = (_: number, j: number): boolean => given.weights[j] !== 0;
  const all = given.weights.includes(0)
    ? { poles: given.poles.filter(present), weights: given.weights.filter(present) }
    : given;
  const { poles, weights } = all;
  const endsRun = (j: number): boolean => j + 1 === poles.length || weights[j] > 0 !== weights[j + 1] > 0;
  const kept: number[] = [];
  for (let j = 0; j < poles.length; j++) if (endsRun(j)) kept.push(j);
  const left = { poles: new Float64Array(kept.length), weights: new Float64Array(kept.length) };
  kept.forEach((j, m) => {
    left.poles[m] = poles[j];
    left.weights[m] = weights[j];
  });
  // A root is held as an offset from its nearer pole, since it may be closer to that than rounding could tell.
  for (let j = 0, side = 1; j < poles.length; j++) {
    if (endsRun(j)) continue;
    let distance = distanceToRoot(all, side > 0 ? j : j + 1, side, true);
    if (distance < 0) {
      side = -side;
      distance = distanceToRoot(all, side > 0 ? j : j + 1, side, false);
    }
    const origin = poles[side > 0 ? j : j + 1];
    for (let m = 0; m < kept.length; m++)
      left.weights[m] *= (poles[j] - left.poles[m]) / (origin - left.poles[m] + side * distance);
  }
  return left;
}
