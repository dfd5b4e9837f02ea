// A file's text as lines, within the limits on a table's size.

import { InputError } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { isBlank, type Line } from "./lines.ts";
import { requireRoomToCut } from "./memory.ts";
import type { LineRange } from "./rows.ts";
import { LineError } from "./rows.ts";

/** Above the rows that a suite chooses, a header is within this many lines of them, or of the file's start. */
const NEAR_LINES = 100_000;
const CELLS_SAMPLED_EVERY = 50;
const [LINE_FEED, RETURN] = [10, 13];

/** Visits each line that is not blank, as far as line `to`, and keeps none. */
function forEachLine(text: string, to: number, visit: (line: number, text: string) => void): void {
  let [line, start] = [1, 0];
  for (let at = 0; at <= text.length && line <= to; at++) {
    const code = at < text.length ? text.charCodeAt(at) : LINE_FEED;
    if (code !== LINE_FEED && code !== RETURN) continue;
    const own = text.slice(start, at);
    if (own && !isBlank(own)) visit(line, own);
    // Text that has been through Windows twice ends its lines with two returns.
    if (code === RETURN) at += text.startsWith("\r\n", at + 1) ? 2 : text[at + 1] === "\n" ? 1 : 0;
    [line, start] = [line + 1, at + 1];
  }
}

/** The lines of a file. They are counted before any is kept, so that a refusal takes no memory. */
export function linesOf(
  text: string,
  shown: string,
  { from = 1, to = Number.POSITIVE_INFINITY }: LineRange,
): Line[] {
  let [rows, characters, sampledCells, sampledCharacters] = [0, 0, 0, 1];
  forEachLine(text, to, (line, own) => {
    const { length } = own;
    if (line >= from) characters += length;
    if (line >= from && ++rows > LIMITS.tableRows)
      throw new InputError(
        `${shown}  has more rows than the limit of ${LIMITS.tableRows}. Thin it, or split it.`,
      );
    if (length > LIMITS.tableLineLength)
      throw new LineError(
        `${shown}:${line}  has ${length} characters, and the limit is ${LIMITS.tableLineLength}. Write one row to a line.`,
      );
    if (rows % CELLS_SAMPLED_EVERY !== 1) return;
    sampledCells += own.trim().split(/[\s,;]+/).length;
    sampledCharacters += length;
  });
  requireRoomToCut(shown, rows, (characters * sampledCells) / sampledCharacters);
  const lines: Line[] = [];
  forEachLine(text, to, (line, own) => {
    if (line <= NEAR_LINES || line >= from - NEAR_LINES) lines.push({ line, text: own });
  });
  return lines;
}
