import { isKnownUnit } from "./quantities.ts";

/** `log` is a logarithm whose base the file does not give. */
export type Scale = "linear" | "ln" | "log10" | "log";

/** What a file says of one column. */
export interface Heading {
  /** As written, less the unit. */
  name: string;
  /** The name less any "log". */
  of: string;
  scale: Scale;
  /** The whole heading. */
  written: string;
  unit?: string;
  /** The custom of the file's format, where the file itself gives no unit. */
  usualUnit?: string;
}

const BRACKETED = /^(.*?)\s*(?:\[([^\]]*)\]|\((.*)\)|\{([^}]*)\}|<([^>]*)>)$/;
const DESCRIBED = /^(.+?[\])])\s*[\s,:-]\s*(?!in\s)\p{L}[^[(]*$/u;
const SUFFIXED =
  /^(.+?)(?:[_/ ]|,\s*|\s+in\s+)(km|cm|m|R_?sun|k?g[_/]?(?:c?m\^?3|ccm?)|[kMG]?eV|m?s|(?:erg|foe)[_/]s)$/i;
const IN_UNIT = /^(.+?)(?:\s+in\s+|\s*[/,]\s*)(.+)$/;
const MULTIPLE = /^(.+?)(?:\s+in)?[\s/_]+((?:1e|10\^)\{?[-+]?\d.*)$/i;
const LOGARITHM = /^(log_?\{?10\}?|dex|lg|ln|log)[\s_]*(.*)$/i;
const LOGARITHM_OF = /^(log_?10|lg|ln|log)\s*\((.+?)\)\s*([[(].*[\])]|in\s.*)?$/i;

function scaleOf(word: string | undefined): Scale {
  if (!word) return "linear";
  return /^(ln|log)$/i.test(word) ? (word.toLowerCase() as Scale) : "log10";
}

function nameAndUnit(cell: string): [string, string?] {
  const [, name, ...inside] = BRACKETED.exec(cell) ?? [];
  // Neither the mean <E> nor the subscript in Y_{e} is a unit.
  if (name !== undefined && !(name === "" && cell.startsWith("<")) && !name.endsWith("_"))
    return [name, inside.find((unit) => unit !== undefined)];
  const [, quantity, multiple] = MULTIPLE.exec(cell) ?? [];
  if (multiple) return [quantity, multiple];
  const [, before, unit] = IN_UNIT.exec(cell) ?? [];
  if (unit && isKnownUnit(unit) && !SUFFIXED.test(cell)) return [before, unit];
  const [, stem, suffix] = SUFFIXED.exec(cell) ?? [];
  return [stem ?? cell, suffix?.replace(/^(erg|foe)_/, "$1/")];
}

/** A heading with a unit that was given apart from its name. The unit may carry the logarithm, as dex(cm) does. */
export function withUnit(heading: Heading, written: string | undefined): Heading {
  const [, word, rest] = LOGARITHM.exec(written?.trim() ?? "") ?? [];
  const unit = (word ? rest.replace(/^\((.*)\)$/, "$1") : written?.trim()) || undefined;
  return { ...heading, unit, scale: word ? scaleOf(word) : heading.scale };
}

/** Reads `r [km]`, `r_km`, `2:rho`, `log10(r/km)` and their like. */
export function parseHeading(written: string): Heading {
  const numbered = written
    .trim()
    .replace(/^(["'])(.*)\1$/, "$2")
    .replace(/^(?:\d+[:=.)]|[[(]\d+[\])][:=]?)\s*(?=\S)/, "");
  const cell = DESCRIBED.exec(numbered)?.[1] ?? numbered;
  const [, call, argument, after] = LOGARITHM_OF.exec(cell) ?? [];
  if (call) {
    const [of, unit] = nameAndUnit(after ? `${argument} ${after}` : argument);
    return withUnit({ name: `${call}(${of})`, of, scale: scaleOf(call), written }, unit);
  }
  const [name, unit] = nameAndUnit(cell);
  const [, word, of] = LOGARITHM.exec(name) ?? [];
  return withUnit({ name, of: of ?? name, scale: scaleOf(word), written }, unit);
}
