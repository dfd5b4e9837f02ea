// Two solves can give a metric the same value by coincidence. Each function here gives a floor on the change between
// them, from how far the curves behind the metric differ.

import { finalChange } from "../../../compare/error-bar.ts";
import { apart, GRAZING, gaps, largest, mean, rms, THRESHOLD_SHARE } from "../../../numerics/series.ts";
import { collectiveDeparture, flavourDeparture } from "../departures.ts";
import type { Observation, OnsetKind } from "../solution.ts";
import { type Amplitude, type Coherence, coherenceOf, peakOverFloor } from "./coherence.ts";
import type { BulbMetric } from "./observables.ts";
import { coarserFirst, type Observables, spectralGap } from "./observables.ts";
import { OTHER_READINGS, swapEdges, withHiddenSwap } from "./swap-edges.ts";

type Gap = NonNullable<BulbMetric["gap"]>;

/** A mean moves by about this share of the RMS change in what is averaged. */
const MEAN_SHARE = 0.25;

export function endGap(series: (of: Observables) => Float64Array): Gap {
  return (a, b) => finalChange(series(a), series(b));
}

/** For a mean of a series, from a share of the way along it. */
export function meanGap(series: (of: Observables) => Float64Array, from = 0): Gap {
  return (a, b) => {
    const changes = gaps(series(a), series(b));
    return MEAN_SHARE * rms(changes.subarray(Math.floor(from * changes.length)));
  };
}

/**
 * What a mean over a grid misses of a P that varies from point to point, as vacuum oscillations make it,
 * and of where a masked stretch begins.
 */
function samplingError({ probability, weights }: Observables, helicities: number[]): number {
  let [squares, total] = [0, 0];
  for (const p of helicities.map((helicity) => probability[helicity])) {
    const average = mean(p, weights);
    for (let i = 0; i < p.length; i++) {
      if (Number.isNaN(p[i])) continue;
      for (const next of [i - 1, i + 1])
        if (weights[next] > 0 && Number.isNaN(p[next]))
          squares += ((weights[next] * (p[i] - average)) / 2) ** 2;
      squares += (weights[i] * (p[i] - (p[i - 1] + p[i + 1]) / 2)) ** 2 || 0;
      total += weights[i];
    }
  }
  return Math.sqrt(squares) / total;
}

/** For a mean over energy. */
export function spectrumGap(...helicities: number[]): Gap {
  return (a, b) => {
    const [coarse, fine] = coarserFirst(a, b);
    const sampling = coarse.energyMeV.length < fine.energyMeV.length ? samplingError(coarse, helicities) : 0;
    return Math.max(MEAN_SHARE * spectralGap(a, b, helicities), sampling);
  };
}

/** Some numbers that rest on a solve's swap edges, which are given by helicity. */
type OfEdges = (edges: number[][]) => (number | undefined)[];

/** How far they move under other readings of the spectrum. It is infinite if one comes or goes. */
export function edgeReach({ energyMeV, probability, swapEdgesMeV }: Observables, pick: OfEdges): number {
  const usual = pick(swapEdgesMeV);
  const moves = OTHER_READINGS.flatMap((reading) => {
    const other = pick(probability.map((p) => swapEdges(energyMeV, p, reading)));
    return (other.length > usual.length ? other : usual).map((_, i) =>
      apart(usual[i] ?? Number.NaN, other[i] ?? Number.NaN),
    );
  });
  return Math.max(0, ...moves);
}

/**
 * For swap edges between two grids. The finer may show a swap that barely counts, where the coarser has no point.
 * Where not even the finer follows P, nothing that a swap between its points would change is known.
 * And a grid only brackets an energy: it may be off by a share of the bin that it lies in.
 */
