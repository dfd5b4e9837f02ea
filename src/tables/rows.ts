// A table's rows, and the numbers in them that can be trusted.
import { InputError } from "../errors.ts";
import type { Separator } from "./cells.ts";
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

/** A text table, cut into cells. Only the columns that are used need hold numbers. */
export interface Table {
  /** How messages name the file. */
  shown: string;
  /** The program whose layout this is, if it is a known one. */
  format?: string;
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
  doubtful: Row[];
  /** The first row, if it could be a header instead. */
  question?: Row;
  /** All other text in the file. It may name a unit, a quantity or a time. */
  remarks: Line[];
  /** What was made of lines that hold numbers and are not rows. */
  accounts: string[];
  /** As the file gives it. */
  solarRadiusKm?: number;
}

const SAMPLE_ROWS = 200;
const MAX_PROBLEMS = 10;
const MEND = "Mend the row, or start it with #.";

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
  const [above, end] = table.rows.slice(-2);
  const words = new Set(
    end?.cells.filter((cell, k) => !isNumberLike(cell) && Number.isFinite(above.values[k])),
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
    return { line, what: `column ${bad + 1} is ${cell}, not a finite number`, remedy: MEND };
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
  return new InputError([...problems, ...more]);
}

/** All the numbers in some columns. Any row in which they cannot be trusted is an error that gives its line. */
export function readColumns(table: Table, columns: number[]): number[][] {
  const damage = damageIn(table, columns);
  const faults = [...table.rows.flatMap((row) => damage(row) ?? []), ...mixedMarks(table, columns)];
  if (faults.length) throw rowFaultsError(table.shown, faults);
  return columns.map((column) => table.rows.map(({ values }) => values[column]));
}
