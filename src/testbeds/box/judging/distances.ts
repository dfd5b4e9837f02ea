import type { Distance, Distances } from "../../../compare/convergence.ts";
import { apart, largest, last, rms } from "../../../numerics/series.ts";
import type { SeriesName } from "../solving/solution.ts";
import type { BoxObservables } from "./metrics/observables.ts";
import { lateMeanOf, onsetOf, partingTime, RATIOS, ratioGaps, seriesOf } from "./metrics/observables.ts";
/** Late means of a chaotic case get this many times the accuracy. The bulb's get 5, as they have no box of many waves to average over. */
export const SCATTER: number = 3;

function distance(a: BoxObservables, b: BoxObservables): Distance {
  const both = (value: (of: BoxObservables, name: SeriesName) => number): number[] =>
    RATIOS.map((name) => Math.abs(value(a, name) - value(b, name)));
  const curve = ratioGaps(a, b);
  const onsets = [a, b].map(onsetOf);
  const onsetGap = apart(onsets[0], onsets[1]);
  return {
    onset: onsetGap && onsetGap / largest(onsets),
    average: largest(both(lateMeanOf)),
    final: largest([...both((of, name) => last(seriesOf(of, name))), ...both(lateMeanOf), rms(curve)]),
    curve: largest(curve),
  };
}

export const DISTANCES: Distances<BoxObservables> = {
  distance,
  averagesAgree: ({ average }, accuracy) => average <= SCATTER * accuracy,
  parting: partingTime,
};
