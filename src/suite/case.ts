import type { AnyClosureInfo } from "../closures/built-in-info.ts";
import type { Values } from "../closures/closure.ts";
import type { Problem } from "../physics/problem.ts";
import type { MomentSettings } from "../solvers/moment/solve.ts";
import type { ReferenceSettings } from "./reference-settings.ts";

/** A suite with its defaults merged, its sweeps expanded and its files read. Plain JSON. */
export interface Suite {
  name: string;
  description?: string;
  file: string;
  builtIn: boolean;
  /** Whether cases or closures were chosen from outside the file. */
  narrowed: boolean;
  cases: Case[];
}

export interface Case {
  id: string;
  description?: string;
  problem: Problem;
  reference: ReferenceSettings;
  moments: MomentSettings & { stall_s: number };
  closures: ClosureUse[];
  compare: CompareSettings;
  expect: Expectation[];
  /** For `check`, by metric. */
  tolerances: Record<string, number>;
  /** For a case that a sweep made: the id it came from, and the values it took. */
  sweep?: { of: string; values: Record<string, number> };
  /** What was understood from files, and what a reader of the results should know. */
  notes: string[];
  /** Those of the notes that say how an input was read, or doubt it. A run prints them as it starts. */
  readings?: string[];
}

export interface CompareSettings {
  parting_threshold: number;
  spectral_band_MeV: [number, number];
  agreement: { onset_fraction: number; luminosity: number; probability: number };
  twin?: string;
  published?: string;
}

export interface ClosureUse extends Omit<AnyClosureInfo, "parameters"> {
  /** The ids of the cases that it was tuned on, if the suite says. */
  tuned_on?: string[];
  /** A built-in's name, or an absolute path. */
  use: string;
  params: Values;
}

export interface Expectation {
  solver: string;
  metric: string;
  min?: number;
  max?: number;
}

export const REFERENCE = "multi-angle";
export const ANALYTIC = "analytic";
/** In `expect`, stands for each closure. */
export const EVERY_CLOSURE = "closures";
