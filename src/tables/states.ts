// A table with one state of the neutrinos in each row: each species' number density and its flux factor or number flux.
import { statSync } from "node:fs";
import { InputError } from "../errors.ts";
import { SPECIES_NAMES, type SpeciesName } from "../physics/species.ts";
import { type Axis, axisAt, findAxis, givenUnit } from "./axis.ts";
import { columnsCalled, givenFor, type Reading, type TableKeys } from "./columns.ts";
import { describeTable, requireClear } from "./curve.ts";
import { densityWarning } from "./density-warning.ts";
import { datasetList } from "./hdf5/listing.ts";
import { isHdf5 } from "./hdf5/signature.ts";
import { withDatasets } from "./hdf5/table.ts";
import { abridged, advise, allOf, KeyNeeded } from "./key-needed.ts";
import { meaningOf } from "./names.ts";
import { countTextRows } from "./parts.ts";
import {
  FLUX_PARTS,
  NUMBER_FLUX_PARTS,
  type Quantity,
  STATE_COLUMNS,
  STATE_ID,
  STATES,
} from "./quantities.ts";
import { damageIn, type LineRange, type Row, type Table } from "./rows.ts";
import type { TableSource } from "./source.ts";
import { knownUnit } from "./units.ts";

export interface SpeciesMoments {
  numberCm3: number;
  /** The flux factor along z alone, or as (x, y, z). */
  flux: number[];
}

/** A row, by its `id` or else its number. It has its species, or the reason why it has none. */
export type StateRow = { name: string; line: number } & (
  | { species: Partial<Record<SpeciesName, SpeciesMoments>> }
  | { fault: string }
);

const quantityOf = (key: string): Quantity => STATE_COLUMNS.find((each) => each.key === key) ?? STATE_ID;
const isNumberFlux = ({ label }: Axis): boolean => label.startsWith("flux");

/** Nothing if neither the suite nor the header gives the key a column. */
function columnFor(reading: Reading, key: string): Axis | undefined {
  const { table, keys } = reading;
  const quantity = quantityOf(key);
  if (keys.columns?.[key] !== undefined) return findAxis(reading, quantity);
  const taken = Object.values(keys.columns ?? {}).flatMap((given) => columnsCalled(table, given ?? 0));
  const named = [...(table.header ?? []).entries()]
    .filter(([column, { of }]) => {
      const meaning = meaningOf(of, quantity);
      return meaning && !meaning.species && !taken.includes(column);
    })
    .map(([column]) => column);
  if (named.length < 2) return named.length ? axisAt(reading, named[0], quantity) : undefined;
  throw new KeyNeeded(
    ["columns", key],
    `is needed: ${table.shown} has ${named.length} columns that could be it. ${advise(...named.map((column): [object] => [{ columns: { [key]: column + 1 } }]))}`,
  );
}

/** A number flux has its density's unit, also where the suite overrules that, unless it has another of its own. */
function numberFluxAxis(reading: Reading, key: string, density: Axis): Axis | undefined {
  const [{ table, keys }, quantity] = [reading, quantityOf(key)];
  const given = keys.columns?.[key];
  if (given === undefined) return undefined;
  const [own, densitys] = [columnsCalled(table, given)[0], density.column].map((column) => {
    const { unit } = table.header?.[column] ?? {};
    return unit && (knownUnit(unit, quantity) ?? unit);
  });
  const shared = own && own !== densitys ? undefined : givenUnit(reading, quantityOf(density.label));
  const units = { [key]: givenFor(keys.units, quantity) ?? shared };
  return findAxis({ ...reading, keys: { ...keys, units } }, quantity, density.unit);
}

