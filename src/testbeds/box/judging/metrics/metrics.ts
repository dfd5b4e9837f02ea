import { curveChanges } from "../../../../compare/error-bar.ts";
import type { Metric, Metrics } from "../../../../compare/metric.ts";
import { perHelicity } from "../../../../compare/metric.ts";
import {
  GRAZING,
  gaps,
  LATE_SHARE,
  largest,
  last,
  rms,
  THRESHOLD_SHARE,
  thresholdReach,
} from "../../../../numerics/series.ts";
import { LIGHT_SPEED_CM_S, numberPotentialPerCm } from "../../../../physics/constants.ts";
import type { BoxCompareSettings, BoxInputs } from "../../case.ts";
import { givenRun } from "../../physics/question.ts";
import type { SeriesName } from "../../solving/solution.ts";
import { LINEAR_ERRORS, LINEAR_METRICS } from "./linear.ts";
import type { BoxMetric, BoxObservables, BoxSubject } from "./observables.ts";
import { FLUXES, lateMeanOf, onsetOf, partingTime, RATIOS, ratioGaps, seriesOf } from "./observables.ts";

type Gap = NonNullable<BoxMetric["gap"]>;

/** The onset is interpolated within a step, which leaves under this share of it. */
const ONSET_RESOLUTION = 1e-3;

/** Two runs that have diverged may share a mean by coincidence. It moves by up to this share of the RMS change in what is averaged.
 * It is twice the bulb's, since a quarter of a run holds only a few swings, which do not average out. */
const MEAN_SHARE = 0.5;

function meanGap(name: SeriesName, from = 1 - LATE_SHARE): Gap {
  return (a, b) => {
    const apart = gaps(seriesOf(a, name), seriesOf(b, name));
    return MEAN_SHARE * rms(apart.subarray(Math.floor(from * apart.length)));
  };
}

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

const helicities = perHelicity<BoxObservables, BoxCompareSettings>;

function phaseMetric(name: string, series: SeriesName, kind: "value" | "error"): BoxMetric {
  return {
    name,
    unit: "rad",
    kind,
    feature: "average",
    of: ({ own, reference }) =>
      lateMeanOf(own, series) - (kind === "error" ? lateMeanOf(reference, series) : 0),
    gap: meanGap(series),
  };
}

function leptonDrift({ own }: BoxSubject): number {
  const lepton = seriesOf(own, "leptonNumber");
  return largest(lepton.map((value) => Math.abs(value - lepton[0])));
}

const MEANS = [
  ["number_ratio", RATIOS],
  ["flux", FLUXES],
] as const;

const OWN_METRICS: BoxMetric[] = [
  {
    name: "onset_time_ns",
    unit: "ns",
    kind: "value",
    feature: "onset",
    of: ({ own }) => onsetOf(own),
    resolution: ({ own }) => onsetReach(own),
    room: ({ own }, value) => own.model.problem.times.end_ns - value,
  },
  ...LINEAR_METRICS,
  ...MEANS.flatMap(([what, series]) =>
    helicities(
      { name: `mean_${what}_*`, unit: "", kind: "value", feature: "average" },
      ({ own }, h) => lateMeanOf(own, series[h]),
      (h) => ({ gap: meanGap(series[h]) }),
    ),
  ),
  ...helicities(
    { name: "final_number_ratio_*", unit: "", kind: "value", feature: "final" },
    ({ own }, h) => last(seriesOf(own, RATIOS[h])) ?? Number.NaN,
    (h) => ({ gap: (a, b) => last(curveChanges(seriesOf(a, RATIOS[h]), seriesOf(b, RATIOS[h]))) }),
  ),
  {
    name: "peak_coherence",
    unit: "",
    kind: "value",
    feature: "curve",
    of: ({ own }) => largest(seriesOf(own, "coherence")),
    gap: meanGap("coherence", 0),
  },
  phaseMetric("phase_ef_rad", "phaseEF", "value"),
  phaseMetric("phase_ep_rad", "phaseEP", "value"),
  { name: "lepton_number_drift", unit: "", kind: "violation", of: leptonDrift },
  {
    name: "realizability_violation",
    unit: "",
    kind: "violation",
    of: ({ own }) => largest(seriesOf(own, "realizabilityViolation")),
  },
  {
    name: "unrealizable_share",
    unit: "",
    kind: "violation",
    of: ({ own }) => largest(seriesOf(own, "unrealizableShare")),
  },
  { name: "time_s", unit: "s", kind: "cost", of: ({ own }) => own.seconds },
  { name: "steps", unit: "", kind: "cost", of: ({ own }) => own.evolution?.steps ?? Number.NaN },
];

