// What titles and comments say of a column. Whatever would be assumed is first checked against them.
import type { Line } from "./lines.ts";
import { DENSITY, type Quantity } from "./quantities.ts";

const LONGEST_REMARK = 2000;
const START = String.raw`(?<![\p{L}\d/])`;
const END = String.raw`(?![\p{L}\d^²/]|\*\*|\s?-\d)`;
const OTHER_SYSTEM = String.raw`${START}(?:SI|MKS|(?:[Cc]ode|[Gg]eometri[sz]ed|[Gg]eometric|[Nn]atural) units)\b`;
const OTHER_DENSITY = String.raw`${START}(?<![\d.] )(?:(?:lb|mol|amu|M_?sun|kg)\s?/\s?\p{L}+\^?3|fm\^?\{?-3|1/fm)`;

const patterns = new Map<string, RegExp>();

function find(remarks: Line[], source: string, flags = "iu"): Line | undefined {
  const pattern = patterns.get(source) ?? new RegExp(source, flags);
  patterns.set(source, pattern);
  return remarks.find(({ text }) => pattern.test(text.slice(0, LONGEST_REMARK)));
}

/** The first remark that has a unit by itself. "R = 10 km" gives a value, and says nothing of a column. */
const mention = (remarks: Line[], spelt: string): Line | undefined =>
  find(remarks, String.raw`${START}(?<![\d.] |[=:]\s*[\d.e+-]+\s+)(?:${spelt})${END}`);

/** The unit in a remark such as "radius in km", "rho [kg/m3]" or "all in cgs", if there is just one. */
export function statedUnit(remarks: Line[], quantity: Quantity): { unit: string; line: number } | undefined {
  const { words, units = {}, cgsUnit } = quantity;
  if (!words) return undefined;
  const link = String.raw`(?:\s+(?:is |are )?(?:given )?in(?: units of)?\s|\s*[\[(:=/_])\s*[\[(]?`;
  const stated = Object.entries(units).flatMap(([unit, { spelt }]) => {
    const remark = find(remarks, `${START}(?:${words})${link}(?:${spelt})${END}`);
    return remark ? [{ unit, line: remark.line }] : [];
  });
  if (stated.length) return stated.length === 1 ? stated[0] : undefined;
  const cgs = find(remarks, String.raw`\bcgs\b`);
  if (!cgs || !cgsUnit || /\b(except|but|not|unless)\b/i.test(cgs.text)) return undefined;
  return unitDoubt(remarks, quantity, cgsUnit) ? undefined : { unit: cgsUnit, line: cgs.line };
}

/** A remark that speaks against taking a quantity to be in a unit. */
export function unitDoubt(remarks: Line[], quantity: Quantity, unit: string): Line | undefined {
  const { words, units = {} } = quantity;
  const { [unit]: own, ...others } = units;
  const { spelt } = own;
  const doubts = [
    // "rho in units of rho_c", "E [10 MeV]", "density (lb/ft3)"
    String.raw`${START}(?:${words})(?:\s+in\s+|\s*[\[(]\s*)(?!(?:${spelt})${END})(?:units\b|1e|10\b|\p{L}+[/^])`,
    // A multiple that is no value of something, as in a row of units.
    String.raw`(?<!(?:[=:~<>\d.]|\b(?:(?:${words})(?:_\w+)?|of|at|is|to|above|below))\s?)(?:1e\+?|10\^)\d+\s?(?:${spelt})`,
    ...(quantity === DENSITY ? [OTHER_DENSITY] : []),
  ];
  return [
    ...Object.values(others).map((other) => mention(remarks, other.spelt)),
    ...doubts.map((source) => find(remarks, source)),
    quantity === DENSITY ? find(remarks, OTHER_SYSTEM, "u") : undefined,
  ].find(Boolean);
}

/** A remark that has the logarithm of a quantity. */
export function logarithmDoubt(remarks: Line[], { words }: Quantity): Line | undefined {
  if (!words) return undefined;
  const logarithm = "(?:log_?(?:10)?|lg|ln|logarithms? of(?: the)?)";
  return find(
    remarks,
    String.raw`${START}${logarithm}[\s_(]*(?:${words})(?![\p{L}\d])(?!\)?\s*(?:[=:]\s*[-\d]|grid|spac))`,
  );
}

/** A remark that suggests a spectrum of energy, not of number. "Luminosity: 4e51 erg/s" does not. */
export function luminosityDoubt(remarks: Line[]): Line | undefined {
  const weighted = String.raw`dL\s?/\s?d[Eq]|dLdE|energy[ _]flux|spectral luminosity|luminosity (?:spectrum|per)|ergs?\b\S*\s?\S*\s?[kMG]eV|\bE(?:\^?2\s?[*×·]?|\s?[*×·])\s?dN/dE`;
  const plain = String.raw`luminosity(?![^.]{0,30}\d)`;
  return (
    find(remarks, weighted) ??
    (find(remarks, "dN/?dE|number|(?:normali[sz]|scal)ed (?:to|by)|total luminosity")
      ? undefined
      : find(remarks, plain))
  );
}
