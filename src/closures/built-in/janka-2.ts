import { type Closure, scalarClosure } from "../api.ts";

/** A fit to Monte Carlo transport. It falls below f^2 for f above 0.929. */
export const janka2: Closure = scalarClosure({
  name: "janka-2",
  description: "Janka's second M1 fit",
  eddingtonFactor: ({ fluxFactor: f }) => (1 + f ** 1.345 + f ** 5.1717) / 3,
});
