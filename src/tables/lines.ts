// What one line of a table's file is, judged by itself.
import { parseNumber } from "./cells.ts";

export interface Line {
  /** Counted from 1. */
  line: number;
  text: string;
}

/** A spreadsheet's failed cell starts with # and is no comment. */
const FAILED_CELL = String.raw`#(?:N/A|NV|DIV/0!|VALUE!|WERT!|REF!|NUM!|ZAHL!|NAME\?|NULL!|SPILL!|CALC!)`;
const COMMENT = new RegExp(String.raw`^\s*"?(?!${FAILED_CELL}|#{3,}"?[,;\t]\s*[-\d])(?:[#!%]+|//)`);
const TRAILING_COMMENT = new RegExp(String.raw`\s(?!${FAILED_CELL})[#!]([^"]*)$`);
const NUMBER_LIKE = new RegExp(
  String.raw`^(?:[-+]?(?:[.,]?\d|nan$|inf|\*+$|-+$|n/?a$|#+$)|${FAILED_CELL})`,
  "i",
);
const LONGEST_REMARK = 10_000;

export const isBlank = (text: string): boolean => /^[\s,;"]*$/.test(text);
export const isComment = (text: string): boolean => COMMENT.test(text);
export const uncommented = (text: string): string => text.replace(COMMENT, "");

/** A column's number and then its name, as in 2:rho. Neither 1.e5 nor 1.d0 is one. */
export const isNumberedName = (cell: string): boolean =>
  /^\d+(?:[:=)]|\.(?![edq](?:[-+\d]|$)))\s*[\p{L}<]/iu.test(cell);

/** A number, what is left of one, or a mark that stands in for one. */
export const isNumberLike = (cell: string): boolean =>
  !cell || (NUMBER_LIKE.test(cell) && !isNumberedName(cell));

/** A line's cells, and the comment after them. */
export function splitTrailingComment(text: string): [string, string?] {
  const found = text.length < LONGEST_REMARK && /[#!]/.test(text) ? TRAILING_COMMENT.exec(text) : null;
  return found ? [text.slice(0, found.index), found[1]] : [text];
}

/** Whether the cells count up from `first`, as column numbers do. */
export const countsUp = (cells: string[], first: number): boolean =>
  cells.length > 1 && cells.every((cell, k) => cell === String(first + k));

/** Such as "720" or "720 12", ahead of the data. */
export function isCountLine(cells: string[], rowsAfter: number, width: number): boolean {
  const given = cells.filter(Boolean);
  if (given.length > 2 || !given.every((cell) => /^\d+$/.test(cell))) return false;
  return given.length === 1 || (Number(given[0]) === rowsAfter && (width > 2 || Number(given[1]) === width));
}

export interface Stamp {
  timeS: number;
  /** The number in the file. */
  written: number;
  /** Whether the line gave no unit, so that seconds were assumed. */
  assumed: boolean;
}

const STAMP =
  /(?:\b(?:[Tt]ime|TIME)(?:[ _](?:from|after|post|since)[ _-]?bounce|_?pb)?|\bt(?:_?pb)?)\s*(?:[[(](\w+)[\])])?\s*(?:[=:]|(?<=^\W{0,4}[Tt]ime\s{1,40}))\s*([-+]?[\d.]+(?:[EeDd][-+]?\d+)?)\s*[[(]?([A-Za-zµ]*)/;
const PER_SECOND: Record<string, number> = { s: 1, sec: 1, seconds: 1, ms: 1e3, msec: 1e3, us: 1e6, µs: 1e6 };
const OTHER_TIME_UNIT = /^(ns|min|h|hr|hours?|d|days?|[kMG]?yr?s?|years?|Ms?)$/;

/** The time that a line such as `"Time = 0.25` or `# t = 250 ms` gives. */
export function stampIn(text: string): Stamp | undefined {
  const [, before, written, after] = (text.length < 500 && STAMP.exec(text)) || [];
  const unit = before ?? after;
  const value = parseNumber(written ?? "", ",");
  const known = Object.hasOwn(PER_SECOND, unit ?? "");
  if (Number.isNaN(value) || (!known && (before || OTHER_TIME_UNIT.test(unit)))) return undefined;
  return {
    timeS: Number((value / (known ? PER_SECOND[unit] : 1)).toPrecision(15)),
    written: value,
    assumed: !known,
  };
}
