// Cuts a file into rows, and accounts for every line that is not one.
import { InputError } from "../errors.ts";
import { SEPARATORS, type Separator } from "./cells.ts";
import { applyFormat, formatBounds } from "./formats.ts";
import { findHeader, isUnitRow } from "./header.ts";
import { abridged } from "./key-needed.ts";
import {
  countsUp,
  isBlank,
  isComment,
  isCountLine,
  isNumberLike,
  type Line,
  splitTrailingComment,
  stampIn,
  uncommented,
} from "./lines.ts";
import { recordsWithMarks } from "./marked-ids.ts";
import { joinQuotedBreaks } from "./quoted-breaks.ts";
import { commonest, type LineRange, numbersIn, pattern, type Row, type Table, toRow } from "./rows.ts";
import { linesOf } from "./split-lines.ts";
import { firstRow, type Start } from "./start.ts";

const SAMPLE_ROWS = 200;

/** The separator under which the most lines hold two numbers, and then the fewest cells are anything else. */
function chooseSeparator(lines: Line[]): Separator {
  const scored = SEPARATORS.map((separator) => {
    const rows = lines.map((line) => toRow(line, separator)).filter((row) => numbersIn(row) >= 2);
    const sum = (count: (row: Row) => number): number => rows.reduce((total, row) => total + count(row), 0);
    return { separator, score: rows.length + sum(numbersIn) / (sum((row) => row.cells.length) + 1) };
  });
  return scored.reduce((best, next) => (next.score > best.score ? next : best)).separator;
}

/** Whether the first column runs 0, 1, 2 or 1:, 2:, 3:, up or down. */
function isNumbered(rows: Row[]): boolean {
  const labels = rows
    .slice(0, SAMPLE_ROWS)
    .map(({ cells }) => (/^\d+:?$/.test(cells[0]) ? Number.parseInt(cells[0], 10) : Number.NaN));
  const steps = labels.slice(1).map((label, i) => label - labels[i]);
  const step = commonest(steps);
  const steady = steps.filter((other) => other === step).length > steps.length / 2;
  return steady && ((step === 1 && labels[0] <= 1) || (step === -1 && labels[0] <= rows.length));
}

/** A record just under the header is still one, however damaged, so the index of the first may be less than `first`. */
function firstUnderHeader(
  lines: Line[],
  candidates: Row[],
  { first, labelLine }: Start,
  shape: Pick<Table, "separator" | "width">,
): number {
  const above = lines
    .filter(({ line }) => line < candidates[first].line)
    .map(({ line, text }) => ({ line, text: uncommented(text) }));
  const header = findHeader(above, { ...shape, numbered: isNumbered(candidates.slice(first)) });
  const isRecord = (row?: Row): boolean =>
    row !== undefined &&
    row.line > Math.max(...(header?.lines ?? [Number.POSITIVE_INFINITY])) &&
    row.line !== labelLine &&
    row.cells.filter((cell) => /\w/.test(cell)).length > 1 &&
    !isUnitRow(row.cells) &&
    // Between spaces, words alone are a remark.
    (shape.separator !== "space" || numbersIn(row) > 0) &&
    !isCountLine(row.cells, candidates.length - first, shape.width);
  let index = first;
  while (isRecord(candidates[index - 1])) index--;
  return index;
}

/** The points of a curve, of which there must be two, or records that each stand alone. */
export type RowKind = "points" | "records";

/** `chosen` is the suite's word on which lines are the rows. */
export function parseTable(
  text: string,
  shown: string,
  chosen: LineRange = {},
  rowsAre: RowKind = "points",
): Table {
  return tableOfLines(linesOf(text, shown, chosen), shown, chosen, rowsAre);
}

