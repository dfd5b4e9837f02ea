import { forBoth } from "../../../compare/metric.ts";
import {
  gaps,
  LATE_SHARE,
  largest,
  last,
  rms,
  THRESHOLD_SHARE,
  thresholdReach,
} from "../../../numerics/series.ts";
import { initialPolarization } from "../physics/model.ts";
import type { OnsetKind } from "../solution.ts";
import type { BulbMetric, BulbSubject } from "./observables.ts";
import { error, lateMean, type Observables, partingRadius, spectralGap } from "./observables.ts";
import {
  coherenceGap,
  dampsInwardBeam,
  edgeGap,
  edgeReach,
  endGap,
  grazingReach,
  meanGap,
  onsetGap,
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

/** The solver's value of a quantity, minus the reference's. */
const difference =
  (quantity: (of: Observables) => number): BulbMetric["of"] =>
  ({ own, reference }) =>
    quantity(own) - quantity(reference);

function onsetError(name: string, kind: OnsetKind): BulbMetric {
  const onsetKm = ({ solution }: Observables): number => solution.onsets[kind].radiusKm;
  return error(name, "onset", difference(onsetKm), {
    unit: "km",
    resolution: ({ own, reference }) => grazingReach(own, kind) + grazingReach(reference, kind),
    gap: onsetGap(kind),
    room: ({ own, reference }) => own.model.problem.radii.end_km - Math.max(onsetKm(own), onsetKm(reference)),
  });
}

/** The first sampled radius at which two solvers are a threshold apart. `at` finds it, with the threshold times `scale`. */
const partingMetric = (
  name: string,
  radii: "trackKm" | "snapshotKm",
  at: (subject: BulbSubject, scale: number) => number,
): BulbMetric =>
  error(name, "curve", (subject) => at(subject, 1), {
    unit: "km",
    resolution(subject, value) {
      const [first, second] = subject.own.solution[radii];
      return second - first + thresholdReach(value, THRESHOLD_SHARE, (scale) => at(subject, scale));
    },
    room: ({ own }, value) => own.model.problem.radii.end_km - value,
  });

const luminosity =
  (h: number) =>
  (of: Observables): Float64Array =>
    of.luminosity[h];
const finalError = (h: number): BulbMetric["of"] => difference((of) => last(of.luminosity[h]));
const meanError = (h: number): BulbMetric["of"] => difference((of) => lateMean(of.luminosity[h]));
const polarizationError = difference((of) => -last(of.polarization));
const fieldPhaseError = difference((of) => rms(of.coherence.phaseFMinusE));

/** The mean |dP| over some helicities. */
const probabilityError = (name: string, ...helicities: number[]): BulbMetric =>
  error(name, "final", ({ own, reference }) => spectralGap(own, reference, helicities), {
    gap: spectrumGap(...helicities),
  });

/** Each is the solver's minus the reference's, or a distance between them. Defined in docs/reference/metrics.md. */
export const ERROR_METRICS: BulbMetric[] = [
  onsetError("onset_error_km", "flavour"),
  onsetError("collective_onset_error_km", "collective"),
  error("lum_rms_error", "final", (subject) => rms([...curveGaps(subject, 0), ...curveGaps(subject, 1)]), {
    gap: (a, b) => rms([0, 1].map((h) => meanGap(luminosity(h))(a, b))),
  }),
  ...forBoth((nu, h) =>
    error(`lum_rms_error_${nu}`, "final", (subject) => rms(curveGaps(subject, h)), {
      gap: meanGap(luminosity(h)),
    }),
  ),
  ...forBoth((nu, h) =>
    error(`lum_max_error_${nu}`, "curve", (subject) => largest(curveGaps(subject, h)), {
      gap: (a, b) => rms(gaps(a.luminosity[h], b.luminosity[h])),
    }),
  ),
  ...forBoth((nu, h) =>
    error(`lum_final_error_${nu}`, "final", finalError(h), { gap: endGap(luminosity(h)) }),
  ),
  ...forBoth((nu, h) =>
    error(`lum_mean_error_${nu}`, "average", meanError(h), { gap: meanGap(luminosity(h), 1 - LATE_SHARE) }),
  ),
  probabilityError("mean_abs_dp", 0, 1),
  ...forBoth((nu, h) => probabilityError(`mean_abs_dp_${nu}`, h)),
  ...forBoth((nu, h) =>
    error(`spectral_l1_${nu}`, "final", (subject) => spectralL1(subject, h), { gap: spectrumGap(h) }),
  ),
  error("swap_edge_error_MeV", "final", swapEdgeError, {
    unit: "MeV",
    resolution: ({ own, reference }) => edgeReach(own, allEdges) + edgeReach(reference, allEdges),
    gap: edgeGap(allEdges, true),
  }),
  error("polarization_loss_error", "average", polarizationError, { gap: endGap((of) => of.polarization) }),
  error("field_phase_error_rad", "curve", fieldPhaseError, {
    unit: "rad",
    escapes: dampsInwardBeam,
    gap: coherenceGap("field", (of) => of.phaseFMinusE),
  }),
  partingMetric("parting_radius_km", "trackKm", ({ own, reference, settings }, scale) =>
    partingRadius(own, reference, scale * settings.parting_threshold),
  ),
  partingMetric("coherence_parting_radius_km", "snapshotKm", ({ own, reference }, scale) => {
    const first = gaps(own.polarization, reference.polarization).findIndex(
      (gap) => gap > scale * PARTED_POLARIZATION,
    );
    return own.solution.snapshotKm[first] ?? Number.NaN;
  }),
];
