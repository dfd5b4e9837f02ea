// An HDF5 file as a table. It has no columns until `withDatasets` chooses them.
import { InputError } from "../../errors.ts";
import { plural } from "../../format.ts";
import { closest } from "../../suggest.ts";
import type { Reading } from "../columns.ts";
import { type Heading, withUnit } from "../heading.ts";
import { abridged, KeyNeeded } from "../key-needed.ts";
import { PROFILE, type Quantity, SERIES, SPECTRUM, TIME } from "../quantities.ts";
import { type LineRange, once, type Row, type Table } from "../rows.ts";
import { ask } from "./ask.ts";
import { datasetList, headingOf } from "./listing.ts";
import { type Column, type Columns, type Hdf5File, type Listing, MISSING } from "./requests.ts";
import { splitIndex } from "./selection.ts";

/** `onUse` hears of each file that columns are taken from. */
export function hdf5Table(
  file: Hdf5File,
  folder: string,
  lines: LineRange,
  records: boolean,
  onUse?: (path: string) => void,
): Table {
  const listing = (): Listing => {
    const reply = once(table, ["listing"], () => ask(file));
    if ("problem" in reply) throw new InputError(reply.problem);
    return (reply as { answer: Listing }).answer;
  };
  const table: Table = {
    shown: file.shown,
    separator: ",",
    width: 0,
    numbered: false,
    header: [],
    plainHeader: true,
    rows: [],
    possibleRows: [],
    remarks: [],
    accounts: [],
    hdf5: {
      listing,
      firstRow: lines.from ?? 1,
      read(columns) {
        const reply = once(table, ["read", columns], () =>
          ask({ ...file, ...lines, folder, records, columns }),
        );
        const answer = "answer" in reply ? (reply.answer as Columns) : undefined;
        for (const path of answer?.files ?? []) onUse?.(path);
        if (table.hdf5) table.hdf5.allRows = answer?.allRows;
        return reply;
      },
    },
  };
  return table;
}

/** A soft link and its target each have a name, and either may give the unit or the logarithm. */
function heading(
  dataset: string,
  { path, targets, unit, description, cells }: Column,
  rows: number,
): Heading {
  const paths = [path, ...targets];
  const names = paths.map(headingOf);
  const named =
    names.find(({ of, scale }) => scale !== "linear" || /^(log|lg|ln(?!u))/i.test(of)) ?? names[0];
  const units = names.flatMap((name) => name.unit ?? []);
  const own = withUnit(named, unit && !/^(none|-+)$/i.test(unit) ? unit : units[0]);
  return {
    ...own,
    otherUnit: units.find((other) => other !== own.unit),
    // The names of its groups can raise a question, as those of /log10/rho do.
    written: paths.join("").replaceAll("/", " ").trim(),
    about: description ? { line: 0, text: description } : undefined,
    dataset,
    place: cells.length < rows ? `${dataset} (one value for all rows)` : dataset,
  };
}

function filled(table: Table, datasets: Record<string, string>, { columns, rows, systems }: Columns): Table {
  // Two keys that name one dataset share a column, as they would in text.
  const distinct = [...new Map(Object.entries(datasets).map(([key, dataset]) => [dataset, columns[key]]))];
  const rowAt = (_: unknown, i: number): Row => {
    const cells = distinct.map(([, column]) => column.cells[i] ?? column.cells[0]);
    const values = cells.map((cell) => (Number.isFinite(Number(cell)) ? Number(cell) : Number.NaN));
    return { line: (table.hdf5?.firstRow ?? 1) + i, cells, values };
  };
  return {
    ...table,
    width: distinct.length,
    header: distinct.map(([dataset, column]) => heading(dataset, column, rows)),
    rows: Array.from({ length: rows }, rowAt),
    accounts: distinct.flatMap(([dataset, { neighbour }]) =>
      neighbour ? `${dataset} taken from ${neighbour}, the one file of that folder that has it` : [],
    ),
    remarks: systems.map((system) => ({
      line: 0,
      text: /\bunits$/i.test(system) ? system : `${system} units`,
    })),
  };
}

function missing(table: Table, key: string, dataset: string, message: string): KeyNeeded {
  const paths = table.hdf5?.listing().datasets.map(({ path }) => path) ?? [];
  const meant = closest(splitIndex(dataset)[0], paths);
  return new KeyNeeded(
    ["columns", key],
    `${message} ${meant ? `Did you mean ${meant}?` : `If it is in another file, write that file first, as in "grid.h5:/${dataset.replace(/^\//, "")}".`}`,
    datasetList(table),
  );
}

/** A curve can do without a point. A state is named by its own reader, and bins or a solver's times allow no gap. */
function withoutMissing(table: Table, kind: Quantity[]): Table {
  if (![PROFILE, SPECTRUM, SERIES].some((curve) => curve === kind)) return table;
  const isMissing = ({ cells }: Row): boolean => cells.includes(MISSING);
  const [lost, rows] = [table.rows.filter(isMissing), table.rows.filter((row) => !isMissing(row))];
  if (!lost.length || rows.length < 2) return table;
  const lines = lost.map(({ line }) => line);
  const account = `${plural(lost.length, "row")} with a value ${MISSING} left out (row ${abridged(lines, 4)})`;
  return { ...table, rows, accounts: [account] };
}

/** The datasets at the top of the file that have the very names of keys, as `columns` would give them. */
function namedAsKeys({ table, kind }: Reading): [string, string][] {
  const { datasets = [] } = table.hdf5?.listing() ?? {};
  // A file's `time` is seldom a column, unless the table is a series. No name alone makes a number flux.
  const wanted = kind.filter((quantity, k) => quantity.names.length && (quantity !== TIME || k === 0));
  return wanted.flatMap(({ key }): [string, string][] => {
    const found = datasets.find(({ path }) => path === `/${key}`);
    return found ? [[key, (found.shape?.length ?? 0) > 1 ? `/${key}[...]` : `/${key}`]] : [];
  });
}

/**
 * The reading with the datasets that its `columns` name. A table of text, or one that has them, is as it was.
 * Datasets that are named as keys are added if there are no `columns`, or if those leave out the key `first`.
 */
export function withDatasets(reading: Reading, first?: string): Reading {
  const { table, kind, keys } = reading;
  if (!table.hdf5 || table.width) return reading;
  const own = Object.entries(keys.columns ?? {}).filter(([, column]) => column !== undefined);
  const isWhole = own.some(([key]) => key === (first ?? key));
  const given = isWhole ? own : [...namedAsKeys(reading), ...own];
  if (!given.length) return reading;
  const positions = given.filter(([, column]) => typeof column === "number");
  if (positions.length)
    throw new AggregateError(
      positions.map(([key, column]) => {
        const message = `is ${column}, but the columns of an HDF5 file have no positions. Give a dataset's path.`;
        return new KeyNeeded(["columns", key], message, datasetList(table));
      }),
    );
  const datasets = Object.fromEntries(given) as Record<string, string>;
  const reply = table.hdf5.read(datasets);
  if ("problem" in reply) throw new InputError(reply.problem);
  if ("faults" in reply)
    throw new AggregateError(
      reply.faults.map(([key, why, isMissing]) => {
        const message = `is "${datasets[key]}", ${why}`;
        return isMissing
          ? missing(table, key, datasets[key], message)
          : new KeyNeeded(["columns", key], message);
      }),
    );
  const whole = once(table, ["filled", datasets], () =>
    withoutMissing(filled(table, datasets, reply.answer as Columns), kind),
  );
  return { ...reading, table: whole, keys: { ...keys, columns: datasets } };
}
