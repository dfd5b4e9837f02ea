// The jobs of the reference's linear theory: of one state, or of a batch of them.

import { LIGHT_SPEED_CM_S } from "../../../../physics/constants.ts";
import type { Triple } from "../../../../physics/space.ts";
import { groupsOf } from "../../physics/groups.ts";
import { crossingsOf, leptonDistribution } from "../../physics/lepton-number.ts";
import { type BoxModel, buildBoxModel } from "../../physics/model.ts";
import type { BoxProblem } from "../../physics/problem.ts";
import { ENOUGH_GROUPS, withGroupCount } from "../../physics/spectra.ts";
import { isOnSphere } from "../../physics/sphere.ts";
import { sidesOf } from "../../physics/sphere-sides.ts";
import { turnsAlike } from "../../physics/terms/index.ts";
import type { BoxWork, ReferenceTheory, StateAnswer } from "../work.ts";
import { thinned } from "./bands.ts";
import type { Dispersion, MatrixCheck } from "./dispersion.ts";
import { SETTLED_RATE } from "./dispersion.ts";
import {
  type MultiAngleStability,
  multiAngleGrowth,
  multiAngleStability,
  theoryAngles,
} from "./multi-angle.ts";
import { sphereStability, stabilityAlong } from "./rays/theory.ts";
import { isUnlike, unlikeStability } from "./unlike/theory.ts";

const DEPTH_POINTS = 2001;

/** The integral of G over its lesser sign, as a share of that over the other. */
function crossingDepth(model: BoxModel): number {
  if (isOnSphere(model.problem)) {
    const { greaterPerCm, lesserPerCm } = sidesOf(model);
    return lesserPerCm && lesserPerCm / greaterPerCm;
  }
  if (!crossingsOf(model).length) return 0;
  const { leptonPerCm } = leptonDistribution(model, DEPTH_POINTS);
  const [positive, negative] = [1, -1].map((sign) =>
    leptonPerCm.reduce((sum, g, i) => sum + Math.max(0, sign * g) * (i % (DEPTH_POINTS - 1) ? 1 : 0.5), 0),
  );
  return Math.min(positive, negative) / Math.max(positive, negative);
}

const MORE_GROUPS = 1.5;

/** If a rate's error falls at least as the square of the count of groups, it is under twice this change. */
function withMoreGroups(model: BoxModel, own: MultiAngleStability): MultiAngleStability {
  const { problem } = model;
  if (!problem.spectra || turnsAlike(model)) return own;
  const count = Math.max(ENOUGH_GROUPS, Math.ceil(MORE_GROUPS * groupsOf(problem).length));
  const finer = unlikeStability(buildBoxModel(withGroupCount(problem, count)), false);
  const ratePerS = finer.fastest.growthRatePerS;
  const change = 2 * Math.abs(ratePerS - own.fastest.growthRatePerS);
  const uncertaintyPerS = Math.max(own.uncertaintyPerS, finer.uncertaintyPerS) + change;
  return { ...own, uncertaintyPerS, moreGroups: { count, ratePerS } };
}

function theoryOf(model: BoxModel, angles: number, checks: boolean, along?: Triple): ReferenceTheory {
  const { problem } = model;
  const isChecked = checks && !along;
  const stability = isUnlike(model)
    ? unlikeStability(model, isChecked, along)
    : !isOnSphere(problem)
      ? multiAngleStability(problem, angles)
      : along
        ? stabilityAlong(model, along)
        : sphereStability(model, checks);
  return {
    ...(isChecked ? withMoreGroups(model, stability) : stability),
    crossingDepth: crossingDepth(model),
  };
}

export function referenceTheory(problem: BoxProblem, angles: number, along?: Triple): ReferenceTheory {
  return theoryOf(buildBoxModel(problem), angles, true, along);
}

// The cross-check of linear theory alone. The reference's rate is a root of the dispersion relation, for a continuum
// of angles. The eigenvalues of the multi-angle matrix give that rate by another method.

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

export function referenceTheories({
  problem,
  states,
  reference,
}: BoxWork & { solver: "multi-angle theories" }): StateAnswer[] {
  return states.map((species) => {
    const own = { ...problem, species };
    try {
      const model = buildBoxModel(own);
      const theory = thinned(theoryOf(model, theoryAngles(model, reference), reference.certify));
      if (isOnSphere(own) || isUnlike(model)) return { theory };
      return {
        theory: { ...theory, matrix: reference.certify ? checkByMatrix(model, theory.fastest) : undefined },
      };
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      return { stop: { cause: "not-finite", message: error.message } };
    }
  });
}
