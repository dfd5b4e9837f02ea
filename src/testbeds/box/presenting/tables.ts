import type { Certification } from "../../../compare/certify.ts";
import { curveChanges } from "../../../compare/error-bar.ts";
import { everyNth } from "../../../numerics/series.ts";
import { AXIS_NAMES } from "../../../physics/space.ts";
import { HELICITIES } from "../../../physics/species.ts";
import type { DataTable } from "../../../store/arrow.ts";
import type { Columns, SolverTables, Tabulator } from "../../../store/tables.ts";
import { band, forHelicities, tableOf } from "../../../store/tables.ts";
import { sampleStride } from "../judging/evolution/resolution.ts";
import type { BoxObservables } from "../judging/metrics/observables.ts";
import { RATIOS, seriesOf } from "../judging/metrics/observables.ts";
import { hasSpectrum } from "../judging/metrics/spectra.ts";
import { ERROR_KINDS, type ErrorKind, type PressureComparison } from "../judging/pressure-errors.ts";
import type { BoxResults } from "../judging/results.ts";
import { leptonDistribution } from "../physics/lepton-number.ts";
import { isOnSphere } from "../physics/sphere.ts";
import type { AloneQuestion } from "../solving/closure-map.ts";
import { type AngularSurvival, type BoxSolution, FLUX_PARTS, type SeriesName } from "../solving/solution.ts";
import { momentsAt, type TrueMoments } from "../solving/true-moments.ts";
import { lastStateTables, momentColumns } from "./moment-tables.ts";
import { predictedSurvival } from "./predicted-survival.ts";
import { spectraTable } from "./spectra-table.ts";
import { leptonMapTable, sphereTheoryTables } from "./sphere-tables.ts";

const TABLE_NAMES = [
  "evolution",
  "dispersion",
  "space-time",
  "power",
  "survival",
  "spectra",
  "waves",
  "distribution",
  "lepton-map",
  "peaks",
  "growth-near",
  "growth-far",
  "moments",
  "last-state",
  "last-power",
  "last-speeds",
  "closure-errors",
] as const;

export type BoxTableName = Exclude<(typeof TABLE_NAMES)[number], `last-${string}`> | "ladder" | "closure-map";

/** A series at the times that the suite asked for. */
function sampled({ model }: BoxObservables, series: Float64Array = new Float64Array(0)): Float64Array {
  return everyNth(series, sampleStride(model.problem));
}

function curvesOf(own: BoxObservables): Record<string, Float64Array> {
  return {
    t_ns: sampled(own, own.evolution?.timeNs),
    number_ratio_nu: sampled(own, seriesOf(own, "numberRatioNu")),
    number_ratio_nubar: sampled(own, seriesOf(own, "numberRatioNubar")),
  };
}

const SERIES_COLUMNS: Record<string, SeriesName> = {
  flux_nu: "fluxNu",
  flux_nubar: "fluxNubar",
  coherence: "coherence",
  coherence_nubar: "coherenceNubar",
  lepton_number: "leptonNumber",
  phase_ef_rad: "phaseEF",
  phase_ep_rad: "phaseEP",
  realizability_violation: "realizabilityViolation",
  unrealizable_share: "unrealizableShare",
};

/** A late state on the sphere has the box's mean flux in the suite's axes. */
function fluxVectorColumns(own: BoxObservables): Columns {
  const columns = FLUX_PARTS.flatMap((name, i) => {
    const series = own.evolution?.series[name];
    return series ? [[`flux_${AXIS_NAMES[i >> 1]}_${HELICITIES[i % 2]}`, sampled(own, series)]] : [];
  });
  return Object.fromEntries(columns);
}

function evolutionTable(own: BoxObservables, certified?: Certification<BoxObservables>): DataTable {
  return tableOf({
    ...curvesOf(own),
    ...Object.fromEntries(
      Object.entries(SERIES_COLUMNS).map(([column, name]) => [column, sampled(own, seriesOf(own, name))]),
    ),
    ...fluxVectorColumns(own),
    ...forHelicities((label, h) => {
      const bar = band(certified, (a, b) => curveChanges(seriesOf(a, RATIOS[h]), seriesOf(b, RATIOS[h])));
      return bar ? { [`number_ratio_${label}_uncertainty`]: sampled(own, bar) } : {};
    }),
  });
}

/** A row for each of some times, and then each entry of an axis. */
function timesBy(
  { timeNs }: Pick<BoxSolution, "timeNs">,
  samples: Int32Array,
  name: string,
  axis: Float64Array,
): Columns {
  const rows = new Float64Array(samples.length * axis.length);
  return {
    t_ns: rows.map((_, row) => timeNs[samples[Math.floor(row / axis.length)]]),
    [name]: rows.map((_, row) => axis[row % axis.length]),
  };
}

/** A column with a row for each kept time, and then each kept cell. */
function keptColumn({ samples, cells }: TrueMoments, atTime: (row: number) => Float64Array): Float64Array {
  const column = new Float64Array(samples.length * cells.length);
  for (const row of samples.keys()) column.set(atTime(row), row * cells.length);
  return column;
}

