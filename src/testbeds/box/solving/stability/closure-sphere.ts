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
import { type ClosureStability, speedFindings, uniformStability } from "./closure.ts";
import { CROWDED, ORIGIN, resonancesOn, UNBOUNDED, wavesAlong } from "./closure-line.ts";
import { matrixOf, roundingAt, scalesOf } from "./closure-matrix.ts";
import { fastestOf, type Wave } from "./dispersion.ts";
import { lineariseTensor } from "./linearise.ts";
import { asOneGroup, withFewGroups } from "./merged-groups.ts";
import { FEW_GROUPS } from "./resonances.ts";
import { type Search, searchRidges } from "./ridges.ts";
import { extremeSpeeds, speedsAlong } from "./sphere-speeds.ts";
import { flatAbout } from "./summit.ts";
import type { Sample, WaveMatrix } from "./wave-matrix.ts";

/** Waves are centred on the lepton flux, where their streaming cancels their precession. It is the frame's third axis. */
export function searchOf(model: BoxModel): Search {
  const { populations, totalPotentialPerCm: potential } = model;
  const fluxOf = (moments: Float64Array): Triple => tripleOf((i) => moments[1 + i]);
  const centre = startingTensors(model).reduce(
    (sum, { z }, p) => add3(sum, fluxOf(z), populations[p].potentialPerCm),
    ORIGIN,
  );
  // Many groups would give too many beams, so these are the helicities' own.
  const content = startingTensors(withFewGroups(model));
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
  return { centre, frame, beams, ...scalesOf(model) };
}

const waveOf = ({ k, rate }: Sample): Wave => ({
  growthRatePerS: LIGHT_SPEED_CM_S * rate,
  wavevectorPerCm: k,
});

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
  if (model.problem.box.uniform) {
    const theory = uniformStability(linearised, model);
    const peaks = [{ growthRatePerS: theory.fastest.growthRatePerS, wavevectorPerCm: ORIGIN }];
    return { ...theory, sphere: { line: search.frame[2], peaks: peaks.filter((own) => own.growthRatePerS) } };
  }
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
  // The sum of the groups has few frequencies, among which none hides. Its peaks are near some of theirs.
  const ofSum = matrix.groups > 1 ? sphereStability(asOneGroup(model), scheme).sphere?.peaks : [];
  const hints = ofSum?.map(({ wavevectorPerCm }) => wavevectorPerCm);
  const { peaks, cut, ...found } = searchRidges(matrix, search, hints);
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
    ...roundingAt(linearised, model, tops),
    ...(matrix.groups > FEW_GROUPS && { coarse: CROWDED }),
  };
}

/** Of the waves along a unit vector alone, which are all that a box along it holds. */
export function lineStability(
  model: BoxModel,
  scheme: TensorScheme,
  along: Triple,
  signOfLife?: () => void,
): ClosureStability {
  const linearised = lineariseTensor(model, scheme);
  if (model.problem.box.uniform) return uniformStability(linearised, model);
  const few = withFewGroups(model);
  const also = resonancesOn(few === model ? linearised : lineariseTensor(few, scheme), few, along);
  return {
    ...wavesAlong(linearised, model, along, { points: few === model ? 2001 : 501, also }, signOfLife),
    ...speedFindings(linearised, speedsAlong(linearised, along)),
  };
}
