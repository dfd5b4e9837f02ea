// Where the rows begin. A line that could be the first of them is never passed over in silence.
import { countsUp, isCountLine, isNumberLike } from "./lines.ts";
import { pattern, type Row } from "./rows.ts";

export interface Start {
  /** The index of the first row. */
  first: number;
  /** A line of column numbers just above it, by its line in the file. */
  labelLine?: number;
  /** The first row, if it might instead be column numbers. */
  question?: Row;
}

const count = (kinds: string): number => kinds.replaceAll("t", "").length;
const isWhole = (cell: string): boolean => /^[-+]?\d+$/.test(cell);

/**
 * Whether a first row of 0, 1, ... is the header that pandas gives to unnamed columns, or 1, 2, 3, ...
 * numbers the columns. Undefined where that cannot be told.
 */
function isLabels([first, ...rest]: Row[]): boolean | undefined {
  const { cells } = first;
  if (cells[0] === "") return countsUp(cells.slice(1), 0);
  const floats = (k: number): boolean => rest.every((row) => !isWhole(row.cells[k] ?? ""));
  if (cells.length > 2) return (countsUp(cells, 0) || countsUp(cells, 1)) && cells.some((_, k) => floats(k));
  if (!countsUp(cells, 0) || rest.length < 2) return false;
  // pandas writes a whole column as floats or none of it. A true row, y = 1 at x = 0, leads on to the next.
  const wholes = rest.every((row) => isWhole(row.cells[1] ?? ""));
  const ys = rest.map((row) => row.values[1]);
  if (!wholes && !floats(1)) return false;
  if (rest[0].values[0] === 0) return true;
  if (ys.every((y, i) => y <= (ys[i - 1] ?? 1))) return false;
  return rest.some((row) => /\.0$/.test(row.cells[0])) && floats(0) && floats(1) ? true : undefined;
}

/** Whether a line numbers the columns that the next one names. */
const isRuler = (row: Row, next: Row | undefined): boolean =>
  countsUp(row.cells, 1) && !!next && !next.cells.some(isNumberLike);

/** The data begin at the first usual row, or at any damaged or incomplete ones just above it. */
export function firstRow(rows: Row[], usual: string): Start {
  const width = usual.length;
  const isCount = (i: number): boolean => isCountLine(rows[i].cells, rows.length - i - 1, width);
  const looksLikeData = (i: number): boolean => {
    const { cells, line } = rows[i];
    const numbers = count(pattern(rows[i]));
    if (isCount(i) || !numbers) return false;
    // A lone number is a time or the like.
    if (cells.length === 1) return false;
    if (cells.every(isNumberLike)) return true;
    // "rows 200" and "mass= 15" are no rows.
    const labelled = /\D[=:]$/.test(cells[0]) || (width === 2 && cells[1] === String(rows.length - i - 1));
    if (labelled || rows[i + 1].line !== line + 1) return false;
    return cells.length === width && numbers >= Math.min(2, count(usual) - 1);
  };
  let first = Math.max(
    0,
    rows.findIndex((row, i) => pattern(row) === usual && !isCount(i) && !isRuler(row, rows[i + 1])),
  );
  while (first > 0 && looksLikeData(first - 1)) first--;
  const labels = rows.length > first + 2 && isLabels(rows.slice(first));
  if (labels) return { first: first + 1, labelLine: rows[first].line };
  return { first, question: labels === undefined ? rows[first] : undefined };
}
