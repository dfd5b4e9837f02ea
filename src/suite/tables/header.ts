import { type Separator, splitCells } from "./cells.ts";

export interface Heading {
  /** As written, less the unit. */
  name: string;
  unit?: string;
}

const BRACKETED = /^(.*?)\s*[[({<]([^\])}>]*)[\])}>]$/;
const SUFFIXED = /^(.+?)(?:[_/ ]|,\s*|\s+in\s+)(km|cm|m|k?g[_/]?(?:c?m\^?3|ccm?)|[kMG]?eV)$/i;
const UNIT_CELL = /^(?:[[({<].*[\])}>]|km|cm|m|k?g\/\S+|[kMG]?eV|K|-+|1|none|)$/i;

function heading(cell: string): Heading {
  const [, name, unit] = BRACKETED.exec(cell) ?? SUFFIXED.exec(cell) ?? [];
  return { name: (name ?? cell).replace(/^\d+[:=.)]\s*/, ""), unit: unit?.trim() || undefined };
}

/** Words, with a bracketed unit kept beside the word before it. */
function words(line: string): string[] {
  return line.match(/[^\s[(]+(?:\s*(?:\[[^\]]*\]|\([^)]*\)))?/g) ?? [];
}

/**
 * The headings in the lines above the data, comments included: the nearest line that has one name for
 * each column, and perhaps a line of units under it.
 */
export function findHeader(preamble: string[], separator: Separator, width: number): Heading[] | undefined {
  let units: string[] | undefined;
  for (const line of preamble.slice(-50).reverse()) {
    if (line.length > 10_000) continue;
    const split = splitCells(line, separator);
    if (
      split.length === width &&
      split.some((cell) => /[a-z]/i.test(cell)) &&
      split.every((cell) => UNIT_CELL.test(cell))
    ) {
      units = split.map((cell) => cell.replace(/^[[({<]|[\])}>]$/g, ""));
      continue;
    }
    const wide = line.trim().split(/\s*\t\s*|\s{2,}/);
    const readings = separator === "space" ? [words(line), wide, split] : [split, wide, words(line)];
    const cells = readings.find(
      (reading) =>
        reading.length === width &&
        reading.some(
          (cell) => /^[^\d.+-]/.test(cell.replace(/^\d+[:=.)]\s*(?=[a-z])/i, "")) && /\p{L}/u.test(cell),
        ),
    );
    if (cells)
      return cells.map(heading).map(({ name, unit }, k) => ({
        name,
        unit: unit ?? (units?.[k].replace(/^(-+|none)$/i, "") || undefined),
      }));
  }
  return undefined;
}
