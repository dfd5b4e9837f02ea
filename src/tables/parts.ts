// Reads a table of records a part at a time, so that its size does not matter.

import type { Hdf5File } from "./hdf5/requests.ts";
import { hdf5Table } from "./hdf5/table.ts";
import { isComment, type Line } from "./lines.ts";
import type { LineRange, Table } from "./rows.ts";
import { linesOfBlocks } from "./split-lines.ts";
import { tableOfLines } from "./table.ts";
import { readTextBlocks } from "./text-file.ts";

/** A part of this many rows takes some tens of megabytes once it is cut into cells. */
const TEXT_ROWS = 5000;
/** Each part of an HDF5 file starts a process, which is worth more rows. */
const HDF5_ROWS = 20_000;
/** As many as the reader samples to find a table's layout. */
const LEADING_ROWS = 200;

const mayBeRow = ({ line, text }: Line, { from = 1 }: LineRange): boolean =>
  line >= from && !isComment(text) && /\d/.test(text);

/**
 * Every part is read after the file's header and its first rows. So it goes through the same rules as a whole file, and
 * a stretch of damaged rows cannot pass for another layout.
 */
export async function* textParts(path: string, shown: string, range: LineRange): AsyncGenerator<Table> {
  let lead: { lines: Line[]; rows: number } | undefined;
  let [lines, rows, isQuoted] = [[] as Line[], 0, false];
  const takePart = (): Table => {
    const table = tableOfLines([...(lead?.lines ?? []), ...lines], shown, range, "records");
    const part = { ...table, repeated: lead?.rows };
    const leading = table.rows.slice(0, LEADING_ROWS + 1);
    const end = leading.at(-1)?.line ?? 0;
    lead ??= { lines: lines.filter(({ line }) => line < end), rows: leading.length - 1 };
    [lines, rows, isQuoted] = [[], 0, false];
    return part;
  };
  for await (const some of linesOfBlocks(readTextBlocks(path, shown), shown, range))
    for (const line of some) {
      // A quoted cell may go on in the next line, unless the quote is a stray one and never closes.
      if (rows >= (isQuoted ? 2 : 1) * TEXT_ROWS) yield takePart();
      lines.push(line);
      if (mayBeRow(line, range)) rows++;
      if (line.text.split('"').length % 2 === 0) isQuoted = !isQuoted;
    }
  yield takePart();
}

/** The caller must read each part's columns before it asks for the next, since that shows where the table ends. */
export function* hdf5Parts(
  file: Hdf5File,
  folder: string,
  { from = 1, to = Number.POSITIVE_INFINITY }: LineRange,
  onUse: (path: string) => void,
): Generator<Table> {
  for (let [first, end] = [from, to]; first === from || first <= end; first += HDF5_ROWS) {
    const table = hdf5Table(
      file,
      folder,
      { from: first, to: Math.min(end, first + HDF5_ROWS - 1) },
      true,
      onUse,
    );
    yield table;
    end = Math.min(end, table.hdf5?.allRows ?? 0);
  }
}

/** Counts a text file's rows without cutting them. A header or a title may be counted among them. */
export async function countTextRows(path: string, shown: string, range: LineRange): Promise<number> {
  let rows = 0;
  for await (const lines of linesOfBlocks(readTextBlocks(path, shown), shown, range))
    rows += lines.filter((line) => mayBeRow(line, range)).length;
  return rows;
}
