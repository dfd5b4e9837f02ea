import { parseNumber, splitCells } from "./cells.ts";
import { type Heading, parseHeading, withUnit } from "./heading.ts";
import { isNumberedName, type Line, stampIn } from "./lines.ts";
import { isKnownName } from "./names.ts";
import type { Table } from "./rows.ts";
import { isKnownUnit } from "./units.ts";

export interface Header {
  headings: Heading[];
  /** The lines that it was read from. */
  lines: number[];
  /** How many of its names are known quantities. */
  known: number;
  /** Whether it is one line, separated as the rows are. Anything else may be mere prose. */
  plain: boolean;
}

/** A header may leave out a first column that only numbers the rows. */
type Shape = Pick<Table, "separator" | "width" | "numbered">;

const LINES_SEARCHED = 50;
const LONGEST_LINE = 20_000;
const LONGEST_NAME = 200;
const UNIT_CELL =
  /^(?:[[({<].*[\])}>]|km|cm|m|k?g\/\S+|(?:.*[/ ])?(?:[cf]?m\^?-?3|ccm?)|[kMG]?eV|K|-+|1|none|)$/i;
const LEAD_IN = /^\s*(?:columns?(?: are)?|cols|fields|variables|format|units?)\s*[:=]\s*/i;
const PROSE = /^(versus|vs\.?|against|and|of|the|for|from|with|as|by|are|is|in)$/i;
/** An unclosed bracket or a lone comma shows that a line was cut in the wrong places. */
const MISCUT = /\[[^\]]*$|\([^)]*$|^[,;|]$/;
const COLUMN_LINE = /^\s*(col(?:umn)?\.?\s*#?)?\s*[[(]?(\d+)(?:[\])]?\s*[:=.)-]|[\])]?\s)\s*(.*\p{L}.*)$/iu;
/** A column's number before its name: 2:, 2., 2), [2], [2]= or (2). */
const COLUMN_NUMBER = /(?<=^|[\s,;])(?:[[(](\d+)[\])][:=]?|(\d+)[:=.)])(?=\s*[\p{L}<|$\\])/gu;
/** Names in one pair of brackets, as a program prints a list. */
const LIST = /^\s*[[({](.*,.*)[\])}]\s*$/;

const countKnown = (headings: Heading[]): number => headings.filter(({ of }) => isKnownName(of)).length;

/** Words, with bracketed units kept beside the word before them. */
function words(line: string): string[] {
  return line.match(/[^\s[(]+(?:\s*(?:\[[^\]]*\]|\([^)]*\)))*/g) ?? [];
}

/** A line such as "1:time [s] 2:N ee", cut before each number, if they count up from 0 or 1. */
function numberedCells(line: string): string[] {
  const marks = [...line.matchAll(COLUMN_NUMBER)];
  const numbers = marks.map(([, bracketed, bare]) => Number(bracketed ?? bare));
  if (!(numbers[0] <= 1) || numbers.some((number, k) => number !== numbers[0] + k)) return [];
  if (line.slice(0, marks[0].index).trim()) return [];
  return marks.map(({ index }, k) =>
    line
      .slice(index, marks[k + 1]?.index)
      .trim()
      .replace(/[,;]$/, ""),
  );
}

const listedCells = (line: string): string[] => line.split(/[,;|](?![^[(]*[\])])/).map((cell) => cell.trim());

/** The ways to cut a line into one cell for each column, the likeliest first. */
function cuts(text: string, { separator, width, numbered }: Shape): { cells: string[]; plain: boolean }[] {
  const line = text.replace(LEAD_IN, "");
  const split = splitCells(line, separator);
  const wide = line.trim().split(/\s*\t\s*|\s{2,}/);
  const listed = listedCells(line.replace(/^\s*\|(.*)\|\s*$/, "$1"));
  // Numbers or brackets mark a line as a header, however the rows are separated.
  const marked = [numberedCells(line), listedCells(LIST.exec(line)?.[1] ?? "")].filter(
    ({ length }) => length === width,
  );
  const spaced = /^\s*"/.test(line) ? [split, words(line), wide] : [words(line), wide, split];
  const own = separator === "space" ? spaced : [split, wide, words(line)];
  const all = (separator === "space" ? [...marked, listed, ...own] : [...marked, ...own, listed]).filter(
    (cells) => cells.every((cell) => cell.length < LONGEST_NAME && !PROSE.test(cell) && !MISCUT.test(cell)),
  );
  const whole = all
    .filter((cells) => cells.length === width)
    .map((cells) => ({ cells, plain: marked.includes(cells) || (cells !== listed && line === text) }));
  const short = all
    .filter((cells) => numbered && width > 2 && cells.length === width - 1)
    .map((cells) => ({ cells: ["", ...cells], plain: false }));
  // A name of two words can make up the count, and would put a quantity over the row numbers.
  const shifted =
    whole.length > 0 && isKnownName(parseHeading(whole[0].cells[0]).of) && wide.length === width - 1;
  return shifted ? [...short, ...whole] : [...whole, ...short];
}

export const isUnitRow = (cells: string[]): boolean =>
  cells.some((cell) => /[a-z]/i.test(cell)) && cells.every((cell) => UNIT_CELL.test(cell));
const isName = (cell: string): boolean =>
  isNumberedName(cell) || (/^[^\d.+-]/.test(cell) && /\p{L}/u.test(cell));
