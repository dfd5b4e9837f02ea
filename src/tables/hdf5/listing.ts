// What a question says of an HDF5 file: its datasets, and those whose names suit a quantity.
import type { SpeciesName } from "../../physics/species.ts";
import { type Heading, parseHeading } from "../heading.ts";
import type { Answer } from "../key-needed.ts";
import { isKnownName, meaningOf } from "../names.ts";
import type { Quantity } from "../quantities.ts";
import type { Table } from "../rows.ts";
import type { Listed } from "./requests.ts";

const MOST_SHOWN = 60;
const MOST_ANSWERS = 4;

/** What the last name of a path says. HDF5 takes the slashes of rho(g/cm3) and dN/dE for groups, and we do not. */
export const headingOf = (path: string): Heading =>
  parseHeading(path.split(/(?<!\bd[NL])\/(?![^[(]*[\])])/).at(-1) ?? "");

/** For a long list: one of each run such as /step1/rho and /step2/rho, and the known names first. */
function foremost(datasets: Listed[]): Listed[] {
  const unnumbered = datasets.map(({ path }) => path.replace(/\d+(?=.*\/)/g, ""));
  const rank = ({ path }: Listed): number => Number(!isKnownName(headingOf(path).of));
  return datasets
    .filter((_, i) => unnumbered.indexOf(unnumbered[i]) === i)
    .sort((a, b) => rank(a) - rank(b))
    .slice(0, MOST_SHOWN);
}

/** The sentence that lists a table's datasets, if it is of HDF5. */
export function datasetList({ shown, hdf5 }: Table): string | undefined {
  if (!hdf5) return undefined;
  const { datasets, unseen } = hdf5.listing();
  const some = datasets.length > MOST_SHOWN ? foremost(datasets) : datasets;
  const names = some.map(({ path, described }) => `${path} (${described})`);
  const more = unseen || some.length < datasets.length ? ", and more, which h5ls -r lists" : "";
  return `${shown}  holds ${names.join(", ") || "no datasets"}${more}.`;
}

/** The keys that give a quantity a dataset of one dimension that is named for it. */
export function namedDatasets(
  { hdf5, header = [] }: Table,
  quantity: Quantity,
  species?: SpeciesName,
): Answer[] {
  const named = (hdf5?.listing().datasets ?? []).filter(({ path, shape }) => {
    const meaning = shape?.length === 1 && meaningOf(headingOf(path).of, quantity);
    const owners = [undefined, species, species === "nuxbar" ? "nux" : undefined];
    return meaning && owners.includes(meaning.species) && !header.some(({ dataset }) => dataset === path);
  });
  return (named.length > MOST_ANSWERS ? [] : named).map(({ path }) => [
    { columns: { [quantity.key]: path } },
    `if that is the ${quantity.label}`,
  ]);
}