export function edgeGap(pick: OfEdges, areEnergies: boolean): Gap {
  return (a, b) => {
    const [coarse, fine] = coarserFirst(a, b);
    if (coarse.energyMeV.length === fine.energyMeV.length) return 0;
    const hidden = fine.swapEdgesMeV.map((edges, h) =>
      withHiddenSwap(fine.energyMeV, fine.probability[h], edges),
    );
    if (pick(hidden).join() !== pick(fine.swapEdgesMeV).join()) return Number.POSITIVE_INFINITY;
    const widths = (areEnergies ? pick(coarse.swapEdgesMeV) : []).map(
      (edge = Number.NaN) => coarse.model.widthMeV[coarse.energyMeV.findIndex((q) => q >= edge)] ?? 0,
    );
    return Math.max(Math.max(0, ...widths) / 8, edgeReach(fine, pick) / 2);
  };
}

function peakDeparture({ model, solution }: Observables, kind: OnsetKind): number {
  const departure = kind === "flavour" ? flavourDeparture : collectiveDeparture(model, solution.startKm);
  const { lumNu, lumNubar, lumNuX, lumNubarX } = solution.track;
  return largest(
    solution.trackKm.map((radiusKm, i) => {
      const seen = { lumNu: lumNu[i], lumNubar: lumNubar[i], lumNuX: lumNuX[i], lumNubarX: lumNubarX[i] };
      return departure(seen as Observation, radiusKm);
    }),
  );
}

/**
 * An onset that no solve has may lie just beyond the end of the case. So the gap is infinite where neither solve has
 * an onset, but the error of their departure could make one. That error is twice their difference, as everywhere.
 */
export function onsetGap(kind: OnsetKind): Gap {
  return (a, b) => {
    const { self_interaction, onset_threshold } = a.model.problem;
    if (kind === "collective" && !self_interaction) return 0;
    if ([a, b].some(({ solution }) => !Number.isNaN(solution.onsets[kind].radiusKm))) return 0;
    const [first, second] = [a, b].map((of) => peakDeparture(of, kind));
    const reach = Math.max(first, second) + 2 * Math.abs(first - second);
    return reach >= (1 - GRAZING) * onset_threshold ? Number.POSITIVE_INFINITY : 0;
  };
}

/** How far a grazing onset could move: to the next crossing, or for ever if there is none. */
export function grazingReach({ solution }: Observables, kind: OnsetKind): number {
  const { radiusKm, grazingKm } = solution.onsets[kind];
  if (!grazingKm) return 0;
  return Number.isNaN(radiusKm)
    ? Number.POSITIVE_INFINITY
    : largest(grazingKm.map((end) => Math.abs(end - radiusKm)));
}

const grazedFloors = new WeakMap<Observables, Coherence[]>();

/**
 * For the RMS of a phase or ratio, which counts only where its amplitude is above a floor. It is wildest where that
 * nears zero, so one sample can outweigh many, and a still finer grid may move such a sample across the floor.
 * The gap is infinite where such a grid may leave no sample above the floor, or bring the first. An instability
 * grows exponentially, so the peak's error is twice its change in the logarithm.
 */
export function coherenceGap(
  amplitude: Amplitude,
  series: (of: Coherence) => Float64Array,
  value: (of: Coherence) => number = (of) => rms(series(of)),
): Gap {
  return (a, b) => {
    const least = meanGap((of) => series(of.coherence))(a, b) || 0;
    const [coarse, fine] = coarserFirst(a, b);
    if (coarse.energyMeV.length === fine.energyMeV.length) return least;
    const [from, to] = [coarse, fine].map((of) => Math.log(peakOverFloor(of.model, of.solution, amplitude)));
    if (Math.abs(to) < 2 * Math.abs(to - from)) return Number.POSITIVE_INFINITY;
    const grazed =
      grazedFloors.get(fine) ??
      [1 - THRESHOLD_SHARE, 1 + THRESHOLD_SHARE].map((scale) =>
        coherenceOf(fine.model, fine.solution, scale),
      );
    grazedFloors.set(fine, grazed);
    return Math.max(least, ...grazed.map((other) => apart(value(fine.coherence), value(other)) / 2));
  };
}

/** Phases and ratios between moments can be the inward beam's, which an implicit step damps. */
export const dampsInwardBeam = ({ solution }: Observables): boolean => solution.implicit === true;
