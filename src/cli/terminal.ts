import { stripVTControlCharacters } from "node:util";
import { Chalk, type ChalkInstance, supportsColor } from "chalk";
import { toneOf } from "../index.ts";

/** Colour for standard output: none when it is piped, or when NO_COLOR is set. */
export const paint: ChalkInstance = new Chalk({
  level: process.env.NO_COLOR || !supportsColor ? 0 : supportsColor.level,
});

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

export function print(...lines: string[]): void {
  process.stdout.write(`${lines.join("\n")}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2));
}
