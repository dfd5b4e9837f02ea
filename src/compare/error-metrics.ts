import { initialPolarization } from "../physics/model.ts";
import type { OnsetKind } from "../solvers/solution.ts";
import { type Digest, lateMean, partingRadius, spectralGap } from "./digest.ts";
import { type Metric, perHelicity, type Subject } from "./metric.ts";
import { edgeGap, endGap, grazingReach, meanGap, spectrumGap, thresholdReach } from "./sensitivity.ts";
import { gaps, largest, last, rms } from "./series.ts";

/** A late onset alone parts the luminosities for a while. It takes decoherence to part the polarizations by this. */
const PARTED_POLARIZATION = 0.25;

const curveGaps = ({ own, reference }: Subject, h: number): Float64Array =>
  gaps(own.luminosity[h], reference.luminosity[h]);

/** sum |ee - ee of the reference| over the reference's sum ee, in number flux. */
function spectralL1({ own, reference }: Subject, helicity: number): number {
  const { model } = own;
  let [distance, total] = [0, 0];
  own.probability[helicity].forEach((p, i) => {
    const m = helicity * model.energies + i;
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

function onsetError(name: string, kind: OnsetKind): Metric {
  return {
    name,
    unit: "km",
    kind: "error",
    facet: "onset",
    of: ({ own, reference }) => own.solution.onsets[kind].radiusKm - reference.solution.onsets[kind].radiusKm,
    resolution: ({ own, reference }) => grazingReach(own, kind) + grazingReach(reference, kind),
  };
}

/** The first of some sampled radii at which two solvers are a threshold apart, which `scale` multiplies. */
function partingMetric(
  name: string,
  radii: (of: Digest) => Float64Array,
  at: (subject: Subject, scale: number) => number,
): Metric {
  return {
    name,
    unit: "km",
    kind: "error",
    facet: "curve",
    of: (subject) => at(subject, 1),
    resolution: (subject, value) =>
      radii(subject.own)[1] -
      radii(subject.own)[0] +
      thresholdReach(value, 0.15, (scale) => at(subject, scale)),
  };
}

const curveGap = (h: number): Pick<Metric, "gap"> => ({ gap: meanGap((of) => of.luminosity[h]) });

/** Each is the solver's minus the reference's, or a distance between them. Defined in docs/metrics.md. */
export const ERROR_METRICS: Metric[] = [
  onsetError("onset_error_km", "flavour"),
  onsetError("collective_onset_error_km", "collective"),
  {
    name: "lum_rms_error",
    unit: "",
    kind: "error",
    facet: "final",
    of: (subject) => rms([...curveGaps(subject, 0), ...curveGaps(subject, 1)]),
    gap: (a, b) => rms([0, 1].map((h) => meanGap((of) => of.luminosity[h])(a, b))),
  },
  ...perHelicity(
    { name: "lum_rms_error_*", unit: "", kind: "error", facet: "final" },
    (subject, h) => rms(curveGaps(subject, h)),
    curveGap,
  ),
  ...perHelicity(
    { name: "lum_max_error_*", unit: "", kind: "error", facet: "curve" },
    (subject, h) => largest(curveGaps(subject, h)),
    (h) => ({ gap: (a, b) => rms(gaps(a.luminosity[h], b.luminosity[h])) }),
  ),
  ...perHelicity(
    { name: "lum_final_error_*", unit: "", kind: "error", facet: "final" },
    ({ own, reference }, h) => last(own.luminosity[h]) - last(reference.luminosity[h]),
    (h) => ({ gap: endGap((of) => of.luminosity[h]) }),
  ),
  ...perHelicity(
    { name: "lum_mean_error_*", unit: "", kind: "error", facet: "average" },
    ({ own, reference }, h) => lateMean(own.luminosity[h]) - lateMean(reference.luminosity[h]),
    (h) => ({ gap: meanGap((of) => of.luminosity[h], 0.75) }),
  ),
  {
    name: "mean_abs_dp",
    unit: "",
    kind: "error",
    facet: "final",
    of: ({ own, reference }) => spectralGap(own, reference),
    gap: spectrumGap(0, 1),
  },
  ...perHelicity(
    { name: "mean_abs_dp_*", unit: "", kind: "error", facet: "final" },
    ({ own, reference }, h) => spectralGap(own, reference, [h]),
    (h) => ({ gap: spectrumGap(h) }),
  ),
  ...perHelicity({ name: "spectral_l1_*", unit: "", kind: "error", facet: "final" }, spectralL1, (h) => ({
    gap: spectrumGap(h),
  })),
  {
    name: "swap_edge_error_MeV",
    unit: "MeV",
    kind: "error",
    facet: "final",
    of: swapEdgeError,
    gap: edgeGap((of) => of.swapEdgesMeV.flat()),
  },
  {
    name: "polarization_loss_error",
    unit: "",
    kind: "error",
    facet: "average",
    of: ({ own, reference }) => last(reference.polarization) - last(own.polarization),
    gap: endGap((of) => of.polarization),
  },
  {
    name: "field_phase_error_rad",
    unit: "rad",
    kind: "error",
    facet: "curve",
    of: ({ own, reference }) => rms(own.coherence.phaseFMinusE) - rms(reference.coherence.phaseFMinusE),
  },
  partingMetric(
    "parting_radius_km",
    (of) => of.solution.trackKm,
    ({ own, reference, settings }, scale) =>
      partingRadius(own, reference, scale * settings.parting_threshold),
  ),
  partingMetric(
    "coherence_parting_radius_km",
    (of) => of.solution.snapshotKm,
    ({ own, reference }, scale) => {
      const first = gaps(own.polarization, reference.polarization).findIndex(
        (gap) => gap > scale * PARTED_POLARIZATION,
      );
      return own.solution.snapshotKm[first] ?? Number.NaN;
    },
  ),
];
