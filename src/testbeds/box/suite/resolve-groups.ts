// A case's energy groups, from its list or its table.

import { formatNumber } from "../../../format.ts";
import { LIMITS } from "../../../limits.ts";
import { SPECIES_NAMES } from "../../../physics/species.ts";
import { attempt, type Context } from "../../../suite/context.ts";
import { type GroupKeys, type GroupRow, readGroups } from "../../../tables/groups.ts";
import { KeyNeeded } from "../../../tables/key-needed.ts";
import { type RowFault, rowFaultsError } from "../../../tables/rows.ts";
import { spelledOut } from "../../../tables/state-patterns.ts";
import { ENERGIES_MEV, MOST_OPACITY_PER_CM } from "../physics/problem.ts";
import { shapeProblem } from "../physics/shapes.ts";
import type { ContentsInput, GroupInput } from "./contents-schema.ts";
import type { GivenGroup } from "./projection.ts";
import { resolveSpecies, scarcity } from "./resolve-species.ts";
import { impossibility, speciesOf } from "./row-species.ts";

type Fault = Omit<RowFault, "line">;

/** What is wrong with a group's energy, beside that of the group before. It follows the key's name. */
export function energyFault(
  energies: (number | undefined)[],
  g: number,
  hasMixing = false,
): Fault | undefined {
  const [own, before] = [energies[g], energies[g - 1]];
  if (own === undefined) {
    if (energies.length > 1) return { what: "is missing", remedy: "Give each of several groups its energy." };
    return hasMixing
      ? { what: "is missing", remedy: "The vacuum term of mixing goes as 1/energy, so add it." }
      : undefined;
  }
  if (own === before)
    return { what: `is ${own}, as is that of the group before`, remedy: "Merge the two, or correct one." };
  return own < Number(before)
    ? {
        what: `is ${own}, below the ${before} of the group before`,
        remedy: "List the groups by ascending energy.",
      }
    : undefined;
}

function fromList(
  groups: GroupInput[],
  { mixing }: ContentsInput,
  context: Context,
): GivenGroup[] | undefined {
  const energies = groups.map(({ energy_MeV }) => energy_MeV);
  const resolved = groups.flatMap((group, g) => {
    const fault = energyFault(energies, g, Boolean(mixing));
    if (fault) context.complain(["groups", g, "energy_MeV"], `${fault.what}. ${fault.remedy}`);
    const species = resolveSpecies(group.species, ["groups", g], context);
    return species && !fault ? [{ ...group, species }] : [];
  });
  return resolved.length < groups.length ? undefined : resolved;
}

/** A list's numbers are held to the same limits by its schema. */
function faultsIn(
  { energyMeV, species, absorptionPerCm, scatteringPerCm = 0 }: GroupRow,
  { angular }: GroupKeys,
): Fault[] {
  const [faults, [least, most], impossible] = [[] as Fault[], ENERGIES_MEV, impossibility(species)];
  if (!(energyMeV >= least && energyMeV <= most))
    faults.push({
      what: `the energy is ${energyMeV} MeV`,
      remedy: `It must be from ${least} to ${most}: give the middle of each bin, and check its unit.`,
    });
  if (impossible)
    faults.push({ what: impossible, remedy: "Mend the row, or check the columns and their units." });
  const opacities = Object.entries(absorptionPerCm).map(
    ([name, own]) => [`absorption of ${name}`, own] as const,
  );
  for (const [name, perCm] of [...opacities, ["scattering", scatteringPerCm] as const])
    if (!(perCm >= 0 && perCm <= MOST_OPACITY_PER_CM))
      faults.push({
        what: `the ${name} is ${formatNumber(perCm)} per cm`,
        remedy:
          perCm < 0
            ? "An opacity cannot be negative. If the column is a logarithm, say so under scales."
            : "Check its unit.",
      });
  for (const [name, { numberCm3, flux }] of angular === "linear" && !impossible
    ? Object.entries(species)
    : [])
    if (numberCm3 && shapeProblem({ kind: "linear", flux_factor: Math.hypot(...flux) }))
      faults.push({
        what: `the flux factor of ${name} is above 1/3`,
        remedy: "No linear shape has that. Give angular: max-entropy.",
      });
  return faults;
}

/** A species that has an opacity and no density is empty, and is still absorbed. */
function groupOf(
  { energyMeV, species, absorptionPerCm, scatteringPerCm }: GroupRow,
  { angular }: GroupKeys,
): GivenGroup {
  const given = speciesOf(species, angular === "linear" ? angular : undefined);
  for (const name of SPECIES_NAMES.filter((name) => name in absorptionPerCm))
    given[name] = {
      number_density_cm3: 0,
      angular: { kind: "isotropic" },
      ...given[name],
      absorption_per_cm: absorptionPerCm[name],
    };
  return {
    energy_MeV: energyMeV,
    ...(scatteringPerCm !== undefined && { scattering_per_cm: scatteringPerCm }),
    species: given,
  };
}

function fromTable(written: GroupKeys, context: Context): GivenGroup[] {
  const keys = { ...written, ...(written.columns && { columns: spelledOut(written.columns) }) };
  const { rows, described } = readGroups(context.table(keys.file, keys.lines, "records"), keys);
  if (rows.length > LIMITS.groups)
    throw new KeyNeeded(
      [],
      `has ${rows.length} rows, and the limit is ${LIMITS.groups} groups. Merge some, or take a part with lines: { from, to }.`,
    );
  const energies = rows.map(({ energyMeV }) => energyMeV);
  const faults = rows.flatMap((row, g) => {
    const order = energyFault(energies, g);
    const own = [
      ...(order ? [{ ...order, what: `the energy in MeV ${order.what}` }] : []),
      ...faultsIn(row, keys),
    ];
    return own.map((fault) => ({ line: row.line, ...fault }));
  });
  if (faults.length) throw rowFaultsError(keys.file, faults);
  context.reading(`groups: ${described}`);
  return rows.map((row) => groupOf(row, keys));
}

export function resolveGroups(
  given: GroupInput[] | GroupKeys,
  input: ContentsInput,
  context: Context,
): GivenGroup[] | undefined {
  const groups = Array.isArray(given)
    ? fromList(given, input, context)
    : attempt(context, ["groups"], () => fromTable(given, context));
  const fault =
    groups && scarcity(groups.reduce((sum, { species }) => sum + (species.nue?.number_density_cm3 ?? 0), 0));
  if (fault) context.complain(["groups"], `has a number density of nue whose sum ${fault}`);
  return fault ? undefined : groups;
}
