import type { Certification } from "../../compare/certify.ts";
import { curveChanges } from "../../compare/error-bar.ts";
import { everyNth } from "../../numerics/series.ts";
import type { DataTable } from "../../store/arrow.ts";
import type { Columns, SolverTables, Tabulator } from "../../store/tables.ts";
import { band, forHelicities, tableOf } from "../../store/tables.ts";
import type { BoxResults } from "./ladder/plan.ts";
import { sampleStride } from "./ladder/resolution.ts";
import type { BoxObservables } from "./metrics/observables.ts";
import { RATIOS, seriesOf } from "./metrics/observables.ts";
import { leptonDistribution } from "./model.ts";
import type { BoxSolution, SeriesName } from "./solution.ts";
export type BoxTableName =
  "evolution" | "dispersion" | "space-time" | "power" | "survival" | "waves" | "distribution" | "ladder";

/** A series at the times that the suite asked for. */
function sampled({ model }: BoxObservables, series: Float64Array = new Float64Array(0)): Float64Array {
  const stride = sampleStride(model.problem);
  return everyNth(series, stride);
}

function curvesOf(own: BoxObservables): Record<string, Float64Array> {
  return {
    t_ns: sampled(own, own.evolution?.timeNs),
    number_ratio_nu: sampled(own, seriesOf(own, "numberRatioNu")),
    number_ratio_nubar: sampled(own, seriesOf(own, "numberRatioNubar")),
  };
}

const SERIES_COLUMNS: Record<string, SeriesName> = {
  coherence: "coherence",
  coherence_nubar: "coherenceNubar",
  lepton_number: "leptonNumber",
  phase_ef_rad: "phaseEF",
  phase_ep_rad: "phaseEP",
  realizability_violation: "realizabilityViolation",
  unrealizable_share: "unrealizableShare",
};

function evolutionTable(own: BoxObservables, certified?: Certification<BoxObservables>): DataTable {
  return tableOf({
    ...curvesOf(own),
    ...Object.fromEntries(
      Object.entries(SERIES_COLUMNS).map(([column, name]) => [column, sampled(own, seriesOf(own, name))]),
    ),
    ...forHelicities((label, h) => {
      const bar = band(certified, (a, b) => curveChanges(seriesOf(a, RATIOS[h]), seriesOf(b, RATIOS[h])));
      return bar ? { [`number_ratio_${label}_uncertainty`]: sampled(own, bar) } : {};
    }),
  });
}

/** A row for each of some times, and then each entry of an axis. */
function timesBy({ timeNs }: BoxSolution, samples: Int32Array, name: string, axis: Float64Array): Columns {
  const rows = new Float64Array(samples.length * axis.length);
  return {
    t_ns: rows.map((_, row) => timeNs[samples[Math.floor(row / axis.length)]]),
    [name]: rows.map((_, row) => axis[row % axis.length]),
  };
}

function evolutionTables(
  own: BoxObservables,
  solution: BoxSolution,
  certified?: Certification<BoxObservables>,
): SolverTables {
  const { map, spectra, survival, waves } = solution;
  const byK = [...waves.kPerCm.keys()].sort((a, b) => waves.kPerCm[a] - waves.kPerCm[b]);
  const ascending = (values: Float64Array): Float64Array => Float64Array.from(byK, (i) => values[i]);
  return {
    evolution: () => evolutionTable(own, certified),
    "space-time": () =>
      tableOf({
        ...timesBy(solution, map.samples, "z_cm", map.zCm),
        number_ratio_nu: Float64Array.from(map.numberRatio),
        coherence: Float64Array.from(map.coherence),
      }),
    power: () =>
      tableOf({ ...timesBy(solution, spectra.samples, "k_per_cm", spectra.kPerCm), power: spectra.power }),
    survival: () => tableOf({ v: survival.v, survival_nu: survival.nu, survival_nubar: survival.nubar }),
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
  tableNames: ["evolution", "dispersion", "space-time", "power", "survival", "waves", "distribution"],
  tablesOf(own, { certified }) {
    const { evolution, theory } = own;
    return {
      ...(evolution && evolutionTables(own, evolution, certified)),
      ...(theory && {
        dispersion: () => tableOf({ k_per_cm: theory.kPerCm, growth_rate_per_s: theory.growthRatePerS }),
      }),
      ...(certified && { distribution: () => distributionTable(own) }),
    };
  },
  curvesOf,
};
