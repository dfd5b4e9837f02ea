import { type Closure, scalarClosure } from "../api.ts";

/** A uniformly filled cone, and so the half-isotropic bulb's own chi(f). */
export const maxPacking: Closure = scalarClosure({
  name: "max-packing",
  description: "The maximum-packing M1 factor",
  eddingtonFactor: ({ fluxFactor: f }) => (1 - 2 * f + 4 * f * f) / 3,
});
