import type { Certification } from "../../compare/certify.ts";
import { curveChanges } from "../../compare/error-bar.ts";
import { everyNth } from "../../numerics/series.ts";
import { MATRIX_ENTRIES } from "../../physics/flavour.ts";
import type { DataTable } from "../../store/arrow.ts";
import type { Columns, SolverTables, Tabulator } from "../../store/tables.ts";
import { band, forHelicities, tableOf } from "../../store/tables.ts";
import type { ClosureMap } from "./closures/closure-map.ts";
import { type Observables, spectralGaps } from "./metrics/observables.ts";
import type { Model } from "./physics/model.ts";
import {
  type Moments,
  momentsAt,
  momentsIn,
  SNAPSHOTS,
  type Solution,
  trackStride,
  transitionProbability,
} from "./solution.ts";

/** Some series of the track, at the radii that the suite asked for. */
function sampled({ model }: Observables, series: Record<string, Float64Array>): Record<string, Float64Array> {
  const stride = trackStride(model.problem);
  return Object.fromEntries(Object.entries(series).map(([name, values]) => [name, everyNth(values, stride)]));
}

function mainCurves({ solution, luminosity }: Observables): Record<string, Float64Array> {
  return { r_km: solution.trackKm, lum_ratio_nu: luminosity[0], lum_ratio_nubar: luminosity[1] };
}

function radialTable(
  own: Observables,
  certified?: Certification<Observables>,
  twin?: Observables,
): DataTable {
  const { coherence } = own;
  const series = {
    ...mainCurves(own),
    ...forHelicities((label, h) => ({ [`p_${label}`]: own.probeProbability[h] })),
    phase_he_rad: coherence.phaseE,
    phase_hf_rad: coherence.phaseF,
    phase_hf_minus_he_rad: coherence.phaseFMinusE,
    phase_p_minus_f_rad: coherence.phasePMinusF,
    ratio_pf_ee: coherence.ratioEe,
    ratio_pf_xx: coherence.ratioXx,
    ratio_pf_ex: coherence.ratioEx,
    ratio_pf_bulb: coherence.ratioBulb,
    ...forHelicities((label, h) => {
      const uncertainty = band(certified, (a, b) => curveChanges(a.luminosity[h], b.luminosity[h]));
      return uncertainty ? { [`lum_ratio_${label}_uncertainty`]: uncertainty } : {};
    }),
    ...(twin && { p_nu_minus_twin: own.probeProbability[0].map((p, i) => p - twin.probeProbability[0][i]) }),
  };
  return tableOf(sampled(own, series));
}

function spectraTable(own: Observables, certified?: Certification<Observables>): DataTable {
  const { model, energyMeV } = own;
  const { F } = momentsAt(own.solution, SNAPSHOTS - 1);
  // A single energy has no spectrum.
  const width = (mode: number): number =>
    model.energies > 1 ? model.widthMeV[mode % model.energies] : Number.NaN;
  const column = (helicity: number, value: (mode: number) => number): Float64Array =>
    energyMeV.map((_, i) => value(helicity * model.energies + i));
  const columns = {
    energy_MeV: energyMeV,
    ...forHelicities((label, h) => ({
      [`p_${label}`]: column(h, (m) => transitionProbability(model, m, F.z[m])),
    })),
    ...forHelicities((label, h) => {
      const uncertainty = band(certified, (a, b) => spectralGaps(a, b, h));
      const spectrum = (share: (mode: number) => number): Float64Array =>
        column(h, (m) => (model.fluxPerS[m] * share(m)) / width(m));
      return {
        ...(uncertainty && { [`p_${label}_uncertainty`]: uncertainty }),
        [`spectrum_${label}_e_initial`]: spectrum((m) => model.electronShare[m]),
        [`spectrum_${label}_x_initial`]: spectrum((m) => model.heavyShare[m]),
        [`spectrum_${label}_e_final`]: spectrum((m) => (1 + F.z[m]) / 2),
        [`spectrum_${label}_x_final`]: spectrum((m) => (1 - F.z[m]) / 2),
      };
    }),
  };
  return tableOf(columns, (name) => (name.startsWith("spectrum_") ? "1/(s MeV)" : undefined));
}

