import type { Case, CaseInputs } from "../../suite/case.ts";
import type { MomentSettings } from "./moment/strategy.ts";
import type { Problem } from "./physics/problem.ts";
import type { ReferenceSettings } from "./suite/reference-settings.ts";
export interface BulbCase extends Case {
  problem: Problem;
  reference: ReferenceSettings;
  moments: MomentSettings & { stall_s: number };
  compare: CompareSettings;
}

export type BulbInputs = CaseInputs<BulbCase>;

export interface CompareSettings {
  parting_threshold: number;
  spectral_band_MeV: [number, number];
  agreement: { onset_fraction: number; luminosity: number; probability: number };
  twin?: string;
  published?: string;
}
