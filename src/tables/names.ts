// What a column's name says. It says something only if the whole of it is on a list: a quantity's name, with
// perhaps a logarithm before it and a species after it. So Lnue is L of nue, and never the ln of "ue".
import type { SpeciesName } from "../physics/species.ts";
import { QUANTITIES, type Quantity } from "./quantities.ts";

/** `log` is a logarithm whose base the file does not give. */
export type Scale = "linear" | "ln" | "log10" | "log";

export interface Meaning {
  /** Which of the quantity's lists has the name. The first is the surest. */
  rank: number;
  scale: Scale;
  species?: SpeciesName;
}

const LOGARITHMS: [string, Scale][] = [
  ["", "linear"],
  ["ln", "ln"],
  ["lg", "log10"],
  ["log", "log"],
];

const SPECIES_TAGS: [SpeciesName, string][] = [
  ["nue", "nue"],
  ["nuebar", "nuebar nubare nuae nueb nua anue antinue barnue"],
  ["nux", "nux numu"],
  ["nuxbar", "nuxbar nubarx nuxb numubar anux antinux barnux anumu antinumu barnumu"],
];
const ENDINGS = new Map<string, SpeciesName | undefined>([
  ["", undefined],
  ...SPECIES_TAGS.flatMap(([species, tags]) =>
    tags
      .split(" ")
      .flatMap((tag) =>
        [tag, `of${tag}`, `(${tag})`, `[${tag}]`].map((ending) => [ending, species] as const),
      ),
  ),
]);

/** A name without its capitals, spaces and TeX. */
export const squash = (name: string): string => name.toLowerCase().replace(/[\s_$\\{}"'-]/g, "");

export const isSpeciesName = (name: string): boolean => ENDINGS.get(squash(name)) !== undefined;

/** L_n is a number luminosity, so L_n_e and Lne are the electron neutrinos'. The ln of an energy is lnE. */
const startsWithLogarithm = (name: string, prefix: string): boolean =>
  name
    .replace(/^[$\\]+/, "")
    .toLowerCase()
    .startsWith(prefix) &&
  (squash(name) !== "lne" || /^ln\W*_?E/.test(name));

export function meaningOf(name: string, { names }: Quantity): Meaning | undefined {
  // The brackets of a mean may hold the species too, as in <E_nue>.
  const whole = squash(name).replace(/^<(.*nu.*)>$/, "$1");
  for (const [prefix, scale] of LOGARITHMS) {
    if (whole === prefix || (prefix && !startsWithLogarithm(name, prefix))) continue;
    for (const [rank, stems] of names.entries())
      for (const stem of stems) {
        const ending = whole.startsWith(stem, prefix.length) && whole.slice(prefix.length + stem.length);
        if (ending !== false && ENDINGS.has(ending)) return { rank, scale, species: ENDINGS.get(ending) };
      }
  }
  return undefined;
}

export const isKnownName = (name: string, among: Quantity[] = QUANTITIES): boolean =>
  among.some((quantity) => meaningOf(name, quantity));

/** Whether a name is another's with a bar, as fbar and bG are beside f and G. Alone, a bar may mark a mean. */
export function isBarred(name: string, plain: string): boolean {
  const stem = squash(plain);
  return stem !== "" && [`${stem}bar`, `bar${stem}`, `anti${stem}`, `b${stem}`].includes(squash(name));
}
