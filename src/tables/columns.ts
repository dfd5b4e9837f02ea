// What a header and a suite say of which column holds a quantity.

import type { SpeciesName } from "../physics/species.ts";
import { KeyNeeded } from "./key-needed.ts";
import { isBarred, isKnownName, meaningOf, type Scale, squash } from "./names.ts";
import { OTHER_NAMES, type Quantity, TIME, YE } from "./quantities.ts";
import { isMesa, type LineRange, once, type Table } from "./rows.ts";
import { isKnownUnit, knownUnit } from "./units.ts";

/** What a suite says of a table, beside its `file`. */
export interface TableKeys {
  columns?: Record<string, string | number | undefined>;
  units?: Record<string, string | undefined>;
  scales?: Record<string, Exclude<Scale, "log"> | undefined>;
  lines?: LineRange;
}

/** A table, and all that bears on how its columns are read. */
export interface Reading {
  table: Table;
  /** The quantities that this kind of table may hold. */
  kind: Quantity[];
  keys: TableKeys;
  /** Picks among columns such as L_nue and L_nux. */
  species?: SpeciesName;
  /** The species that have already read the same rows. */
  peers?: { species: SpeciesName; keys: TableKeys }[];
}

const SAMPLE_ROWS = 20;

/** The suite's unit or scale for a quantity. */
export const givenFor = <T>(keys: Record<string, T> | undefined, quantity: Quantity): T | undefined =>
  keys?.[quantity.key] ?? keys?.[quantity.sharedKey ?? quantity.key];

