// What an outside solver's curves can be tested on in the box.

import type { Criterion, Reading, Untested } from "../../../../compare/criterion.ts";
import { isSettled } from "../../../../compare/criterion.ts";
import {
  type Course,
  distance,
  type Estimator,
  estimated,
  finalValue,
  largestOf,
  lateMean,
  onset,
  parting,
  rmsOver,
  type SampledMetric,
  widest,
} from "../../../../compare/outside/metrics.ts";
import {
  blurredOnset,
  faultsOf,
  type OutsideReading,
  sampledEntries,
} from "../../../../compare/outside/reading.ts";
import { formatNumber } from "../../../../format.ts";
import { largest, last } from "../../../../numerics/series.ts";
import { HELICITIES } from "../../../../physics/species.ts";
import type { Samples } from "../../../../tables/results.ts";
import type { BoxCase, BoxInputs } from "../../case.ts";
import type { BoxProblem } from "../../physics/problem.ts";
import { LATE_METRICS, lateCriteria } from "../late/metrics.ts";
import { lateStateOf, type Run } from "../late/state.ts";
import { byShare, CURVE_CRITERIA, GROWTH } from "../metrics/criteria.ts";
import { ALL_METRICS } from "../metrics/metrics.ts";
import { type BoxObservables, seriesOf } from "../metrics/observables.ts";

const COLUMNS = {
  number_ratio_nu: "numberRatioNu",
  number_ratio_nubar: "numberRatioNubar",
  flux_nu: "fluxNu",
  flux_nubar: "fluxNubar",
  coherence: "coherence",
} as const;
const RATIOS: Course["curves"] = ["number_ratio_nu", "number_ratio_nubar"];

export function trackOf(own: BoxObservables): Samples {
  const y = Object.entries(COLUMNS).map(([column, name]) => [column, seriesOf(own, name)]);
  return { x: own.evolution?.timeNs ?? new Float64Array(0), y: Object.fromEntries(y) };
}

/** Growth is measured while the number ratios' departure from 1 rises by this factor, up to the onset. */
const RISE = 30;

/** The departure goes as the square of the off-diagonal. */
function growth(course: Course): Estimator {
  const [early, late] = [onset(course, 1 / RISE), onset(course)];
  const lasting = (samples: Samples): number => late.of(samples) - early.of(samples);
  const of = (samples: Samples): number => (1e9 * Math.log(RISE)) / 2 / lasting(samples);
  return {
    of,
    reach: (samples) =>
      (of(samples) * ((early.reach?.(samples) ?? 0) + (late.reach?.(samples) ?? 0))) / lasting(samples) || 0,
    unshared: (...both) => Math.max(...[early, late].map((each) => each.unshared?.(...both) ?? 1)),
    allows: (whole) => early.allows(whole) && late.allows(whole),
  };
}

function metricsOn(course: Course): SampledMetric[] {
  const means = ["number_ratio", "flux"].flatMap((what) => {
    const each = HELICITIES.map((h) =>
      estimated(lateMean(course, `${what}_${h}`), `mean_${what}_${h}`, `mean_${what}_error_${h}`),
    );
    return [
      ...each.flat(),
      largestOf(
        `mean_${what}_error`,
        each.map(([, error]) => error),
      ),
    ];
  });
  const whole = distance(course, "number_ratio_rms_error", RATIOS, (x, gaps) => rmsOver(x, widest(gaps)));
  const peak: Estimator = {
    of: ({ y }) => largest(y.coherence),
    allows: (own) => "coherence" in own.y && whole.allows(own),
  };
  return [
    ...estimated(onset(course), "onset_time_ns", "onset_error_ns"),
    ...estimated(growth(course), "measured_growth_rate_per_s", "measured_growth_rate_error_per_s"),
    ...means,
    ...HELICITIES.flatMap((h) =>
      estimated(finalValue(course, `number_ratio_${h}`), `final_number_ratio_${h}`),
    ),
    ...estimated(peak, "peak_coherence"),
    whole,
    parting(course, "parting_time_ns"),
  ];
}

const MEASURED_GROWTH: Criterion<BoxInputs> = {
  ...GROWTH,
  read(find, solver, { compare }): Reading | Untested {
    const [own, error] = ["measured_growth_rate_per_s", "measured_growth_rate_error_per_s"].map((name) =>
      find(solver, name),
    );
    if (!isSettled(error) || error.value === null) return {};
    const rate = (own?.value as number) - error.value;
    return {
      size: Math.abs(error.value) / rate,
      uncertainty: (error.uncertainty ?? 0) / rate,
      limit: compare.agreement.growth_fraction,
      unchecked: error.reference_status === "unchecked",
      finding: `growth ${byShare(error.value / rate, "fast", "slow")}`,
    };
  },
};

/** It must last this share of the reference's run, and have this many points in its second half. */
const [LASTS, LATE_POINTS] = [0.5, 8];

/** Its box and its end are its own, so only the means over its second half are compared. */
function readLateState(
  problem: BoxProblem,
  tables: [Samples, Samples?],
  reference: BoxObservables,
): OutsideReading<BoxInputs> {
  const [own] = tables;
  const neededNs = LASTS * (reference.evolution?.timeNs.at(-1) ?? 0);
  const faults = tables.flatMap((table) =>
    table
      ? [
          ...(last(table.x) < neededNs
            ? [
                `it ends at ${formatNumber(last(table.x), 3)} ns, and a late state takes ${formatNumber(neededNs, 3)} ns`,
              ]
            : []),
          ...(table.x.filter((t) => t >= last(table.x) / 2).length < LATE_POINTS
            ? ["it has too few points in its second half"]
            : []),
        ]
      : [],
  );
  const runOf = ({ x, y }: Samples): Run => ({
    timeNs: x,
    series: Object.fromEntries(
      Object.entries(COLUMNS).map(([column, name]) => [name, y[column] ?? x.map(() => Number.NaN)]),
    ) as Run["series"],
  });
  const late = lateStateOf({ rungs: tables.flatMap((table) => (table ? [runOf(table)] : [])).reverse() });
  const hasFlux = HELICITIES.every((h) => `flux_${h}` in own.y);
  const { number, flux } = lateCriteria(problem);
  return {
    entries: [...LATE_METRICS.values()]
      .filter(({ name }) => name.startsWith("mean_"))
      .map((metric) => ({
        metric,
        own: faults.length || (metric.name.includes("flux") && !hasFlux) ? undefined : { late },
      })),
    faults: [...new Set([...faultsOf(own, { span: [0, last(own.x)], curves: RATIOS }, "ns"), ...faults])],
    criteria: () => (hasFlux ? [number, flux] : [number]),
  };
}

export function readOutside(
  { problem, compare }: BoxCase,
  tables: [Samples, Samples?],
  reference: BoxObservables,
): OutsideReading<BoxInputs> {
  if (problem.late) return readLateState(problem, tables, reference);
  const course: Course<BoxObservables> = {
    span: [0, problem.times.end_ns],
    curves: RATIOS,
    onsetThreshold: problem.onset_threshold,
    partingThreshold: compare.parting_threshold,
    trackOf,
  };
  // Where the reference has no onset, there is no growth to measure.
  const grows = Number.isFinite(growth(course).of(trackOf(reference)));
  return {
    entries: sampledEntries(metricsOn(course), ALL_METRICS, course, reference, tables),
    faults: faultsOf(tables[0], course, "ns"),
    blurs: blurredOnset(tables[0], course, reference, "ns"),
    criteria: () => [...(grows ? [MEASURED_GROWTH] : []), ...CURVE_CRITERIA],
  };
}