const meanError = ({ own, reference }: BoxSubject, name: SeriesName): number =>
  lateMeanOf(own, name) - lateMeanOf(reference, name);
const parting = ({ own, reference, settings }: BoxSubject, scale: number): number =>
  partingTime(own, reference, scale * settings.parting_threshold);

const ERROR_METRICS: BoxMetric[] = [
  ...LINEAR_ERRORS,
  {
    name: "onset_error_ns",
    unit: "ns",
    kind: "error",
    feature: "onset",
    of: ({ own, reference }) => onsetOf(own) - onsetOf(reference),
    resolution: ({ own, reference }) => onsetReach(own) + onsetReach(reference),
    room: ({ own, reference }) => own.model.problem.times.end_ns - Math.max(onsetOf(own), onsetOf(reference)),
  },
  ...MEANS.flatMap(([what, series]): BoxMetric[] => [
    {
      name: `mean_${what}_error`,
      unit: "",
      kind: "error",
      feature: "average",
      of: (subject) => largest(series.map((name) => Math.abs(meanError(subject, name)))),
      gap: (a, b) => largest(series.map((name) => meanGap(name)(a, b))),
    },
    ...helicities(
      { name: `mean_${what}_error_*`, unit: "", kind: "error", feature: "average" },
      (subject, h) => meanError(subject, series[h]),
      (h) => ({ gap: meanGap(series[h]) }),
    ),
  ]),
  {
    name: "number_ratio_rms_error",
    unit: "",
    kind: "error",
    feature: "final",
    of: ({ own, reference }) => rms(ratioGaps(own, reference)),
    gap: (a, b) => MEAN_SHARE * rms(ratioGaps(a, b)),
  },
  phaseMetric("phase_ef_error_rad", "phaseEF", "error"),
  phaseMetric("phase_ep_error_rad", "phaseEP", "error"),
  {
    name: "parting_time_ns",
    unit: "ns",
    kind: "error",
    feature: "curve",
    of: (subject) => parting(subject, 1),
    resolution: (subject, value) =>
      (subject.own.evolution?.timeNs[1] ?? 0) +
      thresholdReach(value, THRESHOLD_SHARE, (scale) => parting(subject, scale)),
    room: ({ own }, value) => own.model.problem.times.end_ns - value,
  },
];

/** Defined in docs/reference/metrics.md, which a test holds to these names. */
export const METRICS: Metrics<BoxObservables, BoxCompareSettings> = new Map(
  [...OWN_METRICS, ...ERROR_METRICS].map((metric) => [metric.name, metric]),
);

/** Those that only an outside solver has are defined in ../evolution/outside.ts. */
export const ALL_METRICS: Metrics<BoxObservables, BoxCompareSettings> = new Map([
  ...METRICS,
  ...(["value", "error"] as const).map((kind): [string, BoxMetric] => {
    const name = `measured_growth_rate${kind === "error" ? "_error" : ""}_per_s`;
    return [name, { name, unit: "1/s", kind, feature: "onset", ofOutside: true, of: () => Number.NaN }];
  }),
]);

/** A case without a box has no longest wave, so the range of wavelengths is taken as this divided by the potential. */
const LONGEST_WAVE = 1000;

/** The size of a change in a metric that is like a change of 1 in a number ratio. */
export function rangeOf({ unit }: Pick<Metric, "unit">, { problem }: BoxInputs): number {
  const number = Object.values(problem.species).reduce((sum, own) => sum + own.number_density_cm3, 0);
  return (
    {
      ns: problem.times.end_ns,
      cm: givenRun(problem).box?.length_cm ?? LONGEST_WAVE / numberPotentialPerCm(number),
      rad: Math.PI,
      "1/s": LIGHT_SPEED_CM_S * numberPotentialPerCm(number),
    }[unit] ?? 1
  );
}
