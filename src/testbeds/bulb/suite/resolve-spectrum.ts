// A tabulated spectrum: at points or in bins, of number or of luminosity.

import { formatNumber, plural } from "../../../format.ts";
import { ERG_PER_MEV } from "../../../physics/constants.ts";
import type { SpeciesName } from "../../../physics/species.ts";
import { type Context, snapshotAt } from "../../../suite/context.ts";
import { unbin } from "../../../tables/bins.ts";
import { type Axis, axisAt, findColumn, namedColumn, says, textAbout } from "../../../tables/columns.ts";
import {
  describeDropped,
  describeRange,
  describeTable,
  type Ordinate,
  readCurve,
} from "../../../tables/curve.ts";
import { KeyNeeded } from "../../../tables/key-needed.ts";
import {
  ABSOLUTE_LUMINOSITY,
  ABSOLUTE_NUMBER,
  ENERGY,
  isKnownName,
  LOWER_EDGE,
  LUMINOSITY,
  NUMBER,
  UPPER_EDGE,
} from "../../../tables/quantities.ts";
import { luminosityDoubt } from "../../../tables/remarks.ts";
import { rowFaultsError, type Table } from "../../../tables/rows.ts";
import { type Snapshot, snapshotsOf } from "../../../tables/snapshots.ts";
import type { EnergyGrid, Spectrum } from "../physics/problem.ts";
import type { SpectrumTableInput } from "./schema-sources.ts";

/** A negative value this far below the peak is rounding. */
const ROUNDING = 1e-6;
/** Edges that are printed to four digits meet this closely. */
const EDGE_MISMATCH = 1e-3;

export interface TabulatedSpectrum {
  spectrum: Spectrum;
  /** Where the file's units are absolute. */
  luminosityErgS?: number;
  meanEnergyMeV?: number;
}

/** Whether each row's value in one column is the next row's in the column before it. */
function areEdges({ rows, width, numbered }: Table, lower: number): boolean {
  // Row numbers from 0 beside energies from 1 are no bins.
  if (lower === 0 && numbered) return false;
  const sample = rows
    .slice(0, 200)
    .filter(({ cells }) => cells.length === width)
    .map(({ values }) => values.slice(lower, lower + 2));
  if (lower < 0 || sample.length < 3 || !sample.every(([low, high]) => high > low)) return false;
  const meeting = sample.slice(1).filter(([low, high], i) => low === sample[i][1] || high === sample[i][0]);
  return meeting.length > 0.6 * (sample.length - 1);
}

/** The columns of the energy, or of a bin's two edges. */
function energyColumns(table: Table, { columns = {} }: SpectrumTableInput): [number, number?] {
  if (columns.energy_low !== undefined || columns.energy_high !== undefined) {
    if (columns.energy !== undefined)
      throw new KeyNeeded(["columns"], "gives both an energy and bin edges. Keep one.");
    return [
      findColumn(table, LOWER_EDGE, "energy_low", columns.energy_low),
      findColumn(table, UPPER_EDGE, "energy_high", columns.energy_high),
    ];
  }
  const [low, high] = [LOWER_EDGE, UPPER_EDGE].map((edge) => namedColumn(table, edge));
  const unsaid = columns.energy === undefined && namedColumn(table, ENERGY) === undefined;
  if (unsaid && low !== undefined && high !== undefined) return [low, high];
  if (unsaid && !table.header && table.width > 2 && areEdges(table, 0)) return [0, 1];
  // Two bare columns can only be energy and spectrum. A header that says something else is not overruled.
  const first = bareColumns(table);
  const energy = findColumn(
    table,
    ENERGY,
    "energy",
    columns.energy ?? (unsaid && first !== undefined ? first + 1 : undefined),
  );
  const lower =
    table.width > 2 && energy !== namedColumn(table, ENERGY)
      ? [energy, energy - 1].find((k) => k + 1 < table.width && areEdges(table, k))
      : undefined;
  return lower === undefined ? [energy] : [lower, lower + 1];
}

/** The first of two columns that no header of one line names, after any that pandas adds to number the rows. */
function bareColumns({ header, plainHeader, width, numbered, lead }: Table): number | undefined {
  if (header && plainHeader) return undefined;
  return width === 2 ? 0 : width === 3 && numbered && lead?.cells[0] === "" ? 1 : undefined;
}

