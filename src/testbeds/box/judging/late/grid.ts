// The box, the seed, the end and the grids of a late state's solves, all from linear theory.
//
// Flavour space turns with the middle of the unstable band, which moves that band to k = 0. So lengths are set by
// the band's width, and not by its wavenumber, and a shallow crossing needs several times fewer cells and steps.

import { LIGHT_SPEED_CM_S } from "../../../../physics/constants.ts";
import { dot3, scale3 } from "../../../../physics/space.ts";
import type { BoxCase, BoxReferenceSettings } from "../../case.ts";
import { crossingsOf, leptonAt } from "../../physics/lepton-number.ts";
import { type BoxModel, buildBoxModel, CM_PER_NS } from "../../physics/model.ts";
import type { BoxProblem, Seed } from "../../physics/problem.ts";
import { givenRun } from "../../physics/question.ts";
import { integralOf } from "../../physics/shapes.ts";
import { directionOf } from "../../physics/sphere.ts";
import { leptonFluxOf, partsOf } from "../../physics/sphere-lepton.ts";
import { sidesOf } from "../../physics/sphere-sides.ts";
import { hasLobes } from "../../physics/state.ts";
import type { Frame } from "../../physics/terms/turning-frame.ts";
import type { BoxMultiAngleSettings } from "../../solving/multi-angle/solve.ts";
import { MIN_CELLS } from "../../solving/operator.ts";
import type { Dispersion } from "../../solving/stability/dispersion.ts";
import { theoryAngles } from "../../solving/stability/multi-angle.ts";
import { referenceTheory } from "../../solving/stability/theories.ts";
import { type Directions, firstDirections } from "./directions.ts";

/** The box's length times the band's half-width. Such a box holds some 75 unstable waves. */
const LENGTH = 240;
/** Three flavours have twice the waves, and so scatter as little in this share of the box. */
const SHORTER = 0.6;
/** A cell's length times the band's half-width. */
const CELL = 0.3;
/** The run's length in e-folds of the fastest wave. Means move by under 0.005 from here to 1,200. */
const E_FOLDS = 160;
/** The longest run, times the lepton potential, which sets the step. A crossing that needs longer is reported as unsettled. */
const LONGEST = 2e4;
const SAMPLES = 81;
const AMPLITUDE = 1e-3;
export const REFINEMENT = 1.5;

export interface Scales {
  ratePerCm: number;
  /** Half the width of the band that grows at over half the fastest rate, or its reach if the frame does not follow it. */
  widthPerCm: number;
  /** Half the width of that band in any frame, which sets how many unstable waves a box holds. */
  bandPerCm: number;
  frame: Frame;
}

/** Three digits are kept, so that a change in the theory's last bits does not send every solve past the cache. */
const rounded = (value: number): number => Number(value.toPrecision(3));

/** The frequency of a frame with this wavenumber in which H starts at 0 at the crossing, which allows longer steps. */
function stillAtCrossing(model: BoxModel, k: number): number {
  if (!hasLobes(model)) {
    const [v] = crossingsOf(model);
    return -v * k - integralOf((u) => (1 - u * v) * leptonAt(model, u));
  }
  const [parts, n] = [partsOf(model), directionOf(model.problem)];
  const [net, flux] = [parts.reduce((sum, own) => sum + own.potentialPerCm, 0), leptonFluxOf(parts)];
  const { greaterPerCm, lesserPerCm, deepest = n } = sidesOf(model);
  // For a linear G, this is the centre of the circle on which G is 0.
  const r = Math.sqrt(lesserPerCm / greaterPerCm);
  const v = scale3((1 - r) / (1 + r), deepest);
  return -k * dot3(v, n) - net + dot3(v, flux);
}

/** The rate and the band of the instability. `turns` is false for a solve that must stay in the laboratory's frame. */
export function scalesOf(
  model: BoxModel,
  { kPerCm, growthRatePerS, fastest }: Dispersion,
  turns: boolean,
): Scales {
  const ratePerCm = fastest.growthRatePerS / LIGHT_SPEED_CM_S;
  const band = [...kPerCm.filter((_, i) => growthRatePerS[i] >= fastest.growthRatePerS / 2), fastest.kPerCm];
  const [low, high] = [Math.min(...band), Math.max(...band)];
  const k = turns ? (low + high) / 2 : 0;
  return {
    ratePerCm: rounded(ratePerCm),
    widthPerCm: rounded(Math.max(high - k, k - low, 1.5 * ratePerCm)),
    bandPerCm: rounded(Math.max((high - low) / 2, 1.5 * ratePerCm)),
    frame: { kPerCm: rounded(k), omegaPerCm: rounded(stillAtCrossing(model, k)) },
  };
}

