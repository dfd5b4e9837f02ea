// Which column holds a quantity, and how its numbers become the quantity's own.
import type { SpeciesName } from "../physics/species.ts";
import { suggest } from "../suggest.ts";
import type { Heading, Scale } from "./heading.ts";
import { abridged, KeyNeeded, quoted } from "./key-needed.ts";
import type { Line } from "./lines.ts";
import { knownUnit, MEAN_SQUARE_ENERGY, type Quantity, splitFlavour, squash, YE } from "./quantities.ts";
import { logarithmDoubt, statedUnit, unitDoubt } from "./remarks.ts";
import type { Table } from "./rows.ts";

/** A column, ready to be read. */
export interface Axis {
  column: number;
  label: string;
  /** From a cell's number to the unit that is used inside. */
  convert(value: number): number;
  unit?: string;
  described: string;
}

/** What the suite says of a column. */
export interface Given {
  column?: string | number;
  unit?: string;
  scale?: Exclude<Scale, "log">;
  /** The key under `units`, if it is not the column's. */
  unitKey?: string;
  /** The unit to take if the file gives none. */
  fallbackUnit?: string;
  /** Picks among columns such as L_nue and L_nux. */
  species?: SpeciesName;
}

const MOST_NAMES = 24;

/** Beside X or Z, or where a remark calls it so, Y is the mass fraction of helium. */
const yIsHelium = ({ header = [], remarks, format }: Table): boolean =>
  format?.startsWith("MESA") ||
  header.some(({ name }) => /^[xz]$/i.test(name)) ||
  remarks.some(({ text }) => /helium|mass fraction/i.test(text) && /\bY\b/.test(text));

/** The one column that the header gives to a quantity, if there is just one. */
export function namedColumn(table: Table, quantity: Quantity, species?: SpeciesName): number | undefined {
  const headings = (table.header ?? []).map(({ of, scale }) => ({
    ...splitFlavour(of),
    linear: scale === "linear",
  }));
  // Most simulations have one heavy species, which stands for its antineutrino too.
  const owners = [...(species ? [species] : []), ...(species === "nuxbar" ? ["nux"] : []), undefined];
  for (const linear of [true, false])
    for (const owner of owners)
      for (const name of quantity.names) {
        const matches = headings.flatMap((heading, k) =>
          heading.linear === linear && heading.species === owner && name.test(heading.stem) ? [k] : [],
        );
        if (quantity === YE && headings[matches[0]]?.stem === "y" && yIsHelium(table)) continue;
        // MESA writes some quantities twice, as radius and radius_cm.
        if (matches.length)
          return matches.length === 1 || table.format === "MESA profile" ? matches[0] : undefined;
      }
  return undefined;
}

/** The header's names or, without one, the first row: what a user needs to pick a column. */
export function columnsSeen({ header, rows, width, shown }: Table): string {
  const names = header?.map(({ name }) => name || "?");
  const sample = rows.find(({ cells }) => cells.length === width)?.cells ?? [];
  return names
    ? `the header of ${shown} (${abridged(names, MOST_NAMES)}) does not say`
    : `${shown} (first row: ${abridged(
        sample.map((cell) => cell.slice(0, 24)),
        MOST_NAMES / 2,
      )}) has no header that says`;
}

