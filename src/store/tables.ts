import type { Certification } from "../compare/certify.ts";
import type { ClosureMap } from "../compare/closure-map.ts";
import { type Digest, HELICITIES, spectralGaps } from "../compare/digest.ts";
import { curveChanges, errorBand } from "../compare/error-bar.ts";
import { type CaseResults, ladderSolves } from "../compare/results.ts";
import type { Model } from "../physics/model.ts";
import { momentsAt, SNAPSHOTS, trackStride, transitionProbability } from "../solvers/solution.ts";
import type { DataTable } from "./arrow.ts";
import type { CaseSummary } from "./summary.ts";

type Columns = DataTable["columns"];

const UNITS: [RegExp, string][] = [
  [/_km$/, "km"],
  [/_MeV$/, "MeV"],
  [/_rad$/, "rad"],
  [/_per_s$/, "1/s"],
  [/^spectrum_/, "1/(s MeV)"],
];

/** Units follow from the columns' names. */
export function tableOf(columns: Columns): DataTable {
  const units = Object.entries(columns).flatMap(([name, values]) =>
    Array.isArray(values) ? [] : [[name, UNITS.find(([pattern]) => pattern.test(name))?.[1] ?? "1"]],
  );
  return { columns, units: Object.fromEntries(units), metadata: {} };
}

const forHelicities = (columns: (label: string, helicity: number) => Columns): Columns =>
  Object.assign({}, ...HELICITIES.map(columns));

/** A series of the track, at the radii that the suite asked for. */
function sampled({ model }: Digest, series: Float64Array): Float64Array {
  const stride = trackStride(model.problem);
  return series.filter((_, i) => i % stride === 0);
}

/** The reference's uncertainty in a series, point by point. `certified` is given for the reference alone. */
function band(
  certified: Certification | undefined,
  changes: (a: Digest, b: Digest) => Float64Array,
): Float64Array | undefined {
  return certified?.ladder && errorBand(certified.ladder, certified.onGrid.final !== "converged", changes);
}

export function radialTable(own: Digest, certified?: Certification, twin?: Digest): DataTable {
  const { coherence } = own;
  const series: Columns = {
    r_km: own.solution.trackKm,
    ...forHelicities((label, h) => ({ [`lum_ratio_${label}`]: own.luminosity[h] })),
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
  return tableOf(
    Object.fromEntries(
      Object.entries(series).map(([name, values]) => [name, sampled(own, values as Float64Array)]),
    ),
  );
}

export function spectraTable(own: Digest, certified?: Certification): DataTable {
  const { model, energyMeV } = own;
  const { F } = momentsAt(own.solution, SNAPSHOTS - 1);
  // A single energy has no spectrum.
  const width = (mode: number): number =>
    model.energies > 1 ? model.widthMeV[mode % model.energies] : Number.NaN;
  const column = (helicity: number, value: (mode: number) => number): Float64Array =>
    energyMeV.map((_, i) => value(helicity * model.energies + i));
  return tableOf({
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
  });
}

/** A column with one row for each snapshot and energy. */
function gridColumn(model: Model, value: (snapshot: number, energy: number) => number): Float64Array {
  const column = new Float64Array(SNAPSHOTS * model.energies);
  for (let s = 0, row = 0; s < SNAPSHOTS; s++)
    for (let i = 0; i < model.energies; i++) column[row++] = value(s, i);
  return column;
}

function gridAxes({ model, solution }: Digest): Columns {
  return {
    r_km: gridColumn(model, (s) => solution.snapshotKm[s]),
    energy_MeV: gridColumn(model, (_, i) => model.energyMeV[i]),
  };
}

export function momentsTable(own: Digest): DataTable {
  const { model, solution } = own;
  const moments = Array.from(solution.snapshotKm, (_, s) => momentsAt(solution, s));
  return tableOf({
    ...gridAxes(own),
    ...forHelicities((label, h) => {
      const first = h * model.energies;
      const columns: Columns = {
        [`p_${label}`]: gridColumn(model, (s, i) =>
          transitionProbability(model, first + i, moments[s].F.z[first + i]),
        ),
        [`flux_${label}_per_s`]: gridColumn(model, (_, i) => model.fluxPerS[first + i]),
      };
      for (const name of ["E", "F", "P"] as const) {
        const fields = moments.map((at) => at[name]);
        columns[`${name}_${label}_ee`] = gridColumn(
          model,
          (s, i) => (fields[s].trace[first + i] + fields[s].z[first + i]) / 2,
        );
        columns[`${name}_${label}_xx`] = gridColumn(
          model,
          (s, i) => (fields[s].trace[first + i] - fields[s].z[first + i]) / 2,
        );
        columns[`${name}_${label}_ex_re`] = gridColumn(model, (s, i) => fields[s].x[first + i] / 2);
        // Antineutrinos are carried conjugated. The file has the matrices themselves.
        columns[`${name}_${label}_ex_im`] = gridColumn(
          model,
          (s, i) => ((h ? 1 : -1) * fields[s].y[first + i]) / 2,
        );
      }
      return columns;
    }),
  });
}

export function closureMapTable(reference: Digest, map: ClosureMap): DataTable {
  const { model } = reference;
  const column = (values: Float64Array, h: number): Float64Array =>
    gridColumn(model, (s, i) => values[s * model.modes + h * model.energies + i]);
  return tableOf({
    ...gridAxes(reference),
    ...forHelicities((label, h) => ({
      [`size_error_${label}`]: column(map.size, h),
      [`phase_error_${label}_rad`]: column(map.phase, h),
      [`drive_error_${label}`]: column(map.drive, h),
    })),
  });
}

/** The luminosity curves of every solve behind the reference, one after another. */
export function ladderTable(results: CaseResults): DataTable {
  const solves = ladderSolves(results).flatMap(([{ label, digest }]) => (digest ? [{ label, digest }] : []));
  const joined = (series: (of: Digest) => Float64Array): Float64Array =>
    Float64Array.from(solves.flatMap(({ digest }) => [...sampled(digest, series(digest))]));
  return tableOf({
    rung: solves.flatMap(({ label, digest }) =>
      Array<string>(digest.model.problem.radii.samples).fill(label),
    ),
    r_km: joined((of) => of.solution.trackKm),
    ...forHelicities((label, h) => ({ [`lum_ratio_${label}`]: joined((of) => of.luminosity[h]) })),
  });
}

export function metricsTable(cases: CaseSummary[]): DataTable {
  const rows = cases.flatMap(({ id, metrics }) => metrics.map((row) => ({ id, ...row })));
  const table = tableOf({
    case: rows.map((row) => row.id),
    solver: rows.map((row) => row.solver),
    metric: rows.map((row) => row.metric),
    value: Float64Array.from(rows, (row) => row.value ?? Number.NaN),
    uncertainty: Float64Array.from(rows, (row) => row.uncertainty ?? Number.NaN),
    unit: rows.map((row) => row.unit),
    reference_status: rows.map((row) => row.reference_status),
  });
  return { ...table, units: { value: "see the unit column", uncertainty: "see the unit column" } };
}
