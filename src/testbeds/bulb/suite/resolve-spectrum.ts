// A tabulated spectrum: at points or in bins, of number or of luminosity.

import { formatNumber } from "../../../format.ts";
import { ERG_PER_MEV } from "../../../physics/constants.ts";
import { type Context, snapshotAt } from "../../../suite/context.ts";
import { acrossQuestion, turned } from "../../../tables/across.ts";
import { type Axis, axisAt, findAxis } from "../../../tables/axis.ts";
import { unbin } from "../../../tables/bins.ts";
import { fillIn } from "../../../tables/coarse-spectrum.ts";
import { hasColumn, namedColumn, oneOf, type Reading } from "../../../tables/columns.ts";
import {
  describeDropped,
  describeRange,
  describeTable,
  nonNegative,
  readCurve,
} from "../../../tables/curve.ts";
import { findColumn, undisputed } from "../../../tables/find-column.ts";
import { advise, KeyNeeded } from "../../../tables/key-needed.ts";
import { isKnownName } from "../../../tables/names.ts";
import {
  ENERGY,
  LOWER_EDGE,
  LUMINOSITY,
  NUMBER,
  PROFILE,
  SERIES,
  SPECTRUM,
  UPPER_EDGE,
} from "../../../tables/quantities.ts";
import { hintOfLuminosity, says, textAbout } from "../../../tables/remarks.ts";
import { once, rowFaultsError, type Table } from "../../../tables/rows.ts";
import { type Estimate, luminosityOf, type Sampled, uncertainty } from "../../../tables/sampled-spectrum.ts";
import { type Snapshot, snapshotsOf, withClock } from "../../../tables/snapshots.ts";
import type { EnergyGrid, Spectrum } from "../physics/problem.ts";
import type { SpectrumTableInput } from "./schema-sources.ts";

/** Edges that are printed to four digits meet this closely. */
const EDGE_MISMATCH = 1e-3;
/** A likely error is reported above the first of these shares, and its size means little above the second. */
const [WORTH_A_WORD, FAR_OFF] = [0.005, 0.3];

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
function energyColumns(own: Reading): [number, number?] {
  // All species share the energies.
  const reading = { ...own, species: undefined };
  const { table, keys } = reading;
  const { columns = {} } = keys;
  const edges = (): [number, number] => [findColumn(reading, LOWER_EDGE), findColumn(reading, UPPER_EDGE)];
  if (columns.energy_low !== undefined || columns.energy_high !== undefined) {
    if (columns.energy !== undefined)
      throw new KeyNeeded(["columns"], "gives both an energy and bin edges. Keep one.");
    return edges();
  }
  const unsaid = !hasColumn(reading, ENERGY);
  if (unsaid && hasColumn(reading, LOWER_EDGE) && hasColumn(reading, UPPER_EDGE)) return edges();
  if (unsaid && !table.header && table.width > 2 && areEdges(table, 0)) return [0, 1];
  // Two bare columns can only be energy and spectrum. A header that says something else is not overruled.
  const energy = (unsaid ? bareColumns(table) : undefined) ?? findColumn(reading, ENERGY);
  const lower =
    table.width > 2 && !table.hdf5 && energy !== namedColumn(reading, ENERGY)
      ? [energy, energy - 1].find((k) => k + 1 < table.width && areEdges(table, k))
      : undefined;
  return lower === undefined ? [energy] : [lower, lower + 1];
}

/** The first of two columns that no header of one line names, after any that pandas adds to number the rows. */
function bareColumns({ header, plainHeader, width, numbered, lead }: Table): number | undefined {
  if (header && plainHeader) return undefined;
  return width === 2 ? 0 : width === 3 && numbered && lead?.cells[0] === "" ? 1 : undefined;
}

/** The reading with its spectra in columns, and its times. */
function inColumns(reading: Reading, { across }: SpectrumTableInput): Reading {
  if (!across) return withClock(reading);
  const table = once(reading.table, ["across", across], () => turned(reading.table, across));
  return withClock({ ...reading, table, keys: { ...reading.keys, columns: {} }, peers: [] });
}

/** Adds to a refusal the question whether the spectra run along the rows, where they seem to. */
function orAcross<T>(reading: Reading, input: SpectrumTableInput, step: () => T): T {
  try {
    return step();
  } catch (error) {
    const named = namedColumn({ ...reading, keys: {}, species: undefined }, ENERGY) !== undefined;
    const question =
      !input.across &&
      !(named && reading.table.header?.every(({ of }) => /^\D/.test(of))) &&
      acrossQuestion(reading.table);
    if (!question) throw error;
    const mistaken = error instanceof KeyNeeded && ["snapshot", "time_s"].includes(String(error.path[0]));
    throw mistaken ? question : new AggregateError([question, error]);
  }
}

export const spectrumSnapshots = (whole: Reading, input: SpectrumTableInput): Snapshot[] =>
  orAcross(whole, input, () => {
    const reading = inColumns(whole, input);
    return snapshotsOf(reading.table, energyColumns(reading)[0]);
  });

/** The spectrum's column, and whether it is weighted by energy. */
function valueAxis(reading: Reading, taken: number[]): { axis: Axis; byLuminosity: boolean } {
  const { table } = reading;
  const named = oneOf(reading, [NUMBER, LUMINOSITY]);
  const byLuminosity = named === LUMINOSITY;
  const first = taken.length > 1 ? (table.width === 3 && !table.header ? 0 : undefined) : bareColumns(table);
  const left = first === undefined ? undefined : [0, 1, 2].find((k) => k >= first && !taken.includes(k));
  const name = table.header?.[left ?? -1]?.of ?? "";
  if (named || left === undefined || isKnownName(name, [...PROFILE, ...SPECTRUM, ...SERIES]))
    return { axis: findAxis(reading, named ?? NUMBER), byLuminosity };
  const hint = hintOfLuminosity(textAbout(table, left));
  if (hint)
    throw new KeyNeeded(
      ["columns"],
      `is needed: ${says(table, hint)}, so the spectrum may not be dN/dE. ${advise([{ columns: { luminosity: left + 1 } }, "for dL/dE"], [{ columns: { number: left + 1 } }, "for dN/dE"])}`,
    );
  const axis = axisAt(reading, undisputed(reading, NUMBER, left), NUMBER);
  return { axis: { ...axis, described: `${axis.described} (assumed)` }, byLuminosity };
}

