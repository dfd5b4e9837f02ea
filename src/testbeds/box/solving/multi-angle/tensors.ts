// F_i and P_ij of the rays on the sphere, in the suite's axes. Few samples ask for them, so they are not in the kernel.

import { type MatrixField, PARTS } from "../../../../physics/flavour.ts";
import { AXIS_PAIRS, SPACE, type Triple, tripleOf } from "../../../../physics/space.ts";
import type { Layout, Tensors } from "../../physics/layout.ts";
import type { Rays } from "./rays.ts";

/** The axes whose velocities are multiplied in each moment: three of F, and six of P. */
const PRODUCTS: number[][] = [...SPACE.map((i) => [i]), ...AXIS_PAIRS];

function weightedSum(weights: Float64Array, values: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < weights.length; j++) sum += weights[j] * values[j];
  return sum;
}

/** `read` writes one part of every ray's matrix in a cell, where the trace is its change since the start. */
export function tensorsOf(
  { v, sphere }: Rays,
  layout: Layout,
  read: (cell: number, part: number, out: Float64Array) => void,
): (() => Tensors) | undefined {
  if (!sphere) return undefined;
  const { directions, content, rayOf } = sphere;
  const numbers = new Float64Array(PRODUCTS.length * layout.fieldSize);
  const fields = PRODUCTS.map((_, n) => layout.field(numbers, n));
  const sums = PRODUCTS.flatMap((axes, n) =>
    content.map(({ trace, z }, population) => {
      const sum = {
        out: PARTS.map((part) => fields[n][part]),
        population,
        trace: 0,
        weights: v.map(() => 0),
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
  const values = new Float64Array(v.length);
  return () => {
    for (let cell = 0; cell < layout.cells; cell++)
      for (let part = 0; part < PARTS.length; part++) {
        read(cell, part, values);
        for (const { out, population, trace, weights } of sums)
          out[part][layout.mode(cell, population)] = weightedSum(weights, values) + (part ? 0 : trace);
      }
    return tensors;
  };
}

/** The box's mean F_ee of each population, from the box's mean z of each ray's flavour vector. */
export function meanFluxesOf({ sphere }: Rays, meanZ: Float64Array): Triple[] {
  const { directions = [], content = [], rayOf = [] } = sphere ?? {};
  return content.map(({ trace, z }) =>
    tripleOf((i) =>
      directions.reduce(
        (sum, { velocity }, d) => sum + (velocity[i] * (trace[d] + z[d] * meanZ[rayOf[d]])) / 2,
        0,
      ),
    ),
  );
}
