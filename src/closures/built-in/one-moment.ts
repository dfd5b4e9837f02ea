import { type Closure, scalarClosure } from "../api.ts";

/** Exact for an unoscillated bulb: f = (1 + mu) / 2 where emission is half-isotropic. */
export const oneMoment: Closure = scalarClosure({
  name: "one-moment",
  description: "The flux factor of arXiv:2111.13722, from the bulb's geometry",
  fluxFactor: ({ bulbFluxFactor }) => bulbFluxFactor,
});
