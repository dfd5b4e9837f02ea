import type { SpeciesName } from "../../../physics/species.ts";
/** The physics of one case, with every default filled in and every file read. Plain JSON. */
export interface Problem {
  mixing: { delta_m2_eV2: number; theta_rad: number };
  bulb_radius_km: number;
  radii: { start_km: number; end_km: number; samples: number };
  energies: EnergyGrid;
  self_interaction: boolean;
  matter: Matter;
  /** `co-rotating` averages over the common precession in dense matter: see frame.ts. */
  frame: "lab" | "co-rotating";
  species: Record<SpeciesName, Species>;
  /** The grid energy nearest to this is followed at every radius. */
  probe_energy_MeV: number;
  /** Onset is where an ee luminosity ratio first gets this far from 1. */
  onset_threshold: number;
}

export interface EnergyGrid {
  min_MeV: number;
  max_MeV: number;
  points: number;
  /** Even in q unless it says otherwise. See energy-grid.ts. */
  spacing?: "log" | "subdivided";
}

export interface Species {
  luminosity_erg_s: number;
  /** Sets the number flux, L / <q>. It need not be the spectrum's own mean. */
  mean_energy_MeV: number;
  /** Emission goes as cos^beta of the angle to the bulb's normal. */
  beta: number;
  spectrum: Spectrum;
}

export type Spectrum =
  | { kind: "fermi-dirac"; temperature_MeV: number; eta: number }
  | { kind: "pinched"; mean_energy_MeV: number; alpha: number }
  | { kind: "table"; energy_MeV: number[]; number: number[] };

/** Values against ascending radius. A repeated radius is a discontinuity. */
export interface Profile {
  radius_km: number[];
  values: number[];
}

export type Matter =
  | { kind: "none" }
  | { kind: "constant"; density_g_cm3: number; ye: number }
  | { kind: "power-law"; density_g_cm3: number; at_km: number; index: number; ye: number }
  | { kind: "table"; density_g_cm3: Profile; ye: Profile | number };

/** `points` evenly spaced values, with both ends exact. */
export function evenlySpaced(from: number, to: number, points: number): Float64Array {
  return Float64Array.from({ length: points }, (_, i) =>
    i > 0 && i === points - 1 ? to : from + (i * (to - from)) / Math.max(1, points - 1),
  );
}
