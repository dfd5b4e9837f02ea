// The keys for matter and spectra, which may come from files.
import { type Static, Type } from "@sinclair/typebox";
import { between, choice, object, optional, positive, text, textOr } from "./schema-parts.ts";

const column = optional(
  Type.Unsafe<string | number>({
    type: ["string", "integer"],
    minimum: 1,
    description: "A name in the header, or a position counted from 1",
  }),
);
const lengthUnit = optional(choice(["cm", "m", "km"], "The unit of the radius column"));

export const caseTime = optional(
  Type.Number({ description: "The time at which files of several times are read, in their own clock" }),
);

/** Which snapshots of the case's files a sweep takes. */
export interface SnapshotRange {
  from?: number;
  to?: number;
  every?: number;
}

export const sweepValues = Type.Unsafe<number[] | "all" | SnapshotRange>({
  type: ["array", "string", "object"],
  items: Type.Number(),
  minItems: 1,
  uniqueItems: true,
  properties: {
    from: Type.Number({ description: "The earliest snapshot to take" }),
    to: Type.Number({ description: "The latest snapshot to take" }),
    every: Type.Integer({ minimum: 1, description: "Take one snapshot in so many" }),
  },
  additionalProperties: false,
  description: "A list of numbers. For time_s, also all or { from, to, every }: the snapshots in the files",
});

export const matter = object({
  kind: choice(["none", "constant", "power-law", "table"], "How density depends on radius"),
  density_g_cm3: optional(between(0, 1e16, "The density, or for a power law the density at at_km")),
  ye: optional(between(0, 1, "The electron fraction")),
  at_km: optional(positive("Density goes as (at_km / r)^index")),
  index: optional(between(-20, 20, "Density goes as (at_km / r)^index")),
  file: optional(text("A table of radius, density and perhaps Ye, relative to the suite file")),
  ye_file: optional(text("A second table, of radius and Ye")),
  columns: optional(
    object(
      { radius: column, density: column, ye: column, ye_radius: column },
      "Needed where the header is not clear",
    ),
  ),
  units: optional(
    object(
      {
        radius: lengthUnit,
        ye_radius: lengthUnit,
        density: optional(choice(["g/cm3", "kg/m3"], "The unit of the density column")),
      },
      "Needed where the header gives none",
    ),
  ),
});

const spectrumTable = object(
  {
    file: text("A table of energy and dN/dE or dL/dE, relative to the suite file"),
    columns: optional(object({ energy: column, number: column, luminosity: column })),
    units: optional(
      object({ energy: optional(choice(["eV", "keV", "MeV", "GeV"], "The unit of the energy column")) }),
    ),
  },
  "A tabulated spectrum, in any normalisation",
);

export const species = object({
  luminosity_erg_s: between(0, 1e60, "The luminosity"),
  mean_energy_MeV: optional(
    between(1e-6, 1e6, "Sets the number flux, L / <q>. Defaults to the spectrum's own mean"),
  ),
  temperature_MeV: optional(
    between(1e-6, 1e6, "Of a Fermi-Dirac spectrum. Defaults to what gives the mean energy"),
  ),
  eta: optional(between(-50, 100, "The degeneracy of a Fermi-Dirac spectrum")),
  alpha: optional(between(0, 100, "The pinching of an alpha spectrum")),
  spectrum: optional(textOr(spectrumTable)),
  beta: optional(between(-0.5, 100, "Emission goes as cos^beta. Defaults to 0")),
});

export type MatterInput = Static<typeof matter>;
export type SpeciesInput = Static<typeof species>;
export type SpectrumTableInput = Static<typeof spectrumTable>;