export function tableOfLines(given: Line[], shown: string, chosen: LineRange, rowsAre: RowKind): Table {
  const lines = joinQuotedBreaks(given);
  const { from = 1, to = Number.POSITIVE_INFINITY } = { ...formatBounds(lines), ...chosen };
  const asides: Line[] = [];
  const inRange = lines.filter(({ line }) => line >= from && line <= to);
  const marked =
    rowsAre === "records"
      ? recordsWithMarks(inRange, chooseSeparator(inRange.slice(-SAMPLE_ROWS)))
      : new Set<number>();
  const content = inRange.flatMap(({ line, text }) => {
    if (marked.has(line)) return [{ line, text }];
    if (isComment(text)) return [];
    const [cells, comment] = splitTrailingComment(text);
    if (comment) asides.push({ line, text: comment });
    return [{ line, text: cells }];
  });
  const separator = chooseSeparator(content.slice(-SAMPLE_ROWS));
  const candidates = content
    .map((line) => toRow(line, separator))
    .filter(
      (row, i) =>
        !(Number.isNaN(row.values[0]) && numbersIn(row) < row.cells.length - 1 && stampIn(content[i].text)),
    );
  const numeric = candidates.filter((row) => numbersIn(row) >= 2);
  if (numeric.length < (rowsAre === "records" ? 1 : 2)) {
    throw new InputError(
      `${shown}  needs at least ${rowsAre === "records" ? "a row" : "two rows"} of two numbers, separated by spaces, tabs, commas or semicolons. Numbers take no unit or thousands separator.`,
    );
  }
  const usual = commonest(numeric.map(pattern));
  const width = usual.length;
  const start: Start = chosen.from === undefined ? firstRow(candidates, usual) : { first: 0 };
  // A record with no sound number is still one, and holds its place in the count.
  const isBlankRecord = (row?: Row): boolean =>
    row?.cells.length === width &&
    row.line !== start.labelLine &&
    !numbersIn(row) &&
    row.cells.filter(isNumberLike).length > width / 2;
  while (rowsAre === "records" && isBlankRecord(candidates[start.first - 1])) start.first--;
  // A line of units has empty cells, or a 1, where a column has no unit, and so looks like a damaged record.
  if (rowsAre === "records" && candidates[start.first + 1] && isUnitRow(candidates[start.first].cells))
    start.first++;
  if (rowsAre === "records") start.first = firstUnderHeader(lines, candidates, start, { separator, width });
  const firstLine = candidates[start.first].line;

  // Each block of a file may repeat the titles and the header.
  const titles = new Set(
    candidates
      .slice(0, start.first)
      .filter((row) => numbersIn(row) < 1)
      .map(({ cells }) => cells.join(" ")),
  );
  const rows = candidates
    .slice(start.first)
    .filter((row) => Number.isFinite(row.values[0]) || !titles.has(row.cells.join(" ")));
  const inRows = new Set(rows.map(({ line }) => line));
  const skipped = lines
    .filter(({ line }) => !inRows.has(line) && line <= to)
    .map(({ line, text }) => ({ line, text: uncommented(text) }))
    .filter(({ text }) => !isBlank(text));
  const numbered = isNumbered(rows);
  const header = findHeader(
    skipped.filter(({ line }) => line < firstLine),
    { separator, width, numbered },
  );

  // Numbers above the rows: under the header they may be rows, and above it only if they are as wide.
  const headerLine = header?.known ? Math.max(...header.lines) : 0;
  const blocks = rows.some(({ cells }) => cells.length === 1);
  const isTally = ({ cells }: Row): boolean =>
    (cells.length === 1 && blocks) ||
    (isCountLine(cells, rows.length, width) && Number(cells[0]) === rows.length);
  const strays = candidates
    .slice(0, start.first)
    .filter((row) => numbersIn(row) > 0 && row.line !== start.labelLine && !header?.lines.includes(row.line))
    .filter((row) => !countsUp(row.cells, 1) && !isTally(row));
  const mostlyNumbers = (row: Row): boolean => numbersIn(row) > row.cells.length / 2;
  const possibleRows = strays.filter(
    (row) => row.line > headerLine || (row.cells.length === width && numbersIn(row) > 2),
  );
  const unread = strays
    .filter((row) => mostlyNumbers(row) || (headerLine > 0 && row.line > headerLine))
    .map(({ line }) => line);
  const commentedOut = skipped
    .filter(({ line }) => line > (rowsAre === "records" && header ? Math.max(...header.lines) : firstLine))
    .filter((line) => pattern(toRow(line, separator)) === usual)
    .map(({ line }) => line);
  const markedRows = inRange
    .filter(({ line, text }) => marked.has(line) && inRows.has(line) && /^\s*[#!%/]/.test(text))
    .map(({ line }) => line);

  const wordy = new Set(
    rows.filter((row) => numbersIn(row) < 2 && Number.isNaN(row.values[0])).map(({ line }) => line),
  );
  const prose = content.filter(({ line }) => wordy.has(line));

  const places = (some: number[]): string => `(line ${abridged(some, 4)})`;
  const accountedLines = new Map([
    [`the numbers above the table are not read ${places(unread)}`, unread],
    [`rows are commented out ${places(commentedOut)}`, commentedOut],
    [
      `an id may start with a comment's mark ${places(markedRows)}, so put a space after the mark to leave a row out`,
      markedRows,
    ],
  ]);
  const table: Table = {
    shown,
    separator,
    width,
    numbered,
    header: header?.headings,
    plainHeader: header?.plain ?? false,
    rows,
    possibleRows,
    lead: candidates[start.first - 1],
    question: header?.known ? undefined : start.question,
    remarks: [
      ...skipped.filter(({ line }) => !(header?.known && header.lines.includes(line))),
      ...asides,
      ...prose,
    ].sort((a, b) => a.line - b.line),
    accounts: [
      ...(start.labelLine ? [`line ${start.labelLine} numbers the columns`] : []),
      ...[...accountedLines].flatMap(([account, listed]) => (listed.length ? [account] : [])),
    ],
    accountedLines,
  };
  return applyFormat(
    table,
    lines.filter(({ line }) => line < firstLine),
  );
}
