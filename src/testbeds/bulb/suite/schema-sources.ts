// The keys for matter and spectra, which may come from files.

import { type Static, Type } from "@sinclair/typebox";
import {
  between,
  choice,
  column,
  count,
  lines,
  object,
  optional,
  positive,
  text,
  textOr,
} from "../../../suite/schema-parts.ts";

const lengthUnit = optional(choice(["cm", "m", "km", "Rsun"], "The unit of the radius column"));
const energyUnit = optional(choice(["eV", "keV", "MeV", "GeV"], "The unit of energy in the file"));
const scale = optional(choice(["linear", "log10", "ln"], "Whether the column holds a logarithm"));
const time_s = optional(
  Type.Number({ description: "The time to read, in the file's clock. Defaults to the case's" }),
);
const snapshot = optional(count(1, 1e9, "Which of the file's snapshots to read, counted from 1"));

export const caseTime = optional(
  Type.Number({ description: "The time at which files of several times are read, in their own clock" }),
);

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
  scales: optional(object({ radius: scale, density: scale, ye: scale, ye_radius: scale })),
  lines,
  time_s,
  snapshot,
});

const spectrumTable = object(
  {
    file: text("A table of energy and dN/dE or dL/dE, relative to the suite file"),
    columns: optional(
      object({ energy: column, energy_low: column, energy_high: column, number: column, luminosity: column }),
    ),
    units: optional(object({ energy: energyUnit })),
    scales: optional(object({ energy: scale, number: scale, luminosity: scale })),
    per: optional(choice(["energy", "bin"], "Whether a bin's value is per unit of energy, or its total")),
    lines,
    time_s,
    snapshot,
  },
  "A tabulated spectrum, in any normalisation",
);

const series = object(
  {
    file: text(
      "A table of luminosity, mean energy and spectral width against time, relative to the suite file",
    ),
    columns: optional(
      object({
        time: column,
        luminosity: column,
        mean_energy: column,
        alpha: column,
        mean_square_energy: column,
        rms_energy: column,
      }),
    ),
    units: optional(
      object({
        time: optional(choice(["s", "ms"], "The unit of the time column")),
        luminosity: optional(choice(["erg/s", "foe/s", "1e52 erg/s"], "The unit of the luminosity column")),
        energy: energyUnit,
      }),
    ),
    flavours: optional(count(1, 4, "How many species the file's luminosity sums: 4 for all the heavy ones")),
    lines,
    time_s,
  },
  "A time series that gives the luminosity, the mean energy and alpha",
);

export const species = object({
  luminosity_erg_s: optional(
    between(
      0,
      1e60,
      "The luminosity of this one species: for nux, one flavour and not a sum. Needed unless a file gives it",
    ),
  ),
  mean_energy_MeV: optional(
    between(1e-6, 1e6, "Sets the number flux, L / <q>. Defaults to the spectrum's own mean"),
  ),
  temperature_MeV: optional(
    between(1e-6, 1e6, "Of a Fermi-Dirac spectrum. Defaults to what gives the mean energy"),
  ),
  eta: optional(between(-50, 100, "The degeneracy of a Fermi-Dirac spectrum")),
  alpha: optional(between(0, 100, "The pinching of an alpha spectrum")),
  spectrum: optional(textOr(spectrumTable)),
  series: optional(textOr(series)),
  beta: optional(between(-0.5, 100, "Emission goes as cos^beta. Defaults to 0")),
});

export type MatterInput = Static<typeof matter>;
export type SpeciesInput = Static<typeof species>;
export type SpectrumTableInput = Static<typeof spectrumTable>;
export type SeriesInput = Static<typeof series>;

/** A file's name alone is short for a mapping that has only `file`. */
export const withFile = <T extends { file: string }>(input: string | T | undefined): T | undefined =>
  typeof input === "string" ? ({ file: input } as T) : input;
