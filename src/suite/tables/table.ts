import { InputError } from "../../errors.ts";
import { LIMITS } from "../limits.ts";
import { parseNumber, SEPARATORS, type Separator, splitCells } from "./cells.ts";
import { findHeader, type Heading } from "./header.ts";

export interface Row {
  line: number;
  cells: string[];
}

/** A text table, cut into cells. Only the columns that are used need hold numbers. */
export interface Table {
  /** How messages name the file. */
  shown: string;
  separator: Separator;
  width: number;
  header?: Heading[];
  rows: Row[];
}

const COMMENT = /^\s*"?(?:[#!%]+|\/\/)/;
const TRAILING_COMMENT = /\s[#!][^"]*$/;
const BLANK = /^[\s,;"]*$/;
/** A number, or what is left of one. */
const NUMBER_LIKE = /^[-+]?(?:[.,]?\d|nan$|inf|\*+$)/i;
const SAMPLE_ROWS = 200;
const MAX_PROBLEMS = 10;

function commonest<T>(values: T[]): T {
  const counts = new Map<T, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return values.reduceRight((best, value) =>
    (counts.get(value) ?? 0) > (counts.get(best) ?? 0) ? value : best,
  );
}

/** "n" for each number in a row, and "t" for each other cell. */
function pattern(cells: string[], separator: Separator): string {
  return cells.map((cell) => (Number.isNaN(parseNumber(cell, separator)) ? "t" : "n")).join("");
}

const numbersIn = (kinds: string): number => kinds.replaceAll("t", "").length;

/** The separator under which the most lines hold two numbers, and then the fewest cells are anything else. */
function chooseSeparator(lines: string[]): Separator {
  const scored = SEPARATORS.map((separator) => {
    const rows = lines
      .map((line) => pattern(splitCells(line, separator), separator))
      .filter((kinds) => numbersIn(kinds) >= 2);
    const all = rows.join("");
    return { separator, score: rows.length + (all ? numbersIn(all) / (all.length + 1) : 0) };
  });
  return scored.reduce((best, next) => (next.score > best.score ? next : best)).separator;
}

/** Such as "720" or "720 12", ahead of the data. */
function isCountLine(cells: string[], rowsAfter: number, width: number): boolean {
  const given = cells.filter(Boolean);
  if (given.length > 2 || !given.every((cell) => /^\d+$/.test(cell))) return false;
  return given.length === 1 || (Number(given[0]) === rowsAfter && (width > 2 || Number(given[1]) === width));
}

export function parseTable(text: string, shown: string): Table {
  const lines = text.split("\n");
  const content = lines.flatMap((line, i) =>
    COMMENT.test(line) || BLANK.test(line)
      ? []
      : [{ line: i + 1, text: line.length < 10_000 ? line.replace(TRAILING_COMMENT, "") : line }],
  );
  if (content.length > LIMITS.tableRows)
    throw new InputError(`${shown}  has ${content.length} rows. The limit is ${LIMITS.tableRows}: thin it.`);
  const separator = chooseSeparator(content.slice(-SAMPLE_ROWS).map((row) => row.text));
  const rows = content.map((row) => ({ line: row.line, cells: splitCells(row.text, separator) }));
  const patterns = rows.map((row) => pattern(row.cells, separator));
  const numeric = patterns.filter((kinds) => numbersIn(kinds) >= 2);
  if (numeric.length < 2) {
    throw new InputError(
      `${shown}  needs at least two rows of two numbers, separated by spaces, tabs, commas or semicolons.`,
    );
  }
  const usual = commonest(numeric);
  const width = usual.length;

  // The data begin at the first usual row, or at any damaged ones just above it, which must not pass as titles.
  const isCount = (i: number): boolean => isCountLine(rows[i].cells, rows.length - i - 1, width);
  const looksLikeData = (i: number): boolean => {
    const { cells, line } = rows[i];
    if (isCount(i) || !patterns[i].includes("n")) return false;
    if (cells.every((cell) => !cell || NUMBER_LIKE.test(cell))) return true;
    // One cell gone bad, right above the rest. "rows 200" and "time= 0.1" are no such thing.
    const labelled = /[=:]$/.test(cells[0]) || cells[1] === String(rows.length - i - 1);
    return (
      cells.length === width &&
      numbersIn(patterns[i]) >= numbersIn(usual) - 1 &&
      rows[i + 1].line === line + 1 &&
      !labelled
    );
  };
  let first = patterns.findIndex((kinds, i) => kinds === usual && !isCount(i));
  first = Math.max(first, 0);
  while (first > 0 && looksLikeData(first - 1)) first--;

  const preamble = lines
    .slice(0, rows[first].line - 1)
    .map((line) => line.replace(COMMENT, ""))
    .filter((line) => !BLANK.test(line));
  return { shown, separator, width, header: findHeader(preamble, separator, width), rows: rows.slice(first) };
}

/** The numbers in some columns. Any row in which they cannot be trusted is an error that gives its line. */
export function readColumns(table: Table, columns: number[]): number[][] {
  const { rows, separator, shown, width } = table;
  const leadingNumbers = (row: Row): number => `${pattern(row.cells, separator)}t`.indexOf("t");
  const usualLead = commonest(rows.slice(-SAMPLE_ROWS).map(leadingNumbers));
  const problems: string[] = [];
  const marks = new Map<string, number>();
  const values = columns.map((): number[] => []);
  for (const row of rows) {
    const complain = (what: string): number => problems.push(`${shown}:${row.line}  ${what}`);
    // Free text after the numbers may have any count of words. Otherwise a cell has been lost or split.
    if (
      row.cells.length !== width &&
      (leadingNumbers(row) !== usualLead || Math.max(...columns) >= usualLead)
    ) {
      complain(
        `has ${row.cells.length} cells where other rows have ${width}. Mend the row, or start it with #.`,
      );
      continue;
    }
    columns.forEach((column, k) => {
      const cell = row.cells[column];
      const value = parseNumber(cell, separator);
      if (Number.isNaN(value))
        complain(
          `column ${column + 1} is ${cell ? `"${cell.slice(0, 40)}"` : "empty"}, not a finite number. Mend the row, or start it with #.`,
        );
      else
        for (const mark of [".", ","]) if (cell.includes(mark) && !marks.has(mark)) marks.set(mark, row.line);
      values[k].push(value);
    });
  }
  if (marks.size === 2) {
    problems.push(
      `${shown}:${marks.get(",")}  has a comma in a number, and line ${marks.get(".")} a point. Use one decimal mark, and no thousands separators.`,
    );
  }
  if (problems.length > MAX_PROBLEMS)
    problems.splice(
      MAX_PROBLEMS,
      problems.length,
      `${shown}  has ${problems.length - MAX_PROBLEMS} more such problems.`,
    );
  if (problems.length) throw new InputError(problems);
  return values;
}
