// Elastic, isotropic scattering that all flavours share. It keeps each population's E, off-diagonal included.
//
//     d(rho)/dt = s (<rho> - rho),   with <rho> the mean over directions

import { add, scale } from "../../../../physics/flavour.ts";
import type { Term } from "./term.ts";

export const scattering: Term = {
  actsOn: ({ scatteringPerCm }) => scatteringPerCm > 0,

  source({ populations, rho, isotropic, integral }) {
    const E = rho.map(integral);
    return (p, n) =>
      scale(populations[p].scatteringPerCm, add(scale(isotropic[n], E[p]), scale(-1, rho[p][n])));
  },

  linearised: (rays) => (i, j) => {
    const { population, weight } = rays[i];
    const gain = population === rays[j].population ? weight : 0;
    return { re: 0, im: population.scatteringPerCm * (gain - Number(i === j)) };
  },
};
