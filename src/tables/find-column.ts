// Settles on a quantity's column, or asks which it is.
import type { SpeciesName } from "../physics/species.ts";
import { suggest } from "../suggest.ts";
import {
  bestNamed,
  columnsCalled,
  isOtherThing,
  listedColumns,
  namedColumn,
  possibleColumns,
  type Reading,
} from "./columns.ts";
import { datasetList, namedDatasets } from "./hdf5/listing.ts";
import type { Heading } from "./heading.ts";
import { type Answer, abridged, advise, KeyNeeded } from "./key-needed.ts";
import { isBarred, squash } from "./names.ts";
import type { Quantity } from "./quantities.ts";
import { contradiction, says, titleAgainst } from "./remarks.ts";
import type { Table } from "./rows.ts";
import { knownUnit } from "./units.ts";

const MOST_NAMES = 24;
const MOST_ANSWERS = 4;
/** A name such as L_a or fanti that may mark a species, with * in place of the L or f. */
const SPECIES_MARK = /^(\*(a|b|e|x|ae|eb)|a\*|.*(bar|anti|nu|mu|tau|heavy).*)$/;

const HEAVY_BAR = /bar|anti|a(nu)?(x|mu)|(x|mu)[ab](?![a-z])/;

/** The header's names or, without one, the first row: what a user needs to pick a column. */
export function columnsSeen({ header, rows, width, shown, hdf5 }: Table): string {
  if (hdf5) return `${shown} is an HDF5 file, and the suite does not say`;
  const sample = rows.find(({ cells }) => cells.length === width)?.cells ?? [];
  const cells = sample.map((cell) => cell.slice(0, 24));
  const names = header?.map(({ name }, k) => `${k + 1} ${name || "?"}`);
  return names
    ? `the header of ${shown} (${abridged(names, MOST_NAMES)}) does not say`
    : `${shown} (first row: ${abridged(cells, MOST_NAMES / 2)}) has no header that says`;
}

/** The keys that give one of some quantities a dataset that is named for it, or else the first any dataset. */
function datasetAnswers(table: Table, quantities: Quantity[], species?: SpeciesName): Answer[] {
  const named = quantities.flatMap((quantity) => namedDatasets(table, quantity, species));
  return named.length
    ? named
    : [[{ columns: { [quantities[0].key]: "PATH" } }, "with a dataset's path for PATH"]];
}

/** Every column of an HDF5 file is the suite's choice, since nothing else says which datasets go together. */
function askForDataset({ table, kind, keys, species }: Reading, quantity: Quantity): never {
  const { key, label, rivals = [] } = quantity;
  const others = kind.filter((other) => rivals.includes(other.key) && !keys.columns?.[other.key]);
  const advice = advise(...datasetAnswers(table, [quantity, ...others], species));
  const message = `is needed: ${columnsSeen(table)} which dataset is the ${label}. ${advice}`;
  throw new KeyNeeded(["columns", key], message, datasetList(table));
}

/** The keys that give a quantity each of a few columns, or else any column. */
export function columnAnswers(table: Table, quantity: Quantity, columns: number[]): Answer[] {
  const [{ header, hdf5 }, { key }] = [table, quantity];
  if (hdf5) return datasetAnswers(table, [quantity]);
  if (!header || !columns.length || columns.length > MOST_ANSWERS)
    return [[{ columns: { [key]: "N" } }, "with its position for N, counted from 1"]];
  return columns.map((k) => [
    { columns: { [key]: k + 1 } },
    header[k].name && `if it is "${header[k].name}"`,
  ]);
}

function givenColumn({ table }: Reading, quantity: Quantity, given: string | number): number {
  const matches = columnsCalled(table, given);
  if (matches.length === 1 && matches[0] < table.width) return matches[0];
  const names = table.header?.map(({ name }) => name);
  const why =
    typeof given === "number"
      ? `is ${given}, but ${table.shown} has ${table.width} columns.`
      : matches.length
        ? `is "${given}", which names columns ${abridged(matches.map((k) => k + 1))} of ${table.shown}. Give one of these positions.`
        : `is "${given}", which ${table.shown} does not name. ${names ? suggest(given, names) : "It has no header: give a position, counted from 1."}`;
  throw new KeyNeeded(["columns", quantity.key], why);
}

