import { formatNumber } from "../format.ts";
import type { EnergyGrid, Species, SpeciesName, Spectrum } from "../physics/problem.ts";
import {
  binFluxesPerS,
  fermiDiracTemperatureMeV,
  numberFluxPerS,
  spectrumMeanMeV,
} from "../physics/spectrum.ts";
import { attempt, type Context } from "./context.ts";
import type { SpeciesInput, SpectrumTableInput } from "./schema-sources.ts";
import {
  ENERGY,
  findColumn,
  findUnit,
  KeyNeeded,
  LUMINOSITY,
  NUMBER,
  namedColumn,
} from "./tables/columns.ts";
import { describeCurve, readCurve } from "./tables/curve.ts";

/** Smaller mismatches than these go without a note. */
const MEAN_MISMATCH = 0.02;
const GRID_MISMATCH = 0.05;

function readSpectrum(
  { file, columns = {}, units = {} }: SpectrumTableInput,
  grid: EnergyGrid,
  context: Context,
): Spectrum {
  const table = context.table(file);
  if (columns.number !== undefined && columns.luminosity !== undefined) {
    throw new KeyNeeded(["columns"], "gives both number and luminosity. Keep one.");
  }
  const byLuminosity =
    columns.luminosity !== undefined ||
    (columns.number === undefined &&
      namedColumn(table, NUMBER) === undefined &&
      namedColumn(table, LUMINOSITY) !== undefined);
  const [quantity, key] = byLuminosity
    ? ([LUMINOSITY, "luminosity"] as const)
    : ([NUMBER, "number"] as const);
  // Two bare columns can only be energy and spectrum. A header that says something else is not overruled.
  const bare = table.width === 2 && !table.header;
  const x = findColumn(table, ENERGY, "energy", columns.energy ?? (bare ? 1 : undefined));
  const y = findColumn(table, quantity, key, columns[key] ?? (bare ? 2 - x : undefined));
  const [xUnit, yUnit] = [
    findUnit(table, x, ENERGY, "energy", units.energy),
    findUnit(table, y, quantity, key),
  ];
  const { xs, ys } = readCurve(
    table,
    { column: x, perUnit: xUnit.perUnit, label: ENERGY.label },
    { column: y, perUnit: 1, label: quantity.label },
    {
      jumps: false,
      demand: (value) => (value < 0 ? "0 or more" : undefined),
      cover: [grid.min_MeV, grid.max_MeV, "MeV"],
    },
  );
  const number = byLuminosity ? ys.map((value, i) => (xs[i] > 0 ? value / xs[i] : 0)) : ys;
  if (!number.some((value) => value > 0))
    throw new KeyNeeded([], `names ${table.shown}, whose spectrum is zero throughout. Check the column.`);
  context.reading(describeCurve(table, [xUnit.described, yUnit.described], xs, "MeV"));
  return { kind: "table", energy_MeV: xs, number };
}

function resolveSpectrum(
  name: SpeciesName,
  input: SpeciesInput,
  grid: EnergyGrid,
  context: Context,
): Spectrum | undefined {
  const { temperature_MeV: temperature, mean_energy_MeV: mean, eta, alpha, spectrum } = input;
  const refuse = (key: string | undefined, message: string): undefined => {
    context.complain(key ? ["species", name, key] : ["species", name], message);
  };
  const forms = [temperature ?? eta, alpha, spectrum].filter((form) => form !== undefined).length;
  if (forms !== 1) {
    const choice = "eta (Fermi-Dirac), alpha (pinched) or spectrum (a file)";
    return refuse(
      undefined,
      forms
        ? `has more than one spectrum. Keep one of ${choice}; null drops an inherited key.`
        : `has no spectrum. Give ${choice}.`,
    );
  }
  if (spectrum !== undefined) {
    return attempt(context, ["species", name, "spectrum"], () =>
      readSpectrum(typeof spectrum === "string" ? { file: spectrum } : spectrum, grid, context),
    );
  }
  if (alpha !== undefined) {
    return mean === undefined
      ? refuse("mean_energy_MeV", "is missing. A pinched spectrum needs it.")
      : { kind: "pinched", mean_energy_MeV: mean, alpha };
  }
  if (eta === undefined)
    return refuse("eta", "is missing. A Fermi-Dirac spectrum needs it; 0 is not degenerate.");
  if (temperature !== undefined) return { kind: "fermi-dirac", temperature_MeV: temperature, eta };
  if (mean === undefined) return refuse("temperature_MeV", "is missing. Give it, or mean_energy_MeV.");
  return { kind: "fermi-dirac", temperature_MeV: fermiDiracTemperatureMeV(mean, eta), eta };
}

export function resolveSpecies(
  name: SpeciesName,
  input: SpeciesInput,
  grid: EnergyGrid,
  context: Context,
): Species | undefined {
  const spectrum = resolveSpectrum(name, input, grid, context);
  if (!spectrum) return undefined;
  const ownMean = spectrumMeanMeV(spectrum);
  const mean = input.mean_energy_MeV ?? ownMean;
  const species = {
    luminosity_erg_s: input.luminosity_erg_s,
    mean_energy_MeV: mean,
    beta: input.beta ?? 0,
    spectrum,
  };
  if (grid.points === 1 || !(grid.max_MeV > grid.min_MeV)) return species;
  if (Math.abs(mean / ownMean - 1) > MEAN_MISMATCH) {
    context.note(
      `${name}: the number flux uses the given mean energy, ${mean} MeV, though the spectrum's own is ${formatNumber(ownMean, 3)} MeV.`,
    );
  }
  const held = binFluxesPerS(species, grid).reduce((sum, flux) => sum + flux, 0) / numberFluxPerS(species);
  if (Math.abs(held - 1) > GRID_MISMATCH) {
    context.note(
      `${name}: the energy grid holds ${Math.round(100 * held)}% of the number flux. Widen or refine it.`,
    );
  }
  return species;
}
