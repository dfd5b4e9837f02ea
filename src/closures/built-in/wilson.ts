import { type Closure, scalarClosure } from "../api.ts";

/** The factor that corresponds to Wilson's flux limiter. */
export const wilson: Closure = scalarClosure({
  name: "wilson",
  description: "Wilson's M1 factor",
  eddingtonFactor: ({ fluxFactor: f }) => 1 / 3 - f / 3 + f * f,
});
