import { type Closure, scalarClosure } from "../api.ts";

/** Radiation that is isotropic in some moving frame. */
export const levermore: Closure = scalarClosure({
  name: "levermore",
  description: "Levermore's M1 factor",
  eddingtonFactor: ({ fluxFactor: f }) => (3 + 4 * f * f) / (5 + 2 * Math.sqrt(4 - 3 * f * f)),
});
