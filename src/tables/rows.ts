// A table's rows, and the numbers in them that can be trusted.
import { InputError } from "../errors.ts";
import { parseNumber, type Separator, splitCells } from "./cells.ts";
import type { Listing, Reply } from "./hdf5/requests.ts";
import type { Heading } from "./heading.ts";
import { isNumberLike, type Line } from "./lines.ts";

export interface Row {
  line: number;
  cells: string[];
  /** NaN for a cell that is no finite number. */
  values: number[];
}

export interface LineRange {
  from?: number;
  to?: number;
}

/** A table, cut into cells. Only the columns that are used need hold numbers. */
export interface Table {
  /** How messages name the file. */
  shown: string;
  /** The program whose layout this is, if it is a known one. */
  format?: string;
  /** Set for the formats that have rules of their own. An .xg file is against radius, or else against mass. */
  layout?: "mesa-profile" | "mesa-model" | "xg-by-radius" | "xg-by-mass";
  separator: Separator;
  width: number;
  /** Whether the first column only numbers the rows. */
  numbered: boolean;
  header?: Heading[];
  /** Whether the header is one line, separated as the rows are. */
  plainHeader: boolean;
  rows: Row[];
  /** The line just above the rows, unless it is a comment. */
  lead?: Row;
  /** Lines above the rows that could be rows. */
  possibleRows: Row[];
  /** The first row, if it could be a header instead. */
  question?: Row;
  /** All other text in the file. It may name a unit, a quantity or a time. */
  remarks: Line[];
  /** What was made of lines that hold numbers and are not rows. */
  accounts: string[];
  /** The lines that each of those accounts lists, if it lists any. */
  accountedLines?: Map<string, number[]>;
  /** The solar radius, if the file gives one. */
  solarRadiusKm?: number;
  /** Whether the rows that share a line are one snapshot. */
  snapshotPerLine?: boolean;
  /** How its times are read, if it has any. */
  clock?: Clock;
  /** For a part of a large table: how many of its first rows an earlier part has had. */
  repeated?: number;
  /** The suite's key for its lines, if that is not `lines`. */
  linesKey?: string;
  /** For an HDF5 file, whose rows stand for lines. */
  hdf5?: {
    firstRow: number;
    /** How many rows the columns have, whichever were taken. It is known once some have been read. */
    allRows?: number;
    listing(): Listing;
    read(columns: Record<string, string>): Reply;
  };
}

export const isMesa = ({ layout }: Table): boolean => layout === "mesa-profile" || layout === "mesa-model";

/** A fault in a table whose problems each start with the file and the line, and so need no key of the suite before them. */
export class LineError extends InputError {}

/** What messages call the place of a row. */
export const lineWord = ({ hdf5 }: Table): string => (hdf5 ? "row" : "line");

/** What a suite writes under `columns` for a column. */
export const columnKey = ({ header }: Table, column: number): string | number =>
  header?.[column]?.dataset ?? column + 1;

export const columnName = ({ header }: Table, column: number): string =>
  header?.[column]?.dataset ?? `column ${column + 1}`;

export interface Clock {
  column?: number;
  /** The unit of the times, if the suite or the file gives it. */
  unit?: string;
  /** Whether that unit is the suite's, and so overrules a line such as "t = 250 ms". */
  overrules: boolean;
  seconds(value: number): number;
}

const SAMPLE_ROWS = 200;
const MAX_PROBLEMS = 10;
const MEND = "Mend the row, or start it with #.";

export function toRow({ line, text }: Line, separator: Separator): Row {
  const cells = splitCells(text, separator);
  return { line, cells, values: cells.map((cell) => parseNumber(cell, separator)) };
}

export const numbersIn = (row: Row): number => row.values.filter(Number.isFinite).length;

const remembered = new WeakMap<Table, Map<string, unknown>>();

/** Works something out once for a table, since a sweep asks for it in each of hundreds of cases. */
export function once<T>(table: Table, what: unknown[], make: () => T): T {
  const [known, key] = [remembered.get(table) ?? new Map<string, unknown>(), JSON.stringify(what)];
  remembered.set(table, known);
  if (!known.has(key)) known.set(key, make());
  return known.get(key) as T;
}

