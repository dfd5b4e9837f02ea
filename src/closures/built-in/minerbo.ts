import { type Closure, scalarClosure } from "../api.ts";

/** A polynomial fit to the classical distribution of greatest entropy. */
export const minerbo: Closure = scalarClosure({
  name: "minerbo",
  description: "Minerbo's M1 factor",
  eddingtonFactor: ({ fluxFactor: f }) => 1 / 3 + ((2 * f * f) / 15) * (3 - f + 3 * f * f),
});