export function spectrumSnapshots(input: SpectrumTableInput, context: Context): Snapshot[] {
  const table = context.table(input.file, input.lines);
  return snapshotsOf(table, energyColumns(table, input)[0]);
}

/** The spectrum's column, and whether it is weighted by energy. */
function valueAxis(
  table: Table,
  species: SpeciesName,
  input: SpectrumTableInput,
  taken: number[],
): { axis: Axis; byLuminosity: boolean } {
  const { columns = {}, scales = {} } = input;
  if (columns.number !== undefined && columns.luminosity !== undefined)
    throw new KeyNeeded(["columns"], "gives both number and luminosity. Keep one.");
  const [number, luminosity] = [NUMBER, LUMINOSITY].map((quantity) => namedColumn(table, quantity, species));
  const byLuminosity =
    columns.luminosity !== undefined ||
    (columns.number === undefined && number === undefined && luminosity !== undefined);
  const [quantity, key] = byLuminosity
    ? ([LUMINOSITY, "luminosity"] as const)
    : ([NUMBER, "number"] as const);
  const first = taken.length > 1 ? (table.width === 3 && !table.header ? 0 : undefined) : bareColumns(table);
  const left = first === undefined ? undefined : [0, 1, 2].find((k) => k >= first && !taken.includes(k));
  const assumed =
    columns[key] === undefined &&
    number === undefined &&
    luminosity === undefined &&
    left !== undefined &&
    !isKnownName(table.header?.[left].of ?? "");
  const doubt = assumed && luminosityDoubt(textAbout(table, left));
  if (doubt)
    throw new KeyNeeded(
      ["columns"],
      `is needed: ${says(table, doubt)}, so the spectrum may not be dN/dE. Give { luminosity: ${left + 1} } for dL/dE, or { number: ${left + 1} }.`,
    );
  const column = findColumn(table, quantity, key, assumed ? left + 1 : columns[key], species);
  const axis = axisAt(table, column, quantity, key, { scale: scales[key] });
  const against =
    column === (byLuminosity ? number : luminosity) ? " (by the suite, against the header)" : "";
  return { axis: { ...axis, described: axis.described + (assumed ? " (assumed)" : against) }, byLuminosity };
}

/** Takes negative values that are mere rounding as zero. */
function nonNegative(table: Table, axis: Axis): { ordinate: Ordinate; described?: string } {
  const values = table.rows.map((row) => axis.convert(row.values[axis.column]));
  const peak = values.filter(Number.isFinite).reduce((most, value) => Math.max(most, value), 0);
  const isRounding = (value: number): boolean => value < 0 && value > -ROUNDING * peak;
  const lines = table.rows.filter((_, i) => isRounding(values[i])).map(({ line }) => line);
  const convert = (value: number): number => (isRounding(axis.convert(value)) ? 0 : axis.convert(value));
  return {
    ordinate: { ...axis, convert, demand: (value) => (value < 0 ? "0 or more" : undefined) },
    described: lines.length
      ? `${plural(lines.length, "tiny negative value")} taken as 0 (line ${lines[0]})`
      : undefined,
  };
}

/** Whether a bin's value is its total. Otherwise it is per unit of energy, as dN/dE is. */
function isPerBin(table: Table, { column }: Axis, widths: number[], given?: "bin" | "energy"): boolean {
  if (given) return given === "bin";
  const { name = "", unit = "" } = table.header?.[column] ?? {};
  if (/d[eq]|eV/i.test(name + unit)) return false;
  const doubt = name
    ? { line: 0, text: name }
    : table.remarks.find(({ text }) => /\bcounts?\b|(per|each|every) bin|histogram|integrated/i.test(text));
  if (doubt && widths.some((width) => Math.abs(width / widths[0] - 1) > EDGE_MISMATCH))
    throw new KeyNeeded(
      ["per"],
      `is needed: the bins are uneven, and ${says(table, doubt)}. Give bin if that is each bin's total, or energy if it is per unit of energy.`,
    );
  return false;
}

const trapezoid = (xs: number[], ys: number[]): number =>
  xs.reduce((sum, x, i) => sum + (i && ((x - xs[i - 1]) * (ys[i] + ys[i - 1])) / 2), 0);

