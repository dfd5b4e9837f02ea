import { momentsAt, probabilityExcess } from "../solvers/solution.ts";
import { type Digest, lateMean } from "./digest.ts";
import { type Metric, perHelicity, type Subject } from "./metric.ts";
import { gaps, largest, last, mean, rms } from "./series.ts";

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

/** Defined in docs/metrics.md, which a test holds to these names. */
export const OWN_METRICS: Metric[] = [
  {
    name: "onset_radius_km",
    unit: "km",
    kind: "value",
    facet: "onset",
    of: ({ own }) => own.solution.onsetKm,
  },
  ...perHelicity({ name: "final_lum_ratio_*", unit: "", kind: "value", facet: "final" }, ({ own }, h) =>
    last(own.luminosity[h]),
  ),
  ...perHelicity({ name: "mean_lum_ratio_*", unit: "", kind: "value", facet: "average" }, ({ own }, h) =>
    lateMean(own.luminosity[h]),
  ),
  ...perHelicity({ name: "early_peak_lum_ratio_*", unit: "", kind: "value", facet: "onset" }, ({ own }, h) =>
    largest(beforeOnset(own, own.luminosity[h])),
  ),
  ...perHelicity({ name: "final_probe_p_*", unit: "", kind: "value", facet: "final" }, ({ own }, h) =>
    last(own.probeProbability[h]),
  ),
  ...perHelicity({ name: "mean_p_*", unit: "", kind: "value", facet: "average" }, ({ own }, h) =>
    mean(own.probability[h]),
  ),
  ...perHelicity(
    { name: "swap_edges_*", unit: "", kind: "value", facet: "final" },
    ({ own }, h) => own.swapEdgesMeV[h].length,
  ),
  ...perHelicity(
    { name: "first_swap_edge_*_MeV", unit: "MeV", kind: "value", facet: "final" },
    ({ own }, h) => own.swapEdgesMeV[h][0] ?? Number.NaN,
  ),
  ...perHelicity(
    { name: "last_swap_edge_*_MeV", unit: "MeV", kind: "value", facet: "final" },
    ({ own }, h) => own.swapEdgesMeV[h].at(-1) ?? Number.NaN,
  ),
  {
    name: "polarization_loss",
    unit: "",
    kind: "value",
    facet: "average",
    of: ({ own }) => 1 - last(own.polarization),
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
