// The late means of a solver.

import type { FlavourMoments, FlavourVectors } from "../../../../closures/closure.ts";
import { asVectors } from "../../../../closures/mix-states.ts";
import { last, rms } from "../../../../numerics/series.ts";
import { dot3, type Triple, UNIT_VECTORS } from "../../../../physics/space.ts";
import type { AngularShape, BoxProblem, BoxSpecies } from "../../physics/problem.ts";
import { distributionOf, legendreMoments } from "../../physics/shapes.ts";
import { directionOf, fluxOf, isOnSphere } from "../../physics/sphere.ts";
import { NU, NUBAR } from "../../physics/state.ts";
import type { BoxSolution, FluxPart } from "../../solving/solution.ts";
import { FLUX_PARTS, SETTLED_SHARE } from "../../solving/solution.ts";
import { timeMean } from "../metrics/means.ts";

export const MEANS = ["numberRatioNu", "numberRatioNubar", "fluxNu", "fluxNubar"] as const;
export type MeanName = (typeof MEANS)[number] | FluxPart;

/** The means of neutrinos and antineutrinos take turns. */
export const helicityOf = (mean: number): number => (mean % 2 ? NUBAR : NU);

/** On the sphere, `MEANS` has the fluxes along the box, and their parts in the suite's axes follow. */
export const meansOf = ({ series }: Curves): MeanName[] => [...MEANS, ...(series.fluxXNu ? FLUX_PARTS : [])];

/** The place in `meansOf` of one helicity's flux along x, y or z. */
export const fluxPart = (axis: number, h: number): number => MEANS.length + 2 * axis + h;

export type Curves = Pick<BoxSolution, "timeNs" | "series" | "byGroup">;

export interface LateState {
  /** In the order of `meansOf`. */
  values: number[];
  bars: number[];
  /** Why they cannot be relied on, if so. */
  doubts: string[];
  /** What they were taken from, if anything was evolved. */
  runs?: { rungs: Curves[]; checks?: Curves[] };
}

/** A flux factor that is given is taken as it is, and not from the quadrature. */
function fluxFactorOf(shape: AngularShape): number {
  if (shape.kind === "isotropic") return 0;
  return "flux_factor" in shape ? shape.flux_factor : legendreMoments(distributionOf(shape), 2)[1];
}

function startWith<Flux>(
  { species: { nue, nuebar, nux, nuxbar }, flavours }: BoxProblem,
  flux: (own?: BoxSpecies) => Flux,
): { N: number[][]; F: Flux[][] } {
  const rows = [
    [nue, nux],
    [nuebar, nuxbar],
  ].map(([e, x]) => [e, ...Array<typeof x>((flavours ?? 2) - 1).fill(x)]);
  return {
    N: rows.map((row) => row.map((own) => own?.number_density_cm3 ?? 0)),
    F: rows.map((row) => row.map((own) => flux(own))),
  };
}

/** On the sphere, this is the problem's projection. */
export const startingState = (problem: BoxProblem): FlavourMoments =>
  startWith(problem, (own) => (own ? own.number_density_cm3 * fluxFactorOf(own.angular) : 0));

/** On the axis, the fluxes lie along z. */
export const startingVectors = (problem: BoxProblem): FlavourVectors =>
  isOnSphere(problem) ? startWith(problem, fluxOf) : asVectors(startingState(problem));

function known(startN: number[][], moments: number[][][]): LateState {
  const values = moments.flatMap((rows) =>
    rows.map(([e], h) => (startN[h][0] > 0 ? e / startN[h][0] : Number.NaN)),
  );
  return { values, bars: values.map(() => 0), doubts: [] };
}

/** A state that is known without a solve. */
export const exactly = (start: FlavourMoments, { N, F }: FlavourMoments = start): LateState =>
  known(start.N, [N, F]);

/** The same with flux vectors, in a box along `direction`. */
export function exactlyOnSphere(
  start: FlavourVectors,
  direction: Triple,
  { N, F }: FlavourVectors = start,
): LateState {
  const along = (axis: Triple): number[][] => F.map((row) => row.map((flux) => dot3(flux, axis)));
  return known(start.N, [N, ...[direction, ...UNIT_VECTORS].map(along)]);
}

/** The late state of a problem in which nothing happens. On the sphere its box has a direction. */
export const unchanged = (problem: BoxProblem): LateState =>
  isOnSphere(problem)
    ? exactlyOnSphere(startingVectors(problem), directionOf(problem))
    : exactly(startingState(problem));

/** The mean of a series between two shares of the late window. */
export function meanOver({ timeNs, series }: Curves, name: MeanName, from = 0, to = 1): number {
  const [fromNs, toNs] = [from, to].map(
    (share) => timeNs[timeNs.length - 1] * (1 - SETTLED_SHARE * (1 - share)),
  );
  return timeMean(timeNs, series[name] as Float64Array, fromNs, toNs);
}

/** The RMS of a series about its late mean. */
export function swingOf(run: Curves, name: MeanName): number {
  const [fromNs, centre] = [(1 - SETTLED_SHARE) * last(run.timeNs), meanOver(run, name)];
  const late = (run.series[name] as Float64Array).filter((_, i) => run.timeNs[i] >= fromNs);
  return rms(late.map((value) => value - centre));
}
