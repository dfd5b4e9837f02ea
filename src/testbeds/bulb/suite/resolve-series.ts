// A species from a time series of its luminosity, mean energy and spectral width.

import { formatNumber } from "../../../format.ts";
import { integratePanels } from "../../../numerics/quadrature.ts";
import type { Context } from "../../../suite/context.ts";
import { type Axis, findAxis } from "../../../tables/axis.ts";
import { hasColumn, oneOf, possibleColumns, type Reading } from "../../../tables/columns.ts";
import {
  type Curve,
  describeDropped,
  describeTable,
  type Ordinate,
  readCurve,
} from "../../../tables/curve.ts";
import { columnAnswers, columnsSeen } from "../../../tables/find-column.ts";
import { datasetList } from "../../../tables/hdf5/listing.ts";
import { type Answer, abridged, advise, allOf, KeyNeeded } from "../../../tables/key-needed.ts";
import {
  ALPHA,
  MEAN_ENERGY,
  MEAN_SQUARE_ENERGY,
  type Quantity,
  RMS_ENERGY,
  TIME,
  TOTAL_LUMINOSITY,
} from "../../../tables/quantities.ts";
import { hintOfSum, says } from "../../../tables/remarks.ts";
import { lineWord, once, rowFaultsError, type Table } from "../../../tables/rows.ts";
import { sweepAdvice } from "../../../tables/snapshots.ts";
import { evenlySpaced } from "../physics/problem.ts";
import type { SeriesInput, SpeciesInput } from "./schema-sources.ts";

/** The columns that give <E^2>. */
const SQUARES: Quantity[] = [MEAN_SQUARE_ENERGY, RMS_ENERGY];
const LARGEST_ALPHA = 100;

export interface SeriesValues {
  luminosity_erg_s: number;
  mean_energy_MeV: number;
  alpha?: number;
}

/** All species share the times. */
const timeAxis = (reading: Reading): Axis => findAxis({ ...reading, species: undefined }, TIME);

export function seriesTimes(reading: Reading): number[] {
  const { column, convert } = timeAxis(reading);
  return reading.table.rows.map(({ values }) => convert(values[column])).filter(Number.isFinite);
}

/** What sets the energy: the mean or, with none in the file, <E^2>. That takes a known width to give the mean. */
function sizeOf(reading: Reading, { spectrum }: SpeciesInput): Quantity {
  const square = !spectrum && !hasColumn(reading, MEAN_ENERGY) && oneOf(reading, SQUARES);
  if (!square) return MEAN_ENERGY;
  const said = reading.keys.columns?.[square.key] !== undefined;
  return said || !possibleColumns(reading, MEAN_ENERGY).length ? square : MEAN_ENERGY;
}

function widthOf(reading: Reading, size: Quantity): Quantity {
  const choices = size === MEAN_ENERGY ? [ALPHA, ...SQUARES] : [ALPHA];
  const width = oneOf(reading, choices);
  if (width) return width;
  const { table } = reading;
  const answers = [...choices, ...(size === MEAN_ENERGY ? [] : [MEAN_ENERGY])].flatMap((quantity) =>
    columnAnswers(table, quantity, []).map(([keys]): Answer => [keys]),
  );
  throw new KeyNeeded(
    ["columns"],
    `needs the spectrum's width: ${columnsSeen(table)} which column has it. ${advise(...answers)} ${table.hdf5 ? "PATH is its dataset's path" : "N is its position, counted from 1"}. If there is none, give the species \`alpha: 3\` or another constant, or an eta.`,
    datasetList(table),
  );
}

/** <E^2> / <E>^2 of an alpha spectrum, or of a Fermi-Dirac one. */
function squareRatio(alpha: number | undefined, eta = 0): number {
  if (alpha !== undefined) return (alpha + 2) / (alpha + 1);
  const edges = evenlySpaced(0, Math.max(eta, 0) + 60, 101);
  const [f2, f3, f4] = [2, 3, 4].map((n) => integratePanels((x) => x ** n / (1 + Math.exp(x - eta)), edges));
  return (f4 * f2) / f3 ** 2;
}

function luminosityAxis(reading: Reading, { flavours }: SeriesInput): Axis {
  const { table, species } = reading;
  const axis = findAxis(reading, TOTAL_LUMINOSITY);
  const hint = !flavours && species?.startsWith("nux") && hintOfSum(table, axis.column);
  if (!hint) return axis;
  throw new KeyNeeded(
    ["flavours"],
    `is needed: ${says(table, hint)}, so the luminosity may be a sum. ${advise([{ flavours: 4 }, "if it sums all heavy species"], [{ flavours: 1 }, "if it is one's"])}`,
  );
}

