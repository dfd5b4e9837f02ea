import { curveChanges } from "../../../../compare/error-bar.ts";
import type { Metric, Metrics } from "../../../../compare/metric.ts";
import { forBoth } from "../../../../compare/metric.ts";
import { GRAZING, largest, last, rms, THRESHOLD_SHARE, thresholdReach } from "../../../../numerics/series.ts";
import { LIGHT_SPEED_CM_S, numberPotentialPerCm } from "../../../../physics/constants.ts";
import { AXIS_NAMES } from "../../../../physics/space.ts";
import type { BoxCompareSettings, BoxInputs } from "../../case.ts";
import { givenRun } from "../../physics/question.ts";
import type { SeriesName } from "../../solving/solution.ts";
import { LINEAR_ERRORS, LINEAR_METRICS } from "./linear.ts";
import type { BoxMetric, BoxObservables, BoxSubject } from "./observables.ts";
import {
  error,
  FLUXES,
  lateMeanOf,
  MEAN_SHARE,
  meanGapOf,
  onsetOf,
  partingTime,
  RATIOS,
  ratioGaps,
  seriesOf,
  value,
} from "./observables.ts";
import { SPECTRUM_METRICS, usualEnergy } from "./spectra.ts";

type Gap = NonNullable<BoxMetric["gap"]>;

/** The onset is interpolated within a step, which leaves under this share of it. */
const ONSET_RESOLUTION = 1e-3;

const meanGap = (name: SeriesName, from?: number): Gap => meanGapOf((own) => seriesOf(own, name), from);

/** How far the onset could move unseen: within its step, or to the next crossing if it grazes the threshold. */
function onsetReach(own: BoxObservables): number {
  if (!own.evolution) return 0;
  const { timeNs, onsetNs } = own.evolution;
  const [nu, nubar] = RATIOS.map((name) => seriesOf(own, name));
  const departure = nu.map((ratio, i) => largest([Math.abs(ratio - 1), Math.abs(nubar[i] - 1)]));
  const [near, past] = [1 - GRAZING, 1 + GRAZING].map((level) =>
    departure.findIndex((size) => size >= level * own.model.problem.onset_threshold),
  );
  if (past < 0) return near < 0 && Number.isNaN(onsetNs) ? 0 : Number.POSITIVE_INFINITY;
  const turnsBack = departure.subarray(near, past).some((size, i) => departure[near + i + 1] < size);
  return ONSET_RESOLUTION * onsetNs + (turnsBack ? timeNs[past] - timeNs[near] : 0);
}

const meanError = ({ own, reference }: BoxSubject, name: SeriesName): number =>
  lateMeanOf(own, name) - lateMeanOf(reference, name);

/** The late mean of a series, and then its error. */
const meanMetric = (name: string, series: SeriesName, unit = ""): BoxMetric =>
  value(name, "average", ({ own }) => lateMeanOf(own, series), { unit, gap: meanGap(series) });
const meanErrorMetric = (name: string, series: SeriesName, unit = ""): BoxMetric =>
  error(name, "average", (subject) => meanError(subject, series), { unit, gap: meanGap(series) });

const peakOf =
  (series: SeriesName) =>
  ({ own }: BoxSubject): number =>
    largest(seriesOf(own, series));
const timeLeft = ({ own }: BoxSubject, timeNs: number): number => own.model.problem.times.end_ns - timeNs;

function leptonDrift({ own }: BoxSubject): number {
  const lepton = seriesOf(own, "leptonNumber");
  return largest(lepton.map((number) => Math.abs(number - lepton[0])));
}

const MEANS = [
  ["number_ratio", RATIOS],
  ["flux", FLUXES],
] as const;

const OWN_METRICS: BoxMetric[] = [
  value("onset_time_ns", "onset", ({ own }) => onsetOf(own), {
    unit: "ns",
    resolution: ({ own }) => onsetReach(own),
    room: timeLeft,
  }),
  ...LINEAR_METRICS,
  ...MEANS.flatMap(([what, series]) => forBoth((nu, h) => meanMetric(`mean_${what}_${nu}`, series[h]))),
  ...forBoth((nu, h) =>
    value(`final_number_ratio_${nu}`, "final", ({ own }) => last(seriesOf(own, RATIOS[h])) ?? Number.NaN, {
      gap: (a, b) => last(curveChanges(seriesOf(a, RATIOS[h]), seriesOf(b, RATIOS[h]))),
    }),
  ),
  value("peak_coherence", "curve", peakOf("coherence"), { gap: meanGap("coherence", 0) }),
  meanMetric("phase_ef_rad", "phaseEF", "rad"),
  meanMetric("phase_ep_rad", "phaseEP", "rad"),
  { name: "lepton_number_drift", unit: "", kind: "violation", of: leptonDrift },
  { name: "realizability_violation", unit: "", kind: "violation", of: peakOf("realizabilityViolation") },
  { name: "unrealizable_share", unit: "", kind: "violation", of: peakOf("unrealizableShare") },
  { name: "time_s", unit: "s", kind: "cost", of: ({ own }) => own.seconds },
  { name: "steps", unit: "", kind: "cost", of: ({ own }) => own.evolution?.steps ?? Number.NaN },
];

