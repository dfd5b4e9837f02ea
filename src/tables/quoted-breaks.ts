// A quoted cell of a CSV file may hold line breaks, as a spreadsheet's wrapped cell does.
import { isComment, type Line } from "./lines.ts";

/** A quote that stays open for longer than this many lines is just a character. */
const MOST_LINES = 20;

/** The pieces of a line between its quotes. Two quotes together stand for one inside a cell. */
const pieces = (text: string): string[] => text.replaceAll('""', "").split('"');

function opensCell(text: string): boolean {
  if (!text.includes('"') || (isComment(text) && !text.startsWith('"'))) return false;
  const parts = pieces(text);
  return parts.length % 2 === 0 && /^$|[\s,;]$/.test(parts[parts.length - 2].slice(-1));
}

/** The index of the line that closes a cell which is open before `from`, if its first quote ends a cell. */
function closingLine(lines: Line[], from: number): number | undefined {
  const near = lines.slice(from, from + MOST_LINES).map(({ text }) => pieces(text));
  const at = near.findIndex(({ length }) => length > 1);
  if (at < 0) return undefined;
  const [, after, more] = near[at];
  return /^\s*[,;\t]/.test(after) || (!after.trim() && more === undefined) ? from + at : undefined;
}

/** The lines, with each quoted cell on one. A space takes the place of its line breaks. */
export function joinQuotedBreaks(lines: Line[]): Line[] {
  const joined: Line[] = [];
  for (let i = 0; i < lines.length; i++) {
    let own = lines[i];
    for (const first = i; i - first < MOST_LINES && opensCell(own.text); ) {
      const end = closingLine(lines, i + 1);
      if (end === undefined) break;
      own = { line: own.line, text: [own, ...lines.slice(i + 1, end + 1)].map(({ text }) => text).join(" ") };
      i = end;
    }
    joined.push(own);
  }
  return joined;
}