/** A column's index, from the suite's `columns.<key>` or else the header. */
export function findColumn(
  table: Table,
  quantity: Quantity,
  key: string,
  given?: string | number,
  species?: SpeciesName,
): number {
  const names = table.header?.map((heading) => heading.name) ?? [];
  const refuse = (message: string): never => {
    throw new KeyNeeded(["columns", key], message);
  };
  let index = typeof given === "number" ? given - 1 : namedColumn(table, quantity, species);
  if (typeof given === "string") {
    const matching = (wanted: string): number[] =>
      (table.header ?? []).flatMap(({ name, unit = "" }, k) =>
        [squash(name), squash(name + unit)].includes(wanted) ? [k] : [],
      );
    const exact = matching(squash(given));
    const matches = exact.length ? exact : matching(squash(given.replace(/\s*[[(].*$/, "")));
    if (matches.length > 1)
      refuse(
        `is "${given}", which names ${matches.length} columns of ${table.shown}. Give its position, counted from 1.`,
      );
    index =
      matches[0] ??
      refuse(
        `is "${given}", which ${table.shown} does not name. ${names.length ? suggest(given, names) : "It has no header: give a position, counted from 1."}`,
      );
  }
  if (index === undefined) {
    const remedy =
      table.format === "MESA profile"
        ? "If none is, add it to profile_columns.list (radius, logRho, ye) and write the profile again."
        : "Give its name, or its position counted from 1.";
    return refuse(
      `is needed: ${columnsSeen(table)} which of its ${table.width} columns is the ${quantity.label}. ${remedy}`,
    );
  }
  if (index >= table.width) refuse(`is ${given}, but ${table.shown} has ${table.width} columns.`);
  return index;
}

/** The remarks, and a heading that was not understood, which may hold a unit as rho_SI does. */
export function textAbout(table: Table, column: number): Line[] {
  const { written, unit = "" } = table.header?.[column] ?? {};
  return written
    ? [{ line: 0, text: written.includes(unit) ? written : `${written} ${unit}` }, ...table.remarks]
    : table.remarks;
}

export const says = ({ shown }: Table, { line, text }: Line): string =>
  `${line ? `line ${line}` : "the header"} of ${shown} says ${quoted(text)}`;

/** A column's unit and where it came from. It is never guessed from the numbers. */
function findUnit(
  table: Table,
  column: number,
  quantity: Quantity,
  key: string,
  given: Given,
): [string, string] {
  const heading: Heading | undefined = table.header?.[column];
  const refuse = (message: string): never => {
    throw new KeyNeeded(["units", key], message);
  };
  const ask = (why: string): never =>
    refuse(`is needed: ${why}. Give one of ${Object.keys(quantity.units ?? {}).join(", ")}.`);
  const headed = heading?.unit === undefined ? undefined : knownUnit(heading.unit, quantity);
  if (given.unit && headed && given.unit !== headed)
    refuse(`is ${given.unit}, but the header of ${table.shown} says ${heading?.unit}. Mend one of them.`);
  if (headed) return [headed, ""];
  const custom = knownUnit(heading?.usualUnit ?? "", quantity);
  const text = textAbout(table, column);
  const stated = statedUnit(text, quantity);
  if (given.unit) {
    const other = heading?.unit ?? stated?.unit ?? custom ?? given.unit;
    return [given.unit, other === given.unit ? "" : ` (by the suite, though the file suggests ${other})`];
  }
  if (heading?.unit)
    ask(`${table.shown} gives "${heading.unit}", which is not known, for the ${quantity.label}`);
  if (stated) return [stated.unit, stated.line ? ` (from line ${stated.line})` : ""];
  const unit =
    custom ??
    given.fallbackUnit ??
    quantity.usualUnit ??
    ask(`${table.shown} gives no unit for the ${quantity.label}`);
  if (!custom && given.fallbackUnit) return [unit, ""];
  const doubt = unitDoubt(text, quantity, unit);
  if (doubt) ask(`${says(table, doubt)}, so the ${quantity.label} may not be in ${unit}`);
  return [unit, custom ? "" : " (assumed)"];
}

function findScale(table: Table, column: number, quantity: Quantity, key: string, given: Given): Scale {
  const { name, scale = "linear" } = table.header?.[column] ?? {};
  const refuse = (message: string): never => {
    throw new KeyNeeded(["scales", key], message);
  };
  if (given.scale && (scale === "ln" || scale === "log10") && given.scale !== scale)
    refuse(`is ${given.scale}, but the header of ${table.shown} says "${name}". Mend one of them.`);
  if (given.scale) return given.scale;
  if (scale === "log")
    refuse(
      `is needed: "${name}" of ${table.shown} looks like a logarithm, and does not give its base. Give log10 or ln.`,
    );
  const understood = quantity.names.some((pattern) => pattern.test(splitFlavour(name ?? "").stem));
  const doubt = scale === "linear" && !understood && logarithmDoubt(textAbout(table, column), quantity);
  if (doubt)
    refuse(
      `is needed: ${says(table, doubt)}, so the ${quantity.label} may be a logarithm. Give linear, log10 or ln.`,
    );
  return scale;
}

/** The axis of a column that is already chosen. `key` is its name under `units` and `scales`. */
export function axisAt(
  table: Table,
  column: number,
  quantity: Quantity,
  key: string,
  given: Given = {},
): Axis {
  const scale = findScale(table, column, quantity, key, given);
  const [unit, source] = quantity.units ? findUnit(table, column, quantity, given.unitKey ?? key, given) : [];
  const solar = unit === "Rsun" && table.solarRadiusKm;
  const per = solar ? 1 / solar : (quantity.units?.[unit ?? ""]?.per ?? 1);
  const { name } = table.header?.[column] ?? {};
  const size =
    unit === "Rsun" ? ` of ${Math.round(1 / per)} km` : quantity === MEAN_SQUARE_ENERGY ? "^2" : "";
  const guessed = quantity === YE && given.column === undefined && squash(name ?? "") === "y";
  return {
    column,
    label: quantity.label,
    unit,
    convert(value) {
      const linear = scale === "ln" ? Math.exp(value) : scale === "log10" ? 10 ** value : value;
      // To 15 digits, so that the same table in another unit is the same numbers.
      return Number((linear / per).toPrecision(15));
    },
    described: [
      `${quantity.label} is column ${column + 1}`,
      name ? ` "${name}"` : "",
      guessed ? " (assumed)" : "",
      scale === "linear" ? "" : ` as ${scale}`,
      unit ? ` in ${unit}${size}${source}` : "",
    ].join(""),
  };
}

export function findAxis(table: Table, quantity: Quantity, key: string, given: Given = {}): Axis {
  return axisAt(table, findColumn(table, quantity, key, given.column, given.species), quantity, key, given);
}
