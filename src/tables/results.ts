// The curves that another code has written for a case.
import { InputError } from "../errors.ts";
import { formatNumber } from "../format.ts";
import { last } from "../numerics/series.ts";
import { type Axis, findAxis } from "./axis.ts";
import { columnsCalled, hasColumn, oneOf, type Reading, type TableKeys } from "./columns.ts";
import { describeTable, requireClear } from "./curve.ts";
import type { Extent } from "./extent.ts";
import { findColumn } from "./find-column.ts";
import { withDatasets } from "./hdf5/table.ts";
import { allOf, KeyNeeded } from "./key-needed.ts";
import { squash } from "./names.ts";
import type { Quantity } from "./quantities.ts";
import { afterRestarts } from "./restarts.ts";
import {
  BOX_CURVES,
  BULB_CURVES,
  CM_PER_NS,
  COHERENCE,
  type Curve,
  columnsOf,
  RESULT_RADIUS,
  resultTime,
  underUnitKey,
} from "./result-columns.ts";
import { cannotDivide, farFromCase, rangeIn, wrongStarts } from "./result-questions.ts";
import { readColumns, type Table } from "./rows.ts";
import { knownUnit } from "./units.ts";

const LAYOUTS = {
  box: { axisFor: resultTime, unit: "ns", curves: BOX_CURVES, optional: [COHERENCE] },
  bulb: { axisFor: () => RESULT_RADIUS, unit: "km", curves: BULB_CURVES, optional: [] },
};
export type ResultKind = keyof typeof LAYOUTS;

/** The columns that a suite's keys may name, in each testbed. */
export const RESULT_KINDS: Record<ResultKind, Quantity[]> = {
  box: columnsOf(resultTime(), BOX_CURVES, [COHERENCE]),
  bulb: columnsOf(RESULT_RADIUS, BULB_CURVES, []),
};

/** Curves against an ascending axis, by the names of our own columns. */
export interface Samples {
  x: Float64Array;
  y: Record<string, Float64Array>;
}

/** What a suite says of an outside solver's table, and what its case does. */
export interface ResultKeys extends TableKeys {
  partial_overlap?: boolean;
  extent: Extent;
}

export interface ResultTable extends Samples {
  /** How it was read. */
  described: string;
  /** Whether it held densities or luminosities, which were divided by their first row. */
  isDivided?: boolean;
}

/** The time or the radius. Its unit is the suite's, the file's, or the one in the name t_ns or r_km, and never assumed. */
function findAbscissa(reading: Reading, quantity: Quantity, ownUnit: string, { muPerCm }: Extent): Axis {
  const { table, keys } = reading;
  const withUnit = underUnitKey(quantity);
  for (const part of ["columns", "units", "scales"] as const)
    if (keys[part]?.[quantity.key] !== undefined && keys[part]?.[withUnit.key] !== undefined)
      throw new KeyNeeded([part], `gives both ${quantity.key} and ${withUnit.key}. Keep ${quantity.key}.`);
  const isByKey = keys.columns?.[withUnit.key] !== undefined;
  const own = isByKey ? withUnit : quantity;
  const column = findColumn(reading, own);
  const isByName = squash(table.header?.[column]?.written ?? "") === squash(withUnit.key);
  const isWhole = table.rows.every(({ values }) => Number.isInteger(values[column]));
  // COSEnu writes the step's number as its time, so the key t_ns does not settle its unit.
  const countsSteps = isWhole && table.header?.some(({ name }) => name === "<Pee>");
  const axis = findAxis(
    reading,
    own,
    isByName ? ownUnit : isByKey && !countsSteps ? [ownUnit, ` (from the key ${withUnit.key})`] : undefined,
  );
  if (!muPerCm) return axis;
  const notes = [
    axis.described,
    axis.unit?.endsWith("/mu") &&
      `1/mu is ${formatNumber(1 / (CM_PER_NS * muPerCm))} ns, for mu = sqrt2 GF n(nue)`,
    isWhole &&
      axis.unit &&
      axis.unit in (quantity.units ?? {}) &&
      "the times are whole numbers, and are not taken as steps",
  ];
  return { ...axis, described: notes.filter(Boolean).join("; ") };
}

