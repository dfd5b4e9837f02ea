// An onset that no solve has may lie just beyond the end of the case.

import { GRAZING, largest } from "../../../numerics/series.ts";
import { collectiveDeparture, flavourDeparture } from "../departures.ts";
import type { Observation, OnsetKind } from "../solution.ts";
import type { BulbMetric, Observables } from "./observables.ts";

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
 * Infinite where neither solve has an onset, but the error of their departure could make one. That error is
 * twice their difference, as everywhere.
 */
export function onsetGap(kind: OnsetKind): NonNullable<BulbMetric["gap"]> {
  return (a, b) => {
    const { self_interaction, onset_threshold } = a.model.problem;
    if (kind === "collective" && !self_interaction) return 0;
    if ([a, b].some(({ solution }) => !Number.isNaN(solution.onsets[kind].radiusKm))) return 0;
    const [first, second] = [a, b].map((of) => peakDeparture(of, kind));
    const reach = Math.max(first, second) + 2 * Math.abs(first - second);
    return reach >= (1 - GRAZING) * onset_threshold ? Number.POSITIVE_INFINITY : 0;
  };
}
