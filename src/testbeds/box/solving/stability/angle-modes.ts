// The multi-angle matrix is a diagonal plus rank two. Write G0 and G1 for the sums of g and g v, kappa for k - G1,
// and omega for an eigenvalue less G0. With I_n the sum of g v^n / (kappa v - omega), the eigenvalues solve
//
//     (1 - I_0) (1 + I_2) + I_1^2 = 0
//
// The double poles cancel, and in the phase velocity u = omega / kappa this is
//
//     1 + sum_j g_j [(v_j^2 - 1) / kappa + (v_j G0 - G1) / kappa^2] / (v_j - u) = 0
//
// Its twin, with the whole matrix, is test/twins/box-rays.ts.

import type { Complex } from "../../../../numerics/cauchy.ts";
import { withoutRealRoots } from "../../../../numerics/eigenvalues/secular.ts";
import { anglesOf } from "../../physics/lepton-number.ts";
import type { BoxModel } from "../../physics/model.ts";
import { spectrumOf } from "./spectrum.ts";

export interface AngleModes {
  /** G1, the k at which kappa is 0. */
  centre: number;
  /** The omega of every growing mode. */
  at(kappa: number): Complex[];
}

/** Where two eigenvalues meet, rounding splits them by its square root. */
export const NOISE = 1e-7;
/** Rounding grows as 1 / kappa^2, so kappa is kept this many lepton potentials from 0. */
export const LEAST_KAPPA = 1e-4;

export function angleModes(model: BoxModel, angles: number): AngleModes {
  const { v, leptonPerCm: g } = anglesOf(model, angles);
  const number = g.reduce((sum, lepton) => sum + lepton, 0);
  const flux = g.reduce((sum, lepton, j) => sum + lepton * v[j], 0);
  const least = LEAST_KAPPA * (model.leptonPotentialPerCm || model.totalPotentialPerCm);
  const residues = new Float64Array(angles);
  const at = (wanted: number): Complex[] => {
    const kappa = Math.abs(wanted) < least ? least : wanted;
    for (let j = 0; j < angles; j++)
      residues[j] = (g[j] * (v[j] * v[j] - 1 + (v[j] * number - flux) / kappa)) / kappa;
    const { poles, weights } = withoutRealRoots({ poles: v, weights: residues });
    const { re, im } = spectrumOf(poles.length, (i, j) => kappa * ((i === j ? poles[i] : 0) + weights[j]));
    const modes: Complex[] = [];
    for (let i = 0; i < im.length; i++)
      if (im[i] > NOISE * model.leptonPotentialPerCm) modes.push({ re: re[i], im: im[i] });
    return modes;
  };
  return { centre: flux, at };
}
