import { type Closure, scalarClosure } from "../api.ts";

/** The simplest polynomial between diffusion and free streaming. */
export const kershaw: Closure = scalarClosure({
  name: "kershaw",
  description: "Kershaw's M1 factor",
  eddingtonFactor: ({ fluxFactor: f }) => (1 + 2 * f * f) / 3,
});
