// How a column's numbers become a quantity's own: its scale and its unit. The suite's word overrules the file's.
import { suggest } from "../suggest.ts";
import { givenFor, isNamedOtherwise, type Reading } from "./columns.ts";
import { findColumn } from "./find-column.ts";
import { type Answer, advise, KeyNeeded } from "./key-needed.ts";
import { isBarred, meaningOf, type Scale, squash } from "./names.ts";
import { type Quantity, YE } from "./quantities.ts";
import {
  contradiction,
  hintOfLogarithm,
  hintOfMultiple,
  hintOfOtherUnit,
  says,
  statedUnit,
  textAbout,
} from "./remarks.ts";
import { knownUnit, OTHER_BY_CASE, perUnit } from "./units.ts";

/** A column, ready to be read. */
export interface Axis {
  column: number;
  label: string;
  /** From a cell's number to the unit that is used inside. */
  convert(value: number): number;
  unit?: string;
  described: string;
  /** Set if the file names it by its label, and nothing but its unit is left to say of it. */
  namedBy?: "heading" | "dataset";
  /** Whether its unit is the usual one for want of any other, or has some other remark in `described`. */
  unitIs?: "assumed" | "remarked";
}

/** A unit or a scale, and the words for where it came from. */
type Found<T> = [T, string?];
/** The unit to take where neither the suite nor the file gives one. */
type Fallback = string | Found<string>;

/** The start of a name that is on no list, or a word in it, which may mean a logarithm. L_nu is no ln. */
const MAY_BE_LOGARITHM = /^(log|lg|ln(?!u))|(?<![a-z])(log|lg|ln|dex)(?![a-z])|log(10)?$/i;

const ASSUMED = " (assumed)";
const overruled = (said: string): string => ` (by the suite, though the file suggests ${said})`;

/** The suite's unit for a quantity, if it gives one. */
export function givenUnit({ keys }: Pick<Reading, "keys">, quantity: Quantity): string | undefined {
  const unit = givenFor(keys.units, quantity);
  if (unit === undefined || perUnit(unit, quantity) > 0) return unit;
  const names = Object.keys(quantity.units ?? {});
  throw new KeyNeeded(
    ["units", keys.units?.[quantity.key] ? quantity.key : (quantity.sharedKey ?? "")],
    `is "${unit}", which is not known. ${quantity.unitAdvice ?? `${suggest(unit, names)} A factor may come first, as in 1e3 ${names[0]}.`}`,
  );
}

/** The sentences that say how a suite gives a quantity's unit. */
export function unitAdvice({ key, units = {}, unitAdvice: own }: Quantity): string {
  const answers = Object.keys(units).map((unit): Answer => [{ units: { [key]: unit } }]);
  return own ?? `${advise(...answers)} A factor may come before the unit.`;
}

/** A unit is never guessed from the numbers. `fallback` is that of a column that this one goes with. */
function findUnit(
  reading: Reading,
  column: number,
  quantity: Quantity,
  fallback?: Fallback,
): Found<string | undefined> {
  const { table } = reading;
  const { key, label } = quantity;
  const ask = (why: string): never => {
    throw new KeyNeeded(["units", key], `is needed: ${why}. ${unitAdvice(quantity)}`);
  };
  const { unit: written, usualUnit = "", otherUnit, dataset } = table.header?.[column] ?? {};
  const headed = written && knownUnit(written, quantity);
  const given = givenUnit(reading, quantity);
  if (!given && otherUnit && knownUnit(otherUnit, quantity) !== headed)
    ask(`${dataset} of ${table.shown} has "${otherUnit}" in its name, and "${written}" as its attribute`);
  if (quantity.relative && !given) return [headed];
  const custom = knownUnit(usualUnit, quantity);
  const text = textAbout(table, column);
  const stated = statedUnit(text, quantity);
  if (given) {
    const other = headed ?? written ?? stated?.unit ?? custom ?? given;
    return [given, perUnit(other, quantity) === perUnit(given, quantity) ? "" : overruled(other)];
  }
  if (headed) {
    const own = text.filter(({ line }) => line > 0);
    const other = statedUnit(own, { ...quantity, cgsUnit: undefined });
    const agrees = other
      ? perUnit(other.unit, quantity) === perUnit(headed, quantity)
      : headed.startsWith("1e");
    const against = !agrees && (other ?? hintOfMultiple(own, quantity));
    if (against) ask(`${says(table, against)}, but the header has the ${label} in ${headed}`);
    return [headed];
  }
  if (written) ask(`${table.shown} gives "${written}", which is not known, for the ${label}`);
  // Remarks are searched in any case, so "r in M" is found as metres.
  const cased = stated && [{ ...stated, text: stated.text.replace(OTHER_BY_CASE, "?") }];
  if (stated && cased && !statedUnit(cased, quantity))
    ask(`${says(table, stated)}, which does not spell ${stated.unit}`);
  if (stated) return [stated.unit, stated.line ? ` (from line ${stated.line})` : ""];
  if (fallback && !custom) return typeof fallback === "string" ? [fallback] : fallback;
  const unit = custom ?? quantity.usualUnit ?? ask(`${table.shown} gives no unit for the ${label}`);
  const hint = hintOfOtherUnit(text, quantity, unit);
  if (hint) ask(`${says(table, hint)}, so the ${label} may not be in ${unit}`);
  return [unit, custom ? "" : ASSUMED];
}

