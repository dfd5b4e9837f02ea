// The grids that a ladder starts from, and how they grow.

import type { BoxReferenceSettings } from "../../case.ts";
import { type BoxModel, buildBoxModel, wavenumberScale } from "../../physics/model.ts";
import type { BoxProblem } from "../../physics/problem.ts";
import { questionOf } from "../../physics/question.ts";
import { seedWavelengthCm } from "../../physics/seed.ts";
import { ENOUGH_GROUPS } from "../../physics/spectra.ts";
import { isOnSphere } from "../../physics/sphere.ts";
import { isIsotropic } from "../../physics/steady.ts";
import { holdsCrossing, type RayCounts } from "../../solving/multi-angle/rays.ts";
import { groupsApart } from "../../solving/multi-angle/solve.ts";

const ANGLE_RUNGS: number[] = [
  24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 768, 1024, 1536, 2048, 3072, 4096,
];

/** Any count is exact for isotropic neutrinos in a uniform box, which may need millions of steps. */
const FEWEST_ANGLES = [2, 3, 4];

/** A ray is dearer on the sphere, so its ladder starts lower. */
const RING_RUNGS = [12, 16, ...ANGLE_RUNGS];
export const AZIMUTH_RUNGS: number[] = [8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256];

const MOST_VECTORS = 4e6;
/** A group takes this many times the memory of a flavour vector, beside the finer grid that has fewer rays. */
const GROUP_WEIGHT = 1.5;

/** With azimuths or groups, the budgets together would allow too much. So auto stops at this many cells times directions. */
export function mostVectors(problem: BoxProblem): number {
  const groups = problem.groups?.length ?? groupsApart(buildBoxModel(problem));
  if (groups) return MOST_VECTORS / (GROUP_WEIGHT * groups);
  return isOnSphere(problem) ? MOST_VECTORS : Number.POSITIVE_INFINITY;
}

export const isAffordable = (
  problem: BoxProblem,
  { cells, angles, azimuths = 1 }: RayCounts & { cells: number },
): boolean => cells * angles * azimuths <= mostVectors(problem);

/** The counts that `angles: auto` may use. */
export const angleRungs = ({ azimuths, max_angles }: BoxReferenceSettings): number[] =>
  (azimuths ? RING_RUNGS : ANGLE_RUNGS).filter((count) => count <= max_angles);

/** The operator gives a wave of this many cells its speed to 1e-6. Saturation makes waves some times shorter. */
const CELLS_PER_WAVE = 16;
const CELLS_PER_SEED_WAVE = 3;
/** A solve records at least this many intervals. It is a fifth of the bulb's count, because a step must end on each. */
const MIN_TRACK_INTERVALS = 200;

/** A count of cells that resolves the seed, and the harmonics of the fastest wave, whose wavenumber is given. */
export function startingCells(model: BoxModel, kPerCm: number): number {
  const perCm = Math.max(
    (CELLS_PER_WAVE * wavenumberScale(model, kPerCm)) / (2 * Math.PI),
    CELLS_PER_SEED_WAVE / seedWavelengthCm(model.problem),
  );
  return 16 * Math.ceil((perCm * model.problem.box.length_cm) / 16);
}

export function finerCells(cells: number): number {
  return Math.round(1.5 * cells);
}

const MANY_GROUPS = 12;

/** The groups of a check. Many are checked against fewer, which is cheap and overstates the error. */
export const otherGroups = (groups: number): number =>
  groups < MANY_GROUPS ? ENOUGH_GROUPS : Math.floor(0.75 * groups);

/**
 * The directions of a first ladder, or of the one solve of a reference that is not certified. What the case leaves
 * open starts as low as it can with rays on both sides of a crossing.
 */
export function firstRungs(model: BoxModel, settings: BoxReferenceSettings): RayCounts[] {
  const { angles, azimuths, max_azimuths = 0, certify } = settings;
  const allowed = model.problem.box.uniform && isIsotropic(model) ? FEWEST_ANGLES : angleRungs(settings);
  const ladders =
    angles === "auto"
      ? allowed.slice(2).map((_, i) => allowed.slice(i, i + 3))
      : [(certify ? [1 / 2, 3 / 4, 1] : [1]).map((share) => Math.round(share * angles))];
  const rounds = azimuths === "auto" ? AZIMUTH_RUNGS.filter((count) => count <= max_azimuths) : [azimuths];
  const nth = <T>(all: T[], n: number): T => all[Math.min(n, all.length - 1)];
  for (let n = 0; ; n++) {
    const rungs = nth(ladders, n).map((own) => ({
      angles: own,
      ...(azimuths && { azimuths: nth(rounds, n) }),
    }));
    if (n + 1 >= Math.max(ladders.length, rounds.length) || holdsCrossing(model, rungs[0])) return rungs;
  }
}

/** Every this many points of a solve's series is an output sample, so that no metric suffers when few are asked for. */
export function sampleStride(problem: BoxProblem): number {
  const question = questionOf(problem);
  return question.kind === "evolution" ? Math.ceil(MIN_TRACK_INTERVALS / (question.times.samples - 1)) : 1;
}

/** The problem with as many samples as the metrics need. The suite's own samples are among them. */
export function tracked(problem: BoxProblem): BoxProblem {
  const { end_ns, samples } = problem.times;
  return { ...problem, times: { end_ns, samples: (samples - 1) * sampleStride(problem) + 1 } };
}