/** A column with one row for each of some radii, and then each energy. */
function gridColumn(
  model: Model,
  radiiKm: Float64Array,
  value: (radius: number, energy: number) => number,
): Float64Array {
  const column = new Float64Array(radiiKm.length * model.energies);
  for (let s = 0, row = 0; s < radiiKm.length; s++)
    for (let i = 0; i < model.energies; i++) column[row++] = value(s, i);
  return column;
}

function gridAxes(model: Model, radiiKm: Float64Array): Columns {
  return {
    r_km: gridColumn(model, radiiKm, (s) => radiiKm[s]),
    energy_MeV: gridColumn(model, radiiKm, (_, i) => model.energyMeV[i]),
  };
}

function momentsTable(model: Model, radiiKm: Float64Array, moments: Moments[]): DataTable {
  return tableOf({
    ...gridAxes(model, radiiKm),
    ...forHelicities((label, h) => {
      const first = h * model.energies;
      const columns: Columns = {
        [`p_${label}`]: gridColumn(model, radiiKm, (s, i) =>
          transitionProbability(model, first + i, moments[s].F.z[first + i]),
        ),
        [`flux_${label}_per_s`]: gridColumn(model, radiiKm, (_, i) => model.fluxPerS[first + i]),
      };
      for (const name of ["E", "F", "P"] as const)
        for (const [entry, of] of Object.entries(MATRIX_ENTRIES))
          columns[`${name}_${label}_${entry}`] = gridColumn(model, radiiKm, (s, i) =>
            of(moments[s][name], first + i, h === 1),
          );
      return columns;
    }),
  });
}

function snapshotsTable({ model, solution }: Observables): DataTable {
  const moments = Array.from(solution.snapshotKm, (_, s) => momentsAt(solution, s));
  return momentsTable(model, solution.snapshotKm, moments);
}

function tablesOfFailure(own: Observables): SolverTables {
  const { model, solution } = own;
  const { radiusKm, numbers } = solution.lastState as Required<Solution>["lastState"];
  return {
    radial: () => radialTable(own),
    moments: () => snapshotsTable(own),
    "last-state": () => momentsTable(model, Float64Array.of(radiusKm), [momentsIn(numbers, model.modes)]),
  };
}

export function closureMapTable(reference: Observables, map: ClosureMap): DataTable {
  const [{ model }, radiiKm] = [reference, reference.solution.snapshotKm];
  const column = (values: Float64Array, h: number): Float64Array =>
    gridColumn(model, radiiKm, (s, i) => values[s * model.modes + h * model.energies + i]);
  return tableOf({
    ...gridAxes(model, radiiKm),
    ...forHelicities((label, h) => ({
      [`size_error_${label}`]: column(map.size, h),
      [`phase_error_${label}_rad`]: column(map.phase, h),
      [`drive_error_${label}`]: column(map.drive, h),
    })),
  });
}

export const tabulator: Tabulator<Observables> = {
  requiredInputs: { radii: ["start_km", "end_km"], energies: ["min_MeV", "max_MeV"] },
  tableNames: ["radial", "spectra", "moments", "last-state"],
  tablesOf: (own, { certified, twin }) => ({
    radial: () => radialTable(own, certified, twin),
    spectra: () => spectraTable(own, certified),
    moments: () => snapshotsTable(own),
  }),
  tablesOfFailure,
  metadataOf: ({ model }) => ({ probe_energy_MeV: String(model.problem.probe_energy_MeV) }),
  curvesOf: (own) => sampled(own, mainCurves(own)),
};

export type BulbTableName = "radial" | "spectra" | "moments" | "ladder" | "closure-map";
