// What a box holds, from the keys of a case.

import { SPECIES_NAMES } from "../../../physics/species.ts";
import type { Context } from "../../../suite/context.ts";
import type { Path } from "../../../suite/document.ts";
import { fitsKind } from "../../../suite/kinds.ts";
import type { Contents } from "../physics/problem.ts";
import type { ContentsInput, GroupInput } from "./contents-schema.ts";
import type { GivenGroup, GivenNeutrinos, GivenSpecies } from "./projection.ts";
import { resolveAngular } from "./resolve-angular.ts";

/** A case's contents before they are placed in its geometry. */
export type GivenContents = Omit<Contents, "species" | "groups"> & { neutrinos: GivenNeutrinos };

const MATTER_KEYS = { none: { needs: [] }, constant: { needs: ["density_g_cm3", "ye"] } };

const NONE = { number_density_cm3: 0 };

/** A group that lacks nue or nuebar gets none of them. */
function resolveSpecies(
  input: GroupInput["species"],
  above: Path,
  context: Context,
): GivenSpecies | undefined {
  const species: GroupInput["species"] = { nue: NONE, nuebar: NONE, ...input };
  const entries = SPECIES_NAMES.flatMap((name) => {
    const own = species[name];
    return own
      ? [[name, { ...own, angular: resolveAngular(name, own.angular, context, above) }] as const]
      : [];
  });
  return entries.every(([, { angular }]) => angular) ? Object.fromEntries(entries) : undefined;
}

/** Why so few electron neutrinos cannot be followed, if they cannot. */
function scarcity(numberCm3: number): string | undefined {
  if (numberCm3 >= 1) return undefined;
  return numberCm3
    ? `is ${numberCm3}, less than one neutrino in a cm3. Give the density in 1/cm3, not normalised: a merger has about 1e33.`
    : "is 0, so there are no electron neutrinos to follow. Raise it.";
}

/** What is wrong with a group's energy, beside that of the group before. */
function energyFault(groups: GroupInput[], g: number, { mixing }: ContentsInput): string | undefined {
  const [own, before] = [groups[g].energy_MeV, groups[g - 1]?.energy_MeV];
  if (own === undefined && groups.length > 1) return "is missing. Give each of several groups its energy.";
  if (own === undefined)
    return mixing && "is missing. The vacuum term of mixing goes as 1/energy, so add it.";
  if (own === before) return `is ${own}, as is that of the group before. Merge the two, or correct one.`;
  return own < Number(before)
    ? `is ${own}, below the ${before} of the group before. List the groups by ascending energy.`
    : undefined;
}

function resolveList(
  groups: GroupInput[],
  pathOf: (g: number) => Path,
  input: ContentsInput,
  context: Context,
): GivenGroup[] | undefined {
  const resolved = groups.flatMap((group, g) => {
    const fault = energyFault(groups, g, input);
    if (fault) context.complain([...pathOf(g), "energy_MeV"], fault);
    const species = resolveSpecies(group.species, pathOf(g), context);
    return species && !fault ? [{ ...group, species }] : [];
  });
  return resolved.length === groups.length ? resolved : undefined;
}

function resolveGroups(
  groups: GroupInput[],
  input: ContentsInput,
  context: Context,
): GivenGroup[] | undefined {
  const fault = scarcity(
    groups.reduce((sum, { species }) => sum + (species.nue?.number_density_cm3 ?? 0), 0),
  );
  if (fault) context.complain(["groups"], `has a number density of nue whose sum ${fault}`);
  const resolved = resolveList(groups, (g) => ["groups", g], input, context);
  return fault ? undefined : resolved;
}

/** The species of a table of states are still to come, and so are left empty. */
function resolveOneGroup(input: ContentsInput, context: Context): GivenNeutrinos | undefined {
  const { species, energy_MeV, scattering_per_cm } = input;
  const fault = species && scarcity(species.nue.number_density_cm3);
  const own = {
    ...(energy_MeV !== undefined && { energy_MeV }),
    ...(scattering_per_cm !== undefined && { scattering_per_cm }),
  };
  const [group] = resolveList([{ ...own, species: species ?? {} }], () => [], input, context) ?? [];
  if (fault) context.complain(["species", "nue", "number_density_cm3"], fault);
  if (fault || !group) return undefined;
  const given = species ? group.species : {};
  const isGroup = Object.keys(own).length || Object.values(given).some((each) => "absorption_per_cm" in each);
  return isGroup ? [{ ...own, species: given }] : given;
}

export function resolveContents(input: ContentsInput, context: Context): GivenContents | undefined {
  const { groups, mixing, matter, equilibrium } = input;
  const neutrinos = groups ? resolveGroups(groups, input, context) : resolveOneGroup(input, context);
  const fits = !matter || fitsKind(matter, MATTER_KEYS[matter.kind], "Matter", ["matter"], context.complain);
  if (!neutrinos || !fits) return undefined;
  return {
    neutrinos,
    mixing,
    matter: matter?.kind === "constant" ? (matter as Contents["matter"]) : undefined,
    equilibrium: equilibrium === "isotropic" ? equilibrium : undefined,
  };
}

/** The word for the terms of a case that go beyond fast conversion, if it has any. */
export function slowTermsOf(
  { mixing }: Pick<Contents, "mixing">,
  neutrinos: GivenNeutrinos = {},
): string | undefined {
  const collides = ({ scattering_per_cm, species }: GivenGroup): unknown =>
    scattering_per_cm || Object.values(species).some((own) => own.absorption_per_cm);
  return Array.isArray(neutrinos) && neutrinos.some(collides) ? "collisions" : mixing && "mixing";
}
