import type { Parameters, Values } from "../closure.ts";

export const MOST_MOMENTS: number = 256;

/** The absorbing layer. A short expansion needs a gentler and wider one. */
export function layerFor(moments: number): { gamma: number; order: number } {
  const share = Math.min(1, Math.max(0, Math.log2(moments / 8)));
  return { gamma: 2 + share, order: 3 + share };
}

const MOMENTS = 8;

/** Any count of angular moments, closed by damping the highest. It has a solver of its own, and no rule for E. */
export const multipole: { name: string; description: string; parameters: Parameters } = {
  name: "multipole",
  description: "Any number of angular moments, with the highest ones damped as rays dephase",
  parameters: {
    moments: { default: MOMENTS, min: 2, max: MOST_MOMENTS, description: "The number of moments" },
    gamma: { default: layerFor(MOMENTS).gamma, min: 0, max: 100, description: "The strength of the damping" },
    order: {
      default: layerFor(MOMENTS).order,
      min: 0,
      max: 32,
      description: "How sharply the damping rises with a moment's order",
    },
  },
};

/** The parameters, with those of the layer following the count of moments unless they are given. */
export function multipoleParameters(given: Values): Values {
  const { moments = MOMENTS } = given;
  return { moments, ...layerFor(moments), ...given };
}
