import { perHelicity } from "../../../compare/metric.ts";
import { gaps, LATE_SHARE, largest, last, rms } from "../../../numerics/series.ts";
import type { CompareSettings } from "../case.ts";
import { momentsAt, type OnsetKind, probabilityExcess } from "../solution.ts";
import type { Coherence } from "./coherence.ts";
import { onsetGap } from "./near-onset.ts";
import type { BulbMetric, BulbSubject } from "./observables.ts";
import { lateMean, meanProbability, type Observables } from "./observables.ts";
import {
  coherenceGap,
  dampsInwardBeam,
  edgeGap,
  edgeReach,
  endGap,
  grazingReach,
  meanGap,
  spectrumGap,
} from "./sensitivity.ts";

/** A series along the track, up to the onset. */
function beforeOnset({ solution }: Observables, series: Float64Array): Float64Array {
  return series.filter((_, i) => !(solution.trackKm[i] > solution.onsetKm));
}

function excess({ own: { model, solution } }: BulbSubject): number {
  if (model.species.every(([electron, heavy]) => electron.beta !== heavy.beta)) return Number.NaN;
  const atSnapshots = solution.snapshotKm.map((_, i) => probabilityExcess(model, momentsAt(solution, i).F.z));
  return largest([largest(atSnapshots), largest(solution.track.excess)]);
}

function leptonDrift({ own: { model, leptonNumber } }: BulbSubject): number {
  if (model.problem.matter.kind !== "none") return Number.NaN;
  const known = leptonNumber.filter((value) => !Number.isNaN(value));
  return largest(known.map((value) => Math.abs(value - known[0])));
}

function onsetMetric(name: string, kind: OnsetKind): BulbMetric {
  return {
    name,
    unit: "km",
    kind: "value",
    feature: "onset",
    of: ({ own }) => own.solution.onsets[kind].radiusKm,
    resolution: ({ own }) => grazingReach(own, kind),
    gap: onsetGap(kind),
    room: ({ own }, value) => own.model.problem.radii.end_km - value,
  };
}

/** A swap that barely counts as one may be none on a finer grid. */
function edgeMetrics(
  name: string,
  unit: BulbMetric["unit"],
  pick: (edges: number[]) => number | undefined,
): BulbMetric[] {
  return perHelicity<Observables, CompareSettings>(
    { name, unit, kind: "value", feature: "final" },
    ({ own }, h) => pick(own.swapEdgesMeV[h]) ?? Number.NaN,
    (h) => ({
      gap: edgeGap((edges) => [pick(edges[h])], unit === "MeV"),
      resolution: ({ own }) => edgeReach(own, (edges) => [pick(edges[h])]),
    }),
  );
}

const offDiagonalRms = ({ ratioEx, ratioBulb }: Coherence): number => rms(gaps(ratioEx, ratioBulb));

/** Defined in docs/reference/metrics.md, which a test holds to these names. */
export const OWN_METRICS: BulbMetric[] = [
  onsetMetric("onset_radius_km", "flavour"),
  onsetMetric("collective_onset_radius_km", "collective"),
  ...perHelicity<Observables, CompareSettings>(
    { name: "final_lum_ratio_*", unit: "", kind: "value", feature: "final" },
    ({ own }, h) => last(own.luminosity[h]),
    (h) => ({ gap: endGap((of) => of.luminosity[h]) }),
  ),
  ...perHelicity<Observables, CompareSettings>(
    { name: "mean_lum_ratio_*", unit: "", kind: "value", feature: "average" },
    ({ own }, h) => lateMean(own.luminosity[h]),
    (h) => ({ gap: meanGap((of) => of.luminosity[h], 1 - LATE_SHARE) }),
  ),
  ...perHelicity<Observables, CompareSettings>(
    { name: "early_peak_lum_ratio_*", unit: "", kind: "value", feature: "onset" },
    ({ own }, h) => largest(beforeOnset(own, own.luminosity[h])),
    (h) => ({
      // A curve that is still rising at the onset peaks between two samples.
      resolution: ({ own }, value) =>
        largest(own.luminosity[h].subarray(0, beforeOnset(own, own.luminosity[h]).length + 1)) - value || 0,
    }),
  ),
  ...perHelicity<Observables, CompareSettings>(
    { name: "final_probe_p_*", unit: "", kind: "value", feature: "final" },
    ({ own }, h) => last(own.probeProbability[h]),
    (h) => ({ gap: endGap((of) => of.probeProbability[h]) }),
  ),
  ...perHelicity<Observables, CompareSettings>(
    { name: "mean_p_*", unit: "", kind: "value", feature: "average" },
    ({ own }, h) => meanProbability(own, h),
    (h) => ({ gap: spectrumGap(h) }),
  ),
  ...edgeMetrics("swap_edges_*", "", (edges) => edges.length),
  ...edgeMetrics("first_swap_edge_*_MeV", "MeV", (edges) => edges[0]),
  ...edgeMetrics("last_swap_edge_*_MeV", "MeV", (edges) => edges.at(-1)),
  {
    name: "polarization_loss",
    unit: "",
    kind: "value",
    feature: "average",
    of: ({ own }) => 1 - last(own.polarization),
    gap: endGap((of) => of.polarization),
  },
  {
    name: "field_phase_rms_rad",
    escapes: dampsInwardBeam,
    gap: coherenceGap("field", (of) => of.phaseFMinusE),
    unit: "rad",
    kind: "value",
    feature: "curve",
    of: ({ own }) => rms(own.coherence.phaseFMinusE),
  },
  {
    name: "moment_phase_rms_rad",
    escapes: dampsInwardBeam,
    gap: coherenceGap("moment", (of) => of.phasePMinusF),
    unit: "rad",
    kind: "value",
    feature: "curve",
    of: ({ own }) => rms(own.coherence.phasePMinusF),
  },
  {
    name: "ratio_diagonal_rms",
    escapes: dampsInwardBeam,
    unit: "",
    kind: "value",
    feature: "curve",
    of: ({ own: { coherence: c } }) =>
      rms([...gaps(c.ratioEe, c.ratioBulb), ...gaps(c.ratioXx, c.ratioBulb)]),
  },
  {
    name: "ratio_off_diagonal_rms",
    escapes: dampsInwardBeam,
    gap: coherenceGap("moment", (of) => of.ratioEx, offDiagonalRms),
    unit: "",
    kind: "value",
    feature: "curve",
    of: ({ own }) => offDiagonalRms(own.coherence),
  },
  {
    name: "twin_probe_difference",
    unit: "",
    kind: "value",
    feature: "onset",
    of: ({ own, twin }) =>
      twin ? largest(beforeOnset(own, gaps(own.probeProbability[0], twin.probeProbability[0]))) : Number.NaN,
  },
  { name: "probability_excess", unit: "", kind: "violation", of: excess },
  { name: "lepton_number_drift", unit: "", kind: "violation", of: leptonDrift },
  { name: "unitarity_drift", unit: "", kind: "violation", of: ({ own }) => own.solution.unitarityDrift },
  { name: "time_s", unit: "s", kind: "cost", of: ({ own }) => own.seconds },
  { name: "steps", unit: "", kind: "cost", of: ({ own }) => own.solution.steps },
  { name: "evaluations", unit: "", kind: "cost", of: ({ own }) => own.solution.evaluations },
];
