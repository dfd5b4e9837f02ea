// The short way to name a snapshot's many columns: one pattern or one list for the densities, and one for the fluxes.

import { AXIS_NAMES } from "../physics/space.ts";
import { SPECIES_NAMES } from "../physics/species.ts";
import { KeyNeeded } from "./key-needed.ts";

type Column = string | number;

export interface StatePatterns {
  n?: string | Column[];
  /** Only in a table of groups. */
  absorption?: string | Column[];
  f?: string | (Column | Column[])[];
  flux?: string | (Column | Column[])[];
  /** What stands for {species}, in the order nue, nuebar, nux, nuxbar. */
  species?: Column[];
  /** What stands for {axis}. */
  axes?: Column[];
}

function refuse(key: string, message: string): never {
  throw new KeyNeeded(["columns", key], message);
}

/** A pattern as the list that it stands for. */
function listOf(
  key: string,
  pattern: string,
  { species, axes = [...AXIS_NAMES] }: StatePatterns,
): (Column | Column[])[] {
  if (!pattern.includes("{species}"))
    refuse(
      key,
      `is "${pattern}", which names the same column for every species. Put {species} where their names differ, or give a list.`,
    );
  if (!species)
    refuse(
      "species",
      `is needed for the {species} in ${key}. List what the file calls nue, nuebar and any nux and nuxbar, as in species: [e, a, x].`,
    );
  if (!key.startsWith("f") && pattern.includes("{axis}"))
    refuse(key, `has {axis}, but ${key === "n" ? "a density" : "an opacity"} is no vector.`);
  return species.map((name) => {
    const own = pattern.replaceAll("{species}", () => String(name));
    return own.includes("{axis}") ? axes.map((axis) => own.replaceAll("{axis}", () => String(axis))) : own;
  });
}

/** The column of each quantity. One that has a key of its own, such as n_nux, keeps that. */
export function spelledOut(given: StatePatterns & Record<string, unknown>): Record<string, Column> {
  const { n, f, flux, absorption, species, axes, ...single } = given;
  if (f && flux) refuse("flux", "cannot go with f. Give flux factors or number fluxes.");
  for (const [key, own, mark] of [
    ["species", species, "{species}"],
    ["axes", axes, "{axis}"],
  ] as const)
    if (own && ![n, f, flux, absorption].some((each) => typeof each === "string" && each.includes(mark)))
      refuse(key, `is for a pattern with ${mark} in n, f or flux, and there is none.`);
  const entries = Object.entries({ n, f, flux, absorption }).flatMap(([key, own = []]) =>
    (typeof own === "string" ? listOf(key, own, given) : own).flatMap((column, k) =>
      Array.isArray(column)
        ? column.map((part, i) => [
            `${key === "f" ? "f" : "flux_"}${AXIS_NAMES[i]}_${SPECIES_NAMES[k]}`,
            part,
          ])
        : [[`${key}_${SPECIES_NAMES[k]}`, column]],
    ),
  );
  return { ...Object.fromEntries(entries), ...single };
}
