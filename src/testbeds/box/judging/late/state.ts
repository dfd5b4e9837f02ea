// The late means of a solver, and their error bars.

import type { FlavourMoments } from "../../../../closures/closure.ts";
import { largest, last, mean, rms } from "../../../../numerics/series.ts";
import type { AngularShape, BoxProblem } from "../../physics/problem.ts";
import { distributionOf, legendreMoments } from "../../physics/shapes.ts";
import type { BoxSolution, SeriesName } from "../../solving/solution.ts";
import { SETTLED_SHARE } from "../../solving/solution.ts";
import { timeMean } from "../metrics/means.ts";

export const MEANS = ["numberRatioNu", "numberRatioNubar", "fluxNu", "fluxNubar"] as const;

export type Curves = Pick<BoxSolution, "timeNs" | "series">;

export interface LateState {
  /** In the order of `MEANS`. */
  values: number[];
  bars: number[];
  /** Why they cannot be relied on, if so. */
  doubts: string[];
}

/** A flux factor that is given is taken as it is, and not from the quadrature. */
function fluxFactorOf(shape: AngularShape): number {
  if (shape.kind === "isotropic") return 0;
  return "flux_factor" in shape ? shape.flux_factor : legendreMoments(distributionOf(shape), 2)[1];
}

export function startingState({ species, flavours }: BoxProblem): FlavourMoments {
  const { nue, nuebar, nux, nuxbar } = species;
  const rows = [
    [nue, nux],
    [nuebar, nuxbar],
  ].map(([e, x]) => [e, ...Array<typeof x>((flavours ?? 2) - 1).fill(x)]);
  return {
    N: rows.map((row) => row.map((own) => own?.number_density_cm3 ?? 0)),
    F: rows.map((row) => row.map((own) => (own ? own.number_density_cm3 * fluxFactorOf(own.angular) : 0))),
  };
}

/** A state that is known without a solve. */
export function exactly(start: FlavourMoments, { N, F }: FlavourMoments = start): LateState {
  const values = [N, F].flatMap((rows) =>
    rows.map(([e], h) => (start.N[h][0] > 0 ? e / start.N[h][0] : Number.NaN)),
  );
  return { values, bars: values.map(() => 0), doubts: [] };
}

/** Between two shares of the late window. */
function meanOver({ timeNs, series }: Curves, name: SeriesName, from = 0, to = 1): number {
  const [fromNs, toNs] = [from, to].map(
    (share) => timeNs[timeNs.length - 1] * (1 - SETTLED_SHARE * (1 - share)),
  );
  return timeMean(timeNs, series[name], fromNs, toNs);
}

/** The RMS of a series about its late mean. */
function swingOf(run: Curves, name: SeriesName): number {
  const [fromNs, centre] = [(1 - SETTLED_SHARE) * last(run.timeNs), meanOver(run, name)];
  return rms(run.series[name].filter((_, i) => run.timeNs[i] >= fromNs).map((value) => value - centre));
}

/** Each has a seed of its own. The two checks have the middle rung's cells, and are read against it. */
export interface LateRuns {
  /** Coarsest first. The last is the result. */
  rungs: Curves[];
  halfBox?: Curves;
  fewerAngles?: Curves;
}

export type Cause = "cells" | "length" | "angles" | "drift";

/** The least bar, as a share of what has changed flavour. Runs that are all too short or coarse share some error. */
const FLOOR = 0.01;

/** What each cause adds to the bar of one mean. They are independent, so they add in squares. */
export function causesOf({ rungs, halfBox, fewerAngles }: LateRuns, name: SeriesName): Record<Cause, number> {
  const [top, middle, low] = rungs.toReversed();
  const all = [...rungs, halfBox, fewerAngles].filter((run) => run !== undefined);
  const apart = (a?: Curves, b?: Curves): number =>
    a && b ? Math.abs(meanOver(a, name) - meanOver(b, name)) : 0;
  return {
    cells: Math.hypot(1.5 * apart(top, middle), 0.5 * apart(middle, low)),
    // A box's mean swings by about as much as it changes with the seed, and a longer box calms both.
    length: Math.hypot(0.5 * apart(middle, halfBox), swingOf(top, name)),
    angles: 0.5 * apart(middle, fewerAngles),
    drift: 2 * Math.abs(mean(all.map((run) => meanOver(run, name, 0.5, 1) - meanOver(run, name, 0, 0.5)))),
  };
}

export function lateStateOf(runs: LateRuns): LateState {
  const top = runs.rungs[runs.rungs.length - 1];
  const values = MEANS.map((name) => meanOver(top, name));
  const moved = MEANS.map((name, i) => Math.abs(values[i] - top.series[name][0]));
  const bars = MEANS.map((name, i) =>
    Math.hypot(...Object.values(causesOf(runs, name)), FLOOR * largest([moved[i & 1], moved[2 + (i & 1)]])),
  );
  return { values, bars, doubts: [] };
}
