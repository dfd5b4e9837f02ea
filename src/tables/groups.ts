// A table with one energy group in each row: its energy, its species as in a table of states, and their opacities.
import { SPECIES_NAMES, type SpeciesName } from "../physics/species.ts";
import { type Axis, findAxis } from "./axis.ts";
import type { Reading } from "./columns.ts";
import { describeTable, requireClear } from "./curve.ts";
import { withDatasets } from "./hdf5/table.ts";
import type { Heading } from "./heading.ts";
import { abridged, advise, allOf, KeyNeeded } from "./key-needed.ts";
import { meaningOf } from "./names.ts";
import { ABSORPTIONS, ENERGY, GROUPS, SCATTERING } from "./quantities.ts";
import { type Row, readColumns, type Table } from "./rows.ts";
import { columnFor, findSpecies, type Moments } from "./species-columns.ts";
import type { StateKeys } from "./states.ts";
import { knownUnit } from "./units.ts";

export type GroupKeys = StateKeys & { angular?: "isotropic" | "linear" | "max-entropy" };

export interface GroupRow {
  line: number;
  energyMeV: number;
  species: Moments;
  absorptionPerCm: Partial<Record<SpeciesName, number>>;
  scatteringPerCm?: number;
}

const FLUX = /^f[xyz]?_?nu|^flux/i;
const MAY_BE_OPACITY = /kappa|κ|sigma|σ|opac|mfp|abs|scat/i;

const namesFlux = ({ table, keys }: Reading): boolean =>
  [...Object.keys(keys.columns ?? {}), ...(table.header ?? []).map(({ of }) => of)].some((name) =>
    FLUX.test(name),
  );

/** A table that names no flux is taken to be isotropic only if it has no column left that could be one. */
function requireNoFlux({ shown, width, numbered, hdf5 }: Table, used: number[]): void {
  if (!hdf5 && width <= new Set([...used, ...(numbered ? [0] : [])]).size) return;
  throw new KeyNeeded(
    ["angular"],
    `is needed: ${shown} names no flux, and has columns that are not used. ${advise([{ angular: "isotropic" }, "if it has no fluxes"], [{ columns: { f_nue: "NAME" } }, "and so on, or flux_nue for a number flux"])}`,
  );
}

/** An opacity that is not found is 0. So it is asked for if a column that is left over may be it. */
function requireOpacities(
  { table: { shown }, keys }: Reading,
  unused: Heading[],
  absorption: (Axis | undefined)[],
  scattering?: Axis,
): void {
  const shared = unused.find(({ of }) => meaningOf(of, SCATTERING));
  if (shared && !scattering)
    throw new KeyNeeded(
      ["columns", "scattering"],
      `is needed: ${shown} has a scattering opacity for each species, and in the box they all share one. ${advise([{ columns: { scattering: shared.name } }, "or another of them"])}`,
    );
  const other = unused.find(
    ({ of, unit = "" }) =>
      !meaningOf(of, SCATTERING) && (MAY_BE_OPACITY.test(of) || knownUnit(unit, SCATTERING)),
  );
  const isChosen =
    absorption.some(Boolean) &&
    [...ABSORPTIONS, SCATTERING].some(({ key }) => keys.columns?.[key] !== undefined);
  if (other && !isChosen && ![...absorption.slice(0, 3), scattering].every(Boolean))
    throw new KeyNeeded(
      ["columns"],
      `is needed: "${other.name}" of ${shown} looks like an opacity, and does not say which. Under columns, name the opacities that you want, as absorption_nue, absorption_nuebar, absorption_nux, absorption_nuxbar and scattering. Or remove that column.`,
    );
}

/** The rows, and the words for how they were read. Any damaged row is an error, since a spectrum needs them all. */
export function readGroups(opened: Table, keys: GroupKeys): { rows: GroupRow[]; described: string } {
  const reading = withDatasets({ table: opened, kind: GROUPS, keys }, "n_nue");
  const { table } = reading;
  const isotropic = keys.angular ? keys.angular === "isotropic" : !namesFlux(reading);
  const [energy, species, absorption, scattering] = allOf(
    () => findAxis(reading, ENERGY),
    () => findSpecies(reading, keys.flavours, isotropic),
    () => allOf(...SPECIES_NAMES.map((name, k) => () => columnFor(reading, ABSORPTIONS[k], name))),
    () => columnFor(reading, SCATTERING),
  );
  const opacities = [...absorption, scattering].flatMap((axis) => axis ?? []);
  const axes = [energy, ...species.axes, ...opacities];
  const used = axes.map(({ column }) => column);
  const unused = table.header?.filter((_, k) => !used.includes(k)) ?? [];
  requireClear(table, axes);
  requireOpacities(reading, unused, absorption, scattering);
  if (isotropic && !keys.angular) requireNoFlux(table, used);
  readColumns(table, used);
  // Most simulations have one heavy species, which stands for its antineutrino too.
  const absorbers = SPECIES_NAMES.map((name, k) => ({
    name,
    axis: absorption[k] ?? (name === "nuxbar" ? absorption[SPECIES_NAMES.indexOf("nux")] : undefined),
  }));
  const read = ({ column, convert }: Axis, { values }: Row): number => convert(values[column]);
  const rows = table.rows.slice(table.repeated).map((row) => ({
    line: row.line,
    energyMeV: read(energy, row),
    species: species.in(row),
    absorptionPerCm: Object.fromEntries(
      absorbers.flatMap(({ name, axis }) => (axis ? [[name, read(axis, row)]] : [])),
    ),
    ...(scattering && { scatteringPerCm: read(scattering, row) }),
  }));
  const clear = absorbers.flatMap(({ name, axis }) => (axis ? [] : name));
  const told = [
    energy.described,
    ...species.describe(),
    isotropic ? "every species is isotropic" : `the shapes are ${keys.angular ?? "max-entropy"}`,
    ...opacities.map(({ described }) => described),
    absorbers[3].axis && !absorption[3] ? "nuxbar has the absorption of nux" : "",
    clear.length ? `no absorption of ${clear.join(", ")}` : "",
    scattering ? "" : "no scattering",
    unused.length ? `not used: ${abridged(unused.map(({ name }) => name))}` : "",
  ];
  return { rows, described: describeTable(table, told) };
}