export function readSpectrum(
  species: SpeciesName,
  input: SpectrumTableInput,
  grid: EnergyGrid,
  context: Context,
): TabulatedSpectrum {
  const whole = context.table(input.file, input.lines);
  const [lower, upper] = energyColumns(whole, input);
  const { table, described: when } = snapshotAt(context, whole, lower, input);
  const given = { unit: input.units?.energy, scale: input.scales?.energy };
  const x = axisAt(table, lower, upper === undefined ? ENERGY : LOWER_EDGE, "energy", given);
  const top =
    upper === undefined
      ? []
      : [axisAt(table, upper, UPPER_EDGE, "energy", { ...given, fallbackUnit: x.unit })];
  if (input.per && !top.length)
    throw new KeyNeeded(
      ["per"],
      `is given, but ${table.shown} has no bin edges. Remove it, or give columns.energy_low and energy_high.`,
    );
  const { axis, byLuminosity } = valueAxis(
    table,
    species,
    input,
    upper === undefined ? [lower] : [lower, upper],
  );
  const { ordinate, described: zeroed } = nonNegative(table, axis);
  const unitOf = (column: number | undefined): string => table.header?.[column ?? -1]?.unit ?? "";
  const absolute = (byLuminosity ? ABSOLUTE_LUMINOSITY : ABSOLUTE_NUMBER).test(unitOf(axis.column));
  // With both columns, a bin's own mean energy is known, and need not come from a shape within it.
  const partner =
    absolute && top.length && !byLuminosity && input.columns?.number === undefined
      ? namedColumn(table, LUMINOSITY, species)
      : undefined;
  const weighted =
    partner !== undefined && ABSOLUTE_LUMINOSITY.test(unitOf(partner))
      ? [nonNegative(table, axisAt(table, partner, LUMINOSITY, "luminosity")).ordinate]
      : [];
  const curve = readCurve(table, x, [ordinate, ...top, ...weighted], {
    jumps: false,
    cover: [grid.min_MeV, grid.max_MeV, "MeV"],
    reach: top.length ? 1 : undefined,
  });
  const [values, highs, luminosities] = curve.ys;
  if (!values.some((value) => value > 0))
    throw new KeyNeeded([], `names ${table.shown}, whose spectrum is zero throughout. Check the column.`);

  let { xs, ys } = { xs: curve.xs, ys: values };
  let extent = describeRange(xs, "MeV");
  let totals: Omit<TabulatedSpectrum, "spectrum"> | undefined;
  if (highs) {
    const edges = [...xs, highs[highs.length - 1]];
    const widths = xs.map((low, i) => edges[i + 1] - low);
    const gap = highs.findIndex(
      (high, i) => !(widths[i] > 0 && Math.abs(high / edges[i + 1] - 1) <= EDGE_MISMATCH),
    );
    if (gap >= 0)
      throw rowFaultsError(table.shown, [
        {
          line: curve.lines[gap],
          what: `the bin from ${xs[gap]} to ${highs[gap]} MeV does not end where the next begins`,
          remedy: "Mend the edges, or give an energy column instead.",
        },
      ]);
    const perBin = isPerBin(table, axis, widths, input.per);
    extent = `${xs.length} bins from ${formatNumber(xs[0])} to ${formatNumber(edges[xs.length])} MeV, with values ${perBin ? "per bin" : `per MeV${input.per || table.header ? "" : " (assumed)"}`}`;
    const total = (perMeV: number[]): number => perMeV.reduce((sum, value, i) => sum + value * widths[i], 0);
    if (luminosities)
      totals = {
        luminosityErgS: total(luminosities),
        meanEnergyMeV: total(luminosities) / total(values) / ERG_PER_MEV,
      };
    ({ xs, ys } = unbin(edges, perBin ? values.map((value, i) => value / widths[i]) : values));
  }
  const number = byLuminosity ? ys.map((value, i) => (xs[i] > 0 ? value / xs[i] : 0)) : ys;
  if (absolute)
    totals ??= {
      luminosityErgS: trapezoid(xs, byLuminosity ? ys : ys.map((y, i) => y * xs[i] * ERG_PER_MEV)),
    };
  const columns = [x, ...top, axis].map(({ described }) => described).join(", ");
  context.reading(describeTable(table, [when, columns, extent, zeroed, describeDropped(curve.dropped)]));
  return { spectrum: { kind: "table", energy_MeV: xs, number }, ...totals };
}
