// A table with one state of the neutrinos in each row: each species' number density and its flux factor or number flux.
import { statSync } from "node:fs";
import { InputError } from "../errors.ts";
import { columnsCalled, type Reading, type TableKeys } from "./columns.ts";
import { describeTable, requireClear } from "./curve.ts";
import { densityWarning } from "./density-warning.ts";
import { isHdf5 } from "./hdf5/signature.ts";
import { withDatasets } from "./hdf5/table.ts";
import { abridged, KeyNeeded } from "./key-needed.ts";
import { countTextRows } from "./parts.ts";
import { STATES } from "./quantities.ts";
import { damageIn, type LineRange, type Table } from "./rows.ts";
import type { TableSource } from "./source.ts";
import { findSpecies, type Moments } from "./species-columns.ts";

/** A row, by its `id` or else its number. It has its species, or the reason why it has none. */
export type StateRow = { name: string; line: number } & ({ species: Moments } | { fault: string });

function idColumn({ table, keys }: Reading): number | undefined {
  const [column] = columnsCalled(table, keys.columns?.id ?? "id");
  if (keys.columns?.id === undefined || column < table.width) return column;
  throw new KeyNeeded(["columns", "id"], `names no column of ${table.shown}.`);
}

type Parts = Parameters<typeof describeTable>[1];

export type StateKeys = TableKeys & { file: string; lines?: LineRange; flavours?: number };

/** The rows of one part of a table, which has `before` rows before it, and the words for how they were read. */
function readPart(
  opened: Reading & { keys: StateKeys },
  before: number,
): { table: Table; rows: StateRow[]; told: Parts } {
  const reading = withDatasets(opened, "n_nue");
  const [{ table }, species] = [reading, findSpecies(reading, opened.keys.flavours)];
  const { axes } = species;
  requireClear(table, axes);
  const [id, used] = [idColumn(reading), axes.map(({ column }) => column)];
  const damage = damageIn(table, used);
  const rows = table.rows.slice(table.repeated).map((row, i): StateRow => {
    const named = {
      name: (id !== undefined && row.cells[id]?.trim()) || String(before + i + 1),
      line: row.line,
    };
    const fault = damage(row)?.what;
    return fault ? { ...named, fault } : { ...named, species: species.in(row) };
  });
  const unused = table.header?.flatMap(({ name }, k) => (used.includes(k) || k === id ? [] : [name])) ?? [];
  const told = [...species.describe(), unused.length ? `not used: ${abridged(unused)}` : ""];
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