/** The columns that a suite's name or position stands for. */
export function columnsCalled({ header = [], hdf5 }: Table, given: string | number): number[] {
  if (typeof given === "number") return [given - 1];
  if (hdf5) return header.flatMap(({ dataset }, k) => (dataset === given ? [k] : []));
  const matching = (fits: (name: string) => boolean): number[] =>
    header.flatMap(({ name, unit = "", written }, k) => ([name, name + unit, written].some(fits) ? [k] : []));
  const like = (wanted: string): number[] => matching((name) => squash(name) === squash(wanted));
  return (
    [matching((name) => name === given), like(given)].find(({ length }) => length) ??
    like(given.replace(/\s*[[(].*$/, ""))
  );
}

/** The columns that the suite gives to other quantities. */
const claimed = ({ table, keys }: Reading, { key }: Quantity): number[] =>
  Object.entries(keys.columns ?? {}).flatMap(([other, given]) =>
    other === key || given === undefined ? [] : columnsCalled(table, given),
  );

/** Whether a column's unit is another quantity's, or it is a capital T, which is a temperature. */
export function isOtherThing({ header }: Table, column: number, quantity: Quantity): boolean {
  const { name, unit } = header?.[column] ?? {};
  if (unit && knownUnit(unit, quantity)) return false;
  return (quantity === TIME && name === "T") || (!!unit && !quantity.relative && isKnownUnit(unit));
}

/** Beside X or Z, or where a remark calls it so, Y is the mass fraction of helium. */
const yIsHelium = (table: Table): boolean =>
  isMesa(table) ||
  table.header?.some(({ name }) => /^[xz]$/i.test(name)) ||
  table.remarks.some(({ text }) => /helium|mass fraction/i.test(text) && /\bY\b/.test(text));

export interface Named {
  column: number;
  /** A species, or the antineutrino of whichever species has the same name without a bar. */
  owner?: SpeciesName | "bar";
  /** The lower, the surer. */
  rank: number;
}

/** Every column whose name is on a quantity's lists. */
export const listedColumns = (table: Table, quantity: Quantity): Named[] =>
  once(table, ["listed", quantity.label], () => findListed(table, quantity));

function findListed(table: Table, quantity: Quantity): Named[] {
  const { header = [] } = table;
  const listed = header.flatMap(({ of, scale }, column): Named[] => {
    const meaning = meaningOf(of, quantity);
    if (!meaning || (quantity === YE && squash(of) === "y" && yIsHelium(table))) return [];
    const linear = scale === "linear" && meaning.scale === "linear";
    return [{ column, owner: meaning.species, rank: meaning.rank + (linear ? 0 : quantity.names.length) }];
  });
  const barred = header.flatMap(({ of }, column): Named[] => {
    const plain = listed.find((other) => !other.owner && isBarred(of, header[other.column].of));
    return plain ? [{ ...plain, column, owner: "bar" }] : [];
  });
  return [...listed, ...barred];
}

/** The columns that have the best claim by name. */
export function bestNamed(reading: Reading, quantity: Quantity): Named[] {
  const { table, species, keys } = reading;
  const taken = claimed(reading, quantity);
  const listed = listedColumns(table, quantity).filter(({ column }) => !taken.includes(column));
  const fitting = listed.filter(({ column }) => !isOtherThing(table, column, quantity));
  const pool = fitting.length || !givenFor(keys.units, quantity) ? fitting : listed;
  // Most simulations have one heavy species, which stands for its antineutrino too.
  const owners = [species, species === "nuxbar" && "nux", species?.endsWith("bar") && "bar", undefined];
  const owned = owners
    .map((owner) => pool.filter((named) => named.owner === owner))
    .find(({ length }) => length);
  return owned?.filter(({ rank }) => owned.every((other) => rank <= other.rank)) ?? [];
}

/** The one column that the header gives to a quantity, if there is just one. */
export function namedColumn(reading: Reading, quantity: Quantity): number | undefined {
  const best = bestNamed(reading, quantity);
  // MESA writes some quantities twice, as radius and radius_cm.
  return best.length === 1 || reading.table.layout === "mesa-profile" ? best[0]?.column : undefined;
}

/** Whether the suite or the header gives a quantity a column. */
export const hasColumn = (reading: Reading, quantity: Quantity): boolean =>
  (reading.keys.columns?.[quantity.key] ?? namedColumn(reading, quantity)) !== undefined;

/** Of some quantities, the one that the suite gives a column, or else the first that the header does. */
export function oneOf(reading: Reading, quantities: Quantity[]): Quantity | undefined {
  const given = quantities.filter(({ key }) => reading.keys.columns?.[key] !== undefined);
  if (given.length > 1)
    throw new KeyNeeded(["columns"], `gives both ${given[0].key} and ${given[1].key}. Keep one.`);
  return given[0] ?? quantities.find((quantity) => hasColumn(reading, quantity));
}

/** The columns of numbers that could hold a quantity, since neither the suite, their name nor their unit says otherwise. */
export function possibleColumns(reading: Reading, quantity: Quantity): number[] {
  const { table, kind, species } = reading;
  const own = listedColumns(table, quantity)
    .filter(
      ({ owner }) =>
        !owner || owner === "bar" || !species || species.replace("xbar", "x") === owner.replace("xbar", "x"),
    )
    .map(({ column }) => column);
  const others = kind.flatMap((other) => listedColumns(table, other)).map(({ column }) => column);
  const taken = claimed(reading, quantity);
  const sample = table.rows.slice(-SAMPLE_ROWS);
  return [...Array(table.width).keys()].filter((k) => {
    if (taken.includes(k) || !sample.some(({ values }) => Number.isFinite(values[k]))) return false;
    if (own.includes(k)) return true;
    const { of = "" } = table.header?.[k] ?? {};
    const known = others.includes(k) || OTHER_NAMES.includes(squash(of)) || isOtherThing(table, k, quantity);
    return !known && !(k === 0 && table.numbered && table.width > 2);
  });
}

/** Whether a column's name is that of another quantity in this kind of table, and not this one's. */
export function isNamedOtherwise({ table, kind }: Reading, column: number, quantity: Quantity): boolean {
  const { of = "" } = table.header?.[column] ?? {};
  return !meaningOf(of, quantity) && isKnownName(of, kind);
}