/** Scales that linear theory has not given, in the laboratory's frame. */
export function guessedScales(ratePerCm: number, widthPerCm: number): Scales {
  return { ratePerCm, widthPerCm, bandPerCm: widthPerCm, frame: { kPerCm: 0, omegaPerCm: 0 } };
}

/** The size and resolution of one run to the late state. */
export interface Grid extends Directions {
  lengthCm: number;
  cellCm: number;
  endNs: number;
}

export const cellsOf = ({ lengthCm, cellCm }: Grid): number =>
  Math.max(MIN_CELLS, Math.round(lengthCm / cellCm));
export function settingsOn(
  grid: Grid,
  { frame }: Scales,
  { tolerance, max_steps }: BoxReferenceSettings,
): BoxMultiAngleSettings {
  const { angles, azimuths } = grid;
  return {
    cells: cellsOf(grid),
    angles,
    tolerance,
    max_steps,
    frame,
    ...(azimuths && { azimuths, crowded: true, single: true }),
  };
}

/** The grid that a late state starts from. Only what the case leaves out is chosen. */
export function firstGrid({ problem, reference }: BoxCase, model: BoxModel, scales: Scales): Grid {
  const { box, times } = givenRun(problem);
  const lengthCm = box?.length_cm ?? rounded((LENGTH * (problem.flavours ? SHORTER : 1)) / scales.widthPerCm);
  const lastingCm = Math.min(E_FOLDS / scales.ratePerCm, LONGEST / model.leptonPotentialPerCm);
  return {
    lengthCm,
    cellCm:
      reference.cells === "auto"
        ? Math.max(CELL / scales.widthPerCm, lengthCm / reference.max_cells)
        : lengthCm / reference.cells,
    ...firstDirections(model, reference),
    endNs: times?.end_ns ?? rounded(lastingCm / CM_PER_NS),
  };
}

export function noiseOn({ cellCm }: Grid): Seed {
  return { kind: "noise", amplitude: AMPLITUDE, shortest_wavelength_cm: 4 * cellCm, random_seed: 1 };
}

/** The problem of one solve. Each `draw` has noise of its own, so that every check also tries another seed. */
export function problemOn(problem: BoxProblem, grid: Grid, draw: number, faintness = 1): BoxProblem {
  const seed = givenRun(problem).seed ?? noiseOn(grid);
  return {
    ...problem,
    box: { ...problem.box, length_cm: grid.lengthCm },
    times: { end_ns: grid.endNs, samples: SAMPLES },
    seed: {
      ...seed,
      amplitude: seed.amplitude / faintness,
      ...(seed.kind === "noise" && { random_seed: seed.random_seed + draw }),
    },
  };
}

/**
 * Why solves on a grid could agree with each other and still miss the late state, whichever solver made them.
 * `share` is how much of the case's box the grid has.
 */
export function warningsOfGrid(problem: BoxProblem, scales: Scales, grid: Grid, share = 1): string[] {
  const { ratePerCm, widthPerCm, bandPerCm } = scales;
  const amplitude = givenRun(problem).seed?.amplitude ?? AMPLITUDE;
  // The window must open some tens of e-folds after the seed has grown.
  const neededNs = rounded((2 * (30 - Math.log(amplitude))) / ratePerCm / CM_PER_NS);
  if (!amplitude) return ["It has not settled, since the seed's amplitude is 0."];
  return [
    grid.endNs < neededNs &&
      `It has not settled by ${grid.endNs} ns. Give a times.end_ns of over ${neededNs}.`,
    grid.lengthCm * bandPerCm < LENGTH / 8 &&
      `The box is too short for a late state. Give a box.length_cm of over ${rounded(LENGTH / 8 / bandPerCm / share)}.`,
    grid.cellCm * widthPerCm > 2 * CELL &&
      "The cells are too few for the unstable waves. Raise box.cells or reference.max_cells.",
  ].filter((warning) => typeof warning === "string");
}

/** A late case as a plain run, for a code that does not turn its frame. A stable state takes its sizes from its potential. */
export function laboratoryProblem(item: BoxCase): BoxProblem {
  const model = buildBoxModel(item.problem);
  const theory = referenceTheory(
    item.problem,
    theoryAngles(model, { angles: "auto", certify: true }),
    item.problem.box.direction,
  );
  const potential = rounded(model.leptonPotentialPerCm || model.totalPotentialPerCm);
  const [turning, still] = [true, false].map((turns) =>
    theory.fastest.growthRatePerS
      ? scalesOf(model, theory, turns && !givenRun(item.problem).seed)
      : guessedScales(potential, potential),
  );
  // The noise then reaches to 1.5 times the band's furthest wavenumber.
  const cellCm = rounded(Math.PI / 3 / still.widthPerCm);
  const grid = firstGrid(item, { ...model, leptonPotentialPerCm: potential }, turning);
  return problemOn(item.problem, { ...grid, cellCm }, 0);
}
