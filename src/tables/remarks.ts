// What titles and comments say of a column. Their words can raise a question, but never name a column.
import type { SpeciesName } from "../physics/species.ts";
import { parseHeading } from "./heading.ts";
import { quoted } from "./key-needed.ts";
import type { Line } from "./lines.ts";
import { isKnownName, meaningOf } from "./names.ts";
import { DENSITY, PROFILE, QUANTITIES, type Quantity, SERIES, SPECTRUM } from "./quantities.ts";
import type { Table } from "./rows.ts";

const LONGEST_REMARK = 2000;
const MOST_REMARKS = 1000;
const START = String.raw`(?<![\p{L}\d/])`;
const END = String.raw`(?![\p{L}\d^²/]|\*\*|\s?-\d)`;
/** "Shock radius [km] = 150" gives a value, and says nothing of a column. */
const NO_VALUE = String.raw`(?![\])]?\s*(?:=\s*[-\d]|:\s*[-\d][\d.e+-]*\s*(?:$|[,;])))`;
const OTHER_SYSTEM = String.raw`${START}(?:SI|MKS|(?:[Cc]ode|[Gg]eometri[sz]ed|[Gg]eometric|[Nn]atural) units)\b`;
const OTHER_DENSITY = String.raw`${START}(?<![\d.] )(?:(?:lb|mol|amu|M_?sun|kg)\s?/\s?\p{L}+\^?3|fm\^?\{?-3|1/fm)`;

const patterns = new Map<string, RegExp>();

function find(remarks: Line[], source: string, flags = "iu"): Line | undefined {
  const pattern = patterns.get(source) ?? new RegExp(source, flags);
  patterns.set(source, pattern);
  return remarks.find(({ text }) => pattern.test(text.slice(0, LONGEST_REMARK)));
}

export const says = ({ shown }: Table, { line, text }: Line): string =>
  `${line ? `line ${line}` : "the header"} of ${shown} says ${quoted(text)}`;

/** A heading with its unit, as a line of the file. */
const headingLine = (written: string, unit: string): Line => ({
  line: 0,
  text: written.includes(unit) ? written : `${written} ${unit}`,
});

/** The remarks, and the column's own heading, which may hold a unit as rho_SI does. */
export function textAbout(table: Table, column: number): Line[] {
  const { written, unit = "", about } = table.header?.[column] ?? {};
  const heading = written ? [headingLine(written, unit)] : [];
  return [...heading, ...(about ? [about] : []), ...table.remarks];
}

/** What is said of one column alone: its heading, its explanation, and any clause such as "E: the rms energy". */
function ownText(table: Table, column: number): Line[] {
  const { name, written = "", unit = "", about } = table.header?.[column] ?? {};
  const literal = name?.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const defining = new RegExp(
    String.raw`^\s*${literal}\s*(?:\[[^\]]*\]|\([^)]*\))?(?:\s*[:=]|\s+(?:-|is|are)\s|\s{2})(?!\s*[-\d])`,
  );
  const clauses = (name ? table.remarks.slice(0, MOST_REMARKS) : []).flatMap(({ line, text }) =>
    text
      .slice(0, LONGEST_REMARK)
      .split(/[;,]|\.\s/)
      .filter((clause) => defining.test(clause))
      .map((text) => ({ line, text })),
  );
  return [...(about ? [about] : []), headingLine(written, unit), ...clauses];
}

/** Antineutrinos first, since their words hold the neutrinos'. */
const SPECIES_WORDS: [SpeciesName[], RegExp][] = [
  [
    ["nuebar"],
    /electron[ -](type )?anti-?neutrino|anti-?[ _]?(electron[ -]neutrino|nu_?e\b)|\bnu_?e[_ ]?bar/gi,
  ],
  [["nuebar", "nuxbar"], /anti-?neutrino|\bnu_?bar|\banti\b/gi],
  [["nue"], /electron[ -](type )?neutrino|\bnu_?e\b/gi],
  [["nux", "nuxbar"], /heavy[ -](lepton|flavou?r|neutrino)|\b(mu|muon|tau)[ -]neutrino|\bnu_?(x|mu|tau)/gi],
];

