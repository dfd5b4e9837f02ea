// The linear theory of a tensor closure on the sphere: over all wavevectors, or along one line.

import { LIGHT_SPEED_CM_S } from "../../../../physics/constants.ts";
import {
  add3,
  cross3,
  dot3,
  frameAlong,
  length3,
  scale3,
  type Triple,
  tripleOf,
  unit3,
} from "../../../../physics/space.ts";
import type { BoxModel } from "../../physics/model.ts";
import { startingTensors } from "../../physics/state.ts";
import type { TensorScheme } from "../moment/scheme.ts";
import { type ClosureStability, REACH, speedFindings, UNBOUNDED } from "./closure.ts";
import { fastestOf, scanDispersion, type Wave } from "./dispersion.ts";
import { DOUBLE_ERROR, type Linearised, lineariseTensor } from "./linearise.ts";
import { omegaOf, summedOver } from "./omega.ts";
import { limitOf, type Search, scanLine, searchRidges } from "./ridges.ts";
import { extremeSpeeds, speedsAlong } from "./sphere-speeds.ts";
import { flatAbout } from "./summit.ts";
import { type Sample, WaveMatrix } from "./wave-matrix.ts";

const ORIGIN: Triple = [0, 0, 0];

const leastRate = ({ error }: Linearised, potential: number): number =>
  Math.max(100 * DOUBLE_ERROR, 3 * error.offDiagonal) * potential;

/**
 * Waves that carry no lepton number only stream, so with real speeds they cannot grow. `leptonOnly` leaves them out
 * where they keep to themselves. Their frequencies would lie between those that meet, and hide them from a search.
 */
function matrixOf(linearised: Linearised, model: BoxModel, leptonOnly = false): WaveMatrix {
  const [error, potential] = [linearised.error.offDiagonal, model.totalPotentialPerCm];
  // The source holds the closure's slopes times the lepton flux, and its P times the potentials.
  const offsetK = model.leptonPotentialPerCm + (Math.max(DOUBLE_ERROR, linearised.noise) / error) * potential;
  const whole = omegaOf(linearised, potential);
  const weights = model.populations.map(({ potentialPerCm }) => potentialPerCm);
  const part =
    leptonOnly &&
    whole.size < linearised.variables.length &&
    summedOver(weights, whole, [error, error * offsetK]);
  return new WaveMatrix(part || whole, { error, offsetK, least: leastRate(linearised, potential) });
}

/** Waves are centred on the lepton flux, where their streaming cancels their precession. It is the frame's third axis. */
export function searchOf(model: BoxModel): Search {
  const { populations, totalPotentialPerCm: potential, leptonPotentialPerCm } = model;
  const fluxOf = (moments: Float64Array): Triple => tripleOf((i) => moments[1 + i]);
  const content = startingTensors(model);
  const centre = content.reduce(
    (sum, { z }, p) => add3(sum, fluxOf(z), populations[p].potentialPerCm),
    ORIGIN,
  );
  const vectors = [
    scale3(1 / potential, centre),
    ...content.flatMap(({ z, trace }) => [fluxOf(z), fluxOf(trace)]),
  ];
  const isThere = (vector: Triple): boolean => length3(vector) > 1e-9;
  const third = unit3(vectors.find(isThere) ?? ORIGIN);
  const second = unit3(vectors.map((vector) => cross3(third, vector)).find(isThere) ?? frameAlong(third)[1]);
  const frame = [cross3(second, third), second, third];
  const beams = content
    .map(({ z }) => fluxOf(z))
    .filter(isThere)
    .map(unit3);
  return {
    centre,
    frame,
    beams,
    scale: leptonPotentialPerCm || potential,
    potential,
    reach: REACH * potential,
  };
}

const waveOf = ({ k, rate }: Sample): Wave => ({
  growthRatePerS: LIGHT_SPEED_CM_S * rate,
  wavevectorPerCm: k,
});

