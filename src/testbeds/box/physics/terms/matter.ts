// Forward scattering on electrons at rest. It turns every population alike.
//
//     d(rho)/dt = lambda e_z x rho,   lambda = sqrt2 GF n_e

import { cross } from "../../../../physics/flavour.ts";
import type { Term } from "./term.ts";

export const matter: Term = {
  actsOn: ({ matterPerCm }) => matterPerCm !== 0,

  source:
    ({ populations, rho }) =>
    (p, n) =>
      cross({ x: 0, y: 0, z: populations[p].matterPerCm }, rho[p][n]),

  linearised: (rays) => (i, j) => ({ re: i === j ? rays[i].population.matterPerCm : 0, im: 0 }),
};
