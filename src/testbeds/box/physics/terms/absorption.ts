// Absorption and emission, with no Pauli blocking. The off-diagonal is damped at the mean of the two opacities.
//
//     d(rho)/dt = {K, rho_eq - rho} / 2,   K = diag(kappa_e, kappa_x)

import type { Population } from "../state.ts";
import type { Term } from "./term.ts";

/** The rate at which absorption damps a population's off-diagonal. */
export const dampingOf = ({ absorptionPerCm: { electron, heavy } }: Population): number =>
  (electron + heavy) / 2;

export const absorption: Term = {
  actsOn: (population) => dampingOf(population) > 0,

  source:
    ({ populations, rho, equilibrium }) =>
    (p, n) => {
      const { electron, heavy } = populations[p].absorptionPerCm;
      const [mean, half] = [dampingOf(populations[p]), (electron - heavy) / 2];
      const [trace, z] = [equilibrium[p].trace[n] - rho[p][n].trace, equilibrium[p].z[n] - rho[p][n].z];
      return {
        trace: mean * trace + half * z,
        x: -mean * rho[p][n].x,
        y: -mean * rho[p][n].y,
        z: half * trace + mean * z,
      };
    },

  linearised: (rays) => (i, j) => ({ re: 0, im: i === j ? -dampingOf(rays[i].population) : 0 }),
};
