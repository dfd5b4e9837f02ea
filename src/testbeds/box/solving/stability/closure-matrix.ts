// From a closure's linearised equations to the matrix of its waves, with the rounding and the scales that go with it.

import { LIGHT_SPEED_CM_S } from "../../../../physics/constants.ts";
import type { BoxModel } from "../../physics/model.ts";
import { collisionRatePerCm, vacuumRatePerCm } from "../../physics/rates.ts";
import { hasCollisions, turnsAlike } from "../../physics/terms/index.ts";
import { DOUBLE_ERROR, type Linearised } from "./linearise.ts";
import { omegaOf, summedOver } from "./omega.ts";
import type { Scales } from "./ridges.ts";
import { MARGIN, type Rounding, type Sample, WaveMatrix } from "./wave-matrix.ts";

/** The scan's end, in total potentials. Rounding in the derivatives would show beyond it. */
export const REACH = 1e5;

function roundingIn(linearised: Linearised, model: BoxModel): Rounding {
  const [error, potential] = [linearised.error.offDiagonal, model.totalPotentialPerCm];
  if (turnsAlike(model)) {
    // The source holds the closure's slopes times the lepton flux, and its P times the potentials.
    const offsetK =
      model.leptonPotentialPerCm + (Math.max(DOUBLE_ERROR, linearised.noise) / error) * potential;
    return { error, offsetK, least: Math.max(100 * DOUBLE_ERROR, 3 * error) * potential };
  }
  // Slow and collisional growth can be any small share of the potential, so only the error that is there may hide it.
  const offsetK = potential + vacuumRatePerCm(model) + collisionRatePerCm(model);
  return { error: linearised.measuredError, offsetK, least: MARGIN * linearised.measuredError * offsetK };
}

/**
 * Waves that carry no lepton number only stream, so with real speeds they cannot grow. `leptonOnly` leaves them out
 * where they keep to themselves. Their frequencies would lie between those that meet, and hide them from a search.
 */
export function matrixOf(linearised: Linearised, model: BoxModel, leptonOnly = false): WaveMatrix {
  const { variables } = linearised;
  const rounding = roundingIn(linearised, model);
  const whole = omegaOf(linearised, model.totalPotentialPerCm, hasCollisions(model));
  const present = [...new Set(variables.map(({ population }) => population))];
  const weights = present.map((p) => model.populations[p].potentialPerCm);
  const part =
    leptonOnly &&
    turnsAlike(model) &&
    whole.size < variables.length &&
    summedOver(weights, whole, [rounding.error, rounding.error * rounding.offsetK]);
  return new WaveMatrix(
    part || whole,
    rounding,
    hasCollisions(model),
    part ? 1 : model.populations.length / 2,
  );
}

export function scalesOf(model: BoxModel): Scales {
  const { totalPotentialPerCm: potential, flavourRatePerCm } = model;
  const scale = flavourRatePerCm || potential;
  const ofFastWaves = Math.max(1e-3 * scale, 1e-5 * potential);
  const ofSlowWaves = turnsAlike(model)
    ? Infinity
    : 0.1 * (vacuumRatePerCm(model) + collisionRatePerCm(model));
  return { scale, potential, reach: REACH * potential, resolution: Math.min(ofFastWaves, ofSlowWaves) };
}

/** For a noisy closure: twice the most by which a peak's height changes with the nudge, and the least growth that is seen. */
export function roundingAt(
  linearised: Linearised,
  model: BoxModel,
  peaks: Sample[],
): { roundingPerS?: number } {
  if (!linearised.other) return {};
  const other = matrixOf({ ...linearised, ...linearised.other }, model);
  const changes = peaks.map(({ k, rate }) => {
    const again = other.at(k);
    return Math.abs(Math.max(again.rate, again.doubted) - rate);
  });
  return {
    roundingPerS: LIGHT_SPEED_CM_S * (2 * Math.max(0, ...changes) + roundingIn(linearised, model).least),
  };
}
