// The late means of a solver.

import type { FlavourMoments } from "../../../../closures/closure.ts";
import { last, rms } from "../../../../numerics/series.ts";
import type { AngularShape, BoxProblem } from "../../physics/problem.ts";
import { distributionOf, legendreMoments } from "../../physics/shapes.ts";
import { NU, NUBAR } from "../../physics/state.ts";
import type { BoxSolution, SeriesName } from "../../solving/solution.ts";
import { SETTLED_SHARE } from "../../solving/solution.ts";
import { timeMean } from "../metrics/means.ts";

export const MEANS = ["numberRatioNu", "numberRatioNubar", "fluxNu", "fluxNubar"] as const;
export const HELICITY_OF_MEAN: number[] = [NU, NUBAR, NU, NUBAR];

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

/** The mean of a series between two shares of the late window. */
export function meanOver({ timeNs, series }: Curves, name: SeriesName, from = 0, to = 1): number {
  const [fromNs, toNs] = [from, to].map(
    (share) => timeNs[timeNs.length - 1] * (1 - SETTLED_SHARE * (1 - share)),
  );
  return timeMean(timeNs, series[name], fromNs, toNs);
}

/** The RMS of a series about its late mean. */
export function swingOf(run: Curves, name: SeriesName): number {
  const [fromNs, centre] = [(1 - SETTLED_SHARE) * last(run.timeNs), meanOver(run, name)];
  return rms(run.series[name].filter((_, i) => run.timeNs[i] >= fromNs).map((value) => value - centre));
}
