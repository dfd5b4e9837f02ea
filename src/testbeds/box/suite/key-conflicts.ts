// The keys of a case that need, exclude or replace each other.

import { closest } from "../../../suggest.ts";
import type { Context } from "../../../suite/context.ts";
import { isMapping, type Mapping } from "../../../suite/merge.ts";
import { lacksRun } from "./resolve-question.ts";
import { isThermal } from "./resolve-spectra.ts";
import type { CaseInput } from "./schema.ts";

/** What `groups` stands in place of. */
const OF_ONE_GROUP = ["species", "spectra", "energy_MeV", "scattering_per_cm"];

const BESIDE_SPECIES =
  "All species share it, so it goes beside species, in the case or in each of its groups.";
const OF_SPECTRA = "It goes in each of a case's own species, from which groups are then made.";
const OF_A_CASE = "It belongs to the whole case.";

export const homes: Map<string, string> = new Map(
  Object.entries({
    absorption_per_cm: "It goes in each species that is absorbed, beside number_density_cm3.",
    scattering_per_cm: BESIDE_SPECIES,
    energy_MeV: BESIDE_SPECIES,
    temperature_MeV: OF_SPECTRA,
    mean_energy_MeV: OF_SPECTRA,
    eta: OF_SPECTRA,
    equilibrium: OF_A_CASE,
    mixing: OF_A_CASE,
    matter: OF_A_CASE,
  }),
);

/** A case's groups replace the species of the defaults, and the other way round. */
export function replacedDefaults(own: Mapping): string[] {
  if (own.groups) return OF_ONE_GROUP;
  if (own.states) return ["groups", "spectra"];
  return own.species ? ["groups"] : [];
}

function twoFlavourKeys(input: CaseInput): string[] {
  const { box, species, matter, equilibrium } = input;
  const asked = {
    box: box === "uniform",
    species: Object.values(species ?? {}).some(
      (own) => isMapping(own) && ("absorption_per_cm" in own || isThermal(own)),
    ),
    matter: matter?.kind === "constant",
    equilibrium: equilibrium === "isotropic",
  };
  return [
    ...["groups", "spectra", "energy_MeV", "scattering_per_cm", "mixing"].filter((key) => key in input),
    ...Object.entries(asked).flatMap(([key, is]) => (is ? [key] : [])),
  ];
}

/** Adds to `faulty` the keys that the case needs and lacks, or cannot have together. */
export function checkKeys(input: CaseInput, faulty: Set<string>, { complain }: Context): void {
  const refuse = (key: string, message: string): void => {
    // A misspelt key has already been reported, with this one as its remedy.
    if (![...faulty].some((other) => other !== key && closest(other, [key]) === key))
      complain([key], message);
    faulty.add(key);
  };
  if (!input.states && !("species" in input) && !("groups" in input))
    refuse("species", "is missing. Add it: the species nue and nuebar, or else groups or a table of states.");
  for (const key of input.states ? ["groups", "spectra"].filter((key) => key in input) : [])
    refuse(key, "cannot go with states, whose rows have one group each. Remove one of the two.");
  for (const key of input.groups ? OF_ONE_GROUP.filter((key) => key in input) : [])
    refuse(
      key,
      `cannot go with groups, ${key === "spectra" ? "since it is for making them from species" : "each of which has its own"}. Remove one of the two.`,
    );
  for (const key of input.flavours === 3 ? twoFlavourKeys(input) : [])
    refuse(
      key,
      "asks for what the box has only in two flavours: groups, spectra, opacities, mixing, matter or a uniform box. Remove that, or give flavours: 2.",
    );
  if (input.states && input.species) refuse("species", "cannot go with states, whose rows give the species.");
  if (input.moments_table && (input.flavours === 3 || lacksRun(input)))
    refuse("moments_table", "is kept only in two flavours, and with a given box, times and seed.");
  if (input.solvers?.length && (input.evolve === false || input.states))
    refuse(
      "solvers",
      `cannot go with ${input.states ? "states. Write a case with species for each state that your code runs, and give" : "evolve: false, which leaves no curves to compare. Give"} this case solvers: [].`,
    );
  if (input.keep === "summary" && !input.states)
    refuse(
      "keep",
      "is summary, which is for a table of states, and this case has none. Give this case keep: all, or remove the key.",
    );
  else if (input.keep === "summary" && input.evolve !== false && !lacksRun(input))
    refuse(
      "keep",
      "is summary, which keeps no curves, but these states are evolved in a given box. Give evolve: false, leave out box, times and seed for their late states, or remove the key.",
    );
  if (input.states && input.sweep)
    refuse("sweep", "cannot go with states. List a closure once for each of its values.");
}
