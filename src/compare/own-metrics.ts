import { momentsAt, type OnsetKind, probabilityExcess } from "../solvers/solution.ts";
import { type Digest, lateMean, meanProbability } from "./digest.ts";
import { type Metric, perHelicity, type Subject } from "./metric.ts";
import { edgeGap, endGap, grazingReach, meanGap, spectrumGap, thresholdReach } from "./sensitivity.ts";
import { gaps, largest, last, rms } from "./series.ts";
import { swapEdges } from "./swap-edges.ts";

/** A series along the track, up to the onset. */
function beforeOnset({ solution }: Digest, series: Float64Array): Float64Array {
  return series.filter((_, i) => !(solution.trackKm[i] > solution.onsetKm));
}

function excess({ own: { model, solution } }: Subject): number {
  if (model.species.every(([electron, heavy]) => electron.beta !== heavy.beta)) return Number.NaN;
  const atSnapshots = solution.snapshotKm.map((_, i) => probabilityExcess(model, momentsAt(solution, i).F.z));
  return largest([largest(atSnapshots), largest(solution.track.excess)]);
}

function leptonDrift({ own: { model, leptonNumber } }: Subject): number {
  if (model.problem.matter.kind !== "none") return Number.NaN;
  const known = leptonNumber.filter((value) => !Number.isNaN(value));
  return largest(known.map((value) => Math.abs(value - known[0])));
}

function onsetMetric(name: string, kind: OnsetKind): Metric {
  return {
    name,
    unit: "km",
    kind: "value",
    facet: "onset",
    of: ({ own }) => own.solution.onsets[kind].radiusKm,
    resolution: ({ own }) => grazingReach(own, kind),
  };
}

/** A swap that barely counts as one may be none on a finer grid. */
function edgeMetrics(
  name: string,
  unit: Metric["unit"],
  pick: (edges: number[]) => number | undefined,
): Metric[] {
  return perHelicity(
    { name, unit, kind: "value", facet: "final" },
    ({ own }, h) => pick(own.swapEdgesMeV[h]) ?? Number.NaN,
    (h) => ({
      gap: unit === "MeV" ? edgeGap((of) => [pick(of.swapEdgesMeV[h])]) : undefined,
      resolution: ({ own }, value) =>
        thresholdReach(
          value,
          0.5,
          (scale) => pick(swapEdges(own.energyMeV, own.probability[h], scale)) ?? Number.NaN,
        ),
    }),
  );
}

/** Defined in docs/metrics.md, which a test holds to these names. */
export const OWN_METRICS: Metric[] = [
  onsetMetric("onset_radius_km", "flavour"),
  onsetMetric("collective_onset_radius_km", "collective"),
  ...perHelicity(
    { name: "final_lum_ratio_*", unit: "", kind: "value", facet: "final" },
    ({ own }, h) => last(own.luminosity[h]),
    (h) => ({ gap: endGap((of) => of.luminosity[h]) }),
  ),
  ...perHelicity(
    { name: "mean_lum_ratio_*", unit: "", kind: "value", facet: "average" },
    ({ own }, h) => lateMean(own.luminosity[h]),
    (h) => ({ gap: meanGap((of) => of.luminosity[h], 0.75) }),
  ),
  ...perHelicity(
    { name: "early_peak_lum_ratio_*", unit: "", kind: "value", facet: "onset" },
    ({ own }, h) => largest(beforeOnset(own, own.luminosity[h])),
    (h) => ({
      // A curve that is still rising at the onset peaks between two samples.
      resolution: ({ own }, value) =>
        largest(own.luminosity[h].subarray(0, beforeOnset(own, own.luminosity[h]).length + 1)) - value || 0,
    }),
  ),
  ...perHelicity(
    { name: "final_probe_p_*", unit: "", kind: "value", facet: "final" },
    ({ own }, h) => last(own.probeProbability[h]),
    (h) => ({ gap: endGap((of) => of.probeProbability[h]) }),
  ),
  ...perHelicity(
    { name: "mean_p_*", unit: "", kind: "value", facet: "average" },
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
    facet: "average",
    of: ({ own }) => 1 - last(own.polarization),
    gap: endGap((of) => of.polarization),
  },
  {
    name: "field_phase_rms_rad",
    unit: "rad",
    kind: "value",
    facet: "curve",
    of: ({ own }) => rms(own.coherence.phaseFMinusE),
  },
  {
    name: "moment_phase_rms_rad",
    unit: "rad",
    kind: "value",
    facet: "curve",
    of: ({ own }) => rms(own.coherence.phasePMinusF),
  },
  {
    name: "ratio_diagonal_rms",
    unit: "",
    kind: "value",
    facet: "curve",
    of: ({ own: { coherence: c } }) =>
      rms([...gaps(c.ratioEe, c.ratioBulb), ...gaps(c.ratioXx, c.ratioBulb)]),
  },
  {
    name: "ratio_off_diagonal_rms",
    unit: "",
    kind: "value",
    facet: "curve",
    of: ({ own: { coherence: c } }) => rms(gaps(c.ratioEx, c.ratioBulb)),
  },
  {
    name: "twin_probe_difference",
    unit: "",
    kind: "value",
    facet: "onset",
    of: ({ own, twin }) =>
      twin ? largest(beforeOnset(own, gaps(own.probeProbability[0], twin.probeProbability[0]))) : Number.NaN,
  },
  { name: "probability_excess", unit: "", kind: "flaw", of: excess },
  { name: "lepton_number_drift", unit: "", kind: "flaw", of: leptonDrift },
  { name: "unitarity_drift", unit: "", kind: "flaw", of: ({ own }) => own.solution.unitarityDrift },
  { name: "time_s", unit: "s", kind: "cost", of: ({ own }) => own.seconds },
  { name: "steps", unit: "", kind: "cost", of: ({ own }) => own.solution.steps },
  { name: "evaluations", unit: "", kind: "cost", of: ({ own }) => own.solution.evaluations },
];
