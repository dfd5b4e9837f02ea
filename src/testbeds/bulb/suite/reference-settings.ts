import type { MultiAngleSettings } from "../multi-angle/solve.ts";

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
