import { forBoth } from "../../../compare/metric.ts";
import { gaps, LATE_SHARE, largest, last, rms } from "../../../numerics/series.ts";
import { momentsAt, type OnsetKind, probabilityExcess } from "../solution.ts";
import type { Amplitude, Coherence } from "./coherence.ts";
import type { BulbMetric, BulbSubject } from "./observables.ts";
import { lateMean, meanProbability, type Observables, value } from "./observables.ts";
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

const onsetMetric = (name: string, kind: OnsetKind): BulbMetric =>
  value(name, "onset", ({ own }) => own.solution.onsets[kind].radiusKm, {
    unit: "km",
    resolution: ({ own }) => grazingReach(own, kind),
    gap: onsetGap(kind),
    room: ({ own }, radiusKm) => own.model.problem.radii.end_km - radiusKm,
  });

/** A number that `pick` takes from each helicity's swap edges. A swap that barely counts as one may vanish on a finer grid. */
const edgeMetrics = (
  name: string,
  unit: string,
  pick: (edges: number[]) => number | undefined,
): BulbMetric[] =>
  forBoth((nu, h) =>
    value(name.replace("*", nu), "final", ({ own }) => pick(own.swapEdgesMeV[h]) ?? Number.NaN, {
      unit,
      gap: edgeGap((edges) => [pick(edges[h])], unit === "MeV"),
      resolution: ({ own }) => edgeReach(own, (edges) => [pick(edges[h])]),
    }),
  );

/** The last value of a series along the track. */
const finalValue = (name: string, series: (of: Observables) => Float64Array): BulbMetric =>
  value(name, "final", ({ own }) => last(series(own)), { gap: endGap(series) });

/** A measure of the phases and ratios between moments. Implicit steps can hide an error in these from the step check. */
const coherenceMetric = (
  name: string,
  unit: string,
  of: (c: Coherence) => number,
  gap?: BulbMetric["gap"],
): BulbMetric =>
  value(name, "curve", ({ own }) => of(own.coherence), { unit, gap, escapes: dampsInwardBeam });

const phaseMetric = (name: string, amplitude: Amplitude, phase: (c: Coherence) => Float64Array): BulbMetric =>
  coherenceMetric(name, "rad", (c) => rms(phase(c)), coherenceGap(amplitude, phase));

const diagonalRms = (c: Coherence): number =>
  rms([...gaps(c.ratioEe, c.ratioBulb), ...gaps(c.ratioXx, c.ratioBulb)]);
const offDiagonalRms = (c: Coherence): number => rms(gaps(c.ratioEx, c.ratioBulb));
const offDiagonalGap = coherenceGap("moment", (c) => c.ratioEx, offDiagonalRms);

/** Defined in docs/reference/metrics.md, which a test holds to these names. */
export const OWN_METRICS: BulbMetric[] = [
  onsetMetric("onset_radius_km", "flavour"),
  onsetMetric("collective_onset_radius_km", "collective"),
  ...forBoth((nu, h) => finalValue(`final_lum_ratio_${nu}`, (of) => of.luminosity[h])),
  ...forBoth((nu, h) =>
    value(`mean_lum_ratio_${nu}`, "average", ({ own }) => lateMean(own.luminosity[h]), {
      gap: meanGap((of) => of.luminosity[h], 1 - LATE_SHARE),
    }),
  ),
  ...forBoth((nu, h) =>
    value(`early_peak_lum_ratio_${nu}`, "onset", ({ own }) => largest(beforeOnset(own, own.luminosity[h])), {
      // A curve that is still rising at the onset peaks between two samples.
      resolution: ({ own }, peak) =>
        largest(own.luminosity[h].subarray(0, beforeOnset(own, own.luminosity[h]).length + 1)) - peak || 0,
    }),
  ),
  ...forBoth((nu, h) => finalValue(`final_probe_p_${nu}`, (of) => of.probeProbability[h])),
  ...forBoth((nu, h) =>
    value(`mean_p_${nu}`, "average", ({ own }) => meanProbability(own, h), { gap: spectrumGap(h) }),
  ),
  ...edgeMetrics("swap_edges_*", "", (edges) => edges.length),
  ...edgeMetrics("first_swap_edge_*_MeV", "MeV", (edges) => edges[0]),
  ...edgeMetrics("last_swap_edge_*_MeV", "MeV", (edges) => edges.at(-1)),
  value("polarization_loss", "average", ({ own }) => 1 - last(own.polarization), {
    gap: endGap((of) => of.polarization),
  }),
  phaseMetric("field_phase_rms_rad", "field", (c) => c.phaseFMinusE),
  phaseMetric("moment_phase_rms_rad", "moment", (c) => c.phasePMinusF),
  coherenceMetric("ratio_diagonal_rms", "", diagonalRms),
  coherenceMetric("ratio_off_diagonal_rms", "", offDiagonalRms, offDiagonalGap),
  value("twin_probe_difference", "onset", ({ own, twin }) =>
    twin ? largest(beforeOnset(own, gaps(own.probeProbability[0], twin.probeProbability[0]))) : Number.NaN,
  ),
  { name: "probability_excess", unit: "", kind: "violation", of: excess },
  { name: "lepton_number_drift", unit: "", kind: "violation", of: leptonDrift },
  { name: "unitarity_drift", unit: "", kind: "violation", of: ({ own }) => own.solution.unitarityDrift },
  { name: "time_s", unit: "s", kind: "cost", of: ({ own }) => own.seconds },
  { name: "steps", unit: "", kind: "cost", of: ({ own }) => own.solution.steps },
  { name: "evaluations", unit: "", kind: "cost", of: ({ own }) => own.solution.evaluations },
];
