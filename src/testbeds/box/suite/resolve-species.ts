// The species that a case or one of its groups lists.

import { SPECIES_NAMES } from "../../../physics/species.ts";
import type { Context } from "../../../suite/context.ts";
import type { Path } from "../../../suite/document.ts";
import type { ContentsInput, GroupInput } from "./contents-schema.ts";
import type { GivenSpecies } from "./projection.ts";
import { resolveAngular } from "./resolve-angular.ts";

const NONE = { number_density_cm3: 0 };

/** A group that lacks nue or nuebar gets none of them. */
export function resolveSpecies(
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
export function scarcity(numberCm3: number): string | undefined {
  if (numberCm3 >= 1) return undefined;
  return numberCm3
    ? `is ${numberCm3}, less than one neutrino in a cm3. Give the density in 1/cm3, not normalised: a merger has about 1e33.`
    : "is 0, so there are no electron neutrinos to follow. Raise it.";
}

/** The species of a table of states are still to come, and so are left empty. */
export function resolveOwnSpecies({ species }: ContentsInput, context: Context): GivenSpecies | undefined {
  if (!species) return {};
  const [given, fault] = [resolveSpecies(species, [], context), scarcity(species.nue.number_density_cm3)];
  if (fault) context.complain(["species", "nue", "number_density_cm3"], fault);
  return fault ? undefined : given;
}
