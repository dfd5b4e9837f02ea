// In a late state the spectra get their error bars by the rule of its means, from the same runs.

import { largest } from "../../../../numerics/series.ts";
import { lateStateOf } from "../late/axes.ts";
import { type Curves, MEANS } from "../late/state.ts";
import type { BoxMetric, BoxObservables } from "./observables.ts";
import { curvesByGroup, energiesOf, energyCurve, SPECTRUM_METRICS, sumOf } from "./spectra.ts";

/** The error bar of the late mean of a curve that is made from one helicity's electron flavour, group by group. */
export function lateBar(
  { late }: BoxObservables,
  h: number,
  curveOf: (groups: Float64Array[]) => Float64Array,
): number {
  if (!late?.runs) return 0;
  const asMeans = (run: Curves): Curves => {
    const curve = curveOf(curvesByGroup(run, "ee", h));
    return {
      timeNs: run.timeNs,
      series: Object.fromEntries(MEANS.map((name) => [name, curve])) as Curves["series"],
    };
  };
  return lateStateOf({ rungs: late.runs.rungs.map(asMeans), checks: late.runs.checks?.map(asMeans) }).bars[0];
}

const energyBar = (own: BoxObservables, h: number): number =>
  lateBar(own, h, (groups) => energyCurve(energiesOf(own.problem), groups));

/** Half the sum of the bars of the groups' shares. */
function shapeBar(own: BoxObservables, h: number): number {
  const shareOf = (g: number) => (groups: Float64Array[]) =>
    groups[g].map((number, i) => number / sumOf(groups.map((curve) => curve[i])));
  return sumOf(energiesOf(own.problem).map((_, g) => lateBar(own, h, shareOf(g)))) / 2;
}

export const LATE_SPECTRUM_METRICS: BoxMetric[] = SPECTRUM_METRICS.map(([metric, helicities]) => ({
  ...metric,
  // A mixing model gets the sums over the groups, and gives those.
  isGivenBy: ({ mixing }) => !mixing,
  ownBar({ own, reference }) {
    const solves = [...new Set([own, reference])];
    const barOf = (h: number): number =>
      sumOf(
        solves.map((solve) =>
          metric.unit ? energyBar(solve, h) : shapeBar(solve, h) * Number(reference.late?.values[h]),
        ),
      );
    return {
      uncertainty: largest(helicities.map(barOf)),
      settled: solves.every(({ late }) => late?.doubts.length === 0),
    };
  },
}));
