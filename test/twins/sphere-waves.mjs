// The rays' fastest wave on the sphere by brute force. It shares no series, scan or climb with stability/rays/. G is
// sampled ray by ray, a dense matrix at random wavevectors gives guesses, and a simplex climbs the roots of the
// determinant. Everything is in 1/cm, and q is k less the mean of G v.

import { cauchyIntegral } from "../../src/numerics/cauchy.ts";
import { over, plus, sizeOf, times } from "../../src/numerics/complex.ts";
import { eigenvalues } from "../../src/numerics/eigenvalues/eigenvalues.ts";
import { gaussLegendre, panelEdges } from "../../src/numerics/quadrature.ts";
import { dot3, frameAlong, scale3 } from "../../src/physics/space.ts";
import { randomDirection } from "../box/sphere-states.mjs";
import { simplex } from "./wave-search.mjs";

const [RINGS, PANELS, AZIMUTHS] = [20, 10, 36];
const FOUR = [0, 1, 2, 3];
const TURNS = Array.from({ length: AZIMUTHS }, (_, j) =>
  [Math.cos, Math.sin].map((f) => f((2 * Math.PI * j) / AZIMUTHS)),
);

/** Half the mean of G V V on the ring at x about q, with V = (1, v) in axes whose last is q. */
function ring(G, q, x) {
  const [[a, b, n], sine, sums] = [frameAlong(q), Math.sqrt(1 - x * x), new Float64Array(16)];
  for (const [c, s] of TURNS) {
    const V = [1, sine * c, sine * s, x];
    const g = G([0, 1, 2].map((i) => V[1] * a[i] + V[2] * b[i] + x * n[i])) / (2 * AZIMUTHS);
    for (let i = 0; i < 16; i++) sums[i] += g * V[i >> 2] * V[i & 3];
  }
  return sums;
}

/** The growing eigenvalues of the discrete rays. On a ring, an eigenvector is a sum of the first three of V. */
function denseModes(G, q) {
  const { nodes, weights } = gaussLegendre(RINGS);
  const xs = nodes.map((node) => 2 * node - 1);
  const [rings, size] = [Array.from(xs, (x) => ring(G, q, x)), 3 * RINGS];
  const re = Float64Array.from({ length: size * size }, (_, at) => {
    const [row, column] = [Math.floor(at / size), at % size];
    const [r, s] = [Math.floor(row / 3), Math.floor(column / 3)];
    const coupling = 2 * weights[s] * rings[s][4 * (row % 3) + (column % 3)];
    return (row === column ? Math.hypot(...q) * xs[r] : 0) + (row % 3 ? 1 : xs[r] * xs[s] - 1) * coupling;
  });
  const found = eigenvalues({ size, re });
  return Array.from(found?.re ?? [], (re, i) => ({ re, im: found.im[i] })).filter(({ im }) => im > 0);
}

function determinant(rows) {
  if (rows.length === 1) return rows[0][0];
  const minor = (j) => determinant(rows.slice(1).map((row) => row.toSpliced(j, 1)));
  return rows[0].reduce((sum, entry, j) => plus(sum, times(entry, minor(j)), (-1) ** j), { re: 0, im: 0 });
}

/** At one q, the root of det[eta + <G V V / (omega - q . v)>] that secants reach from a guess. */
export function rootFinder(G, q) {
  const [kappa, rings] = [Math.hypot(...q), new Map()];
  const held = (x) => rings.get(x) ?? rings.set(x, ring(G, q, x)).get(x);
  const integrals = FOUR.map((i) =>
    FOUR.slice(0, i + 1).map((j) => cauchyIntegral((x) => held(x)[4 * i + j], panelEdges(PANELS))),
  );
  const f = ({ re, im }) => {
    const M = integrals.map((row) => row.map((integral) => integral({ re: re / kappa, im: im / kappa })));
    const eta = (i, j) => ({ re: i !== j ? 0 : i ? -1 : 1, im: 0 });
    return determinant(FOUR.map((i) => FOUR.map((j) => plus(eta(i, j), M[i][j] ?? M[j][i], -1 / kappa))));
  };
  return (guess) => {
    let [last, atLast, z] = [guess, f(guess), { re: guess.re, im: 1.01 * guess.im }];
    for (let steps = 0; steps < 25; steps++) {
      const at = f(z);
      const step = over(times(at, plus(z, last, -1)), plus(at, atLast, -1));
      if (sizeOf(step) < 1e-7 * z.im && sizeOf(plus(z, last, -1)) < 0.01 * z.im) return z;
      [last, atLast, z] = [z, at, plus(z, step, -1)];
      if (!(z.im > 0)) z.im = last.im / 4;
    }
    return undefined;
  };
}

/** |q| is even in its logarithm, from 0.05 to 20 times `scale`. Two thirds of the q lie where G has its lesser sign. */
export function fastestByForce(G, scale, lesserSign, draw, samples) {
  const onLesserSide = () => {
    let n = randomDirection(draw);
    for (let tries = 0; tries < 2000 && lesserSign * G(n) <= 0; tries++) n = randomDirection(draw);
    return n;
  };
  // A wave has a kin on the other side of q = 0, so each side keeps its own starts.
  const sides = [[], []];
  for (let i = 0; i < samples; i++) {
    const size = scale * 20 ** (2 * draw() - 1);
    const q = scale3(i % 2 ? size : -size, i % 3 ? onLesserSide() : randomDirection(draw));
    const guesses = denseModes(G, q)
      .sort((a, b) => b.im - a.im)
      .slice(0, 2);
    // The rings can miss a narrow crossing, so a wave that moves with it is tried too.
    guesses.push({ re: dot3(q, onLesserSide()), im: 0.02 * size });
    for (const omega of guesses.map(rootFinder(G, q)))
      if (omega?.im < 2 * scale) sides[i % 2].push({ q, omega });
  }
  const tops = sides
    .flatMap((starts) => starts.sort((a, b) => b.omega.im - a.omega.im).slice(0, 2))
    .map(({ q, omega }) => {
      let best = omega;
      const growth = (at) => {
        const found = rootFinder(G, at)(best);
        if (found?.im > best.im) best = found;
        return found?.im ?? 0;
      };
      return simplex(growth, q, 0.3 * Math.hypot(...q), draw, 90).rate;
    });
  return Math.max(0, ...tops);
}
