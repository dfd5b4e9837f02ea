import { stripVTControlCharacters } from "node:util";
import { Chalk, type ChalkInstance, supportsColor } from "chalk";

/** Colour for standard output: none when it is piped, or when NO_COLOR is set. */
export const paint: ChalkInstance = new Chalk({
  level: process.env.NO_COLOR || !supportsColor ? 0 : supportsColor.level,
});

const GOOD = ["agrees", "converged", "held", "holds", "unchanged", "improved", "better"];
const BAD = ["failed", "broken", "regressed", "missing", "inputs changed", "fails"];
const LOUD = ["unconverged", "inconclusive"];

/** A verdict or status, in its colour. The ones that must not be missed are in capitals too. */
export function word(text: string): string {
  if (GOOD.includes(text)) return paint.green(text);
  if (BAD.includes(text)) return paint.red.bold(text.toUpperCase());
  if (LOUD.includes(text)) return paint.yellow.bold(text.toUpperCase());
  return text === "differs" || text === "worse" ? paint.magenta(text) : text;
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
