// A species from a time series of its luminosity, mean energy and spectral width.

import { formatNumber } from "../../../format.ts";
import type { SpeciesName } from "../../../physics/species.ts";
import type { Context } from "../../../suite/context.ts";
import { type Axis, columnsSeen, findAxis, namedColumn } from "../../../tables/columns.ts";
import {
  type Curve,
  describeDropped,
  describeTable,
  type Ordinate,
  readCurve,
} from "../../../tables/curve.ts";
import { abridged, KeyNeeded } from "../../../tables/key-needed.ts";
import {
  ALPHA,
  MEAN_ENERGY,
  MEAN_SQUARE_ENERGY,
  RMS_ENERGY,
  TIME,
  TOTAL_LUMINOSITY,
} from "../../../tables/quantities.ts";
import { rowFaultsError, type Table } from "../../../tables/rows.ts";
import type { SeriesInput } from "./schema-sources.ts";

/** The columns that can give the width, and <E^2> from each that is not alpha itself. */
const WIDTHS = [
  { key: "alpha", quantity: ALPHA, meanSquare: undefined },
  { key: "mean_square_energy", quantity: MEAN_SQUARE_ENERGY, meanSquare: (value: number) => value },
  { key: "rms_energy", quantity: RMS_ENERGY, meanSquare: (value: number) => value * value },
] as const;
const LARGEST_ALPHA = 100;

export interface SeriesValues {
  luminosity_erg_s: number;
  mean_energy_MeV: number;
  alpha?: number;
}

const timeAxis = (table: Table, { columns, units }: SeriesInput): Axis =>
  findAxis(table, TIME, "time", { column: columns?.time, unit: units?.time });

export function seriesTimes(input: SeriesInput, context: Context): number[] {
  const table = context.table(input.file, input.lines);
  const { column, convert } = timeAxis(table, input);
  return table.rows.map(({ values }) => convert(values[column])).filter(Number.isFinite);
}

function widthOf(table: Table, species: SpeciesName, { columns = {} }: SeriesInput): (typeof WIDTHS)[number] {
  const given = WIDTHS.filter(({ key }) => columns[key] !== undefined);
  if (given.length > 1)
    throw new KeyNeeded(["columns"], `gives both ${given[0].key} and ${given[1].key}. Keep one.`);
  const width =
    given[0] ?? WIDTHS.find(({ quantity }) => namedColumn(table, quantity, species) !== undefined);
  if (width) return width;
  throw new KeyNeeded(
    ["columns"],
    `needs alpha, mean_square_energy or rms_energy: ${columnsSeen(table)} which is there. If none is, give the species a constant alpha or eta.`,
  );
}

/** Runs every step, so that one attempt shows all the keys that are needed. */
function allOf<T extends unknown[]>(...steps: { [K in keyof T]: () => T[K] }): T {
  const errors: unknown[] = [];
  const results = steps.map((step) => {
    try {
      return step();
    } catch (error) {
      return errors.push(error);
    }
  });
  if (errors.length) throw new AggregateError(errors);
  return results as T;
}

const lastRead = new WeakMap<Table, Map<string, Curve>>();

/** A sweep asks for one series at hundreds of times. It is read again only for a time that is near a fault. */
function curveAround(timeS: number, table: Table, time: Axis, ordinates: Ordinate[]): Curve {
  const curves = lastRead.get(table) ?? new Map<string, Curve>();
  lastRead.set(table, curves);
  const key = [time, ...ordinates].map(({ described }) => described).join();
  const known = curves.get(key);
  const after = known?.xs.findIndex((x) => x >= timeS) ?? -1;
  if (known && after > 0) {
    const within = (value: number, ends: number[]): boolean =>
      (value - ends[after - 1]) * (value - ends[after]) <= 0;
    if (!known.dropped.some(({ x, line }) => within(x, known.xs) || within(line, known.lines))) return known;
  }
  // A run that was restarted writes the time of its restart twice.
  const curve = readCurve(table, time, ordinates, { jumps: true, signed: true, cover: [timeS, timeS, "s"] });
  curves.set(key, curve);
  return curve;
}

