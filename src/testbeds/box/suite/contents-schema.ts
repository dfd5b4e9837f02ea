// The keys that say what a box holds: its neutrinos, their energies and opacities, and the matter.

import { type Static, type TObject, Type } from "@sinclair/typebox";
import { LIMITS } from "../../../limits.ts";
import { mixingKey } from "../../../suite/schema-mixing.ts";
import {
  allOptional,
  between,
  choice,
  count,
  numberOrTriple,
  object,
  optional,
  positive,
  settings,
  tableKeys,
  text,
} from "../../../suite/schema-parts.ts";
import type { GroupKeys } from "../../../tables/groups.ts";
import { DIRECTIONS } from "../../../tables/quantities.ts";
import { ENERGIES_MEV, MOST_DENSITY_CM3, MOST_OPACITY_PER_CM } from "../physics/problem.ts";
import { groupTable } from "./states-schema.ts";

const angular = object(
  {
    kind: choice(
      ["isotropic", "linear", "max-entropy", "gaussian", "table"],
      "The shape of the distribution in v, the cosine of the angle to z or to a flux vector",
    ),
    flux_factor: optional(
      numberOrTriple(
        -1,
        1,
        "The flux factor, which is the mean of v: a number along z, or a vector [x, y, z]. Needed for the kinds linear and max-entropy. A linear shape allows a length of up to 1/3",
      ),
    ),
    sigma: optional(
      positive("The standard deviation in v of a beam that peaks at v = 1. Needed for the kind gaussian"),
    ),
    file: optional(
      text(
        "A table of v and dN/dv in any normalisation, relative to the suite file. Needed for the kind table",
      ),
    ),
    ...tableKeys(DIRECTIONS),
    per: optional(
      choice(
        ["v", "angle", "bin"],
        "Whether the table's numbers are per unit of v, per unit of angle, or totals for each bin. Defaults to v",
      ),
    ),
  },
  "The species' angular distribution. Defaults to isotropic",
);

const opacity = (description: string) => optional(between(0, MOST_OPACITY_PER_CM, description));
const energy = (description: string) => optional(between(...ENERGIES_MEV, description));

const SPECIES_KEYS = {
  number_density_cm3: between(0, MOST_DENSITY_CM3, "The number density of this one species"),
  angular: optional(angular),
  absorption_per_cm: opacity("The species' absorption opacity, which also sets its emission. Defaults to 0"),
};

const THERMAL_KEYS = {
  temperature_MeV: energy(
    "The temperature of the species' Fermi-Dirac spectrum, from which groups are made. Defaults to the one that gives mean_energy_MeV, or else to no spectrum",
  ),
  mean_energy_MeV: energy("The mean energy of that spectrum, in place of temperature_MeV. Defaults to none"),
  eta: optional(between(-50, 100, "The degeneracy parameter of that spectrum. Defaults to 0")),
};

const species = (description: string) => object({ ...SPECIES_KEYS, ...THERMAL_KEYS }, description);
const inGroup = (what: string) => optional(object(SPECIES_KEYS, `The group's ${what}. Defaults to none`));
const [NUX, NUXBAR] = ["neutrinos", "antineutrinos"].map(
  (what) => `${what} of one heavy flavour, not a sum over mu and tau`,
);

const scattering_per_cm = opacity(
  "The opacity to elastic, isotropic scattering, which all species share. Defaults to 0",
);

const group = object(
  {
    energy_MeV: energy("The group's energy. Needed with mixing, or if there are several groups"),
    scattering_per_cm,
    species: object(
      {
        nue: inGroup("electron neutrinos"),
        nuebar: inGroup("electron antineutrinos"),
        nux: inGroup(NUX),
        nuxbar: inGroup(NUXBAR),
      },
      "The neutrinos of this group, by species, each with its number_density_cm3, angular and absorption_per_cm",
    ),
  },
  "One energy group",
);

export const CONTENTS_KEYS = {
  species: optional(
    object(
      {
        nue: species("The electron neutrinos, with their number_density_cm3"),
        nuebar: species("The electron antineutrinos, with their number_density_cm3"),
        nux: optional(species(`The ${NUX}. Defaults to none`)),
        nuxbar: optional(species(`The ${NUXBAR}. Defaults to none`)),
      },
      "The neutrinos in the box at the start: nue, nuebar and, if wanted, nux and nuxbar. Needed unless groups or states is given",
    ),
  ),
  energy_MeV: energy(
    "The one energy of all the species. Needed with mixing, unless there are groups or spectra",
  ),
  scattering_per_cm,
  groups: optional(
    Type.Unsafe<GroupInput[] | GroupKeys>({
      ...groupTable,
      type: ["array", "object"],
      items: group,
      minItems: 1,
      maxItems: LIMITS.groups,
      description:
        "The energy groups, by ascending energy, in place of species: a list, or a table with a row for each. Defaults to one group",
    }),
  ),
  spectra: settings(
    "How species with a temperature or a mean energy become groups. Defaults to each key's own default",
    {
      groups: count(2, LIMITS.groups, "The number of groups. Defaults to 12"),
      opacities_at_MeV: energy(
        "The energy at which the opacities have their given values. Needed if there are any, unless opacity_power is 0",
      ),
      opacity_power: between(-2, 4, "The power of the energy as which all opacities go. Defaults to 2"),
    },
  ),
  equilibrium: optional(
    choice(
      ["start", "isotropic"],
      "What emission restores: the starting distributions, or their densities spread evenly over directions. Defaults to start",
    ),
  ),
  mixing: optional(mixingKey(". Defaults to no vacuum term")),
  matter: optional(
    object(
      {
        kind: choice(["none", "constant"], "Whether the box has matter, which is the same everywhere"),
        ...allOptional({
          density_g_cm3: between(0, 1e16, "The mass density. Needed for the kind constant"),
          ye: between(0, 1, "The electron fraction. Needed for the kind constant"),
        }),
      },
      "The matter whose electrons refract the neutrinos. It sets no opacity. Defaults to none",
    ),
  ),
};

export type AngularInput = Static<typeof angular>;
export type GroupInput = Static<typeof group>;
export type ContentsInput = Static<TObject<typeof CONTENTS_KEYS>>;
