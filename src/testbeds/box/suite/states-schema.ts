// The keys of a table of states, and of one of groups.

import { type TObject, type TSchema, type TUnsafe, Type } from "@sinclair/typebox";
import { choice, count, object, optional, tableKeys, text } from "../../../suite/schema-parts.ts";
import { GROUPS, type Quantity, STATES } from "../../../tables/quantities.ts";
import type { StateKeys } from "../../../tables/states.ts";

const COLUMN = { type: ["string", "integer"], minimum: 1 };
const FOR_EACH_SPECIES = { minItems: 2, maxItems: 4 };
const FOR_EACH_AXIS = { minItems: 3, maxItems: 3 };
const LABELS = { type: "array", items: { type: ["string", "integer"] }, uniqueItems: true };

const patternOrList = (items: object, description: string): TSchema =>
  Type.Unsafe({ type: ["string", "array"], ...FOR_EACH_SPECIES, items, description });

const fluxes = (what: string): TSchema =>
  patternOrList(
    { ...COLUMN, type: [...COLUMN.type, "array"], ...FOR_EACH_AXIS, items: COLUMN },
    `The columns of all the ${what}: a pattern with {species} and, for vectors, {axis}, or a list with a column or three for each species. Defaults to each one's own key`,
  );

const PATTERNS = {
  n: patternOrList(
    COLUMN,
    "The columns of all the number densities: a pattern with {species}, or a list for nue, nuebar and any nux and nuxbar. Defaults to each one's own key",
  ),
  f: fluxes("flux factors"),
  flux: fluxes("number fluxes"),
  species: Type.Unsafe({
    ...LABELS,
    ...FOR_EACH_SPECIES,
    description: "What stands for {species}, for nue, nuebar and any nux and nuxbar. Needed for a pattern",
  }),
  axes: Type.Unsafe({
    ...LABELS,
    ...FOR_EACH_AXIS,
    description: "What stands for {axis}. Defaults to x, y and z",
  }),
};

/** `holds` says what the table has, and `patterns` are those beyond a state's. */
function rowsOfSpecies(kind: Quantity[], holds: string, patterns = {}): Record<string, TSchema> {
  const { columns, ...others } = tableKeys(kind);
  return {
    file: text(`A table of ${holds}, relative to the suite file`),
    columns: { ...columns, properties: { ...PATTERNS, ...patterns, ...columns.properties } },
    ...others,
    flavours: optional(
      count(
        1,
        4,
        "The number of heavy species that the table's nux sums over: 4 for all of them, or 2 for mu and tau. Its density is divided by this, and so is nuxbar's. Defaults to 1",
      ),
    ),
  };
}

export const statesKey: TUnsafe<StateKeys> = Type.Unsafe(
  object(
    rowsOfSpecies(STATES, "number densities and fluxes"),
    "A table of states to use in place of species. Each row becomes a case. Defaults to none",
  ),
);

export const groupTable: TObject = object({
  ...rowsOfSpecies(GROUPS, "each group's energy, number densities, fluxes and opacities", {
    absorption: patternOrList(
      COLUMN,
      "The columns of all the absorption opacities, in the same way as n. Defaults to each one's own key",
    ),
  }),
  angular: optional(
    choice(
      ["isotropic", "linear", "max-entropy"],
      "The shape that goes with the table's fluxes. With isotropic they are not read. Defaults to max-entropy, or to isotropic if the table has no fluxes",
    ),
  ),
});
