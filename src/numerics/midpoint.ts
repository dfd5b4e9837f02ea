import type { ContinuousTableau } from "./tableau.ts";

/** The explicit midpoint method, with Euler's embedded. */
export const midpoint: ContinuousTableau = {
  name: "midpoint",
  order: 2,
  a: [[], [1 / 2]],
  b: [0, 1],
  error: [-1, 1],
  weightsAt: (t) => [t - t * t, t * t, 0],
};
