import type { Case, CaseInputs } from "../../suite/case.ts";
import type { MomentSettings } from "./moment/strategy.ts";
import type { MultiAngleSettings } from "./multi-angle/solve.ts";
import type { Problem } from "./physics/problem.ts";
export interface BulbCase extends Case {
  problem: Problem;
  reference: ReferenceSettings;
  moments: MomentSettings & { stall_s: number };
  compare: CompareSettings;
}

export type BulbInputs = CaseInputs<BulbCase>;

export interface ReferenceSettings extends Omit<MultiAngleSettings, "angles" | "method"> {
  method: MultiAngleSettings["method"] | "multipole";
  angles: number | "auto";
  max_angles: number;
  /** For `method: multipole`. Left out, it is `auto`. */
  moments?: number | "auto";
  /** Where a ladder of multipole solves gives up. */
  max_moments?: number;
  /** Only with `energies.points: auto`: where the refinement gives up. The problem has the first grid. */
  max_energies?: number;
  certify: boolean;
  accuracy: number;
}

/** The default of `max_moments`. */
export const MAX_MOMENTS: number = 64;

export interface CompareSettings {
  parting_threshold: number;
  spectral_band_MeV: [number, number];
  agreement: { onset_fraction: number; luminosity: number; probability: number };
  twin?: string;
  published?: string;
}
