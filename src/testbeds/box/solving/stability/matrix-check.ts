// The cross-check of linear theory alone. The reference's rate is a root of the dispersion relation, for a continuum
// of angles. The eigenvalues of the multi-angle matrix give that rate by another method.

import { LIGHT_SPEED_CM_S } from "../../../../physics/constants.ts";
import type { BoxModel } from "../../physics/model.ts";
import { type Dispersion, type MatrixCheck, SETTLED_RATE } from "./dispersion.ts";
import { multiAngleGrowth } from "./multi-angle.ts";

const ANGLES = [48, 96, 192, 384];

/**
 * Doubles the matrix's angles until its rate at the fastest wavenumber stands still. There is no check if nothing
 * grows, or if the crossing is so shallow that the matrix itself does not converge.
 */
export function checkByMatrix(model: BoxModel, fastest: Dispersion["fastest"]): MatrixCheck | undefined {
  let before = Number.NaN;
  for (const angles of fastest.growthRatePerS > 0 ? ANGLES : []) {
    const ratePerS = LIGHT_SPEED_CM_S * multiAngleGrowth(model, angles)(fastest.kPerCm);
    if (Math.abs(ratePerS - before) < (SETTLED_RATE / 4) * ratePerS)
      return { angles, ratePerS, agrees: Math.abs(ratePerS / fastest.growthRatePerS - 1) <= SETTLED_RATE };
    before = ratePerS;
  }
  return undefined;
}
