// The general path of the box: a matrix for every population and direction, under any list of terms. The multi-angle
// kernel and the roots of its linear theory are the fast paths for a state with symmetries, and are held to this.

import { add, type Matrix, PARTS, scale, type Vector } from "../../src/physics/flavour.ts";
import { raySourcesOf } from "../../src/testbeds/box/physics/medium.ts";
import {
  type Content,
  type Direction,
  directionsOf,
  type Population,
  type State,
  startingRays,
} from "../../src/testbeds/box/physics/state.ts";
import { termsOf } from "../../src/testbeds/box/physics/terms/index.ts";
import { linearisedStreaming } from "../../src/testbeds/box/physics/terms/streaming.ts";
import { dot, type Ray, type Term } from "../../src/testbeds/box/physics/terms/term.ts";
import { plainTransport } from "../../src/testbeds/box/solving/operator.ts";
import { fastestGrowth } from "../../src/testbeds/box/solving/stability/spectrum.ts";

/** The sum of the terms' sources in one cell, by population and direction. */
export function raySources(
  populations: Population[],
  directions: Direction[],
  rho: Matrix[][],
  terms: Term[] = termsOf({ populations }),
  equilibrium: Content[] = [],
): Matrix[][] {
  const isotropic = directions.map(({ weight }) => weight);
  const medium = { populations, isotropic, equilibrium, integral: (rays) => rays.reduce(add) };
  return raySourcesOf(
    medium,
    directions.map(({ velocity }) => velocity),
    rho,
    terms,
  );
}

/** d(rho)/dt on a periodic grid along a unit vector, by cell, population and direction. It has no emission. */
export function raySlopes(
  populations: Population[],
  directions: Direction[],
  cellCm: number,
  rho: Matrix[][][],
  terms: Term[] = termsOf({ populations }),
  along: number[] = [1],
): Matrix[][][] {
  return rho.map((here, cell) =>
    raySources(populations, directions, here, terms).map((rays, p) =>
      rays.map((slope, j) => {
        for (const part of PARTS) {
          const near = (k: number): number => rho[(cell + k + 5 * rho.length) % rho.length][p][j][part];
          slope[part] += plainTransport(cellCm, near, (k) => dot(directions[j].velocity, along) * near(k));
        }
        return slope;
      }),
    ),
  );
}

/** The rays that the kernel's flavour vectors stand for. All populations in one cell and direction share a vector. */
export function tiltedRays(content: Content[], vectors: Vector[][]): Matrix[][][] {
  return vectors.map((cell) =>
    content.map(({ trace, z }) =>
      cell.map((vector, j) => ({ ...scale(z[j], { trace: 0, ...vector }), trace: trace[j] })),
    ),
  );
}

/** Every ray of a state on some Gauss-Legendre angles, population by population. */
export function raysOf(state: State, angles: number): Ray[] {
  const directions = directionsOf(angles);
  return startingRays(state, directions).flatMap(({ z }, p) =>
    directions.map((direction, j) => ({ population: state.populations[p], ...direction, z: z[j] })),
  );
}

/** The largest imaginary part among the eigenvalues of the whole matrix Omega. */
export function rayGrowth(rays: Ray[], kPerCm: number[]): number {
  const terms = termsOf({ populations: rays.map(({ population }) => population) });
  const parts = [linearisedStreaming(rays, kPerCm), ...terms.map((term) => term.linearised(rays))];
  const summed = (key: "re" | "im") => (i: number, j: number) =>
    parts.reduce((sum, part) => sum + part(i, j)[key], 0);
  return fastestGrowth(rays.length, [() => 0, () => 0], [summed("re"), summed("im")])(0);
}
