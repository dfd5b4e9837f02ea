// F_i and P_ij of the rays on the sphere, in the suite's axes. Few samples ask for them, so they are not in the kernel.

import { type MatrixField, PARTS } from "../../../../physics/flavour.ts";
import { AXIS_PAIRS, SPACE, type Triple, tripleOf } from "../../../../physics/space.ts";
import type { Layout, Tensors } from "../../physics/layout.ts";
import type { Content } from "../../physics/state.ts";
import type { Rays } from "./rays.ts";

type Sphere = NonNullable<Rays["sphere"]>;

/** The axes whose velocities are multiplied in each moment: three of F, and six of P. */
const PRODUCTS: number[][] = [...SPACE.map((i) => [i]), ...AXIS_PAIRS];

function weightedSum(weights: Float64Array, values: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < weights.length; j++) sum += weights[j] * values[j];
  return sum;
}

/**
 * `read` is called for each population in turn, and writes one part of every ray's matrix in a cell. A direction has
 * that times its content's z, and its content's trace besides.
 */
export function tensorsOf(
  rays: number,
  { directions, content, rayOf }: Sphere,
  layout: Layout,
  read: (cell: number, part: number, population: number, out: Float64Array) => void,
): () => Tensors {
  const numbers = new Float64Array(PRODUCTS.length * layout.fieldSize);
  const fields = PRODUCTS.map((_, n) => layout.field(numbers, n));
  const sums = content.map(({ trace, z }) =>
    PRODUCTS.map((axes, n) => {
      const sum = {
        out: PARTS.map((part) => fields[n][part]),
        trace: 0,
        weights: new Float64Array(rays),
      };
      for (const [d, { velocity }] of directions.entries()) {
        const factor = axes.reduce((product, i) => product * velocity[i], 1);
        sum.trace += factor * trace[d];
        sum.weights[rayOf[d]] += factor * z[d];
      }
      return sum;
    }),
  );
  const field = (...axes: number[]): MatrixField =>
    fields[PRODUCTS.findIndex((own) => `${own}` === `${axes.toSorted()}`)];
  const tensors = { F: SPACE.map((i) => field(i)), P: SPACE.map((i) => SPACE.map((j) => field(i, j))) };
  const values = new Float64Array(rays);
  return () => {
    for (let cell = 0; cell < layout.cells; cell++)
      for (let part = 0; part < PARTS.length; part++)
        for (const [population, own] of sums.entries()) {
          read(cell, part, population, values);
          for (const { out, trace, weights } of own)
            out[part][layout.mode(cell, population)] = weightedSum(weights, values) + (part ? 0 : trace);
        }
    return tensors;
  };
}

/** The box's mean F_ee of each content, from the box's mean z of each ray's flavour vector. */
export function meanFluxesOf(
  { directions, rayOf }: Sphere,
  content: Content[],
  meanZ: Float64Array,
): Triple[] {
  return content.map(({ trace, z }) =>
    tripleOf((i) =>
      directions.reduce(
        (sum, { velocity }, d) => sum + (velocity[i] * (trace[d] + z[d] * meanZ[rayOf[d]])) / 2,
        0,
      ),
    ),
  );
}