const bareUnit = (cell: string): string =>
  cell
    .replace(/^"(.*)"$/, "$1")
    .replace(/^[[({<](.*)[\])}>]$/, "$1")
    .replace(/^(-+|none)$/i, "");

/** A number by itself is data, or the factor of a unit that has been cut in two. */
const isFactor = (cell: string): boolean => cell !== "1" && /^[-+]?\d[\d.e^+-]*$/i.test(cell);

function unitRow(text: string, shape: Shape): string[] | undefined {
  const bracketed = text.match(/\[[^\]]*\]/g) ?? [];
  const options = [
    splitCells(text, shape.separator),
    bracketed,
    ...cuts(text, shape).map(({ cells }) => cells),
  ];
  return options
    .find(
      (cells) =>
        cells.length === shape.width &&
        (isUnitRow(cells) ||
          (cells.some((cell) => isKnownUnit(bareUnit(cell))) &&
            !cells.some((cell) => isKnownName(parseHeading(cell).of) || isFactor(cell)))),
    )
    ?.map(bareUnit);
}

/** A line of names, with the line of units that may follow it. */
function onOneLine(preamble: Line[], at: number, shape: Shape): Header | undefined {
  const { line, text } = preamble[at];
  if (stampIn(text)) return undefined;
  const cut = cuts(text, shape).find(({ cells }) => cells.some(isName));
  if (!cut) return undefined;
  let headings = cut.cells.map(parseHeading);
  const known = countKnown(headings);
  const sentence = shape.separator === "space" && cut.cells.some((cell) => /^[\d.]+$|[.,]$/.test(cell));
  if (!known && (!cut.plain || sentence || unitRow(text, shape))) return undefined;
  const lines = [line];
  for (const below of preamble.slice(at + 1, at + 4)) {
    const units = unitRow(below.text, shape);
    if (!units) continue;
    headings = headings.map((heading, k) => (heading.unit ? heading : withUnit(heading, units[k])));
    lines.push(below.line);
    break;
  }
  return { headings, lines, known, plain: cut.plain };
}

/** "column 2: dL/dE [erg/s/MeV]". Without the word "column", every column must have its line. */
function numberedLines(preamble: Line[], { width }: Shape): Header | undefined {
  const found = preamble.flatMap(({ line, text }) => {
    const [, word, number, rest] = (text.length < LONGEST_NAME && COLUMN_LINE.exec(text)) || [];
    const plain = rest && Number.isNaN(parseNumber(rest.split(/\s/)[0], "space")) && !/^\d+:/.test(rest);
    return plain && !/\bcol(umn)?\.?\s*\d/i.test(rest)
      ? [{ line, worded: !!word, number: Number(number), rest }]
      : [];
  });
  const entries = found.some(({ worded }) => worded) ? found.filter(({ worded }) => worded) : found;
  const first = entries.some(({ number }) => number === 0) ? 0 : 1;
  const numbers = new Set(entries.map(({ number }) => number - first));
  if (!entries.length || numbers.size < entries.length || Math.max(...numbers) >= width) return undefined;
  if (!entries[0].worded && entries.length < width) return undefined;
  const headings = Array.from({ length: width }, (_, k) => {
    const entry = entries.find(({ number }) => number - first === k);
    return { ...parseHeading(entry?.rest ?? ""), about: entry && { line: entry.line, text: entry.rest } };
  });
  return { headings, lines: entries.map(({ line }) => line), known: countKnown(headings), plain: false };
}

/** The last lines, if each names one known quantity and there are as many as columns. */
function listedLines(preamble: Line[], { width }: Shape): Header | undefined {
  const isNamed = ({ text }: Line): boolean =>
    text.length <= LONGEST_NAME && isKnownName(parseHeading(text).of);
  const last = preamble.slice(preamble.findLastIndex((line) => !isNamed(line)) + 1);
  if (last.length !== width) return undefined;
  const headings = last.map(({ text }) => parseHeading(text));
  return { headings, lines: last.map(({ line }) => line), known: width, plain: false };
}

/**
 * The headings in the lines above the data, comments included. Of the lines that have a name for each
 * column, the nearest wins, unless another names known quantities and it does not.
 */
export function findHeader(above: Line[], shape: Shape): Header | undefined {
  const preamble = above
    .slice(-LINES_SEARCHED - shape.width)
    .map(({ line, text }) => ({ line, text: text.replace(/ {3,}/g, "  ") }))
    .filter(({ text }) => text.length < LONGEST_LINE);
  const byLine = numberedLines(preamble, shape) ?? listedLines(preamble, shape);
  const single = preamble
    .map(({ line }, at) => (byLine?.lines.includes(line) ? undefined : onOneLine(preamble, at, shape)))
    .reverse();
  const candidates = [...single, byLine].filter((header) => header !== undefined);
  const rank = ({ known }: Header): number => Math.min(known, 2);
  const best = candidates.find((header) => candidates.every((other) => rank(other) <= rank(header)));
  if (!best || !byLine || best === byLine) return best;
  // Where both are there, the lines often hold the units that the row of names lacks.
  const headings = best.headings.map((heading, k) => {
    const { unit, about } = byLine.headings[k];
    return { ...(heading.unit ? heading : withUnit(heading, unit)), about };
  });
  return { ...best, headings };
}
