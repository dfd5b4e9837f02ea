import type { FermiDirac } from "../../../physics/fermi-dirac.ts";
import type { Triple } from "../../../physics/space.ts";

/** How a species is spread over v, the cosine of the angle to z. Each is normalised on [-1, 1]. */
export type AngularShape =
  | { kind: "isotropic" }
  /** 1 + 3 f v. */
  | { kind: "linear"; flux_factor: number }
  /** exp(Z v), with coth Z - 1/Z = f. */
  | { kind: "max-entropy"; flux_factor: number }
  /** exp(-(v - 1)^2 / 2 sigma^2). */
  | { kind: "gaussian"; sigma: number }
  /** Straight lines between points of ascending v, and level beyond the first and the last. */
  | { kind: "table"; v: number[]; values: number[] };

/** How a species is spread over the sphere. A shape without a flux factor is symmetric about z. */
export type SphereShape =
  { kind: "linear" | "max-entropy"; flux_factor: Triple } | Exclude<AngularShape, { flux_factor: number }>;

/** The axis has the directions and waves that are symmetric about z. The sphere has all of them. */
export type Geometry = "axis" | "sphere";

export const MOST_DENSITY_CM3 = 1e42;
export const MOST_OPACITY_PER_CM = 1e12;
export const ENERGIES_MEV = [1e-6, 1e6] as const;

export interface BoxSpecies {
  number_density_cm3: number;
  /** On the sphere, this is the projection of `sphere` on one axis. */
  angular: AngularShape;
  /** Every species of a case on the sphere has it, and none of a case on the axis. */
  sphere?: SphereShape;
  /** Only the species of a group have it. */
  absorption_per_cm?: number;
}

/** The neutrinos of one energy. */
export interface BoxGroup {
  /** A case needs it only if it has `mixing`, or several groups. */
  energy_MeV?: number;
  /** Elastic, isotropic, and the same for all species. */
  scattering_per_cm?: number;
  species: BoxProblem["species"];
}

/** Thermal spectra, from which any count of groups can be made. */
export interface Spectra {
  /** Each opacity has its given value at `at_MeV`, and goes as the energy to this power. Absent if there are none. */
  opacities?: { at_MeV: number; power: number };
  scattering_per_cm?: number;
  /** The densities and the angular shapes are in the problem's own species. One that is empty needs no spectrum. */
  species: Partial<
    Record<keyof BoxProblem["species"], { spectrum?: FermiDirac; absorption_per_cm?: number }>
  >;
}

/** The starting tilt of the flavour vectors. It is the same for every direction and species. */
export type Seed = SeedShape & {
  /** Among three flavours, noise tilts e towards mu and towards tau independently, unless this is given. */
  towards?: "mu";
};

type SeedShape =
  /** Towards x, by sin(tilt) = amplitude exp(-z^2 / 2 width^2), with z from the box's centre. */
  | { kind: "gaussian"; amplitude: number; width_cm: number }
  /** Each of the box's waves down to the shortest, with one size and a random phase. The rms tilt is `amplitude`. */
  | { kind: "noise"; amplitude: number; shortest_wavelength_cm: number; random_seed: number };

/**
 * The physics of a case in a periodic box, as it is stored. Resolution is in each solver's settings. `questionOf` says
 * what the case asks.
 */
export interface BoxProblem {
  /**
   * On the sphere the box lies along `direction`, or without one along the fastest wave. A uniform box is one cell, with
   * a length of 0. It holds only k = 0, in linear theory too.
   */
  box: { length_cm: number; direction?: Triple; uniform?: true };
  /** Evenly spaced from 0, ends included. */
  times: { end_ns: number; samples: number };
  /** With `groups`, these are their sums: the densities and the fluxes are exact, and the shapes need not be. */
  species: { nue: BoxSpecies; nuebar: BoxSpecies; nux?: BoxSpecies; nuxbar?: BoxSpecies };
  /** By ascending energy. Present if the case gives any energy or opacity, even for a single group. */
  groups?: BoxGroup[];
  /** What the groups were made from, if they were not given. */
  spectra?: Spectra;
  mixing?: { delta_m2_eV2: number; theta_rad: number };
  matter?: { kind: "constant"; density_g_cm3: number; ye: number };
  /** Absent if emission restores the starting distributions, and not only their densities. */
  equilibrium?: "isotropic";
  /** A uniform box has a gaussian, of which only the amplitude counts. */
  seed: Seed;
  /** Absent on the axis. It is for readers of a run: the solvers go by the species. */
  geometry?: "sphere";
  /** Absent for two. nux is then each of mu and tau. */
  flavours?: 3;
  /** Onset is the first time at which either number ratio is this far from 1. */
  onset_threshold: number;
  /** For linear theory alone. The box, the times and the seed are then 0. */
  evolve?: false;
  /** For a case that is run to its late state. Whichever of the box, the times and the seed it leaves out are 0. */
  late?: true;
  /** Of a state whose fluxes were vectors: the share of them that lies across the axis of its projection. */
  dropped_flux_share?: number;
  /**
   * Present if dropping them changed the crossing, so that nothing can be concluded: the change in the growth that
   * the crossing allows, over the larger of the two. It is -1 if the crossing was lost.
   */
  crossing_change?: number;
}

/** What the box holds, whatever is asked about it. */
export type Contents = Pick<
  BoxProblem,
  "species" | "groups" | "spectra" | "mixing" | "matter" | "equilibrium"
>;

/** A problem's contents and nothing else, without the keys that it lacks. */
export function contentsOf({ species, groups, spectra, mixing, matter, equilibrium }: Contents): Contents {
  const others = Object.entries({ groups, spectra, mixing, matter, equilibrium });
  return { species, ...Object.fromEntries(others.filter(([, own]) => own)) };
}