/** For a noisy closure: twice the most by which a peak's height changes with the nudge, and the least growth that is seen. */
function roundingOf(
  linearised: Linearised,
  model: BoxModel,
  peaks: Sample[],
): Pick<ClosureStability, "roundingPerS"> {
  if (!linearised.other) return {};
  const other = matrixOf({ ...linearised, ...linearised.other }, model);
  const changes = peaks.map(({ k, rate }) => {
    const again = other.at(k);
    return Math.abs(Math.max(again.rate, again.doubted) - rate);
  });
  const least = leastRate(linearised, model.totalPotentialPerCm);
  return { roundingPerS: LIGHT_SPEED_CM_S * (2 * Math.max(0, ...changes) + least) };
}

/** A closure's frequencies and growth at any wavevector. */
export const wavesOf = (model: BoxModel, scheme: TensorScheme): WaveMatrix =>
  matrixOf(lineariseTensor(model, scheme), model);

/** Over all wavevectors. The curve is the cut along the lepton flux. */
export function sphereStability(
  model: BoxModel,
  scheme: TensorScheme,
  signOfLife?: () => void,
): ClosureStability {
  const linearised = lineariseTensor(model, scheme);
  const search = searchOf(model);
  const speeds = extremeSpeeds(linearised, search.frame);
  const isIllPosed = speeds.some(({ complex, parts }) => complex && parts.includes("off-diagonals"));
  const matrix = matrixOf(linearised, model, !isIllPosed);
  const octaves: Sample[] = [];
  matrix.onSample = (sample) => {
    signOfLife?.();
    if (!sample.rate) return;
    const octave = Math.max(0, Math.floor(8 + 2 * Math.log2(dot3(sample.k, sample.k) / search.scale ** 2)));
    if (sample.rate > (octaves[octave]?.rate ?? 0)) octaves[octave] = sample;
  };
  const { peaks, cut, ...found } = searchRidges(matrix, search);
  const shortWaves = isIllPosed ? "unbounded" : found.shortWaves;
  const [line, tops] = [search.frame[2], peaks.map(({ sample }) => sample)];
  const { k = ORIGIN, rate = 0 } = tops[0] ?? {};
  return {
    kPerCm: Float64Array.from(cut, ({ sample }) => dot3(sample.k, line)),
    growthRatePerS: Float64Array.from(cut, ({ sample }) => LIGHT_SPEED_CM_S * sample.rate),
    fastest: shortWaves === "unbounded" ? UNBOUNDED : fastestOf({ k: length3(k), rate }),
    sphere: { line, peaks: peaks.map((peak) => ({ ...waveOf(peak.sample), flatPerCm: flatAbout(peak) })) },
    octaves: octaves.filter(Boolean).map(waveOf),
    shortWaves,
    ...speedFindings(linearised, speeds),
    ...roundingOf(linearised, model, tops),
  };
}

/** Of the waves along a unit vector alone, which are all that a box along it holds. */
export function lineStability(model: BoxModel, scheme: TensorScheme, along: Triple): ClosureStability {
  const linearised = lineariseTensor(model, scheme);
  const [matrix, search] = [matrixOf(linearised, model), searchOf(model)];
  const at = (k: number): Sample => matrix.at(scale3(k, along));
  const also = scanLine(matrix, search, ORIGIN, along, 3).map(({ t }) => t);
  const curve = scanDispersion((k) => at(k).rate, { ...search, centre: 0, points: 2001, also });
  const { shortWaves } = limitOf((k) => [-k, k].map((t) => ({ t, sample: at(t) })), search);
  const { kPerCm: ks, growthRatePerS: rates } = curve;
  const tops = [...ks].filter((_, i) => rates[i] > rates[i - 1] && rates[i] >= rates[i + 1]).map(at);
  return {
    ...curve,
    ...(shortWaves === "unbounded" && { fastest: UNBOUNDED }),
    shortWaves,
    ...speedFindings(linearised, speedsAlong(linearised, along)),
    ...roundingOf(linearised, model, tops),
  };
}