/** Whether a bin's value is its total. Otherwise it is per unit of energy, as dN/dE is. */
function isPerBin(table: Table, { column }: Axis, widths: number[], given?: "bin" | "energy"): boolean {
  if (given) return given === "bin";
  const { name = "", unit = "" } = table.header?.[column] ?? {};
  if (/d[eq]|eV/i.test(name + unit)) return false;
  const hint = name
    ? { line: 0, text: name }
    : table.remarks.find(({ text }) => /\bcounts?\b|(per|each|every) bin|histogram|integrated/i.test(text));
  if (hint && widths.some((width) => Math.abs(width / widths[0] - 1) > EDGE_MISMATCH))
    throw new KeyNeeded(
      ["per"],
      `is needed: the bins are uneven, and ${says(table, hint)}. ${advise([{ per: "bin" }, "if that is each bin's total"], [{ per: "energy" }, "if it is per unit of energy"])}`,
    );
  return false;
}

/** How far the luminosity and mean energy may be off, if that is worth a word. */
function describeUncertainty(spectrum: Estimate, isBinned: boolean): string | undefined {
  const share = uncertainty(spectrum);
  if (!(share > WORTH_A_WORD)) return undefined;
  const size =
    share > FAR_OFF ? "far off" : `off by about ${formatNumber(100 * share, share < 0.1 ? 1 : 2)}%`;
  return `its luminosity and mean energy may be ${size}, since ${isBinned ? "the bins are wide" : "the rows are far apart, ragged, or stop short of a tail"}`;
}

export const readSpectrum = (
  reading: Reading,
  input: SpectrumTableInput,
  grid: EnergyGrid,
  context: Context,
): TabulatedSpectrum =>
  orAcross(reading, input, () => spectrumOf(inColumns(reading, input), input, grid, context));

function spectrumOf(
  whole: Reading,
  input: SpectrumTableInput,
  grid: EnergyGrid,
  context: Context,
): TabulatedSpectrum {
  const [lower, upper] = energyColumns(whole);
  const { table, described: when } = snapshotAt(context, whole.table, lower, input);
  const reading = { ...whole, table };
  const x = axisAt(reading, lower, upper === undefined ? ENERGY : LOWER_EDGE);
  const top = upper === undefined ? [] : [axisAt(reading, upper, UPPER_EDGE, x.unit)];
  if (input.per && !top.length)
    throw new KeyNeeded(
      ["per"],
      `is given, but ${table.shown} has no bin edges. Remove it, or give columns.energy_low and energy_high.`,
    );
  const { axis, byLuminosity } = valueAxis(reading, upper === undefined ? [lower] : [lower, upper]);
  const ordinate = nonNegative(table, axis);
  const absolute = axis.unit !== undefined;
  // With both columns, a bin's own mean energy is known, and need not come from a shape within it.
  const paired = absolute && top.length && !byLuminosity && input.columns?.number === undefined;
  const partner = paired ? namedColumn(reading, LUMINOSITY) : undefined;
  const weighted = (partner === undefined ? [] : [axisAt(reading, partner, LUMINOSITY)])
    .filter(({ unit }) => unit)
    .map((each) => nonNegative(table, each));
  const curve = readCurve(table, x, [ordinate, ...top, ...weighted], {
    jumps: false,
    cover: [grid.min_MeV, grid.max_MeV, "MeV"],
    reach: top.length ? 1 : undefined,
  });
  const [values, highs, luminosities] = curve.ys;
  if (!values.some((value) => value > 0))
    throw new KeyNeeded([], `names ${table.shown}, whose spectrum is zero throughout. Check the column.`);

  const asNumber = ({ xs, ys }: Sampled): Sampled => ({
    xs,
    ys: byLuminosity ? ys.map((value, i) => (xs[i] > 0 ? value / xs[i] : 0)) : ys,
  });
  const { xs } = curve;
  let number: Estimate;
  let extent = describeRange(curve, "MeV");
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
    const unbinned = unbin(edges, perBin ? values.map((value, i) => value / widths[i]) : values);
    number = { ...asNumber(unbinned), errors: asNumber(unbinned.errors) };
  } else {
    number = fillIn(asNumber({ xs, ys: values }));
    if (number.xs !== xs)
      extent += `, taken as values at those energies (for means over groups, give their edges) and filled in as a smooth spectrum from ${formatNumber(number.xs[0], 3)} to ${formatNumber(number.xs[number.xs.length - 1], 3)} MeV`;
  }
  const warning = totals ? undefined : describeUncertainty(number, Boolean(highs));
  if (absolute) totals ??= { luminosityErgS: luminosityOf(number) * (byLuminosity ? 1 : ERG_PER_MEV) };
  const columns = [x, ...top, axis].map(({ described }) => described).join(", ");
  context.reading(
    describeTable(table, [
      when,
      columns,
      extent,
      warning,
      ordinate.note,
      describeDropped(table, curve.dropped),
    ]),
  );
  return { spectrum: { kind: "table", energy_MeV: number.xs, number: number.ys }, ...totals };
}
