import { type Closure, scalarClosure } from "../api.ts";

/** Exact for an unoscillated bulb: chi = (1 + mu + mu^2) / 3 where emission is half-isotropic. */
export const twoMoment: Closure = scalarClosure({
  name: "two-moment",
  description: "The Eddington factor of arXiv:2111.13722, from the bulb's geometry",
  eddingtonFactor: ({ bulbEddingtonFactor }) => bulbEddingtonFactor,
});