function momentsTable({ model }: BoxObservables, solution: BoxSolution, kept: TrueMoments): DataTable {
  const rows = Array.from(kept.samples, (_, row) => momentsAt(model, kept, row));
  return momentColumns(model, kept.cells.length, timesBy(solution, kept.samples, "z_cm", kept.zCm), rows);
}

export function errorColumn(kind: ErrorKind, helicity: string): string {
  return `${kind}_error_${helicity}${kind === "phase" || kind === "direction" ? "_rad" : ""}`;
}

/** A closure's errors on the reference's own moments: at each cell, and as the RMS over the box. */
export function closureTables(asked: AloneQuestion, comparison: PressureComparison): SolverTables {
  const { timeNs, moments: kept } = asked;
  const errors = (column: (kind: ErrorKind, helicity: number) => Float64Array): Columns =>
    forHelicities((label, h) =>
      Object.fromEntries(ERROR_KINDS.map((kind) => [errorColumn(kind, label), column(kind, h)])),
    );
  const times = Float64Array.from(kept.samples, (sample) => timeNs[sample]);
  return {
    "closure-map": () =>
      tableOf({
        ...timesBy(asked, kept.samples, "z_cm", kept.zCm),
        ...errors((kind, h) => keptColumn(kept, (row) => comparison.atCells(kind, row, h))),
      }),
    "closure-errors": () =>
      tableOf({
        t_ns: times,
        linear: times.map((t) => (t >= kept.linearToNs ? 0 : 1)),
        ...errors((kind, h) => times.map((_, row) => comparison.rms(kind, [row], [h]))),
      }),
  };
}

function survivalTable({ v, nu, nubar, probability }: AngularSurvival): DataTable {
  return tableOf({
    v,
    survival_nu: nu,
    survival_nubar: nubar,
    ...(probability && { survival_probability: probability }),
  });
}

function evolutionTables(
  own: BoxObservables,
  solution: BoxSolution,
  certified?: Certification<BoxObservables>,
): SolverTables {
  const { map, spectra, survival, waves, moments, lastState } = solution;
  const byK = [...waves.kPerCm.keys()].sort((a, b) => waves.kPerCm[a] - waves.kPerCm[b]);
  const ascending = (values: Float64Array): Float64Array => Float64Array.from(byK, (i) => values[i]);
  return {
    evolution: () => evolutionTable(own, certified),
    ...(map.samples.length > 0 &&
      !own.problem.box.uniform && {
        "space-time": () =>
          tableOf({
            ...timesBy(solution, map.samples, "z_cm", map.zCm),
            number_ratio_nu: Float64Array.from(map.numberRatio),
            coherence: Float64Array.from(map.coherence),
          }),
        power: () =>
          tableOf({
            ...timesBy(solution, spectra.samples, "k_per_cm", spectra.kPerCm),
            power: spectra.power,
          }),
      }),
    ...(lastState ? lastStateTables(own.model, lastState) : { survival: () => survivalTable(survival) }),
    ...(hasSpectrum(own.problem) && !lastState && { spectra: () => spectraTable(own, certified) }),
    ...(moments && { moments: () => momentsTable(own, solution, moments) }),
    ...(byK.length > 0 && {
      waves: () =>
        tableOf({
          k_per_cm: ascending(waves.kPerCm),
          growth_rate_per_s: ascending(waves.growthRatePerS),
          spread_per_s: ascending(waves.uncertaintyPerS),
        }),
    }),
  };
}

function distributionTable({ model }: BoxObservables): DataTable {
  const { v, nuPerCm, nubarPerCm, leptonPerCm } = leptonDistribution(model);
  return tableOf({ v, nu_per_cm: nuPerCm, nubar_per_cm: nubarPerCm, lepton_per_cm: leptonPerCm });
}

export const tabulator: Tabulator<BoxObservables, BoxResults> = {
  requiredInputs: {
    box: ["length_cm"],
    times: ["end_ns"],
    "species.nue": ["number_density_cm3"],
    "species.nuebar": ["number_density_cm3"],
  },
  tableNames: [...TABLE_NAMES],
  tablesOf(own, { certified, results }): SolverTables {
    const { evolution, mixing } = own;
    // A uniform box has only k = 0, whose rate is among the metrics.
    const theory = own.problem.box.uniform ? undefined : own.theory;
    if (mixing)
      return {
        survival: () => survivalTable(predictedSurvival(own.problem, mixing.answer, results.direction)),
      };
    if (isOnSphere(own.problem))
      return {
        ...(evolution && evolutionTables(own, evolution, certified)),
        ...(theory && sphereTheoryTables(own, results.direction)),
        ...(certified && { "lepton-map": () => leptonMapTable(own.model) }),
      };
    return {
      ...(evolution && evolutionTables(own, evolution, certified)),
      ...(theory && {
        dispersion: () => tableOf({ k_per_cm: theory.kPerCm, growth_rate_per_s: theory.growthRatePerS }),
      }),
      ...(certified && { distribution: () => distributionTable(own) }),
    };
  },
  tablesOfFailure: (own) => evolutionTables(own, own.evolution as BoxSolution),
  curvesOf,
};