function findScale({ table, keys }: Reading, column: number, quantity: Quantity): Found<Scale> {
  const { header = [], shown } = table;
  const { name = "", of = "", scale: notation = "linear" } = header[column] ?? {};
  const meaning = meaningOf(header.find((plain) => isBarred(of, plain.of))?.of ?? of, quantity);
  const unlisted: Scale = MAY_BE_LOGARITHM.test(of) ? "log" : "linear";
  const scale = notation === "linear" ? (meaning?.scale ?? unlisted) : notation;
  const given = givenFor(keys.scales, quantity);
  if (given) return [given, scale === "linear" || scale === "log" || scale === given ? "" : overruled(scale)];
  const ask = (why: string): never => {
    const answers = ["log10", "ln", "linear"].map((each): Answer => [{ scales: { [quantity.key]: each } }]);
    throw new KeyNeeded(["scales", quantity.key], `is needed: ${why}. ${advise(...answers)}`);
  };
  if (scale === "log") ask(`"${name}" of ${shown} looks like a logarithm, and does not settle its base`);
  const hint = scale === "linear" && hintOfLogarithm(table, column, quantity);
  if (hint) ask(`${says(table, hint)}, so the ${quantity.label} may be a logarithm`);
  return [scale];
}

/** From a cell's number to the unit inside, of which `per` of the cell's make one. */
export const converter =
  (scale: Scale | undefined, per: number) =>
  (value: number): number => {
    const linear = scale === "ln" ? Math.exp(value) : scale === "log10" ? 10 ** value : value;
    // To 15 digits, so that the same table in another unit is the same numbers.
    return Number((linear / per).toPrecision(15));
  };

/** The words for a choice of column that was assumed, or that the suite made against the file. */
function choiceNote(reading: Reading, column: number, quantity: Quantity): string {
  const { table, keys, species } = reading;
  if (keys.columns?.[quantity.key] === undefined)
    return quantity === YE && squash(table.header?.[column]?.name ?? "") === "y" ? ASSUMED : "";
  const against = contradiction(table, column, quantity, species);
  if (against) return ` (by the suite, against ${against.line ? `line ${against.line}` : "the header"})`;
  return isNamedOtherwise(reading, column, quantity) ? " (by the suite, against the header)" : "";
}

/** The axis of a column that is already chosen. */
export function axisAt(reading: Reading, column: number, quantity: Quantity, fallbackUnit?: Fallback): Axis {
  const { header, solarRadiusKm } = reading.table;
  const [scale, scaleNote = ""] = findScale(reading, column, quantity);
  const [unit, unitNote = ""] = quantity.units ? findUnit(reading, column, quantity, fallbackUnit) : [];
  const per = unit ? perUnit(unit, quantity, solarRadiusKm) : 1;
  const { name, dataset, place = `column ${column + 1}` } = header?.[column] ?? {};
  const size = unit === "Rsun" ? ` of ${Math.round(1 / per)} km` : quantity.squared ? "^2" : "";
  const { label } = quantity;
  const ofScale = scale === "linear" && !scaleNote ? "" : ` as ${scale}${scaleNote}`;
  const notes = choiceNote(reading, column, quantity) + ofScale;
  const isNamed = dataset ? [label, `/${label}`].includes(place) : name === label;
  return {
    column,
    label,
    unit,
    convert: converter(scale, per),
    described: `${label} is ${place}${name && !dataset ? ` "${name}"` : ""}${notes}${unit ? ` in ${unit}${size}${unitNote}` : ""}`,
    namedBy: isNamed && !notes ? (dataset ? "dataset" : "heading") : undefined,
    unitIs: unitNote === ASSUMED ? "assumed" : unitNote ? "remarked" : undefined,
  };
}

export const findAxis = (reading: Reading, quantity: Quantity, fallbackUnit?: Fallback): Axis =>
  axisAt(reading, findColumn(reading, quantity), quantity, fallbackUnit);