const parting = ({ own, reference, settings }: BoxSubject, scale: number): number =>
  partingTime(own, reference, scale * settings.parting_threshold);

const ERROR_METRICS: BoxMetric[] = [
  ...LINEAR_ERRORS,
  error("onset_error_ns", "onset", ({ own, reference }) => onsetOf(own) - onsetOf(reference), {
    unit: "ns",
    resolution: ({ own, reference }) => onsetReach(own) + onsetReach(reference),
    room: (subject) => timeLeft(subject, Math.max(onsetOf(subject.own), onsetOf(subject.reference))),
  }),
  ...MEANS.flatMap(([what, series]) => [
    error(
      `mean_${what}_error`,
      "average",
      (subject) => largest(series.map((name) => Math.abs(meanError(subject, name)))),
      { gap: (a, b) => largest(series.map((name) => meanGap(name)(a, b))) },
    ),
    ...forBoth((nu, h) => meanErrorMetric(`mean_${what}_error_${nu}`, series[h])),
  ]),
  error("number_ratio_rms_error", "final", ({ own, reference }) => rms(ratioGaps(own, reference)), {
    gap: (a, b) => MEAN_SHARE * rms(ratioGaps(a, b)),
  }),
  meanErrorMetric("phase_ef_error_rad", "phaseEF", "rad"),
  meanErrorMetric("phase_ep_error_rad", "phaseEP", "rad"),
  error("parting_time_ns", "curve", (subject) => parting(subject, 1), {
    unit: "ns",
    resolution: (subject, timeNs) =>
      (subject.own.evolution?.timeNs[1] ?? 0) +
      thresholdReach(timeNs, THRESHOLD_SHARE, (scale) => parting(subject, scale)),
    room: timeLeft,
  }),
];

/** Defined in docs/reference/metrics.md, which a test holds to these names. */
export const METRICS: Metrics<BoxObservables, BoxCompareSettings> = new Map(
  [...OWN_METRICS, ...ERROR_METRICS, ...SPECTRUM_METRICS.map(([metric]) => metric)].map((metric) => [
    metric.name,
    metric,
  ]),
);

const unmeasured = (): number => Number.NaN;

/** Only a late state has these, and ../late/metrics.ts measures them. */
const OF_LATE_STATES: BoxMetric[] = [
  ...AXIS_NAMES.flatMap((axis) => forBoth((nu) => value(`mean_flux_${axis}_${nu}`, "average", unmeasured))),
  ...forBoth((nu) =>
    value(`relaxed_number_ratio_${nu}`, "average", unmeasured, { aimsAt: `mean_number_ratio_${nu}` }),
  ),
  ...MEANS.map(([what]) => error(`relaxed_${what}_error`, "average", unmeasured)),
  error("crossing_error", "onset", unmeasured),
];

/** Those that only an outside solver has are defined in ../evolution/outside.ts. */
export const ALL_METRICS: Metrics<BoxObservables, BoxCompareSettings> = new Map([
  ...METRICS,
  ...OF_LATE_STATES.map((metric): [string, BoxMetric] => [metric.name, metric]),
  ...(["value", "error"] as const).map((kind): [string, BoxMetric] => {
    const name = `measured_growth_rate${kind === "error" ? "_error" : ""}_per_s`;
    return [name, { name, unit: "1/s", kind, feature: "onset", ofOutside: true, of: unmeasured }];
  }),
]);

/** A case without a box has no longest wave, so the range of wavelengths is taken as this divided by the potential. */
const LONGEST_WAVE = 1000;

/** The size of a change in a metric that is like a change of 1 in a number ratio. */
export function rangeOf({ unit }: Pick<Metric, "unit">, { problem }: BoxInputs): number {
  if (unit === "MeV") return usualEnergy(problem);
  const number = Object.values(problem.species).reduce((sum, own) => sum + own.number_density_cm3, 0);
  return (
    {
      ns: problem.times.end_ns,
      cm: givenRun(problem).box?.length_cm ?? LONGEST_WAVE / numberPotentialPerCm(number),
      "1/cm": numberPotentialPerCm(number),
      rad: Math.PI,
      "1/s": LIGHT_SPEED_CM_S * numberPotentialPerCm(number),
    }[unit] ?? 1
  );
}
