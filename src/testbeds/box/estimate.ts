import { type BoxModel, buildBoxModel, CM_PER_NS } from "./model.ts";
import { MOMENT_VECTORS } from "./moment/solve.ts";
import { planMemory } from "./multi-angle/evolution.ts";
import type { BoxRaySettings } from "./multi-angle/solve.ts";
import { MAX_COURANT_NUMBER } from "./operator.ts";
import type { BoxProblem, GridSettings } from "./problem.ts";

/** What a solve will take on one core. Times are good to a factor of about two, and the work is even in time. */
export interface BoxEstimate {
  steps: number;
  seconds: number;
  /** The solver's working memory. */
  bytes: number;
}

// Nanoseconds: for a step of one ray or of one moment in one cell, and for recording one cell.
const [RAY_STEP, MOMENT_STEP, RECORD] = [130, 600, 500];

function stepsOf(model: BoxModel, { cells, tolerance }: GridSettings): number {
  const { box, times } = model.problem;
  const cellsPerCm = cells / box.length_cm;
  // Once the instability saturates, the step resolves both the turning and the streaming of short waves.
  const rate = Math.sqrt(model.leptonPotentialPerCm * (model.leptonPotentialPerCm + cellsPerCm));
  const perCm = Math.max(cellsPerCm / MAX_COURANT_NUMBER, 3 * rate * (1e-5 / tolerance) ** 0.2);
  return Math.round(perCm * times.end_ns * CM_PER_NS + times.samples / 2);
}

export function estimateBoxRays(problem: BoxProblem, settings: BoxRaySettings): BoxEstimate {
  const { cells, angles } = settings;
  const steps = stepsOf(buildBoxModel(problem), settings);
  const ns = cells * (steps * angles * RAY_STEP + problem.times.samples * RECORD);
  return { steps, seconds: 1e-9 * ns, bytes: planMemory({ cells, angles, threads: 1 }).bytes };
}

/** `count` is of the moments that are evolved. A closure is taken to be as quick as a chi(f). */
export function estimateBoxMoments(problem: BoxProblem, count: number, settings: GridSettings): BoxEstimate {
  const { cells } = settings;
  const steps = stepsOf(buildBoxModel(problem), settings);
  const ns = cells * (steps * count * MOMENT_STEP + problem.times.samples * RECORD);
  return { steps, seconds: 1e-9 * ns, bytes: 64 * cells * (count * (MOMENT_VECTORS + 1) + 3) };
}

/** Some hundreds of eigenvalue problems with this many rows. */
export function estimateTheory(rows: number): BoxEstimate {
  return { steps: 0, seconds: 0.2 + 6e-6 * rows ** 3, bytes: 64 * rows ** 2 };
}
