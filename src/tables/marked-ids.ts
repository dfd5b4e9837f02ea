// A record's id may hold a character that elsewhere starts a comment, as #12 and "run #12" do.
import type { Separator } from "./cells.ts";
import { isComment, isNumberLike, type Line, splitTrailingComment } from "./lines.ts";
import { commonest, numbersIn, toRow } from "./rows.ts";

const SAMPLE_ROWS = 200;
const MARK = /^(?:[#!%]|\/\/)|\s[#!]/;
/** A mark with a space after it always starts a comment, unless it is inside quotes. */
const SPACED_MARK = /^\s*(?:[#!%]+|\/\/)\s|\s[#!]+\s[^"]*$/;

const hasMark = ({ text }: Line): boolean => isComment(text) || splitTrailingComment(text).length > 1;

/**
 * The lines that look like comments, or seem to end in one, and are whole records. Such a line has as many cells as the
 * other rows, and its marks are in a column of text. So a mark before a number still comments its row out.
 */
export function recordsWithMarks(lines: Line[], separator: Separator): Set<number> {
  const rowsOf = (some: Line[]) =>
    some.map((line) => ({ ...toRow(line, separator), ...line })).filter((row) => numbersIn(row) >= 2);
  const marked = rowsOf(lines.filter((line) => hasMark(line) && !SPACED_MARK.test(line.text)));
  if (!marked.length) return new Set();
  const plain = rowsOf(lines.filter((line) => !hasMark(line)).slice(-SAMPLE_ROWS));
  const width = commonest((plain.length ? plain : marked).map(({ cells }) => cells.length));
  const isId = (cell: string, k: number, text: string): boolean =>
    plain.length
      ? plain.some(({ cells }) => !isNumberLike(cells[k] ?? "")) || text.includes(`"${cell}"`)
      : k === 0 || (!isNumberLike(cell) && cell.search(MARK) > 0);
  const whole = marked.filter(
    ({ cells, text }) =>
      cells.length === width && cells.every((cell, k) => !MARK.test(cell) || isId(cell, k, text)),
  );
  return new Set(whole.map(({ line }) => line));
}
