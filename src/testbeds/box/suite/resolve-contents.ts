// What a box holds, from the keys of a case.

import type { Context } from "../../../suite/context.ts";
import { fitsKind } from "../../../suite/kinds.ts";
import type { Contents } from "../physics/problem.ts";
import { withGroupCount } from "../physics/spectra.ts";
import type { ContentsInput } from "./contents-schema.ts";
import { type GivenNeutrinos, type Placed, placeIn, usualGeometry } from "./projection.ts";
import { energyFault, resolveGroups } from "./resolve-groups.ts";
import { resolveOwnSpecies } from "./resolve-species.ts";
import { isThermal, resolveSpectra, USUAL_GROUPS } from "./resolve-spectra.ts";
import type { CaseInput } from "./schema.ts";

const MATTER_KEYS = { none: { needs: [] }, constant: { needs: ["density_g_cm3", "ye"] } };

/** Species that have an energy or an opacity are one group. */
function resolveOneGroup(input: ContentsInput, context: Context): GivenNeutrinos | undefined {
  const { energy_MeV, scattering_per_cm } = input;
  const own = {
    ...(energy_MeV !== undefined && { energy_MeV }),
    ...(scattering_per_cm !== undefined && { scattering_per_cm }),
  };
  const [species, fault] = [
    resolveOwnSpecies(input, context),
    energyFault([energy_MeV], 0, Boolean(input.mixing)),
  ];
  if (fault) context.complain(["energy_MeV"], `${fault.what}. ${fault.remedy}`);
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
