// Flavour space may turn about its z by the angle omega ct + k z. That changes no density, but it moves every wave by
// k, so an unstable band far from k = 0 can be solved on a coarse grid.
//
//     d(rho)/dt = (omega + k v) e_z x rho

import { add, cross, scale } from "../../../../physics/flavour.ts";
import type { Term } from "./term.ts";

export interface Frame {
  omegaPerCm: number;
  kPerCm: number;
}

export function turningFrame({ omegaPerCm, kPerCm }: Frame): Term {
  return {
    source:
      ({ rho, flux: [along] }) =>
      (p, n) =>
        cross({ x: 0, y: 0, z: 1 }, add(scale(omegaPerCm, rho[p][n]), scale(kPerCm, along[p][n]))),
    linearised: (rays) => (i, j) => ({ re: i === j ? omegaPerCm + kPerCm * rays[i].velocity[0] : 0, im: 0 }),
  };
}
