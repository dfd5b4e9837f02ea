// The keys for matter and spectra, which may come from files.

import type { Static } from "@sinclair/typebox";
import {
  allOptional,
  between,
  choice,
  count,
  linesOf,
  number,
  object,
  optional,
  positive,
  settings,
  tableKeys,
  text,
  textOr,
} from "../../../suite/schema-parts.ts";
import { PROFILE, SERIES, SPECTRUM } from "../../../tables/quantities.ts";

/** The number of a column, a line or a snapshot. */
const position = (description: string) => count(1, 1e9, description);

const time_s = optional(
  number("The time at which to read this file, on its own clock. Defaults to the case's time_s"),
);
const snapshot = optional(
  position(
    "Which of the file's snapshots to read, counted from 1, in place of time_s. Defaults to the one at time_s",
  ),
);

export const caseTime = optional(
  number(
    "The time at which to read every file that holds several times, on the file's own clock. Needed if such a file has no time_s or snapshot of its own",
  ),
);

export const matter = object(
  {
    kind: choice(["none", "constant", "power-law", "table"], "The shape of the density profile"),
    ...allOptional({
      density_g_cm3: between(
        0,
        1e16,
        "The mass density, which for a power law is that at at_km. Needed for the kinds constant and power-law",
      ),
      ye: between(
        0,
        1,
        "The electron fraction, the same at all radii. Needed for the kinds constant and power-law, and for a table that does not give it",
      ),
      at_km: positive("The radius at which the density is density_g_cm3. Needed for the kind power-law"),
      index: between(
        -20,
        20,
        "The exponent in a density that goes as (at_km / r)^index. Needed for the kind power-law",
      ),
      file: text(
        "A table of radius, density and perhaps Ye, relative to the suite file. Needed for the kind table",
      ),
      ye_file: text(
        "A second table, of radius and Ye, relative to the suite file. Defaults to none, so that Ye comes from file or from ye",
      ),
    }),
    ...tableKeys(PROFILE),
    ye_lines: linesOf("ye_file"),
    time_s,
    snapshot,
  },
  "The matter that the neutrinos cross. Defaults to none",
);

const span = (what: string, instead: string) =>
  optional(
    object(
      {
        from: position(`The first column of ${what}, counted from 1`),
        to: position(`The last column of ${what}, counted from 1`),
      },
      `The columns that hold ${what}. Give this or ${instead}`,
    ),
  );

const spectrumTable = object(
  {
    file: text("A table of energy and dN/dE or dL/dE, relative to the suite file"),
    ...tableKeys(SPECTRUM),
    across: settings(
      "The layout of a file with one spectrum to a row, in place of columns. Defaults to one energy to a row",
      {
        time: position("The column that holds each row's time, counted from 1. Defaults to none"),
        energy: span("the energies", "energy_line"),
        energy_line: position(
          "The line that ends in the energies of all rows, counted from 1. Give this or energy",
        ),
        number: span("dN/dE", "luminosity"),
        luminosity: span("dL/dE", "number"),
      },
    ),
    per: optional(
      choice(
        ["energy", "bin"],
        "Whether a binned spectrum's values are per unit of energy, or totals for each bin. Defaults to energy",
      ),
    ),
    time_s,
    snapshot,
  },
  "A tabulated spectrum in any normalisation: a file's name, or a mapping with file. Give one of eta, alpha and spectrum",
);

const series = object(
  {
    file: text(
      "A table of luminosity, mean energy and spectral width against time, relative to the suite file",
    ),
    ...tableKeys(SERIES),
    flavours: optional(
      count(
        1,
        4,
        "The number of species that the file's luminosity sums over, such as 4 for all the heavy ones. The luminosity is divided by it. Defaults to 1",
      ),
    ),
    time_s,
  },
  "A time series that gives the species its luminosity, mean energy and alpha: a file's name, or a mapping with file. Defaults to none",
);

const speciesKeys = object(
  allOptional({
    luminosity_erg_s: between(
      0,
      1e60,
      "The luminosity of this one species. For nux it is one flavour's, not a sum. Needed unless a file gives it",
    ),
    mean_energy_MeV: between(
      1e-6,
      1e6,
      "The mean energy. The number flux is the luminosity over this. Needed with alpha, and with eta if there is no temperature_MeV. Defaults to the spectrum's own mean",
    ),
    temperature_MeV: between(
      1e-6,
      1e6,
      "The temperature of a Fermi-Dirac spectrum. Defaults to the one that gives mean_energy_MeV",
    ),
    eta: between(
      -50,
      100,
      "The degeneracy parameter of a Fermi-Dirac spectrum. Give one of eta, alpha and spectrum, unless a series gives alpha",
    ),
    alpha: between(
      0,
      100,
      "The pinching parameter of the spectrum q^alpha exp(-(alpha + 1) q / <q>). Give one of eta, alpha and spectrum, unless a series gives alpha",
    ),
    spectrum: textOr(spectrumTable),
    series: textOr(series),
    beta: between(
      -0.5,
      100,
      "The exponent in an emission that goes as cos^beta of the angle to the bulb's normal. Defaults to 0, which is half-isotropic",
    ),
  }),
);

export const species = (description: string): typeof speciesKeys => ({ ...speciesKeys, description });

export type MatterInput = Static<typeof matter>;
export type SpeciesInput = Static<typeof speciesKeys>;
export type SpectrumTableInput = Static<typeof spectrumTable>;
export type SeriesInput = Static<typeof series>;

/** A file's name alone is short for a mapping that has only `file`. */
export const withFile = <T extends { file: string }>(input: string | T | undefined): T | undefined =>
  typeof input === "string" ? ({ file: input } as T) : input;
