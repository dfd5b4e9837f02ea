import { formatNumber } from "../../../format.ts";
import { fermiDiracTemperatureMeV } from "../../../physics/fermi-dirac.ts";
import type { SpeciesName } from "../../../physics/species.ts";
import { attempt, type Context } from "../../../suite/context.ts";
import { speciesReading } from "../../../suite/table-reading.ts";
import { SERIES, SPECTRUM } from "../../../tables/quantities.ts";
import type { EnergyGrid, Species } from "../physics/problem.ts";
import { binFluxesPerS, numberFluxPerS, spectrumMeanMeV } from "../physics/spectrum.ts";
import { readSeries } from "./resolve-series.ts";
import { readSpectrum, type TabulatedSpectrum } from "./resolve-spectrum.ts";
import { type SpeciesInput, withFile } from "./schema-sources.ts";

/** Smaller mismatches than these go without a note. */
const MEAN_MISMATCH = 0.02;
const GRID_MISMATCH = 0.05;

/** The species with the values of its time series, if it has one, as though they had been typed. */
function withSeries(name: SpeciesName, input: SpeciesInput, context: Context): SpeciesInput | undefined {
  const series = withFile(input.series);
  if (!series) return input;
  const clashing = (["luminosity_erg_s", "mean_energy_MeV", "temperature_MeV"] as const).filter(
    (key) => input[key] !== undefined,
  );
  for (const key of clashing)
    context.complain(
      ["species", name, key],
      "is also set by the series. Remove it; null drops an inherited key.",
    );
  const values = clashing.length
    ? undefined
    : attempt(context, ["species", name, "series"], () =>
        readSeries(speciesReading(SERIES, name, series, context), series, input, context),
      );
  return values && { ...input, ...values };
}

function resolveSpectrum(
  name: SpeciesName,
  input: SpeciesInput,
  grid: EnergyGrid,
  context: Context,
): TabulatedSpectrum | undefined {
  const { temperature_MeV: temperature, mean_energy_MeV: mean, eta, alpha } = input;
  const spectrum = withFile(input.spectrum);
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
      readSpectrum(speciesReading(SPECTRUM, name, spectrum, context), spectrum, grid, context),
    );
  }
  if (alpha !== undefined) {
    return mean === undefined
      ? refuse("mean_energy_MeV", "is missing. A pinched spectrum needs it.")
      : { spectrum: { kind: "pinched", mean_energy_MeV: mean, alpha } };
  }
  if (eta === undefined)
    return refuse("eta", "is missing. A Fermi-Dirac spectrum needs it; 0 is not degenerate.");
  if (temperature !== undefined)
    return { spectrum: { kind: "fermi-dirac", temperature_MeV: temperature, eta } };
  if (mean === undefined) return refuse("temperature_MeV", "is missing. Give it, or mean_energy_MeV.");
  return { spectrum: { kind: "fermi-dirac", temperature_MeV: fermiDiracTemperatureMeV(mean, eta), eta } };
}

export function resolveSpecies(
  name: SpeciesName,
  written: SpeciesInput,
  grid: EnergyGrid,
  context: Context,
): Species | undefined {
  const input = withSeries(name, written, context);
  if (!input) return undefined;
  const resolved = resolveSpectrum(name, input, grid, context);
  const luminosity = input.luminosity_erg_s ?? resolved?.luminosityErgS;
  if (luminosity === undefined && (resolved || !input.spectrum)) {
    const why = input.spectrum ? ", since the table's header does not give 1/s/MeV or erg/s/MeV" : "";
    context.complain(["species", name, "luminosity_erg_s"], `is missing. Add it: the luminosity${why}.`);
  }
  if (!resolved || luminosity === undefined) return undefined;
  const { spectrum } = resolved;
  const ownMean = spectrumMeanMeV(spectrum);
  const mean = input.mean_energy_MeV ?? resolved.meanEnergyMeV ?? ownMean;
  if (input.luminosity_erg_s === undefined)
    context.reading(
      `${name}: its table gives ${luminosity.toPrecision(4)} erg/s, at a mean energy of ${formatNumber(mean)} MeV.`,
    );
  const species = { luminosity_erg_s: luminosity, mean_energy_MeV: mean, beta: input.beta ?? 0, spectrum };
  if (grid.points === 1 || !(grid.max_MeV > grid.min_MeV)) return species;
  if (Math.abs(mean / ownMean - 1) > MEAN_MISMATCH) {
    context.note(
      `${name}: the number flux uses the given mean energy, ${formatNumber(mean, 6)} MeV, though the spectrum's own is ${formatNumber(ownMean, 3)} MeV.`,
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
