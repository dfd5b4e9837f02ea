// The masses of the neutrinos. Antineutrinos are carried conjugated, so their omega is negated.
//
//     d(rho)/dt = omega (sin 2 theta, 0, -cos 2 theta) x rho,   omega = dm2 / 2q

import { cross } from "../../../../physics/flavour.ts";
import type { Term } from "./term.ts";

export const vacuum: Term = {
  actsOn: ({ vacuumPerCm: { x, z } }) => x !== 0 || z !== 0,

  source:
    ({ populations, rho }) =>
    (p, n) =>
      cross({ ...populations[p].vacuumPerCm, y: 0 }, rho[p][n]),

  // The part along x drives the off-diagonals whatever their size. It is a seed, and no part of Omega.
  linearised: (rays) => (i, j) => ({ re: i === j ? rays[i].population.vacuumPerCm.z : 0, im: 0 }),
};
