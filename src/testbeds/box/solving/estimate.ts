import { groupsOf, slowTermsOf } from "../physics/groups.ts";
import { cellLengthCm, Layout } from "../physics/layout.ts";
import { followedMatterPerCm } from "../physics/matter-frame.ts";
import { type BoxModel, buildBoxModel, CM_PER_NS } from "../physics/model.ts";
import type { BoxProblem } from "../physics/problem.ts";
import { vacuumRatePerCm } from "../physics/rates.ts";
import { isOnSphere } from "../physics/sphere.ts";
import { dampingOf } from "../physics/terms/absorption.ts";
import { isStiff } from "./moment/collisions.ts";
import { MOMENT_VECTORS, MORE_VECTORS } from "./moment/equations.ts";
import { TENSOR_VECTORS } from "./moment/tensor-equations.ts";
import { planMemory } from "./multi-angle/plan.ts";
import { countRays } from "./multi-angle/rays.ts";
import { type BoxMultiAngleSettings, groupsApart, isSingle } from "./multi-angle/solve.ts";
import { MAX_COURANT_NUMBER } from "./operator.ts";
import type { GridSettings } from "./settings.ts";
import { trueMomentsBytes } from "./true-moments.ts";

/** What a solve will take on one core. Times are good to a factor of about two, and the work is even in time. */
export interface BoxEstimate {
  steps: number;
  seconds: number;
  /** The solver's working memory. */
  bytes: number;
}

// Nanoseconds: for a step of one angle or of one moment in one cell, and for recording one cell.
const [ANGLE_STEP, MOMENT_STEP, RECORD] = [50, 600, 500];

/** A ray with a velocity across the box makes it this many times longer. */
const ACROSS = 1.2;
/** Single precision then takes this share of that. */
const SINGLE = 0.5;
/** A tensor closure's step is this many times as long as on the axis. */
const TENSOR = 4;
/** A third flavour makes a step this many times longer. */
const THIRD_FLAVOUR = 3;
/** A group with rays of its own makes it this many times longer. */
const OWN_RAYS = 3;
/** Nanoseconds that any step takes, for each group. They count only in a uniform box. */
const BARE_STEP = 2000;

function stepsOf(model: BoxModel, { cells, tolerance, meansOnly }: GridSettings): number {
  const { box, times } = model.problem;
  const [cellsPerCm, free] = [
    1 / cellLengthCm(box, cells),
    model.flavourRatePerCm + followedMatterPerCm(model),
  ];
  // Where absorption damps every population faster than it can turn, they all turn that much more slowly.
  const damping = Math.min(...model.populations.filter((own) => own.numberCm3).map(dampingOf));
  const turning = damping > free ? free ** 2 / damping + vacuumRatePerCm(model) : free;
  // Once the instability saturates, the step resolves both the turning and the streaming of short waves.
  const rate = Math.sqrt(turning * (turning + cellsPerCm));
  // The turning frame of a late state leaves only the lepton potential itself.
  if (meansOnly) return Math.round((cellsPerCm + model.leptonPotentialPerCm) * times.end_ns * CM_PER_NS);
  const perCm = Math.max(cellsPerCm / MAX_COURANT_NUMBER, 3 * rate * (1e-5 / tolerance) ** 0.2);
  return Math.round(perCm * times.end_ns * CM_PER_NS + times.samples / 2);
}

const recordingNs = ({ problem, populations }: BoxModel, cells: number): number =>
  (cells * problem.times.samples * RECORD * populations.length) / 2;

export function estimateBoxMultiAngle(problem: BoxProblem, settings: BoxMultiAngleSettings): BoxEstimate {
  const { cells } = settings;
  const model = buildBoxModel(problem);
  const rays = countRays(model, settings);
  const steps = stepsOf(model, settings);
  const { flavours } = problem;
  const single = rays > settings.angles && isSingle(model, settings);
  const perRay = ANGLE_STEP * (rays > settings.angles ? ACROSS : 1) * (single ? SINGLE : 1);
  const groups = groupsApart(model);
  const perStep =
    cells * rays * perRay * (flavours ? THIRD_FLAVOUR : OWN_RAYS * groups || 1) + groups * BARE_STEP;
  const ns = steps * perStep + recordingNs(model, cells);
  // The table is copied as it is cached.
  const table = 3 * trueMomentsBytes(model, cells, settings.table);
  return {
    steps,
    seconds: 1e-9 * ns,
    bytes: planMemory(model, { cells, rays, threads: 1, flavours, single, groups }).bytes + table,
  };
}

/** `count` is of the moments that are evolved. A closure is taken to be as quick as a chi(f), and on the sphere to have a tensor. */
export function estimateBoxMoments(problem: BoxProblem, count: number, settings: GridSettings): BoxEstimate {
  const { cells } = settings;
  const model = buildBoxModel(problem);
  const steps = stepsOf(model, settings);
  const slower = isStiff(model, cells) ? 2 : 1;
  const [work, fields] = isOnSphere(problem)
    ? [2 * TENSOR * slower, 4 * (TENSOR_VECTORS + MORE_VECTORS + 1) + 17]
    : [count * slower, count * (MOMENT_VECTORS + MORE_VECTORS + 1) + 3];
  const perStep = ((cells * work * MOMENT_STEP + 2 * BARE_STEP) * model.populations.length) / 2;
  const ns = steps * perStep + recordingNs(model, cells);
  return {
    steps,
    seconds: 1e-9 * ns,
    bytes: 8 * new Layout(model, cells).fieldSize * fields,
  };
}

/** A closure's theory merges more groups than about this. */
const MOST_BANDS = 16;

/** A closure's: some hundreds of eigenvalue problems, with four rows for each moment and group. A uniform box has one. */
export function estimateTheory(problem: BoxProblem, moments: number): BoxEstimate {
  const [rows, groups] = [4 * moments, Math.min(MOST_BANDS, groupsOf(problem).length)];
  const times = problem.box.uniform ? 1 : groups ** 2;
  return { steps: 0, seconds: times * (0.01 + 1e-6 * rows ** 3), bytes: 64 * (groups * rows) ** 2 };
}

/** The reference's. With the self-interaction alone, its roots cost the square of the angles. */
export function estimateMultiAngleTheory(problem: BoxProblem, angles: number): BoxEstimate {
  const ofGroup = problem.box.uniform ? 0.004 : isOnSphere(problem) ? 0.7 : 0.1;
  // Groups that come from spectra are solved again, with half as many more.
  const groups = groupsOf(problem).length * (problem.spectra ? 2.5 : 1);
  const seconds = slowTermsOf(problem) ? groups * ofGroup : 0.015 + 5e-6 * angles ** 2;
  return { steps: 0, seconds, bytes: 1e6 };
}
