// A table of how one species' number depends on direction, as dN/dv against v = cos(theta).
import { InputError } from "../errors.ts";
import { plural } from "../format.ts";
import { binWidths, fromTotals } from "./angle-bins.ts";
import { type Axis, axisAt, findAxis } from "./axis.ts";
import { hasColumn, oneOf, type Reading } from "./columns.ts";
import { nonNegative, requireClear } from "./curve.ts";
import { undisputed } from "./find-column.ts";
import { advise, allOf, KeyNeeded } from "./key-needed.ts";
import { isKnownName } from "./names.ts";
import { ANGLE, ANGULAR_NUMBER, COSINE, DIRECTIONS, type Quantity } from "./quantities.ts";
import { says, textAbout } from "./remarks.ts";
import { columnKey, type RowFault, readColumns, rowFaultsError, type Table } from "./rows.ts";

/** What a row's number is per: a unit of v, a unit of the angle, or its own bin. */
export type Per = "v" | "angle" | "bin";

/** A table may stop this many of its own spacings short of v = -1 or 1, as the centres of bins and Gauss's nodes do. */
const SHORT_OF_END = 1.001;
/** How far rounding may take a cosine past 1, and an angle past pi. */
const [COSINE_ROUNDING, ANGLE_ROUNDING] = [1e-5, 2e-3];
/** Bins whose widths differ by less than this share are even. */
const UNEVEN = 0.02;
/** Gauss's weights sag by about 0.6 in their logarithm. Widths that sag far less leave no sign in the numbers. */
const LEAST_SAG = 0.3;

const PER_V = /dn\s?\/?\s?d[\s_\\]?(v|mu|μ|omega|Ω|cos)/i;
const PER_ANGLE = /d\s?\\?(theta|θ)|per (unit )?(angle|degree|radian)/i;
const PER_BIN = /(?<![a-z])counts?(?![a-z])|(per|each|every) (bin|ray|node)|histogram|weighted/i;

/** Two bare columns are v and dN/dv. A column that numbers the rows may come before them. */
function axesOf(reading: Reading): [Axis, Axis] {
  const { header, plainHeader, width, numbered } = reading.table;
  const direction = oneOf(reading, [COSINE, ANGLE]) ?? COSINE;
  // Names that are not set out as the rows are may be mere prose, and do not overrule that order.
  const bare = !header || (!plainHeader && !header.some(({ about }) => about));
  const first = !bare ? undefined : width === 2 ? 0 : width === 3 && numbered ? 1 : undefined;
  const axis = (own: Reading, quantity: Quantity, place: number): Axis =>
    first === undefined ||
    hasColumn(own, quantity) ||
    isKnownName(header?.[first + place].of ?? "", DIRECTIONS)
      ? findAxis(own, quantity)
      : axisAt(own, undisputed(own, quantity, first + place), quantity);
  return allOf(
    () => axis({ ...reading, species: undefined }, direction, 0),
    () => axis(reading, ANGULAR_NUMBER, 1),
  );
}

/**
 * Whether the numbers sag at an end as the widths of the bins do, or undefined if that cannot be told. The
 * logarithm of a smooth distribution runs on straight to the last node, and that of a quadrature's weights does not.
 */
function followWidths(v: number[], values: number[], widths: number[]): boolean | undefined {
  const last = v.length - 1;
  const verdicts = [
    [0, 1, 2],
    [last, last - 1, last - 2],
  ].flatMap(([a, b, c]) => {
    const sag = (ys: number[]): number =>
      Math.log(ys[b] / ys[a]) + (Math.log(ys[b] / ys[c]) * (v[a] - v[b])) / (v[b] - v[c]);
    return sag(widths) > LEAST_SAG && Number.isFinite(sag(values)) ? [sag(values) > sag(widths) / 2] : [];
  });
  return verdicts.length ? verdicts.includes(true) : undefined;
}

/** What speaks against taking the numbers for dN/dv, unless their name says that they are. */
function hintOfOtherMeasure(
  table: Table,
  { column }: Axis,
  v: number[],
  values: number[],
  byAngle: boolean,
): string | undefined {
  const { shown, header } = table;
  const { of = "" } = header?.[column] ?? {};
  if (PER_V.test(of)) return undefined;
  const steps = v.slice(1).map((next, i) => next - v[i]);
  const uneven = steps.some((step) => Math.abs(step / steps[0] - 1) > UNEVEN);
  const line = textAbout(table, column).find(
    ({ text }) => PER_ANGLE.test(text) || (uneven && PER_BIN.test(text)),
  );
  if (line) return says(table, line);
  if (byAngle && !/^(f|g|distribution)/i.test(of)) return `${shown} does not say what its numbers are per`;
  // The centres of bins, and the nodes of most quadratures, stop short of both ends.
  if (!uneven || v.length < 4 || v[0] === -1 || v[v.length - 1] === 1) return undefined;
  const follows = followWidths(v, values, binWidths(v, byAngle));
  if (follows) return `the numbers of ${shown} fall towards an end, as the widths of its bins do`;
  return follows === undefined && /^(n(?!u)|number|$)/i.test(of)
    ? `the rows of ${shown} are uneven in v, and its numbers may be counts`
    : undefined;
}