/** A curve's ratio if the table has it, and otherwise its amount. The suite's choice comes before the header's. */
function findCurve(reading: Reading, { ratio, amount }: Curve): Axis & { isAmount: boolean } {
  const { table, keys } = reading;
  if (oneOf(reading, [ratio, amount]) === amount) return { ...findAxis(reading, amount), isAmount: true };
  // A column that is headed with the unit of a density or a luminosity is no ratio, whatever key it is given under.
  const { unit } = table.header?.[columnsCalled(table, keys.columns?.[ratio.key] ?? 0)[0]] ?? {};
  if (unit && knownUnit(unit, amount))
    return { ...findAxis(reading, { ...amount, key: ratio.key }), isAmount: true };
  try {
    return { ...findAxis(reading, ratio), isAmount: false };
  } catch (error) {
    if (error instanceof KeyNeeded && !hasColumn(reading, ratio) && !table.hdf5)
      error.message += ` If it is not divided by its starting value, the key is ${amount.key}.`;
    throw error;
  }
}

/** An amount in a known unit that starts further than this share from the case's is remarked on. */
const SAME_START = 0.01;

function describeAmount({ described, label, unit }: Axis, first: number, { starts }: Extent): string {
  const isOther = unit && Math.abs(first / starts[label] - 1) > SAME_START;
  const against = isOther ? `, which is ${formatNumber(first / starts[label], 3)} times the case's` : "";
  return `${described}, over its first value${against}`;
}

/** Finds each column that the table has, or asks for the keys that would. `curves` are in the layout's order. */
function findColumns(opened: Table, kind: ResultKind, keys: ResultKeys) {
  const layout = LAYOUTS[kind];
  const reading = withDatasets({ table: opened, kind: RESULT_KINDS[kind], keys });
  const extras = [...layout.curves.flatMap(({ flux }) => flux ?? []), ...layout.optional].filter((quantity) =>
    hasColumn(reading, quantity),
  );
  const [abscissa, curves, others] = allOf(
    () => findAbscissa(reading, layout.axisFor(keys.extent.muPerCm), layout.unit, keys.extent),
    () => allOf(...layout.curves.map((curve) => () => findCurve(reading, curve))),
    () => allOf(...extras.map((extra) => () => findAxis(reading, extra))),
  );
  requireClear(reading.table, [abscissa, ...curves, ...others]);
  return { table: afterRestarts(reading.table, abscissa), abscissa, curves, others };
}

export function readResults(opened: Table, kind: ResultKind, keys: ResultKeys): ResultTable {
  const [layout, { extent }] = [LAYOUTS[kind], keys];
  const { table, abscissa, curves, others } = findColumns(opened, kind, keys);
  const axes = [abscissa, ...curves, ...others];
  const [x, ...values] = readColumns(
    table,
    axes.map(({ column }) => column),
  ).map((column, k) => Float64Array.from(column, axes[k].convert));
  if (x.length < 2) throw new InputError(`${table.shown} has fewer than two rows.`);

  const names = [...layout.curves.map(({ ratio }) => ratio.key), ...others.map(({ label }) => label)];
  const y = Object.fromEntries(names.map((name, k) => [name, values[k]]));
  const told = new Map(axes.map(({ label, described }) => [label, described]));
  // A column under our own name, which is taken as it stands, needs no description.
  const obvious = new Set(
    axes.filter(({ namedBy, unit }) => namedBy === "heading" && !unit).map((axis) => axis.described),
  );
  const questions: string[] = [];
  for (const [k, { ratio, amount, flux }] of layout.curves.entries()) {
    const [axis, [first]] = [curves[k], values[k]];
    if (!axis.isAmount) continue;
    y[ratio.key] = values[k].map((value) => value / first);
    told.set(amount.key, describeAmount(axis, first, extent));
    questions.push(...cannotDivide(x, first, layout.curves[k], extent));
    if (!flux || !(flux.key in y)) continue;
    y[flux.key] = y[flux.key].map((value) => value / first);
    told.set(flux.key, `${told.get(flux.key)}, over the first ${amount.key}`);
  }
  const words = [...told.values()].filter((text) => !obvious.has(text));
  const described = describeTable(table, [
    ...words,
    `${x.length} rows ${rangeIn([x[0], last(x)], layout.unit)}`,
  ]);

  // The answer to one question may settle the later ones, so only the first is asked.
  const asked = [
    farFromCase(x, keys, layout.axisFor(), abscissa.unit, layout.unit),
    questions,
    wrongStarts({ x, y }, layout.curves, extent),
  ].find(({ length }) => length);
  if (asked)
    throw new InputError([`${table.shown}  ${asked[0]}`, ...asked.slice(1), `It was read as ${described}`]);
  return { x, y, described, isDivided: curves.some(({ isAmount }) => isAmount) };
}
