import { type BoxModel, buildBoxModel, CM_PER_NS } from "./model.ts";
import { type MomentScheme, momentCount } from "./moment/scheme.ts";
import { MOMENT_VECTORS } from "./moment/solve.ts";
import { planMemory } from "./multi-angle/evolution.ts";
import type { BoxRaySettings } from "./multi-angle/solve.ts";
import { MAX_COURANT_NUMBER } from "./operator.ts";
import type { BoxProblem, GridSettings } from "./problem.ts";
import { seedWavelengthCm } from "./seed.ts";
import type { Dispersion } from "./stability/dispersion.ts";

/** What a solve will take on one core. Times are good to a factor of about two, and the work is even in time. */
export interface BoxEstimate {
  steps: number;
  seconds: number;
  /** The solver's working memory. */
  bytes: number;
}

/** WebAssembly addresses no more. Refuse a solve whose estimate is above it. */
export const MAX_SOLVER_BYTES: number = 2 ** 32 - 2 ** 17;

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

/** `ruleNs` is what the closure takes for one mode. The default is that of a chi(f), and max-entropy takes 1000. */
export function estimateBoxMoments(
  problem: BoxProblem,
  scheme: MomentScheme,
  settings: GridSettings,
  ruleNs = 30,
): BoxEstimate {
  const { cells } = settings;
  const count = momentCount(scheme);
  const steps = stepsOf(buildBoxModel(problem), settings);
  const stepNs = count * MOMENT_STEP + (scheme.kind === "pressure" ? 12 * ruleNs : 0);
  const ns = cells * (steps * stepNs + problem.times.samples * RECORD);
  return { steps, seconds: 1e-9 * ns, bytes: 64 * cells * (count * (MOMENT_VECTORS + 1) + 3) };
}

/** The operator gives a wave of this many cells its speed to 1e-6. Saturation makes waves some times shorter. */
const CELLS_PER_WAVE = 16;
const CELLS_PER_SEED_WAVE = 3;

/** A first count of cells for a ladder: enough for the seed, and for the harmonics of the fastest wave. */
export function startingCells(problem: BoxProblem, reference: Dispersion): number {
  const { leptonPotentialPerCm } = buildBoxModel(problem);
  const k = Math.max(Math.abs(reference.fastest.kPerCm) || 0, leptonPotentialPerCm / 2);
  const perCm = Math.max(
    (CELLS_PER_WAVE * k) / (2 * Math.PI),
    CELLS_PER_SEED_WAVE / seedWavelengthCm(problem),
  );
  return 16 * Math.ceil((perCm * problem.box.length_cm) / 16);
}
