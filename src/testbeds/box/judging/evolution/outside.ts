// What an outside solver's curves can be tested on in an evolution.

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
import { largest } from "../../../../numerics/series.ts";
import { HELICITIES } from "../../../../physics/species.ts";
import type { OutsideSolver } from "../../../../suite/case.ts";
import type { Samples } from "../../../../tables/results.ts";
import type { BoxCase, BoxInputs } from "../../case.ts";
import { slowTermsOf } from "../../physics/groups.ts";
import { isOnSphere } from "../../physics/sphere.ts";
import { byShare, CURVE_CRITERIA, GROWTH } from "../metrics/criteria.ts";
import { ALL_METRICS } from "../metrics/metrics.ts";
import { type BoxObservables, seriesOf } from "../metrics/observables.ts";

export const TRACK_COLUMNS = {
  number_ratio_nu: "numberRatioNu",
  number_ratio_nubar: "numberRatioNubar",
  flux_nu: "fluxNu",
  flux_nubar: "fluxNubar",
  coherence: "coherence",
} as const;
export const RATIO_COLUMNS: Course["curves"] = ["number_ratio_nu", "number_ratio_nubar"];

export function trackOf(own: BoxObservables): Samples {
  const y = Object.entries(TRACK_COLUMNS).map(([column, name]) => [column, seriesOf(own, name)]);
  return { x: own.evolution?.timeNs ?? new Float64Array(0), y: Object.fromEntries(y) };
}

/** Growth is measured while the number ratios' departure from 1 rises by this factor, up to the onset. */
const RISE = 30;

/** Measures the growth rate from the number ratios. Their departure from 1 grows at twice the off-diagonal's rate. */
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

/** An exponential takes as long over each half of that rise, and the t^2 of a vacuum oscillation 2.3 times as long over the second. */
const UNEVEN = 1.5;

/** The vacuum term and emission also move the ratios, at no rate of growth. */
function risesExponentially(course: Course, track: Samples): boolean {
  const [early, middle, late] = [1, 1 / 2, 0].map((power) => onset(course, RISE ** -power).of(track));
  return Math.abs(Math.log((late - middle) / (middle - early))) < Math.log(UNEVEN);
}

function metricsOn(course: Course, hasRate: boolean): SampledMetric[] {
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
  const whole = distance(course, "number_ratio_rms_error", RATIO_COLUMNS, (x, gaps) =>
    rmsOver(x, widest(gaps)),
  );
  const peak: Estimator = {
    of: ({ y }) => largest(y.coherence),
    allows: (own) => "coherence" in own.y && whole.allows(own),
  };
  return [
    ...estimated(onset(course), "onset_time_ns", "onset_error_ns"),
    ...(hasRate
      ? estimated(growth(course), "measured_growth_rate_per_s", "measured_growth_rate_error_per_s")
      : []),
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

export function readEvolution(
  { problem, compare }: BoxCase,
  tables: [Samples, Samples?],
  reference: BoxObservables,
  solver?: OutsideSolver,
): OutsideReading<BoxInputs> {
  const course: Course<BoxObservables> = {
    span: [0, problem.times.end_ns],
    curves: RATIO_COLUMNS,
    onsetThreshold: problem.onset_threshold,
    partingThreshold: compare.parting_threshold,
    trackOf,
  };
  const hasRate = !slowTermsOf(problem) || risesExponentially(course, trackOf(reference));
  // Where the reference has no onset, there is no growth to measure.
  const grows = hasRate && Number.isFinite(growth(course).of(trackOf(reference)));
  return {
    entries: sampledEntries(metricsOn(course, hasRate), ALL_METRICS, course, reference, tables),
    faults: faultsOf(tables[0], course, "ns"),
    blurs: [
      ...(solver?.geometry === "axis" && isOnSphere(problem)
        ? ["it knows only z, so it got the state's projection on the box"]
        : []),
      ...blurredOnset(tables[0], course, reference, "ns"),
    ],
    criteria: () => [...(grows ? [MEASURED_GROWTH] : []), ...CURVE_CRITERIA],
  };
}