function rangeFault(
  column: string | number,
  x: number,
  written: number,
  byAngle: boolean,
): Omit<RowFault, "line"> | undefined {
  if (byAngle)
    return x >= -ANGLE_ROUNDING && x <= Math.PI + ANGLE_ROUNDING
      ? undefined
      : { what: `the angle is ${written}`, remedy: "It is from 0 to 180 deg, or to pi rad: check its unit." };
  if (Math.abs(x) <= 1 + COSINE_ROUNDING) return undefined;
  const unit = x > Math.PI + ANGLE_ROUNDING ? "deg" : "rad";
  const angles = advise([
    { columns: { angle: column }, units: { angle: unit } },
    "in place of v, if these are angles",
  ]);
  return {
    what: `v is ${x}`,
    remedy: `It is the cosine of the angle, from -1 to 1.${x > 0 ? ` ${angles}` : ""}`,
  };
}

/** dN/dv at ascending v, and the words for how they were read. */
export function readDirections(
  reading: Reading,
  per?: Per,
): { v: number[]; values: number[]; described: string } {
  const { table } = reading;
  const [direction, axis] = axesOf(reading);
  const [number, byAngle] = [nonNegative(table, axis), direction.label === ANGLE.label];
  requireClear(table, [direction, number]);
  const [written, numbers] = readColumns(table, [direction.column, number.column]);
  const xs = written.map(direction.convert);
  // The furthest row shows best whether angles are in degrees.
  const furthest = xs.reduce((most, x, i) => (Math.abs(x) > Math.abs(xs[most]) ? i : most), 0);
  const astray = byAngle && xs.some((x) => x < -ANGLE_ROUNDING) ? xs.findIndex((x) => x < 0) : furthest;
  const fault = rangeFault(columnKey(table, direction.column), xs[astray], written[astray], byAngle);
  if (fault) throw rowFaultsError(table.shown, [{ line: table.rows[astray].line, ...fault }]);
  let v = xs.map((x) => (byAngle ? Number(Math.cos(x).toFixed(14)) + 0 : Math.max(-1, Math.min(1, x))));
  let values = numbers.map(number.convert);
  const way = Math.sign(v[v.length - 1] - v[0]);
  const faults = table.rows.flatMap(({ line }, i): RowFault[] => {
    const [name, remedy] = [byAngle ? "the angle" : "v", "Sort the rows, and give each direction once."];
    if (i > 0 && !(way * (v[i] - v[i - 1]) > 0))
      return [{ line, what: `${name} is ${written[i]}, after ${written[i - 1]}`, remedy }];
    const finite = "It must be finite, and cannot be negative: give each species, not their difference.";
    return values[i] >= 0 && Number.isFinite(values[i])
      ? []
      : [{ line, what: `the number is ${values[i]}`, remedy: finite }];
  });
  if (faults.length) throw rowFaultsError(table.shown, faults);
  if (way < 0) for (const list of [v, values]) list.reverse();
  const top = v.length - 1;
  if (top < 1 || v[0] + 1 > SHORT_OF_END * (v[1] - v[0]) || 1 - v[top] > SHORT_OF_END * (v[top] - v[top - 1]))
    throw new InputError(
      `${table.shown}  spans v from ${v[0]} to ${v[top]} only. Add rows out to -1 and 1, of zeros if nothing goes there.`,
    );

  const past = byAngle ? 0 : xs.filter((x) => Math.abs(x) > 1).length;
  const notes = [number.note, past ? `${plural(past, "cosine")} just past 1 in size taken as 1` : undefined];
  const hint = !per && hintOfOtherMeasure(table, number, v, values, byAngle);
  if (hint)
    throw new KeyNeeded(
      ["per"],
      `is needed: ${hint}. ${advise([{ per: "v" }, "for dN/dv or dN/dOmega"], [{ per: "bin" }, "for the total in each row's bin"], [{ per: "angle" }, "for dN/dtheta"])}`,
    );
  if (per === "bin") {
    const spread = fromTotals(v, values, byAngle);
    ({ v, values } = spread);
    notes.push(spread.described);
  }
  if (per === "angle") {
    // dN/dv = dN/dtheta / sin(theta), which says nothing at the poles.
    const inside = (_: number, i: number): boolean => Math.abs(v[i]) < 1 - ANGLE_ROUNDING ** 2 / 20;
    [values, v] = [
      values.map((value, i) => value / Math.sqrt(1 - v[i] ** 2)).filter(inside),
      v.filter(inside),
    ];
    notes.push("numbers per unit of angle, divided by sin(theta)");
  }
  const parts = [
    direction.described,
    number.described,
    `${per === "bin" ? xs.length : v.length} rows`,
    ...notes,
    ...table.accounts,
  ];
  return { v, values, described: parts.filter(Boolean).join("; ") };
}
