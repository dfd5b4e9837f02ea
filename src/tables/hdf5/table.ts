// An HDF5 file as a table. It has no columns until a suite's keys name their datasets.
import { InputError } from "../../errors.ts";
import { closest } from "../../suggest.ts";
import type { Reading } from "../columns.ts";
import { type Heading, withUnit } from "../heading.ts";
import { KeyNeeded } from "../key-needed.ts";
import { type LineRange, once, type Row, type Table } from "../rows.ts";
import { ask } from "./ask.ts";
import { datasetList, headingOf } from "./listing.ts";
import type { Column, Columns, Hdf5File, Listing } from "./requests.ts";
import { splitIndex } from "./selection.ts";

export function hdf5Table(file: Hdf5File, lines: LineRange, records: boolean): Table {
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
    doubtful: [],
    remarks: [],
    accounts: [],
    hdf5: {
      listing,
      firstRow: lines.from ?? 1,
      read: (columns) => once(table, ["read", columns], () => ask({ ...file, ...lines, records, columns })),
    },
  };
  return table;
}

function heading(dataset: string, { path, unit, description, cells }: Column, rows: number): Heading {
  const named = headingOf(path);
  const own = unit && !/^(none|-+)$/i.test(unit) ? withUnit(named, unit) : named;
  return {
    ...own,
    otherUnit: named.unit === own.unit ? undefined : named.unit,
    // The names of its groups can raise a question, as those of /log10/rho do.
    written: path.replaceAll("/", " ").trim(),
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
    meant ? `${message} Did you mean ${meant}?` : message,
    datasetList(table),
  );
}

/** The reading with the datasets that its `columns` name. A table of text, or one that has them, is as it was. */
export function withDatasets(reading: Reading): Reading {
  const { table, keys } = reading;
  const given = Object.entries(keys.columns ?? {}).filter(([, column]) => column !== undefined);
  if (!table.hdf5 || table.width || !given.length) return reading;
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
  return {
    ...reading,
    table: once(table, ["filled", datasets], () => filled(table, datasets, reply.answer as Columns)),
  };
}
