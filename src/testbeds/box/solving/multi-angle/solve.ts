import { dismiss, type Team } from "../../../../numerics/thread-team.ts";
import { type BoxModel, buildBoxModel } from "../../physics/model.ts";
import type { BoxProblem } from "../../physics/problem.ts";
import { isOnSphere } from "../../physics/sphere.ts";
import { turnsAlike } from "../../physics/terms/index.ts";
import type { Frame } from "../../physics/terms/turning-frame.ts";
import { type BoxHooks, checkGrid, marchBox } from "../march.ts";
import type { GridSettings } from "../settings.ts";
import type { BoxSolution } from "../solution.ts";
import { MultiAngleEvolution } from "./evolution.ts";
import { GroupEvolution } from "./group-evolution.ts";
import { countRays, type RayCounts } from "./rays.ts";

export interface BoxMultiAngleSettings extends GridSettings, RayCounts {
  frame?: Frame;
  /** Asks for single precision, which is enough for the means. Only rays with a velocity across the box get it. */
  single?: boolean;
}

/** Single precision cannot hold a step's error under the first, nor the square of a seed's potential under the second. */
const [TIGHTEST, FAINTEST] = [1e-4, 1e-15];

export function isSingle(model: BoxModel, { single, tolerance }: BoxMultiAngleSettings): boolean {
  const faintest = model.problem.seed.amplitude * Math.min(1, model.leptonPotentialPerCm);
  return Boolean(single) && tolerance >= TIGHTEST && faintest > FAINTEST;
}

export interface BoxMultiAngleHooks extends BoxHooks {
  /** The most threads that may share the solve. */
  threads?: number;
  /** Called at the start if the solve can use help. Pass the team to `help` on other threads. */
  onTeam?(team: Team): void;
}

/** A thread needs about this many flavour vectors to be worth its synchronisation. */
const VECTORS_PER_THREAD = 2000;

export function usefulThreads(
  { cells, angles }: Pick<BoxMultiAngleSettings, "cells" | "angles">,
  threads: number,
): number {
  return Math.max(1, Math.min(threads, Math.floor((cells * angles) / VECTORS_PER_THREAD)));
}

/** The count of groups that need rays of their own. It is 0 on the fast path, where all share a flavour vector. */
export function groupsApart(model: BoxModel): number {
  if (turnsAlike(model) && !model.problem.box.uniform) return 0;
  if (model.problem.flavours) throw new RangeError("collisions, mixing and a uniform box have two flavours.");
  return model.populations.length / 2;
}

/** The reference: evolves the flavour of every cell and direction. */
export function solveBoxMultiAngle(
  problem: BoxProblem,
  settings: BoxMultiAngleSettings,
  hooks: BoxMultiAngleHooks = {},
): BoxSolution {
  const { cells, angles, azimuths, tolerance } = settings;
  checkGrid(problem, settings);
  if (!Number.isInteger(angles) || angles < 2)
    throw new RangeError(`angles is ${angles}. It must be a whole number, 2 or more.`);
  if (isOnSphere(problem) && !(Number.isInteger(azimuths) && Number(azimuths) >= 3))
    throw new RangeError(`azimuths is ${azimuths}. On the sphere it must be a whole number, 3 or more.`);
  const model = buildBoxModel(problem);
  const groups = groupsApart(model);
  const vectors = countRays(model, settings) * (groups ? 2 * groups : 1);
  const threads = Math.min(cells, usefulThreads({ cells, angles: vectors }, hooks.threads ?? 1));
  const evolution = groups
    ? new GroupEvolution(model, { ...settings, threads }, tolerance)
    : new MultiAngleEvolution(
        model,
        { ...settings, threads, flavours: problem.flavours, single: isSingle(model, settings) },
        tolerance,
      );
  try {
    if (threads > 1) hooks.onTeam?.(evolution.team);
    return marchBox(model, evolution, settings, hooks);
  } finally {
    dismiss(evolution.team);
  }
}
