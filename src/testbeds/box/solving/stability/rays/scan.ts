// Every growing wave whose q lies along one line, with no guess. At any complex u the relation is a quartic in kappa.
// A wave needs a real kappa, so the waves lie on the curves in the plane of u where a root's imaginary part changes
// sign. A grid finds those curves. Its lowest row is the real axis, so no growth is too slow for it.

import type { Complex } from "../../../../../numerics/cauchy.ts";
import { polishRoots } from "../../../../../numerics/complex.ts";
import { legendreCauchy } from "../../../../../numerics/legendre-cauchy.ts";
import { add3, type Triple } from "../../../../../physics/space.ts";
import type { RayWave, Relation } from "./relation.ts";

/** Guesses at the waves of a direction and its opposite, the fastest first. */
export type DirectionScan = (n: Triple) => RayWave[];

interface Node {
  u: Complex;
  integrals: Float64Array;
  kappas: Float64Array;
  /** The neighbours that come before it. */
  earlier: Node[];
}

/** Near u = -1 and 1 the rings are small, and may lie within a narrow crossing. The columns halve there so many times. */
const HALVINGS = 3;
const FIRST_ROOTS = [0.9, 0.4, -0.5, 0.8, -0.7, -0.3, 0.2, -0.6];

/** u = cosh(height + i angle). A row has columns about as far apart as it is high, and no closer than G needs. */
function gridOf(count: number): Node[] {
  const finest = Math.PI / (10 + Math.ceil(count / 2));
  const nodes: Node[] = [];
  let below: { angle: number; node: Node }[] = [];
  for (let height = 1e-9; height < 6; height = Math.max(finest / 4, Math.min(2 * height, height + 0.8))) {
    const columns = Math.ceil(Math.PI / Math.max(finest, Math.min(height / 2, 0.4)));
    const ends = Array.from({ length: height < finest ? HALVINGS : 1 }, (_, j) => 2 ** -(j + 1));
    const places = [
      ...ends,
      ...ends.map((end) => columns - end),
      ...Array.from({ length: columns - 1 }, (_, j) => j + 1),
    ];
    const row: typeof below = [];
    for (const angle of places.sort((a, b) => a - b).map((place) => (Math.PI * place) / columns)) {
      const u = { re: Math.cosh(height) * Math.cos(angle), im: Math.sinh(height) * Math.sin(angle) };
      const apart = (other: { angle: number }): number => Math.abs(other.angle - angle);
      const under = below.reduce((near, other) => (apart(other) < apart(near) ? other : near), below[0]);
      const earlier = [under, row.at(-1)].flatMap((other) => other?.node ?? []);
      const node = { u, integrals: new Float64Array(2 * count), kappas: new Float64Array(8), earlier };
      legendreCauchy(u, node.integrals);
      row.push({ angle, node });
      nodes.push(node);
    }
    below = row;
  }
  return nodes;
}

/** The place in `kappas` of the one nearest to a number. */
function nearest(kappas: Float64Array, re: number, im: number): number {
  let best = 0;
  for (let j = 0, least = Infinity; j < 8; j += 2) {
    const square = (kappas[j] - re) * (kappas[j] - re) + (kappas[j + 1] - im) * (kappas[j + 1] - im);
    if (square >= least) continue;
    best = j;
    least = square;
  }
  return best;
}

export function scanOf(relation: Relation): DirectionScan {
  const [nodes, quartic] = [gridOf(relation.count), new Float64Array(8)];
  return (n) => {
    const waves: RayWave[] = [];
    relation.aim(n);
    for (const { u, integrals, kappas, earlier } of nodes) {
      relation.sum(integrals);
      relation.quartic(quartic);
      // Guesses that coincide would never part.
      for (let i = 0; i < 8; i++)
        kappas[i] = (earlier[0]?.kappas[i] ?? FIRST_ROOTS[i]) + 1e-4 * FIRST_ROOTS[i];
      polishRoots(quartic, kappas);
      for (const other of earlier)
        for (let i = 0; i < 8; i += 2) {
          const j = nearest(other.kappas, kappas[i], kappas[i + 1]);
          if (!(kappas[i + 1] * other.kappas[j + 1] < 0)) continue;
          const share = kappas[i + 1] / (kappas[i + 1] - other.kappas[j + 1]);
          const kappa = relation.scale * (kappas[i] + share * (other.kappas[j] - kappas[i]));
          // The relation is real, so for a negative kappa it is the conjugate that grows.
          const omega = {
            re: kappa * (u.re + share * (other.u.re - u.re)),
            im: Math.abs(kappa) * (u.im + share * (other.u.im - u.im)),
          };
          waves.push({ k: add3(relation.centre, n, kappa), omega });
        }
    }
    return waves.sort((a, b) => b.omega.im - a.omega.im);
  };
}
