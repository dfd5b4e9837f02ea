import { parse } from "csv-parse/sync";
import { unlessThrown } from "../errors.ts";

/** How a table separates its cells. Every dialect but the comma's may write decimals with a comma. */
export type Separator = "space" | "\t" | ";" | ",";
export const SEPARATORS: Separator[] = ["space", "\t", ";", ","];

const NUMBER = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[edq]([+-]?\d+)|([+-]\d{3}))?$/i;

/** A cell's value, or NaN. Reads Fortran's exponents: 1.0D+05, and 1.0-100 with the letter squeezed out. */
export function parseNumber(cell: string, separator: Separator): number {
  const plain = cell.replaceAll("\u2212", "-");
  // In "10, 100, 0.5" the commas part the cells. They are no decimal marks.
  if (separator === "space" && plain.endsWith(",")) return Number.NaN;
  const [, mantissa, exponent, bare] = NUMBER.exec(separator === "," ? plain : plain.replace(",", ".")) ?? [];
  if (mantissa === undefined || (bare && !mantissa.includes("."))) return Number.NaN;
  const value = Number(`${mantissa}e${exponent ?? bare ?? 0}`);
  return Number.isFinite(value) ? value : Number.NaN;
}

/** Fortran's fixed widths leave no space before a minus sign: 1.0E+05-2.0E+05. */
const TOUCHING = /([ED][+-]\d{2,3})(?=-\d*\.\d)/gi;

export function splitCells(line: string, separator: Separator): string[] {
  const text = separator === "space" ? line.trim().replace(/\s+/g, " ").replace(TOUCHING, "$1 ") : line;
  const delimiter = separator === "space" ? " " : separator;
  const options = { delimiter, relax_quotes: true, trim: delimiter !== " " && delimiter !== "\t" };
  // The parser throws at an unbalanced quote, which is then just a character.
  const quoted = text.includes('"')
    ? unlessThrown(() => (parse(text, options) as string[][])[0], undefined)
    : undefined;
  return (quoted ?? text.split(delimiter)).map((cell) => cell.trim());
}
