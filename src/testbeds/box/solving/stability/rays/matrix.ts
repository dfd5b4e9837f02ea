// The second method on the sphere: an eigenvalue of the matrix of discrete rays,
//
//     omega S_i = q . v_i S_i - sum g_j (1 - v_i . v_j) S_j
//
// It samples G itself, and takes only q from relation.ts. The rays lie on rings about q,
// which crowd where they move with the wave, so that a slow growth is resolved. On a ring an eigenvector is V . b, with
// V = (1, v), so four numbers b stand for all its rays.

import type { Complex } from "../../../../../numerics/cauchy.ts";
import { over, plus, scaled, sizeOf, times } from "../../../../../numerics/complex.ts";
import { gaussLegendre, panelEdges, panelRule, type Rule } from "../../../../../numerics/quadrature.ts";
import { LIGHT_SPEED_CM_S } from "../../../../../physics/constants.ts";
import {
  add3,
  frameAlong,
  fromAxes,
  length3,
  type Triple,
  tripleOf,
  unit3,
} from "../../../../../physics/space.ts";
import { type Part, sharpnessOf, sumToward } from "../../../physics/sphere-lepton.ts";
import { type MatrixCheck, SETTLED_RATE } from "../dispersion.ts";
import type { RayWave } from "./relation.ts";

/** The rings in each panel, at each try. */
const NODES = [3, 4, 6, 9, 14];
export const ETA: number[] = [1, -1, -1, -1];
const ZERO = { re: 0, im: 0 };

interface Ring {
  /** q . v. */
  streaming: number;
  /** The sum of g V V, row by row. */
  held: Float64Array;
}

/** The cosines of some rings about q, which crowd where they move with a wave. */
export function crowdedRule(parts: Part[], q: Triple, omega: Complex, nodes: number): Rule {
  const [[, , z], kappa] = [unit3(q), length3(q)];
  const crowded: number[] = [];
  for (let apart = omega.im / 2; apart < kappa; apart *= 2)
    crowded.push((omega.re - apart) / kappa, (omega.re + apart) / kappa);
  // A table has its corners on rings about z.
  if (Math.abs(z) > 0.99) crowded.push(...parts.flatMap(({ corners }) => corners.map((v) => v * z)));
  const edges = panelEdges(
    6 + Math.ceil(2 * sharpnessOf(parts)),
    crowded.filter((x) => Math.abs(x) < 1),
  );
  return panelRule(edges, gaussLegendre(nodes));
}

/** Unit vectors across q, one for each ray of a ring. */
export function waysAcross(parts: Part[], q: Triple, nodes: number): Triple[] {
  return Array.from({ length: Math.ceil(nodes * (3 + sharpnessOf(parts))) }).map((_, j, { length }) =>
    fromAxes(frameAlong(q), [Math.cos((2 * Math.PI * j) / length), Math.sin((2 * Math.PI * j) / length), 0]),
  );
}

function ringsOf(parts: Part[], q: Triple, omega: Complex, nodes: number): { rings: Ring[]; rays: number } {
  const [axes, kappa] = [frameAlong(q), length3(q)];
  const [rule, ways] = [crowdedRule(parts, q, omega, nodes), waysAcross(parts, q, nodes)];
  const V = Float64Array.of(1, 0, 0, 0);
  const rings = Array.from(rule.nodes, (x, r) => {
    const [held, sine, v] = [new Float64Array(16), Math.sqrt(1 - x * x), tripleOf(() => 0)];
    for (const way of ways) {
      for (let i = 0; i < 3; i++) V[i + 1] = v[i] = x * axes[2][i] + sine * way[i];
      const g = (rule.weights[r] * sumToward(parts, v)) / (2 * ways.length);
      for (let i = 0; i < 16; i++) held[i] += g * V[i >> 2] * V[i & 3];
    }
    return { streaming: kappa * x, held };
  });
  return { rings, rays: rings.length * ways.length };
}

/** Gauss and Jordan's elimination. The last column is the right side. */
export function solved(given: Complex[][]): Complex[] {
  const rows = [...given];
  for (let i = 0; i < 4; i++) {
    rows.push(...rows.splice(i).sort((a, b) => sizeOf(b[i]) - sizeOf(a[i])));
    rows[i] = rows[i].map((entry) => over(entry, rows[i][i]));
    for (let j = 0; j < 4; j++)
      if (j !== i) rows[j] = rows[j].map((entry, c) => plus(entry, times(rows[j][i], rows[i][c]), -1));
  }
  return rows.map((row) => row[4]);
}

/** The eigenvalue nearest to a shift, by inverse iteration. The matrix is a diagonal plus rank four. */
function eigenvalueNear(rings: Ring[], shift: Complex): Complex {
  const inverses = rings.map(({ streaming }) =>
    over({ re: 1, im: 0 }, { re: streaming - shift.re, im: -shift.im }),
  );
  const sumOf = (term: (held: Float64Array, r: number) => Complex): Complex =>
    rings.reduce((sum, { held }, r) => plus(sum, times(term(held, r), inverses[r])), ZERO);
  const coupling = ETA.map((_, i) =>
    ETA.map((eta, j) =>
      plus(
        { re: Number(i === j), im: 0 },
        sumOf((held) => ({ re: held[4 * i + j], im: 0 })),
        -eta,
      ),
    ),
  );
  let b = inverses.map((inverse) => [0.9, 0.3, -0.5, 0.7].map((part) => scaled(part, inverse)));
  let found = shift;
  for (let step = 0; step < 12; step++) {
    const driven = (i: number): Complex =>
      sumOf((held, r) => b[r].reduce((sum, part, j) => plus(sum, part, held[4 * i + j]), ZERO));
    const field = solved(coupling.map((row, i) => [...row, driven(i)]));
    const next = b.map((own, r) => own.map((part, i) => times(plus(part, field[i], ETA[i]), inverses[r])));
    const before = found;
    let [overlap, norm] = [ZERO, 0];
    next.forEach((own, r) => {
      own.forEach(({ re, im }, i) => {
        overlap = plus(overlap, times({ re, im: -im }, b[r][i]));
        norm += re * re + im * im;
      });
    });
    found = plus(shift, overlap, 1 / norm);
    if (step > 0 && sizeOf(plus(found, before, -1)) < 1e-4 * shift.im) break;
    b = next;
  }
  return found;
}

/** Adds rays until the rate of an eigenvalue stands still. There is no check if it never does. */
export function settledCheck(
  omega: Complex,
  eigenvalueOn: (nodes: number, shift: Complex) => { rate: number; rays: number },
): MatrixCheck | undefined {
  let before = Number.NaN;
  for (const nodes of NODES) {
    const { rate, rays } = eigenvalueOn(nodes, { re: omega.re, im: 1.01 * omega.im });
    if (Math.abs(rate - before) < (SETTLED_RATE / 20) * omega.im)
      return {
        angles: rays,
        ratePerS: LIGHT_SPEED_CM_S * rate,
        agrees: Math.abs(rate / omega.im - 1) <= SETTLED_RATE,
      };
    before = rate;
  }
  return undefined;
}

/** Holds a wave against the eigenvalue that is nearest to it. */
export function checkByRays(parts: Part[], { k, omega }: RayWave, centre: Triple): MatrixCheck | undefined {
  return settledCheck(omega, (nodes, shift) => {
    const { rings, rays } = ringsOf(parts, add3(k, centre, -1), omega, nodes);
    return { rate: eigenvalueNear(rings, shift).im, rays };
  });
}
