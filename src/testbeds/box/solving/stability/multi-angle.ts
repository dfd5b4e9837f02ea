import type { Complex } from "../../../../numerics/cauchy.ts";
import { LIGHT_SPEED_CM_S } from "../../../../physics/constants.ts";
import type { BoxReferenceSettings } from "../../case.ts";
import { crossingsOf, leptonAt, leptonDistribution, seesCrossing } from "../../physics/lepton-number.ts";
import { type BoxModel, buildBoxModel } from "../../physics/model.ts";
import type { BoxProblem } from "../../physics/problem.ts";
import { integralOf } from "../../physics/shapes.ts";
import { directionOf, isOnSphere } from "../../physics/sphere.ts";
import { angleModes, NOISE } from "./angle-modes.ts";
import { type Branch, branchesFrom, guessesAt } from "./branches.ts";
import type { Certainty } from "./certainty.ts";
import { type Continuum, continuumOf } from "./continuum.ts";
import { type Dispersion, fastestOf, type GrowthAt, scanDispersion } from "./dispersion.ts";
import { sphereGrowthAlong } from "./rays/theory.ts";
import { isUnlike, unlikeGrowth } from "./unlike/theory.ts";

export interface MultiAngleStability extends Dispersion, Certainty {}

const SETTLED = 1e-4;
const [FIRST_PANELS, MOST_PANELS] = [32, 512];
/** A noisy table can have hundreds of crossings. The discrete angles still find the modes of those that are not followed. */
const FOLLOWED_CROSSINGS = 6;

/** A crossing that allows less than this share of the lepton potential has bands so thin that the faster can be lost. */
const THIN = 1e-3;

const THEORY_ANGLES = 48;

/** The angles of the scan over k. A reference that is not certified is not kept waiting for more than its own. */
export function theoryAngles(
  model: BoxModel,
  { angles, certify }: Pick<BoxReferenceSettings, "angles" | "certify">,
): number {
  // The other theories have no discrete angles.
  if (isOnSphere(model.problem) || isUnlike(model)) return THEORY_ANGLES;
  if (!certify) return Math.min(THEORY_ANGLES, Number(angles));
  return seesCrossing(model, THEORY_ANGLES) ? THEORY_ANGLES : 2 * THEORY_ANGLES;
}

const fastestAmong = (modes: (Complex | undefined)[]): number =>
  modes.reduce((rate, mode) => Math.max(rate, mode?.im ?? 0), 0);

/**
 * The largest imaginary part in diag(k v_i + sum g_j - v_i sum g_j v_j) - (1 - v_i v_j) g_j. On the sphere it is the
 * growth along the box, for a continuum of directions.
 */
export function multiAngleGrowth(model: BoxModel, angles: number): GrowthAt {
  if (isUnlike(model)) return unlikeGrowth(model, directionOf(model.problem));
  if (isOnSphere(model.problem)) return sphereGrowthAlong(model, directionOf(model.problem));
  const { centre, at } = angleModes(model, angles);
  return (k) => fastestAmong(at(k - centre));
}

/** The crossings with the most lepton number on their lesser side. */
function deepestOf(model: BoxModel, crossings: number[]): number[] {
  const edges = [-1, ...crossings, 1];
  const lobe = (i: number): number =>
    (edges[i + 1] - edges[i]) * Math.abs(leptonAt(model, (edges[i] + edges[i + 1]) / 2));
  return crossings
    .map((v, i) => ({ v, depth: Math.min(lobe(i), lobe(i + 1)) }))
    .sort((a, b) => b.depth - a.depth)
    .slice(0, FOLLOWED_CROSSINGS)
    .map(({ v }) => v);
}

/** The scale of a crossing's growth: the geometric mean of the integrals of G's two signs. */
function possibleGrowth(model: BoxModel): number {
  const [above, below] = [1, -1].map((sign) => integralOf((v) => Math.max(0, sign * leptonAt(model, v))));
  return Math.max(Math.sqrt(above * below), NOISE * model.leptonPotentialPerCm);
}

/**
 * The reference's linear theory, for a continuum of angles. A mode is sought from each that grows on `angles`
 * Gauss-Legendre angles, and along the bands that end at the crossings.
 */
export function multiAngleStability(problem: BoxProblem, angles = THEORY_ANGLES): MultiAngleStability {
  const model = buildBoxModel(problem);
  const [{ leptonPerCm }, crossings] = [leptonDistribution(model), crossingsOf(model)];
  const scale = model.leptonPotentialPerCm || model.totalPotentialPerCm;
  // k enters as k - centre. Beyond some times the largest |G|, streaming outruns the coupling.
  const scan = { scale, reach: 12 * Math.max(...leptonPerCm.map(Math.abs), scale), points: 161 };
  if (!crossings.length) {
    const centre = integralOf((v) => v * leptonAt(model, v));
    return { ...scanDispersion(() => 0, { ...scan, centre }), uncertaintyPerS: 0, angles };
  }

  const discrete = angleModes(model, angles);
  let continuum = continuumOf(model, FIRST_PANELS);
  const { centre } = continuum;
  const branches: Branch[] = branchesFrom(continuum, deepestOf(model, crossings), scale);
  const growthOn = (on: Continuum, k: number): number => {
    const guesses = [...guessesAt(branches, k - centre), ...discrete.at(k - centre)];
    const rate = fastestAmong(guesses.map((guess) => on.modeNear(k - on.centre, guess)));
    return rate > NOISE * scale ? rate : 0;
  };
  const also = branches.flat().map(({ kappa }) => centre + kappa);
  const curve = scanDispersion((k) => growthOn(continuum, k), { ...scan, centre, also });

  const peak = { k: curve.fastest.kPerCm, rate: curve.fastest.growthRatePerS / LIGHT_SPEED_CM_S };
  let change = Infinity;
  for (let panels = 2 * FIRST_PANELS; peak.rate > 0 && panels <= MOST_PANELS; panels *= 2) {
    continuum = continuumOf(model, panels);
    const rate = growthOn(continuum, peak.k);
    change = Math.abs(rate - peak.rate);
    peak.rate = rate;
    if (change <= SETTLED * rate) break;
  }
  const possible = possibleGrowth(model);
  const isSure = peak.rate > 0 && possible > THIN * scale;
  const uncertaintyPerS = LIGHT_SPEED_CM_S * (isSure ? change : possible);
  return { ...curve, fastest: fastestOf(peak), uncertaintyPerS, angles: continuum.angles };
}
