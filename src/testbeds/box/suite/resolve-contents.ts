// What a box holds, from the keys of a case.

import { SPECIES_NAMES } from "../../../physics/species.ts";
import type { Context } from "../../../suite/context.ts";
import type { Path } from "../../../suite/document.ts";
import { fitsKind } from "../../../suite/kinds.ts";
import type { Contents } from "../physics/problem.ts";
import { withGroupCount } from "../physics/spectra.ts";
import type { ContentsInput, GroupInput } from "./contents-schema.ts";
import {
  type GivenGroup,
  type GivenNeutrinos,
  type GivenSpecies,
  type Placed,
  placeIn,
  usualGeometry,
} from "./projection.ts";
import { resolveAngular } from "./resolve-angular.ts";
import { isThermal, resolveSpectra, USUAL_GROUPS } from "./resolve-spectra.ts";
import type { CaseInput } from "./schema.ts";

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
function energyFault(
  groups: Pick<GroupInput, "energy_MeV">[],
  g: number,
  { mixing }: ContentsInput,
): string | undefined {
  const [own, before] = [groups[g].energy_MeV, groups[g - 1]?.energy_MeV];
  if (own === undefined && groups.length > 1) return "is missing. Give each of several groups its energy.";
  if (own === undefined)
    return mixing && "is missing. The vacuum term of mixing goes as 1/energy, so add it.";
  if (own === before) return `is ${own}, as is that of the group before. Merge the two, or correct one.`;
  return own < Number(before)
    ? `is ${own}, below the ${before} of the group before. List the groups by ascending energy.`
    : undefined;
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
  const resolved = groups.flatMap((group, g) => {
    const wrong = energyFault(groups, g, input);
    if (wrong) context.complain(["groups", g, "energy_MeV"], wrong);
    const species = resolveSpecies(group.species, ["groups", g], context);
    return species && !wrong ? [{ ...group, species }] : [];
  });
  return fault || resolved.length < groups.length ? undefined : resolved;
}

/** The species of a table of states are still to come, and so are left empty. */
function resolveOwnSpecies({ species }: ContentsInput, context: Context): GivenSpecies | undefined {
  if (!species) return {};
  const [given, fault] = [resolveSpecies(species, [], context), scarcity(species.nue.number_density_cm3)];
  if (fault) context.complain(["species", "nue", "number_density_cm3"], fault);
  return fault ? undefined : given;
}

/** Species that have an energy or an opacity are one group. */
function resolveOneGroup(input: ContentsInput, context: Context): GivenNeutrinos | undefined {
  const { energy_MeV, scattering_per_cm } = input;
  const own = {
    ...(energy_MeV !== undefined && { energy_MeV }),
    ...(scattering_per_cm !== undefined && { scattering_per_cm }),
  };
  const [species, fault] = [resolveOwnSpecies(input, context), energyFault([own], 0, input)];
  if (fault) context.complain(["energy_MeV"], fault);
  if (fault || !species) return undefined;
  const isGroup =
    Object.keys(own).length || Object.values(species).some((each) => "absorption_per_cm" in each);
  return isGroup ? [{ ...own, species }] : species;
}

function resolveThermal(input: CaseInput, context: Context): (Contents & Placed) | undefined {
  const [given, spectra] = [resolveOwnSpecies(input, context), resolveSpectra(input, context)];
  if (!given || !spectra) return undefined;
  const species = Object.fromEntries(
    Object.entries(given).map(([name, { number_density_cm3, angular }]) => [
      name,
      { number_density_cm3, angular },
    ]),
  );
  const placed = placeIn(input.geometry ?? usualGeometry(species), species);
  return withGroupCount({ ...placed, spectra }, input.spectra?.groups ?? USUAL_GROUPS);
}

function resolveNeutrinos(input: CaseInput, context: Context): (Contents & Placed) | undefined {
  const { groups, states, spectra, species = {} } = input;
  if (spectra || Object.values<object>(species).some(isThermal)) return resolveThermal(input, context);
  const given = groups ? resolveGroups(groups, input, context) : resolveOneGroup(input, context);
  // The geometry of a table's states is settled when they are read.
  return given && placeIn(states ? "axis" : (input.geometry ?? usualGeometry(given)), given);
}

export function resolveContents(input: CaseInput, context: Context): (Contents & Placed) | undefined {
  const [{ mixing, matter, equilibrium }, neutrinos] = [input, resolveNeutrinos(input, context)];
  const fits = !matter || fitsKind(matter, MATTER_KEYS[matter.kind], "Matter", ["matter"], context.complain);
  if (!neutrinos || !fits) return undefined;
  return {
    ...neutrinos,
    ...(mixing && { mixing }),
    ...(matter?.kind === "constant" && { matter: matter as Contents["matter"] }),
    ...(equilibrium === "isotropic" && { equilibrium }),
  };
}
