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

/** Visits each line that is not blank, as far as line `to`, and keeps none. Returns the count of line ends. */
function forEachLine(text: string, to: number, visit: (line: number, text: string) => void): number {
  let [line, start] = [1, 0];
  let ends = 0;
  for (let at = 0; at <= text.length && line <= to; at++) {
    const code = at < text.length ? text.charCodeAt(at) : LINE_FEED;
    if (code !== LINE_FEED && code !== RETURN) continue;
    const own = text.slice(start, at);
    if (own && !isBlank(own)) visit(line, own);
    // Text that has been through Windows twice ends its lines with two returns.
    if (code === RETURN) at += text.startsWith("\r\n", at + 1) ? 2 : text[at + 1] === "\n" ? 1 : 0;
    if (at < text.length) ends++;
    [line, start] = [line + 1, at + 1];
  }
  return ends;
}

function requireShortLine(shown: string, line: number, { length }: string): void {
  if (length > LIMITS.tableLineLength)
    throw new LineError(
      `${shown}:${line}  has ${length} characters, and the limit is ${LIMITS.tableLineLength}. Write one row to a line.`,
    );
}

const isNear = (line: number, from: number): boolean => line <= NEAR_LINES || line >= from - NEAR_LINES;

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
    requireShortLine(shown, line, own);
    if (rows % CELLS_SAMPLED_EVERY !== 1) return;
    sampledCells += own.trim().split(/[\s,;]+/).length;
    sampledCharacters += length;
  });
  requireRoomToCut(shown, rows, (characters * sampledCells) / sampledCharacters);
  const lines: Line[] = [];
  forEachLine(text, to, (line, own) => {
    if (isNear(line, from)) lines.push({ line, text: own });
  });
  return lines;
}

/** The lines of `linesOf`, some at a time, from a text that comes in blocks and may be of any length. */
export async function* linesOfBlocks(
  blocks: AsyncIterable<string>,
  shown: string,
  { from = 1, to = Number.POSITIVE_INFINITY }: LineRange,
): AsyncGenerator<Line[]> {
  let [before, rest] = [0, ""];
  const cut = (text: string): Line[] => {
    const lines: Line[] = [];
    before += forEachLine(text, to - before, (line, own) => {
      if (isNear(before + line, from)) lines.push({ line: before + line, text: own });
    });
    return lines;
  };
  for await (const block of blocks) {
    const text = rest + block;
    // A return at the end of a block may be only the start of a line end, so it waits for the next block.
    let end = text.length;
    while (text[end - 1] === "\r") end--;
    while (end && text[end - 1] !== "\n" && text[end - 1] !== "\r") end--;
    rest = text.slice(end);
    yield cut(text.slice(0, end));
    if (before >= to) return;
    requireShortLine(shown, before + 1, rest);
  }
  yield cut(rest);
}
