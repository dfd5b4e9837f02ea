// Forward scattering of neutrinos on neutrinos:
//
//     d(rho)/dt = (hE + v_i hF_i) x rho,   hE = sqrt2 GF (E - Ebar),   hF_i = -sqrt2 GF (F_i - Fbar_i)

import { add, cross, type Matrix, scale } from "../../../../physics/flavour.ts";
import { dot, type Term } from "./term.ts";

export const selfInteraction: Term = {
  source({ populations, rho, flux, integral }) {
    const field = (of: Matrix[][], sign: number): Matrix =>
      populations.map(({ potentialPerCm }, p) => scale(sign * potentialPerCm, integral(of[p]))).reduce(add);
    const hE = field(rho, 1);
    const hF = flux.map((along) => field(along, -1));
    return (p, n) => hF.reduce((sum, h, i) => add(sum, cross(h, flux[i][p][n])), cross(hE, rho[p][n]));
  },

  linearised(rays) {
    const coupling = (i: number, j: number): number =>
      rays[j].population.potentialPerCm * (1 - dot(rays[i].velocity, rays[j].velocity));
    // Each ray precesses about the diagonal of its own H, and is tilted by the off-diagonals of all the others.
    const precession = rays.map((_, i) => rays.reduce((sum, { z }, j) => sum + coupling(i, j) * z, 0));
    return (i, j) => ({ re: (i === j ? precession[i] : 0) - rays[i].z * coupling(i, j), im: 0 });
  },
};
