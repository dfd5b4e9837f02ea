import { dismiss, type Team } from "../../../numerics/thread-team.ts";
import { march, type SolveHooks } from "../march.ts";
import { buildModel, type Model } from "../physics/model.ts";
import type { Problem } from "../physics/problem.ts";
import type { Solution } from "../solution.ts";
import { mostAngleNodes } from "./angle-windows.ts";
import { ANGLES_BYTES_PER_RAY, AnglesEvolution } from "./angles.ts";
import { blockCount, type KernelShape, kernelBytes } from "./kernel-memory.ts";
import { QuaternionEvolution } from "./quaternion.ts";
import { windowsPay } from "./windows.ts";

export interface MultiAngleSettings {
  angles: number;
  start_km: number;
  /** The error allowed in one step of one S matrix. */
  tolerance: number;
  parameterization: "quaternion" | "angles";
  /**
   * `windowed` steps a few nodes in omega (see windows.ts) and in angle (angle-windows.ts). `every-angle` has only
   * the nodes in omega, and `direct` has neither.
   */
  method: "windowed" | "every-angle" | "direct";
  max_steps: number;
}

export interface MultiAngleHooks extends SolveHooks {
  /** The most threads that may share the solve. */
  threads?: number;
  /** Called at the start if the solve can use help. Pass the team to `help` on other threads. */
  onTeam?(team: Team): void;
}

/** A thread needs about this many blocks of angles to be worth its synchronisation. */
const BLOCKS_PER_THREAD = 6;

export function kernelShape(model: Model, settings: MultiAngleSettings, threads: number): KernelShape {
  const windowed = settings.method !== "direct" && windowsPay(model);
  return {
    angles: settings.angles,
    modes: model.modes,
    windowed,
    angleNodes: windowed && settings.method === "windowed" ? mostAngleNodes(settings.angles) : 0,
    threads: Math.max(1, Math.min(threads, Math.floor(blockCount(settings.angles) / BLOCKS_PER_THREAD))),
  };
}

export function multiAngleBytes(model: Model, settings: MultiAngleSettings): number {
  if (settings.parameterization === "angles") return settings.angles * model.modes * ANGLES_BYTES_PER_RAY;
  return kernelBytes(kernelShape(model, settings, 1));
}

/** Evolves an S matrix for every energy, angle and helicity. */
export function solveMultiAngle(
  problem: Problem,
  settings: MultiAngleSettings,
  hooks: MultiAngleHooks = {},
): Solution {
  const model = buildModel(problem);
  const { angles, tolerance, start_km: startKm, max_steps: maxSteps } = settings;
  if (settings.parameterization === "angles") {
    return march(model, new AnglesEvolution(model, angles, tolerance, startKm), startKm, maxSteps, hooks);
  }
  const shape = kernelShape(model, settings, hooks.threads ?? 1);
  const evolution = new QuaternionEvolution(model, shape, tolerance, startKm);
  try {
    if (shape.threads > 1) hooks.onTeam?.(evolution.memory.team);
    return march(model, evolution, startKm, maxSteps, hooks);
  } finally {
    dismiss(evolution.memory.team);
  }
}
