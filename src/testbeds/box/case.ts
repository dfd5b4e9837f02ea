import type { Case, CaseInputs } from "../../suite/case.ts";
import type { BoxProblem } from "./physics/problem.ts";
export interface BoxReferenceSettings {
  /** The count of cells of every solver, from `box.cells`. */
  cells: number | "auto";
  max_cells: number;
  angles: number | "auto";
  max_angles: number;
  /** Of an evolution on the sphere, whose `angles` are the polar ones. */
  azimuths?: number | "auto";
  max_azimuths?: number;
  tolerance: number;
  certify: boolean;
  accuracy: number;
  max_steps: number;
}

export interface BoxCompareSettings {
  parting_threshold: number;
  agreement: {
    growth_fraction: number;
    wavenumber_fraction: number;
    onset_fraction: number;
    number_ratio: number;
  };
}

export interface BoxCase extends Case {
  problem: BoxProblem;
  reference: BoxReferenceSettings;
  moments: { tolerance: number; max_steps: number; stall_s: number };
  compare: BoxCompareSettings;
  /** It changes no result, so it is not among the stored inputs. */
  moments_table?: { times?: number | "all"; cells?: number | "all" };
  /** For a search, which needs nothing that bears on no score. */
  scoresOnly?: true;
}

export type BoxInputs = CaseInputs<BoxCase>;
