import { initialPolarization } from "../physics/model.ts";
import { lateMean, partingRadius, spectralGap } from "./digest.ts";
import { type Metric, perHelicity, type Subject } from "./metric.ts";
import { gaps, largest, last, mean, rms } from "./series.ts";

/** A late onset alone parts the luminosities for a while. It takes decoherence to part the polarizations by this. */
const PARTED_POLARIZATION = 0.25;

const curveGaps = ({ own, reference }: Subject, h: number): Float64Array =>
  gaps(own.luminosity[h], reference.luminosity[h]);
const spectralGaps = ({ own, reference }: Subject, h: number): Float64Array =>
  gaps(own.probability[h], reference.probability[h]);

/** sum |ee - ee of the reference| over the reference's sum ee, in number flux. */
function spectralL1({ own, reference }: Subject, helicity: number): number {
  const { model } = own;
  let [distance, total] = [0, 0];
  own.probability[helicity].forEach((p, i) => {
    const m = helicity * model.energies + i * own.stride;
    const wanted = reference.probability[helicity][i];
    if (Number.isNaN(p + wanted)) return;
    distance += model.fluxPerS[m] * Math.abs(initialPolarization(model, m) * (p - wanted));
    total += model.fluxPerS[m] * (model.electronShare[m] - initialPolarization(model, m) * wanted);
  });
  return distance / total;
}

function swapEdgeError({ own, reference }: Subject): number {
  if (own.swapEdgesMeV.some((edges, h) => edges.length !== reference.swapEdgesMeV[h].length))
    return Number.NaN;
  return largest(gaps(own.swapEdgesMeV.flat(), reference.swapEdgesMeV.flat()));
}

/** Each is the solver's minus the reference's, or a distance between them. Defined in docs/metrics.md. */
export const ERROR_METRICS: Metric[] = [
  {
    name: "onset_error_km",
    unit: "km",
    kind: "error",
    facet: "onset",
    of: ({ own, reference }) => own.solution.onsetKm - reference.solution.onsetKm,
  },
  {
    name: "lum_rms_error",
    unit: "",
    kind: "error",
    facet: "final",
    of: (subject) => rms([...curveGaps(subject, 0), ...curveGaps(subject, 1)]),
  },
  ...perHelicity({ name: "lum_rms_error_*", unit: "", kind: "error", facet: "final" }, (subject, h) =>
    rms(curveGaps(subject, h)),
  ),
  ...perHelicity({ name: "lum_max_error_*", unit: "", kind: "error", facet: "curve" }, (subject, h) =>
    largest(curveGaps(subject, h)),
  ),
  ...perHelicity(
    { name: "lum_final_error_*", unit: "", kind: "error", facet: "final" },
    ({ own, reference }, h) => last(own.luminosity[h]) - last(reference.luminosity[h]),
  ),
  ...perHelicity(
    { name: "lum_mean_error_*", unit: "", kind: "error", facet: "average" },
    ({ own, reference }, h) => lateMean(own.luminosity[h]) - lateMean(reference.luminosity[h]),
  ),
  {
    name: "mean_abs_dp",
    unit: "",
    kind: "error",
    facet: "final",
    of: ({ own, reference }) => spectralGap(own, reference),
  },
  ...perHelicity({ name: "mean_abs_dp_*", unit: "", kind: "error", facet: "final" }, (subject, h) =>
    mean(spectralGaps(subject, h)),
  ),
  ...perHelicity({ name: "spectral_l1_*", unit: "", kind: "error", facet: "final" }, spectralL1),
  { name: "swap_edge_error_MeV", unit: "MeV", kind: "error", facet: "final", of: swapEdgeError },
  {
    name: "polarization_loss_error",
    unit: "",
    kind: "error",
    facet: "average",
    of: ({ own, reference }) => last(reference.polarization) - last(own.polarization),
  },
  {
    name: "field_phase_error_rad",
    unit: "rad",
    kind: "error",
    facet: "curve",
    of: ({ own, reference }) => rms(own.coherence.phaseFMinusE) - rms(reference.coherence.phaseFMinusE),
  },
  {
    name: "parting_radius_km",
    unit: "km",
    kind: "error",
    facet: "curve",
    resolution: ({ solution }) => solution.trackKm[1] - solution.trackKm[0],
    of: ({ own, reference, settings }) => partingRadius(own, reference, settings.parting_threshold),
  },
  {
    name: "coherence_parting_radius_km",
    unit: "km",
    kind: "error",
    facet: "curve",
    resolution: ({ solution }) => solution.snapshotKm[1] - solution.snapshotKm[0],
    of: ({ own, reference }) =>
      own.solution.snapshotKm[
        gaps(own.polarization, reference.polarization).findIndex((gap) => gap > PARTED_POLARIZATION)
      ] ?? Number.NaN,
  },
];