/** Whether a text speaks of some species, and not of this one. */
function namesOthers(text: string, species: SpeciesName): boolean {
  let rest = text;
  const named = SPECIES_WORDS.flatMap(([owners, words]) => {
    const before = rest;
    rest = rest.replace(words, "");
    return rest === before ? [] : owners;
  });
  return named.length > 0 && !named.includes(species);
}

/** A title that gives the whole file to other species. */
export function titleAgainst({ remarks, rows }: Table, species: SpeciesName): Line | undefined {
  const titles = remarks
    .slice(0, MOST_REMARKS)
    .filter(({ line, text }) => line < rows[0].line && text.length < LONGEST_REMARK);
  const all = titles.map(({ text }) => text).join("\n");
  return namesOthers(all, species) ? titles.find(({ text }) => namesOthers(text, species)) : undefined;
}

/** A line of the file that speaks against taking a column for a quantity of some species. */
export function contradiction(
  table: Table,
  column: number,
  quantity: Quantity,
  species?: SpeciesName,
): Line | undefined {
  const { header = [], remarks } = table;
  const { about } = header[column] ?? {};
  const explained = parseHeading(about?.text.slice(0, 200) ?? "").of;
  // "Energy" explains any of the energies.
  const other = isKnownName(explained, [...PROFILE, ...SPECTRUM, ...SERIES]) && !/^energy$/i.test(explained);
  if (other && !meaningOf(explained, quantity)) return about;
  const own = ownText(table, column).find(
    ({ text }) => quantity.contrary?.test(text) || (species && namesOthers(text, species)),
  );
  const { titled, rivals = [] } = quantity;
  if (own || !titled) return own;
  const rivalling = QUANTITIES.filter(({ key }) => rivals.includes(key));
  const accounted = header.some(({ of }) => titled.test(of) || isKnownName(of, rivalling));
  return accounted ? undefined : find(remarks, titled.source, "i");
}

/** The first remark that has a unit by itself. "R = 10 km" gives a value, and says nothing of a column. */
const mention = (remarks: Line[], spelt: string): Line | undefined =>
  find(remarks, String.raw`${START}(?<![\d.] |[=:]\s*[\d.e+-]+\s+)(?:${spelt})${END}`);

/** The unit in a remark such as "radius in km", "rho [kg/m3]" or "all in cgs", if there is just one. */
export function statedUnit(remarks: Line[], quantity: Quantity): (Line & { unit: string }) | undefined {
  const { words, units = {}, cgsUnit } = quantity;
  if (!words) return undefined;
  const link = String.raw`(?:\s+(?:is |are )?(?:given )?in(?: units of)?\s|\s*[\[(:=/_])\s*[\[(]?`;
  const stated = Object.entries(units).flatMap(([unit, { spelt }]) => {
    const remark = find(remarks, `${START}(?:${words})${link}(?:${spelt})${END}${NO_VALUE}`);
    return remark ? [{ ...remark, unit }] : [];
  });
  if (stated.length) return stated.length === 1 ? stated[0] : undefined;
  const cgs = find(remarks, String.raw`\bcgs\b`);
  if (!cgs || !cgsUnit || /\b(except|but|not|unless)\b/i.test(cgs.text)) return undefined;
  return hintOfOtherUnit(remarks, quantity, cgsUnit) ? undefined : { ...cgs, unit: cgsUnit };
}

/** A remark that gives a quantity in multiples of something, as in "L in units of 1e50 erg/s". */
export const hintOfMultiple = (remarks: Line[], { words }: Quantity): Line | undefined =>
  words
    ? find(remarks, String.raw`${START}(?:${words})\s+(?:is |are )?in (?:units of )?(?:1e\+?|10\^\{?)\d`)
    : undefined;

