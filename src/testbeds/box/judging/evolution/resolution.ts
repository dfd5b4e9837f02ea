// The grids that a ladder starts from, and how they grow.

import type { BoxReferenceSettings } from "../../case.ts";
import { seesCrossing } from "../../physics/lepton-number.ts";
import type { BoxModel } from "../../physics/model.ts";
import { wavenumberScale } from "../../physics/model.ts";
import type { BoxProblem } from "../../physics/problem.ts";
import { questionOf } from "../../physics/question.ts";
import { seedWavelengthCm } from "../../physics/seed.ts";

export const ANGLE_RUNGS: number[] = [
  24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 768, 1024, 1536, 2048, 3072, 4096,
];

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

/** The angles of a first ladder, or of the one solve of a reference that is not certified. */
export function firstRungs(model: BoxModel, { angles, max_angles, certify }: BoxReferenceSettings): number[] {
  if (angles !== "auto")
    return certify ? [1 / 2, 3 / 4, 1].map((share) => Math.round(share * angles)) : [angles];
  const allowed = ANGLE_RUNGS.filter((count) => count <= max_angles);
  const first = allowed.slice(0, -2).findIndex((count) => seesCrossing(model, count));
  return first < 0 ? allowed.slice(-3) : allowed.slice(first, first + 3);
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