/** Why a column that is not named for a species may not be its own, and the columns that may be instead. */
function hintOfOtherSpecies(
  reading: Reading,
  quantity: Quantity,
  column: number,
): [string, number[]] | undefined {
  const { table, species, peers = [] } = reading;
  const listed = listedColumns(table, quantity);
  const { owner } = listed.find((named) => named.column === column) ?? {};
  if (!species || owner === species || !table.header) return undefined;
  const { header, shown } = table;
  const { name, of, unit } = header[column];
  // Another species' column has much the same name, or else the same kind of unit.
  // A header that names nux would mark its antineutrino.
  const isAlike = (other: Heading): boolean =>
    owner === "nux"
      ? HEAVY_BAR.test(squash(other.of))
      : squash(other.of).includes(squash(of)) ||
        /bar|anti/i.test(other.written) ||
        other.unit === unit ||
        !!knownUnit(other.unit ?? "", quantity);
  const others = possibleColumns(reading, quantity).filter(
    (k) => k !== column && isAlike(header[k]) && !isBarred(header[k].of, of) && !isBarred(of, header[k].of),
  );
  const sharer = peers.find((peer) => {
    const given = peer.keys.columns?.[quantity.key];
    return (
      column === (given ? columnsCalled(table, given)[0] : namedColumn({ ...reading, ...peer }, quantity))
    );
  });
  if (sharer && others.length)
    return [
      `${sharer.species} reads "${name}" of ${shown} too, and another column could be ${species}'s`,
      others,
    ];
  const kin = others.filter((k) => {
    const marked = squash(header[k].of).replace(squash(of), "*");
    return marked.includes("*") && SPECIES_MARK.test(marked);
  });
  if (kin.length)
    return [`"${header[kin[0]].name}" of ${shown} may be one species', and "${name}" another's`, kin];
  const tagged = !owner && species !== "nue" && listed.find((named) => named.owner && named.owner !== "bar");
  return tagged
    ? [`${shown} names a species in "${header[tagged.column].name}", so "${name}" may be a total`, others]
    : undefined;
}

function ask({ key }: Quantity, why: string, answers: Answer[], more = ""): never {
  throw new KeyNeeded(["columns", key], `is needed: ${why}. ${advise(...answers)}${more}`);
}

/** A column that the suite has not chosen, once nothing in the file speaks against it. */
export function undisputed(reading: Reading, quantity: Quantity, column: number): number {
  const { table, kind, species, peers = [] } = reading;
  const { key, label, rivals = [] } = quantity;
  // A title is asked about once, and not where columns name their species or the file serves several.
  const titled =
    species &&
    ["number", "luminosity"].includes(key) &&
    !peers.length &&
    !listedColumns(table, quantity).some(({ owner }) => owner);
  const own = contradiction(table, column, quantity, species);
  const against = own ?? (titled && titleAgainst(table, species));
  if (against)
    ask(
      quantity,
      `${says(table, against)}, so column ${column + 1} may not be the ${label}${species ? ` of ${species}` : ""}`,
      [
        ...(own ? rivals : [])
          .flatMap((rival) =>
            kind.filter((other) => other.key === rival && !isOtherThing(table, column, other)),
          )
          .map((other): Answer => [{ columns: { [other.key]: column + 1 } }, `if it is the ${other.label}`]),
        [{ columns: { [key]: column + 1 } }, `if it is the ${label} after all`],
      ],
    );
  const [hint, others = []] = hintOfOtherSpecies(reading, quantity, column) ?? [];
  if (!hint) return column;
  const choices = [[column], others].filter(({ length }) => length);
  return ask(
    quantity,
    hint,
    choices.flatMap((some) => columnAnswers(table, quantity, some)),
  );
}

/** A column's index, from the suite's `columns` or else the header. */
export function findColumn(reading: Reading, quantity: Quantity): number {
  const { table, keys } = reading;
  const given = keys.columns?.[quantity.key];
  if (given !== undefined) return givenColumn(reading, quantity, given);
  if (table.hdf5) askForDataset(reading, quantity);
  const named = namedColumn(reading, quantity);
  if (named !== undefined) return undisputed(reading, quantity, named);
  const tied = bestNamed(reading, quantity).map(({ column }) => column);
  return ask(
    quantity,
    `${columnsSeen(table)} which of its ${table.width} columns is the ${quantity.label}`,
    columnAnswers(table, quantity, tied.length ? tied : possibleColumns(reading, quantity)),
    table.layout === "mesa-profile"
      ? " If none is, add it to profile_columns.list (radius, logRho, ye) and write the profile again."
      : "",
  );
}