export function commonest<T>(values: T[]): T {
  const counts = new Map<T, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return values.reduceRight(
    (best, value) => ((counts.get(value) ?? 0) > (counts.get(best) ?? 0) ? value : best),
    values[values.length - 1],
  );
}

/** "n" for each number in a row, and "t" for each other cell. */
export function pattern({ values }: Row): string {
  let kinds = "";
  for (const value of values) kinds += Number.isNaN(value) ? "t" : "n";
  return kinds;
}

/** What is wrong with a row, and how to mend it. */
export interface RowFault {
  line: number;
  what: string;
  remedy: string;
}

/** Gives the reason why a row's numbers in some columns cannot be trusted, if there is one. */
export function damageIn(table: Table, columns: number[]): (row: Row) => RowFault | undefined {
  const leadingNumbers = (row: Row): number => `${pattern(row)}t`.indexOf("t");
  const usualLead = commonest(table.rows.slice(-SAMPLE_ROWS).map(leadingNumbers));
  const last = Math.max(...columns);
  // A closing sentence may by chance have as many words as there are columns, and numbers in the right ones.
  const [above, end] = [table.rows.slice(-SAMPLE_ROWS, -1), table.rows.at(-1)];
  const words = new Set(
    end?.cells.filter(
      (cell, k) => !isNumberLike(cell) && above.some(({ values }) => Number.isFinite(values[k])),
    ),
  );
  return (row) => {
    const { line, cells, values } = row;
    // Free text after the numbers may have any count of words. Otherwise a cell has been lost or split.
    if (cells.length !== table.width && (leadingNumbers(row) !== usualLead || last >= usualLead))
      return { line, what: `has ${cells.length} cells where other rows have ${table.width}`, remedy: MEND };
    const bad = columns.find((column) => Number.isNaN(values[column]));
    if (bad === undefined)
      return row === end && words.size > 1
        ? { line, what: "has words where other rows have numbers", remedy: MEND }
        : undefined;
    const cell = cells[bad] ? `"${cells[bad].slice(0, 40)}"` : "empty";
    const remedy = table.hdf5 ? "Mend it, or leave that row out with an index." : MEND;
    return { line, what: `${columnName(table, bad)} is ${cell}, not a finite number`, remedy };
  };
}

/** 1,500 beside 0.5 is neither surely 1.5 nor surely 1500. */
export function mixedMarks({ rows, separator }: Table, columns: number[]): RowFault[] {
  if (separator === ",") return [];
  const holding = (mark: RegExp, among?: number[]): Row | undefined =>
    rows.find(({ cells, values }) =>
      (among ?? [...cells.keys()]).some((k) => Number.isFinite(values[k]) && mark.test(cells[k])),
    );
  const comma = holding(/,/, columns);
  const thousands = comma && !holding(/,(?!\d{3}$)|^0,/, columns);
  const point = comma && holding(/\./, thousands ? undefined : columns);
  if (!comma || !point) return [];
  const what = `has a comma in a number, and line ${point.line} a point`;
  return [{ line: comma.line, what, remedy: "Use one decimal mark, and no thousands separators." }];
}

export function rowFaultsError(shown: string, faults: RowFault[], more: string[] = []): InputError {
  const problems = faults
    .toSorted((a, b) => a.line - b.line)
    .slice(0, MAX_PROBLEMS)
    .map(({ line, what, remedy }) => `${shown}:${line}  ${what}. ${remedy}`);
  if (faults.length > MAX_PROBLEMS)
    problems.push(`${shown}  has ${faults.length - MAX_PROBLEMS} more such problems.`);
  return new LineError([...problems, ...more]);
}

/** All the numbers in some columns. Any row in which they cannot be trusted is an error that gives its line. */
export function readColumns(table: Table, columns: number[]): number[][] {
  const damage = damageIn(table, columns);
  const faults = [...table.rows.flatMap((row) => damage(row) ?? []), ...mixedMarks(table, columns)];
  if (faults.length) throw rowFaultsError(table.shown, faults);
  return columns.map((column) => table.rows.map(({ values }) => values[column]));
}
