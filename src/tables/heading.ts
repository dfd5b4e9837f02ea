import type { Line } from "./lines.ts";
import { isSpeciesName, type Scale } from "./names.ts";
import { isKnownUnit } from "./units.ts";

/** What a file says of one column. */
export interface Heading {
  /** As written, less the unit. */
  name: string;
  /** The name less any logarithm that is written out, as in ln(r) or log10_r. */
  of: string;
  /** That logarithm, or the unit's. */
  scale: Scale;
  /** The whole heading. */
  written: string;
  unit?: string;
  /** The custom of the file's format, where the file itself gives no unit. */
  usualUnit?: string;
  /** A line that explains this column alone. */
  about?: Line;
  /** Where its numbers are in the file, if not in a column of their own. */
  place?: string;
  /** In an HDF5 file: its path and index, as the suite gives them. */
  dataset?: string;
  /** The unit in a dataset's name, where `unit` is its attribute's. */
  otherUnit?: string;
}

const BRACKETED = /^(.*?)\s*(?:\[([^\]]*)\]|\((.*)\)|\{([^}]*)\}|<([^>]*)>)$/;
const DESCRIBED = /^(.+?[\])])\s*[\s,:-]\s*(?!in\s)\p{L}[^[(]*$/u;
const SUFFIXED =
  /^(.+?)(?:[_/ ]|,\s*|\s+in\s+)(km|cm|m|R_?sun|k?g[_/]?(?:c?m\^?3|ccm?)|[kMG]?eV|(?<!^(?:kappa|κ|sigma|σ|opac|opacity|imfp|chi|k)_)m?s|(?<=^t(?:ime)?[_/ ])[unp]s|deg|(?<=theta_)rad|(?:erg|foe)[_/]s)$/i;
const PER_LENGTH = /^(.+?)[_ ]per[_ ]([ck]?m|n?s)$/i;
const IN_UNIT = /^(.+?)(?:\s+in\s+|\s*[/,]\s*)(.+)$/;
const MULTIPLE = /^(.+?)(?:\s+in)?[\s/_]+((?:1e|10\^)\{?[-+]?\d.*)$/i;
const LOGARITHM_OF_UNIT = /^(log_?\{?10\}?|dex|lg|ln|log)(?![a-z])[\s_]*(.*)$/i;
const LOG10 = /^(log_?\{?10\}?)(?!\d)[\s_]*(.*)$/i;
const LOGARITHM_OF = /^(log_?10|lg|ln|log)\s*\((.+?)\)\s*([[(].*[\])]|in\s.*)?$/i;

function scaleOf(word: string | undefined): Scale {
  if (!word) return "linear";
  return /^(ln|log)$/i.test(word) ? (word.toLowerCase() as Scale) : "log10";
}

function nameAndUnit(cell: string): [string, string?] {
  const [, name, ...inside] = BRACKETED.exec(cell) ?? [];
  // Neither the mean <E>, the TeX in Y_{e} or \bar{L}, the argument of a cosine nor the species in L(nue) is a unit.
  if (name === "cos" || (name && isSpeciesName(inside.join("")))) return [cell];
  if (name !== undefined && !(name === "" && cell.startsWith("<")) && !/(_|\^|\\[a-z]+)$/.test(name))
    return [name, inside.find((unit) => unit !== undefined)];
  const [, quantity, multiple] = MULTIPLE.exec(cell) ?? [];
  if (multiple) return [quantity, multiple];
  const [, rate, length] = PER_LENGTH.exec(cell) ?? [];
  if (length) return [rate, `1/${length}`];
  const [, before, unit] = IN_UNIT.exec(cell) ?? [];
  if (unit && isKnownUnit(unit) && !SUFFIXED.test(cell)) return [before, unit];
  const [, stem, suffix] = SUFFIXED.exec(cell) ?? [];
  return [stem ?? cell, suffix?.replace(/^(erg|foe)_/, "$1/")];
}

/** A heading with a unit that was given apart from its name. The unit may carry the logarithm, as dex(cm) does. */
export function withUnit(heading: Heading, written: string | undefined): Heading {
  const [, word, rest] = LOGARITHM_OF_UNIT.exec(written?.trim() ?? "") ?? [];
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
  const [, word, of] = LOG10.exec(name) ?? [];
  return withUnit({ name, of: of ?? name, scale: scaleOf(word), written }, unit);
}