/** `shaped` says that the suite gives the spectrum's width, so that the file need not. */
export function readSeries(
  species: SpeciesName,
  input: SeriesInput,
  shaped: boolean,
  context: Context,
): SeriesValues {
  const { columns = {}, units = {}, flavours = 1 } = input;
  const table = context.table(input.file, input.lines);
  const [time, luminosity, mean, width] = allOf(
    () => timeAxis(table, input),
    () =>
      findAxis(table, TOTAL_LUMINOSITY, "luminosity", {
        column: columns.luminosity,
        unit: units.luminosity,
        species,
      }),
    () =>
      findAxis(table, MEAN_ENERGY, "mean_energy", {
        column: columns.mean_energy,
        unit: units.energy,
        unitKey: "energy",
        species,
      }),
    () => (shaped ? undefined : widthOf(table, species, input)),
  );
  const spread =
    width &&
    findAxis(table, width.quantity, width.key, {
      column: columns[width.key],
      unit: units.energy,
      unitKey: "energy",
      fallbackUnit: mean.unit,
      species,
    });
  const timeS = input.time_s ?? context.time?.s;
  if (timeS === undefined) {
    const times = seriesTimes(input, context);
    throw new KeyNeeded(
      ["time_s"],
      `is needed: ${table.shown} holds ${times.length} times, ${abridged(times, 5)} s. Give one in that range, here or for the whole case. For a case of each, give the case sweep: { time_s: all }.`,
    );
  }
  if (context.time && input.time_s === undefined) context.time.used = true;
  const ordinates: Ordinate[] = [
    { ...luminosity, demand: (value) => (value < 0 ? "0 or more" : undefined) },
    { ...mean, demand: (value) => (value > 0 ? undefined : "above 0") },
    ...(spread ? [spread] : []),
  ];
  const { xs, ys, lines, dropped } = curveAround(timeS, table, time, ordinates);

  // For an alpha spectrum, <E^2> / <E>^2 = (alpha + 2) / (alpha + 1).
  const alphaAt = (i: number): number => {
    const square = width?.meanSquare?.(ys[2][i]);
    const alpha = square === undefined ? ys[2][i] : (2 * ys[1][i] ** 2 - square) / (square - ys[1][i] ** 2);
    if (alpha >= 0 && alpha <= LARGEST_ALPHA) return alpha;
    const remedy = `It must be from 0 to ${LARGEST_ALPHA}: check the columns, take another time, or give the species a constant alpha.`;
    throw rowFaultsError(table.shown, [
      { line: lines[i], what: `alpha comes to ${formatNumber(alpha, 3)}`, remedy },
    ]);
  };
  const after = xs.findIndex((x) => x >= timeS);
  const before = xs[after] === timeS ? after : after - 1;
  const share = before === after ? 0 : (timeS - xs[before]) / (xs[after] - xs[before]);
  const between = (at: (i: number) => number): number => at(before) + share * (at(after) - at(before));
  const values = {
    luminosity_erg_s: between((i) => ys[0][i]) / flavours,
    mean_energy_MeV: between((i) => ys[1][i]),
    ...(spread && { alpha: between(alphaAt) }),
  };
  const found = [
    `${values.luminosity_erg_s.toPrecision(4)} erg/s${flavours > 1 ? ` (1/${flavours} of the file's)` : ""}`,
    `${formatNumber(values.mean_energy_MeV)} MeV`,
    ...(spread ? [`alpha ${formatNumber(values.alpha)}`] : []),
  ];
  context.reading(
    describeTable(table, [
      [time, luminosity, mean, ...(spread ? [spread] : [])].map(({ described }) => described).join(", "),
      `at ${timeS} s, ${before === after ? `line ${lines[after]}` : `between lines ${lines[before]} and ${lines[after]}`}: ${found.join(", ")}`,
      describeDropped(dropped),
    ]),
  );
  return values;
}
