// The waves of shared-ellipsoid's lepton number, from a 4 by 4 matrix. It is some hundred times faster than the linear
// theory of any closure, which fit-ellipsoid.mjs needs.

import { addPressure } from "../dist/closures/built-in/ellipsoid.js";

/** The largest real root of t^3 + a t^2 + b t + c. */
function largestRoot(a, b, c) {
  const q = (a * a - 3 * b) / 9;
  const r = (2 * a * a * a - 9 * a * b + 27 * c) / 54;
  const excess = r * r - q * q * q;
  if (excess < 0) return 2 * Math.sqrt(q) * Math.cos(Math.atan2(Math.sqrt(-excess), -r) / 3) - a / 3;
  const root = -Math.sign(r) * Math.cbrt(Math.abs(r) + Math.sqrt(excess));
  return root + (root && q / root) - a / 3;
}

const [matrix, square] = [0, 1].map(() => new Float64Array(16));

/** The square of `matrix`'s fastest growth. With none it is minus that of half the least gap, which leads to a thin ridge. */
function squaredGrowth() {
  const mean = (matrix[0] + matrix[5] + matrix[10] + matrix[15]) / 4;
  for (let i = 0; i < 4; i++) matrix[5 * i] -= mean;
  for (let i = 0; i < 16; i += 4)
    for (let j = 0; j < 4; j++)
      square[i + j] =
        matrix[i] * matrix[j] +
        matrix[i + 1] * matrix[4 + j] +
        matrix[i + 2] * matrix[8 + j] +
        matrix[i + 3] * matrix[12 + j];
  let second = 0;
  let third = 0;
  let fourth = 0;
  for (let n = 0; n < 16; n++) {
    const mirrored = 4 * (n & 3) + (n >> 2);
    second += matrix[n] * matrix[mirrored];
    third += square[n] * matrix[mirrored];
    fourth += square[n] * square[mirrored];
  }
  // The characteristic polynomial is x^4 + p x^2 + q x + r, and Descartes's method splits it into two quadratics.
  const p = -second / 2;
  const q = -third / 3;
  const r = (second * second) / 8 - fourth / 4;
  const t = Math.max(0, largestRoot(2 * p, p * p - 4 * r, -q * q));
  const one = (t + 2 * p + 2 * Math.sqrt(Math.max(0, (p + t) * (p + t) - 4 * r))) / 4;
  const other = Math.min(one, t / 2 + p - one);
  if (one > 0) return one;
  return Math.max(one, -((Math.sqrt(t) - Math.sqrt(-one) - Math.sqrt(-other)) ** 2) / 4);
}

/** For a rule and the lepton moments J, the squared growth against the wavevector. */
export function wavesOf(rule, J) {
  const pressureOf = (moments) => {
    const P = new Float64Array(9);
    addPressure(P, 1, rule, moments);
    return P;
  };
  const columns = [0, 1, 2, 3].map((c) => pressureOf([0, 1, 2, 3].map((k) => Number(k === c))));
  const P = pressureOf(J);
  const [x, y, z, source] = [0, 1, 2, 3].map((j) =>
    matrix.map((_, n) => {
      const [row, c] = [n >> 2, n & 3];
      if (j < 3) return row ? columns[c][3 * (row - 1) + j] : Number(c === 1 + j);
      return c ? (row ? P[3 * (row - 1) + c - 1] : J[c]) : -J[row];
    }),
  );
  return (k) => {
    const a = k[0] - J[1];
    const b = k[1] - J[2];
    const c = k[2] - J[3];
    for (let n = 0; n < 16; n++) matrix[n] = a * x[n] + b * y[n] + c * z[n] + source[n];
    return squaredGrowth();
  };
}

/** Hooke and Jeeves's search: steps along the axes, which halve down to `least`, and a stride the way it last went. */
export function climb(height, from, step, least) {
  const explore = (at) => {
    let top = height(at);
    for (let n = 0; n < 6; n++) {
      const next = [at[0], at[1], at[2]];
      next[n >> 1] += n & 1 ? step : -step;
      const value = height(next);
      if (!(value > top)) continue;
      at = next;
      top = value;
      n |= 1;
    }
    return { at, top };
  };
  let [best, before] = [explore(from), from];
  for (let turns = 0; step > least && turns < 40; turns++) {
    const next = explore(best.at.map((part, i) => 2 * part - before[i]));
    if (next.top > best.top) [best, before] = [next, best.at];
    else if (before === best.at) step /= 3;
    else before = best.at;
  }
  return best;
}