/** A species' number and then its flux. Nothing for a heavy species of which the table has no column. */
function axesOf(reading: Reading, species: SpeciesName): Axis[] | undefined {
  const { columns = {} } = reading.keys;
  const [factor, flux] = [FLUX_PARTS, NUMBER_FLUX_PARTS].map((parts) =>
    parts.map((part) => `${part}_${species}`).find((key) => columns[key] !== undefined),
  );
  if (factor && flux) throw new KeyNeeded(["columns"], `gives both ${factor} and ${flux}. Keep one.`);
  const keys = ["n", ...(flux ? NUMBER_FLUX_PARTS : FLUX_PARTS)].map((part) => `${part}_${species}`);
  const density = flux && columnFor(reading, keys[0]);
  const found = allOf(
    ...keys.map(
      (key, k) => () => (density && k ? numberFluxAxis(reading, key, density) : columnFor(reading, key)),
    ),
  );
  if (species.startsWith("nux") && !found.some(Boolean)) return undefined;
  const [, along, ...vector] = found;
  const isVector = columns[keys[1]] === undefined && vector.some(Boolean);
  // A lone f beside a vector is its length, and a lone fz needs no other part.
  const isAlongZ = isVector && !along && !vector[0] && !vector[1];
  const wanted = isAlongZ ? [0, 4] : isVector ? [0, 2, 3, 4] : [0, 1];
  const missing = wanted.filter((k) => !found[k]).map((k) => keys[k]);
  if (!missing.length) return wanted.map((k) => found[k] as Axis);
  const { shown, header, hdf5 } = reading.table;
  if (hdf5)
    throw new KeyNeeded(
      ["columns"],
      `needs ${missing.join(" and ")}, since ${shown} is an HDF5 file. ${advise([{ columns: Object.fromEntries(missing.map((key) => [key, "PATH"])) }, "with a dataset's path for PATH"])}${
        flux || factor
          ? ""
          : ` A number flux goes under flux_${species}, or flux_x_${species} and so on, in place of f_${species}.`
      }`,
      datasetList(reading.table),
    );
  const names = header?.map(({ name }) => name);
  throw new KeyNeeded(
    ["columns"],
    `is needed: ${shown} has no column ${missing.join(" or ")}${names ? ` among ${abridged(names, 14)}` : ""}. Under columns, give each the name or the position of its column, as in ${missing[0]}: 2. Or name them all at once, as in n: "N_{species}", f: "f{axis}_{species}", species: [e, a, x].`,
  );
}

function idColumn({ table, keys }: Reading): number | undefined {
  const [column] = columnsCalled(table, keys.columns?.id ?? "id");
  if (keys.columns?.id === undefined || column < table.width) return column;
  throw new KeyNeeded(["columns", "id"], `names no column of ${table.shown}.`);
}

/** What is taken of the heavy species. A remark in the file may say otherwise, and only `flavours` is heeded. */
function describeHeavy({ shown }: Table, nux: boolean, nuxbar: boolean, flavours?: number): string[] {
  const refuse = (why: string): never => {
    throw new KeyNeeded(["flavours"], `is ${flavours}, but ${why}.`);
  };
  if (flavours === 3)
    refuse(
      "here it counts the heavy species in nux: 1, 2 or 4. For three-flavour mixing, move it out of states",
    );
  if (flavours === 4 && nuxbar)
    refuse(`${shown} has nuxbar apart from nux. Give 2 if each is the sum of mu and tau, or else 1`);
  if (!nux && !nuxbar)
    return (flavours ?? 1) > 1 ? refuse(`${shown} has no nux. Remove it`) : ["no nux or nuxbar"];
  const [name, are] = nux && nuxbar ? ["nux and nuxbar", "are each"] : [nux ? "nux" : "nuxbar", "is"];
  const remedy = nuxbar
    ? "for sums of mu and tau, give flavours: 2"
    : "for a sum of all four, give flavours: 4";
  return [
    !flavours
      ? `${name} ${are} taken as one flavour (${remedy} beside file)`
      : `${name} ${are} ${flavours > 1 ? `1/${flavours} of the file's` : "one flavour"}`,
    !nux ? "no nux" : nuxbar ? "" : "nuxbar is nux",
  ];
}

type Parts = Parameters<typeof describeTable>[1];

export type StateKeys = TableKeys & { file: string; lines?: LineRange; flavours?: number };