/** A remark that speaks against taking a quantity to be in a unit. */
export function hintOfOtherUnit(remarks: Line[], quantity: Quantity, unit: string): Line | undefined {
  const { words, units = {} } = quantity;
  const { [unit]: own, ...others } = units;
  const { spelt } = own;
  const hints = [
    // "rho in units of rho_c", "E [10 MeV]", "density (lb/ft3)"
    String.raw`${START}(?:${words})(?:\s+in\s+|\s*[\[(]\s*)(?!(?:${spelt})${END})(?:units\b|1e|10\b|\p{L}+[/^])`,
    // A multiple that is no value of something, as in a row of units.
    String.raw`(?<!(?:[=:~<>\d.]|\b(?:(?:${words})(?:_\w+)?|of|at|is|to|above|below))\s?)(?:1e\+?|10\^)\d+\s?(?:${spelt})`,
    ...(quantity === DENSITY ? [OTHER_DENSITY] : []),
  ];
  return [
    ...Object.values(others).map((other) => mention(remarks, other.spelt)),
    ...hints.map((source) => find(remarks, source)),
    quantity === DENSITY ? find(remarks, OTHER_SYSTEM, "u") : undefined,
  ].find(Boolean);
}

/** A line that has the logarithm of a column, or of its quantity where no other column is that logarithm. */
export function hintOfLogarithm(table: Table, column: number, quantity: Quantity): Line | undefined {
  const { header = [], remarks } = table;
  const logarithm = "(?:log_?(?:10)?|lg|ln|logarithms? of(?: the)?)";
  const notGrid = "(?<!(?:spaced|uniform|even|linear|interpolated|steps)(?:ly)? in )";
  const own = find(
    ownText(table, column),
    String.raw`${notGrid}${START}${logarithm}(?![\p{L}-]| (?:grid|spac))`,
  );
  const accounted = header.some(({ of, scale }) => {
    const meaning = meaningOf(of, quantity);
    return meaning && (scale !== "linear" || meaning.scale !== "linear");
  });
  if (own || accounted || !quantity.words) return own;
  const stated = String.raw`${START}(?:${quantity.words}|values|columns|quantities) (?:is|are) (?:given )?(?:in |as )?(?:${logarithm}|logarithms)(?![\p{L}-]| (?:grid|spac))`;
  return (
    find(remarks, stated) ??
    find(
      remarks,
      String.raw`${notGrid}${START}${logarithm}[\s_(]*(?:${quantity.words})(?![\p{L}\d_])(?!\)?\s*(?:[=:]\s*[-\d]|grid|spac|bins))`,
    )
  );
}

/** A remark that suggests a spectrum of energy, not of number. "Luminosity: 4e51 erg/s" does not. */
export function hintOfLuminosity(remarks: Line[]): Line | undefined {
  const weighted = String.raw`dL\s?/\s?d[Eq]|dLdE|energy[ _]flux|spectral luminosity|luminosity (?:spectrum|per)|ergs?\b\S*\s?\S*\s?[kMG]eV|\bE(?:\^?2\s?[*×·]?|\s?[*×·])\s?dN/dE`;
  const plain = String.raw`luminosity(?![^.]{0,30}\d)`;
  return (
    find(remarks, weighted) ??
    (find(remarks, "dN/?dE|number|(?:normali[sz]|scal)ed (?:to|by)|total luminosity")
      ? undefined
      : find(remarks, plain))
  );
}

/** A line that suggests that a heavy species' luminosity is the sum of several. */
export function hintOfSum(table: Table, column: number): Line | undefined {
  const sum = String.raw`\b(?:sum(?:med|s)?|all (?:four|4)|combined)\b`;
  const heavy = String.raw`(?:heavy|nu_?x|\btau\b)`;
  return (
    find(ownText(table, column), String.raw`(?<!not (?:a |the )?)${sum}|\btotal\b`) ??
    find(table.remarks, String.raw`^(?!.*\b(?:not|one|single|each|per)\b)(?=.*${sum}).*${heavy}`)
  );
}
