import { perHelicity } from "../../../compare/metric.ts";
import {
  gaps,
  LATE_SHARE,
  largest,
  last,
  rms,
  THRESHOLD_SHARE,
  thresholdReach,
} from "../../../numerics/series.ts";
import type { CompareSettings } from "../case.ts";
import { initialPolarization } from "../physics/model.ts";
import type { OnsetKind } from "../solution.ts";
import { onsetGap } from "./near-onset.ts";
import type { BulbMetric, BulbSubject } from "./observables.ts";
import { lateMean, type Observables, partingRadius, spectralGap } from "./observables.ts";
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

/** A late onset alone parts the luminosities for a while. It takes decoherence to part the polarizations by this. */
const PARTED_POLARIZATION = 0.25;

const curveGaps = ({ own, reference }: BulbSubject, h: number): Float64Array =>
  gaps(own.luminosity[h], reference.luminosity[h]);

/** sum |ee - ee of the reference| over the reference's sum ee, in number flux. */
function spectralL1({ own, reference }: BulbSubject, helicity: number): number {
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

const allEdges = (edges: number[][]): number[] => edges.flat();

function swapEdgeError({ own, reference }: BulbSubject): number {
  const [mine, theirs] = [own.swapEdgesMeV, reference.swapEdgesMeV];
  if (mine.some((edges, h) => edges.length !== theirs[h].length)) return Number.NaN;
  return largest(gaps(mine.flat(), theirs.flat()));
}

function onsetError(name: string, kind: OnsetKind): BulbMetric {
  return {
    name,
    unit: "km",
    kind: "error",
    feature: "onset",
    of: ({ own, reference }) => own.solution.onsets[kind].radiusKm - reference.solution.onsets[kind].radiusKm,
    resolution: ({ own, reference }) => grazingReach(own, kind) + grazingReach(reference, kind),
    gap: onsetGap(kind),
    room: ({ own, reference }) =>
      own.model.problem.radii.end_km -
      Math.max(...[own, reference].map(({ solution }) => solution.onsets[kind].radiusKm)),
  };
}

/** The first of some sampled radii at which two solvers are a threshold apart, which `scale` multiplies. */
function partingMetric(
  name: string,
  radii: (of: Observables) => Float64Array,
  at: (subject: BulbSubject, scale: number) => number,
): BulbMetric {
  return {
    name,
    unit: "km",
    kind: "error",
    feature: "curve",
    of: (subject) => at(subject, 1),
    resolution: (subject, value) =>
      radii(subject.own)[1] -
      radii(subject.own)[0] +
      thresholdReach(value, THRESHOLD_SHARE, (scale) => at(subject, scale)),
    room: ({ own }, value) => own.model.problem.radii.end_km - value,
  };
}

const curveGap = (h: number): Pick<BulbMetric, "gap"> => ({ gap: meanGap((of) => of.luminosity[h]) });

/** Each is the solver's minus the reference's, or a distance between them. Defined in docs/reference/metrics.md. */
export const ERROR_METRICS: BulbMetric[] = [
  onsetError("onset_error_km", "flavour"),
  onsetError("collective_onset_error_km", "collective"),
  {
    name: "lum_rms_error",
    unit: "",
    kind: "error",
    feature: "final",
    of: (subject) => rms([...curveGaps(subject, 0), ...curveGaps(subject, 1)]),
    gap: (a, b) => rms([0, 1].map((h) => meanGap((of) => of.luminosity[h])(a, b))),
  },
  ...perHelicity<Observables, CompareSettings>(
    { name: "lum_rms_error_*", unit: "", kind: "error", feature: "final" },
    (subject, h) => rms(curveGaps(subject, h)),
    curveGap,
  ),
  ...perHelicity<Observables, CompareSettings>(
    { name: "lum_max_error_*", unit: "", kind: "error", feature: "curve" },
    (subject, h) => largest(curveGaps(subject, h)),
    (h) => ({ gap: (a, b) => rms(gaps(a.luminosity[h], b.luminosity[h])) }),
  ),
  ...perHelicity<Observables, CompareSettings>(
    { name: "lum_final_error_*", unit: "", kind: "error", feature: "final" },
    ({ own, reference }, h) => last(own.luminosity[h]) - last(reference.luminosity[h]),
    (h) => ({ gap: endGap((of) => of.luminosity[h]) }),
  ),
  ...perHelicity<Observables, CompareSettings>(
    { name: "lum_mean_error_*", unit: "", kind: "error", feature: "average" },
    ({ own, reference }, h) => lateMean(own.luminosity[h]) - lateMean(reference.luminosity[h]),
    (h) => ({ gap: meanGap((of) => of.luminosity[h], 1 - LATE_SHARE) }),
  ),
  {
    name: "mean_abs_dp",
    unit: "",
    kind: "error",
    feature: "final",
    of: ({ own, reference }) => spectralGap(own, reference),
    gap: spectrumGap(0, 1),
  },
  ...perHelicity<Observables, CompareSettings>(
    { name: "mean_abs_dp_*", unit: "", kind: "error", feature: "final" },
    ({ own, reference }, h) => spectralGap(own, reference, [h]),
    (h) => ({ gap: spectrumGap(h) }),
  ),
  ...perHelicity<Observables, CompareSettings>(
    { name: "spectral_l1_*", unit: "", kind: "error", feature: "final" },
    spectralL1,
    (h) => ({
      gap: spectrumGap(h),
    }),
  ),
  {
    name: "swap_edge_error_MeV",
    unit: "MeV",
    kind: "error",
    feature: "final",
    of: swapEdgeError,
    resolution: ({ own, reference }) => edgeReach(own, allEdges) + edgeReach(reference, allEdges),
    gap: edgeGap(allEdges, true),
  },
  {
    name: "polarization_loss_error",
    unit: "",
    kind: "error",
    feature: "average",
    of: ({ own, reference }) => last(reference.polarization) - last(own.polarization),
    gap: endGap((of) => of.polarization),
  },
  {
    name: "field_phase_error_rad",
    escapes: dampsInwardBeam,
    gap: coherenceGap("field", (of) => of.phaseFMinusE),
    unit: "rad",
    kind: "error",
    feature: "curve",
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