/** The rows of one part of a table, which has `before` rows before it, and the words for how they were read. */
function readPart(
  opened: Reading & { keys: StateKeys },
  before: number,
): { table: Table; rows: StateRow[]; told: Parts } {
  const reading = withDatasets(opened, "n_nue");
  const [{ table }, { flavours }] = [reading, opened.keys];
  const bySpecies = allOf(...SPECIES_NAMES.map((name) => () => axesOf(reading, name)));
  const axes = bySpecies.flatMap((own) => own ?? []);
  requireClear(table, axes);
  const [id, used] = [idColumn(reading), axes.map(({ column }) => column)];
  const damage = damageIn(table, used);
  const momentsIn = ({ values }: Row, own: Axis[], summed: number): SpeciesMoments => {
    const [numberCm3, ...flux] = own.map(({ column, convert }) => convert(values[column]));
    // A species that is absent has no flux factor.
    const factors = isNumberFlux(own[1]) ? flux.map((part) => (numberCm3 ? part / numberCm3 : 0)) : flux;
    return { numberCm3: numberCm3 / summed, flux: factors };
  };
  const rows = table.rows.slice(table.repeated).map((row, i): StateRow => {
    const named = {
      name: (id !== undefined && row.cells[id]?.trim()) || String(before + i + 1),
      line: row.line,
    };
    const fault = damage(row)?.what;
    if (fault) return { ...named, fault };
    const entries = SPECIES_NAMES.flatMap((name, k) => {
      const own = bySpecies[k] ?? (name === "nuxbar" ? bySpecies[SPECIES_NAMES.indexOf("nux")] : undefined);
      return own ? [[name, momentsIn(row, own, name.startsWith("nux") ? (flavours ?? 1) : 1)]] : [];
    });
    return { ...named, species: Object.fromEntries(entries) };
  });
  const [nux, nuxbar] = (["nux", "nuxbar"] as const).map((name) => bySpecies[SPECIES_NAMES.indexOf(name)]);
  const unused = table.header?.flatMap(({ name }, k) => (used.includes(k) || k === id ? [] : [name])) ?? [];
  // A column under its own name, and in its usual unit, needs no word.
  const renamed = axes
    .filter(({ namedBy, unit = "1/cm3", unitIs }) => !namedBy || unit !== "1/cm3" || unitIs === "remarked")
    .map(({ described }) => described);
  const dense = axes.find(
    ({ column, unit }) => !unit && knownUnit(table.header?.[column].unit ?? "", quantityOf("flux_nue")),
  );
  const told = [
    ...renamed,
    dense && `${dense.label} is taken as a flux factor, though its unit is that of a number flux`,
    axes.some(({ unit, unitIs }) => unit === "1/cm3" && unitIs === "assumed")
      ? "densities are taken as numbers of neutrinos per cm3"
      : "",
    ...describeHeavy(table, Boolean(nux), Boolean(nuxbar), flavours),
    unused.length ? `not used: ${abridged(unused)}` : "",
  ];
  // Without ids a state is known by its place, so what takes no place must be told.
  const gaps = table.rows
    .slice(table.repeated)
    .flatMap(({ line }, i, own) =>
      id === undefined && i && line > own[i - 1].line + 1 ? own[i - 1].line + 1 : [],
    );
  const skips = gaps.length
    ? [`the rows' numbers skip empty lines and remarks (line ${abridged(gaps, 4)})`]
    : [];
  return { table: { ...table, accounts: [...table.accounts, ...skips] }, rows, told };
}

/** A table in many parts would have a line of these for each. */
const MOST_ACCOUNTS = 8;

/**
 * Gives `visit` every row of a table that comes whole or in parts, and returns the words for how they were read.
 * A damaged row is its own loss alone.
 */
export async function readStates(
  parts: AsyncIterable<Table> | Iterable<Table>,
  keys: StateKeys,
  visit: (rows: StateRow[]) => void,
): Promise<string> {
  let first: { table: Table; told: Parts } | undefined;
  let [count, densest] = [0, 0];
  const accounts = new Set<string>();
  const layoutOf = ({ table, told }: NonNullable<typeof first>): string =>
    [table.separator, table.width, told].join();
  for await (const part of parts) {
    const { rows, ...read } = readPart({ table: part, kind: STATES, keys }, count);
    first ??= { ...read, table: { ...read.table, rows: [] } };
    if (layoutOf(read) !== layoutOf(first))
      throw new InputError(
        `${part.shown}:${rows[0]?.line ?? part.remarks.at(-1)?.line}  from about here the table would be read in another way than at its start, with other columns or units. Put all remarks above the rows, or split the file with lines: { from, to }.`,
      );
    for (const account of read.table.accounts) if (accounts.size < MOST_ACCOUNTS) accounts.add(account);
    // The densest state speaks for the table, whose outer cells may be as thin as they like.
    for (const row of rows)
      for (const { numberCm3 } of "species" in row ? Object.values(row.species) : [])
        densest = Math.max(densest, numberCm3);
    count += rows.length;
    visit(rows);
  }
  const { table, told } = first as NonNullable<typeof first>;
  const [described, doubt] = [
    describeTable({ ...table, accounts: [...accounts] }, told),
    densityWarning(densest),
  ];
  return doubt ? `${described} In this table ${doubt}` : described;
}

/** A smaller file is read in a second or two, however many rows it has. */
const SMALL_BYTES = 1e6;

/** About how many rows a large table has, found without reading them. Nothing for a small one. */
export async function countStates(source: TableSource, keys: StateKeys): Promise<number | undefined> {
  const [path, { from = 1, to = Number.POSITIVE_INFINITY }] = [source.pathOf(keys.file), keys.lines ?? {}];
  if (!source.exists(keys.file) || statSync(path).size < SMALL_BYTES) return undefined;
  if (!isHdf5(path)) return countTextRows(path, keys.file, { from, to });
  const { table } = withDatasets(
    { table: source(keys.file, { from, to: from }, "records"), kind: STATES, keys },
    "n_nue",
  );
  return Math.min(to, table.hdf5?.allRows ?? from) - from + 1;
}
