import { stripVTControlCharacters } from "node:util";
import { Chalk, type ChalkInstance, supportsColor } from "chalk";
import { toneOf } from "../index.ts";

/** Colour for standard output: none when it is piped, or when NO_COLOR is set. */
export const paint: ChalkInstance = new Chalk({
  level: process.env.NO_COLOR || !supportsColor ? 0 : supportsColor.level,
});

export const TONES = { good: paint.green, warn: paint.yellow.bold, bad: paint.red.bold, plain: String };
export const WIDTH = 100;

/** The flags that choose what a command prints. */
export interface OutputFlags {
  json?: boolean;
  verbose?: boolean;
}

export function clip(text: string, width: number): string {
  return text.length > width ? `${text.slice(0, width - 1)}…` : text;
}

/** A paragraph in no more than so many lines. Those after the first are indented. */
export function wrap(text: string, most: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(/\s+/)) {
    const last = lines.length - 1;
    if (last >= 0 && (lines[last].length + word.length < WIDTH || lines.length === most))
      lines[last] += ` ${word}`;
    else lines.push(last < 0 ? word : `  ${word}`);
  }
  return lines.map((line) => clip(line, WIDTH));
}

/** A whole paragraph on indented lines that fit. It breaks after a clause or a sentence where it can. */
export function fold(text: string): string[] {
  const indent = "    ";
  const pieces = text
    .split(/(?<=[;.]) /)
    .flatMap((piece) => (indent.length + piece.length > WIDTH ? piece.split(" ") : piece));
  const lines = [`  ${pieces[0]}`];
  for (const piece of pieces.slice(1)) {
    const last = lines.length - 1;
    if (lines[last].length + piece.length < WIDTH) lines[last] += ` ${piece}`;
    else lines.push(indent + piece);
  }
  return lines;
}

/** A verdict or status, in its colour. The ones that must not be missed are in capitals too. */
export function word(text: string): string {
  const tone = toneOf(text);
  if (tone === "good") return paint.green(text);
  if (tone === "bad") return paint.red.bold(text.toUpperCase());
  if (tone === "warn") return paint.yellow.bold(text.toUpperCase());
  return tone === "off" ? paint.magenta(text) : text;
}

/** Aligned columns under a header. `numeric` lists the columns to align right. */
export function table(header: string[], rows: string[][], numeric: number[] = []): string {
  const length = (cell: string): number => [...stripVTControlCharacters(cell)].length;
  const all = [header.map((cell) => paint.dim(cell)), ...rows];
  const widths = header.map((_, k) => all.reduce((most, row) => Math.max(most, length(row[k] ?? "")), 0));
  const pad = (cell: string, k: number): string => {
    const gap = " ".repeat(widths[k] - length(cell));
    return numeric.includes(k) ? gap + cell : cell + gap;
  };
  return all.map((row) => `  ${row.map(pad).join("  ")}`.trimEnd()).join("\n");
}

/** A program that drives this one sets BULBCHECK_DRIVER to a word of its own. Whatever we start must not inherit it. */
const mark = process.env.BULBCHECK_DRIVER;
delete process.env.BULBCHECK_DRIVER;

/** Gives the driver a line of JSON on standard error. The mark sets it apart from what a closure prints. */
export const tellDriver: ((message: object) => void) | undefined = mark
  ? (message) => process.stderr.write(`${mark}${JSON.stringify(message)}\n`)
  : undefined;

export function print(...lines: string[]): void {
  process.stdout.write(`${lines.join("\n")}\n`);
}

export function printJson(value: unknown): void {
  try {
    print(JSON.stringify(value, null, 2));
  } catch (error) {
    // With its indentation, the summary of a large survey can be longer than any string.
    if (!(error instanceof RangeError)) throw error;
    print(JSON.stringify(value));
  }
}

/** Notes that something has been told, and says whether that is the first time. */
export function isNew(told: Set<string>, text: string): boolean {
  return told.size < told.add(text).size;
}

/** An error without its numbers, so that the same one at another place counts as told. */
export const withoutNumbers = (error: string): string => error.replace(/[-\d.e+]*\d/g, "");
