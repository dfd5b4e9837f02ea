import { type Closure, scalarClosure } from "../api.ts";

/** A fit to Monte Carlo transport. It falls below f^2 for f above 0.854. */
export const janka1: Closure = scalarClosure({
  name: "janka-1",
  description: "Janka's first M1 fit",
  eddingtonFactor: ({ fluxFactor: f }) => (1 + 0.5 * f ** 1.3064 + 1.5 * f ** 4.1342) / 3,
});