/** A sweep asks for one series at hundreds of times. It is read again only for a time that is near a fault. */
function curveAround(timeS: number, table: Table, time: Axis, ordinates: Ordinate[]): Curve {
  const curves = once(table, ["series"], () => new Map<string, Curve>());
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

/** A `shape` that the suite gives replaces the file's width. */
export function readSeries(
  whole: Reading,
  input: SeriesInput,
  shape: SpeciesInput,
  context: Context,
): SeriesValues {
  const { flavours = 1 } = input;
  // Beside a tabulated spectrum, only the mean itself will do.
  const reading = shape.spectrum
    ? { ...whole, kind: whole.kind.filter((each) => !SQUARES.includes(each)) }
    : whole;
  const { table } = reading;
  const size = sizeOf(reading, shape);
  const [time, luminosity, mean, width] = allOf(
    () => timeAxis(reading),
    () => luminosityAxis(reading, input),
    () => findAxis(reading, size),
    () => ((shape.alpha ?? shape.eta ?? shape.spectrum) === undefined ? widthOf(reading, size) : undefined),
  );
  const spread = width && findAxis(reading, width, mean.unit);
  const timeS = input.time_s ?? context.time?.s;
  if (timeS === undefined) {
    const times = seriesTimes(reading);
    throw new KeyNeeded(
      ["time_s"],
      `is needed: ${table.shown} holds ${times.length} times, ${abridged(times, 5)} s. ${advise([{ time_s: times[times.length >> 1] }, "or another in that range"])} The case may give it instead. ${sweepAdvice(times.length)}`,
    );
  }
  if (context.time && input.time_s === undefined) context.time.used = true;
  const ordinates: Ordinate[] = [
    { ...luminosity, demand: (value) => (value < 0 ? "0 or more" : undefined) },
    { ...mean, demand: (value) => (value > 0 ? undefined : "above 0") },
    ...(spread ? [spread] : []),
  ];
  const { xs, ys, lines, dropped } = curveAround(timeS, table, time, ordinates);
  const squareOf = (quantity: Quantity | undefined, value: number): number =>
    quantity === RMS_ENERGY ? value * value : value;

  // For an alpha spectrum, <E^2> / <E>^2 = (alpha + 2) / (alpha + 1).
  const alphaAt = (i: number): number => {
    const square = squareOf(width, ys[2][i]);
    const alpha = width === ALPHA ? ys[2][i] : (2 * ys[1][i] ** 2 - square) / (square - ys[1][i] ** 2);
    if (alpha >= 0 && alpha <= LARGEST_ALPHA) return alpha;
    const remedy = `It must be from 0 to ${LARGEST_ALPHA}: check the columns, take another time, or give the species a constant alpha.`;
    throw rowFaultsError(table.shown, [
      { line: lines[i], what: `alpha comes to ${formatNumber(alpha, 3)}`, remedy },
    ]);
  };
  const meanAt = (i: number): number =>
    size === MEAN_ENERGY
      ? ys[1][i]
      : Math.sqrt(squareOf(size, ys[1][i]) / squareRatio(spread ? alphaAt(i) : shape.alpha, shape.eta));
  const after = xs.findIndex((x) => x >= timeS);
  const before = xs[after] === timeS ? after : after - 1;
  const share = before === after ? 0 : (timeS - xs[before]) / (xs[after] - xs[before]);
  const between = (at: (i: number) => number): number => at(before) + share * (at(after) - at(before));
  const values = {
    luminosity_erg_s: between((i) => ys[0][i]) / flavours,
    mean_energy_MeV: between(meanAt),
    ...(spread && { alpha: between(alphaAt) }),
  };
  const found = [
    `${values.luminosity_erg_s.toPrecision(4)} erg/s${flavours > 1 ? ` (1/${flavours} of the file's)` : ""}`,
    `${formatNumber(values.mean_energy_MeV)} MeV${size === MEAN_ENERGY ? "" : ` (the mean that this ${size.label} implies)`}`,
    ...(spread ? [`alpha ${formatNumber(values.alpha)}`] : []),
  ];
  context.reading(
    describeTable(table, [
      [time, luminosity, mean, ...(spread ? [spread] : [])].map(({ described }) => described).join(", "),
      `at ${timeS} s, ${before === after ? `${lineWord(table)} ${lines[after]}` : `between ${lineWord(table)}s ${lines[before]} and ${lines[after]}`}: ${found.join(", ")}`,
      describeDropped(table, dropped),
    ]),
  );
  return values;
}
