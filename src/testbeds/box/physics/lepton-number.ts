// The symmetry behind the fast paths. Under the self-interaction alone, all populations in one direction turn alike.
// One unit flavour vector then serves them all, and the state enters only through G(v), its lepton number.

import { bisect } from "../../../numerics/bisect.ts";
import { panelEdges } from "../../../numerics/quadrature.ts";
import type { Triple } from "../../../physics/space.ts";
import { toward } from "./sphere.ts";
import { sidesOf } from "./sphere-sides.ts";
import {
  type Content,
  type Direction,
  directionsOf,
  hasLobes,
  lobesOf,
  type Population,
  type State,
  startingRays,
} from "./state.ts";

function polarisationAt({ potentialPerCm, electronShare, electron, heavy }: Population, v: number): number {
  return potentialPerCm * (electronShare * electron.at(v) - (1 - electronShare) * heavy.at(v));
}

/** G(v): sqrt2 GF times the lepton number in unit v, e minus x and neutrinos minus antineutrinos. */
export function leptonAt({ populations }: Pick<State, "populations">, v: number): number {
  let sum = 0;
  for (const own of populations) sum += polarisationAt(own, v);
  return sum;
}

/** G on the sphere, in a direction. Its mean over the sphere is the net lepton potential. */
export function leptonToward({ populations }: State, velocity: Triple): number {
  return populations.reduce((sum, own) => {
    const [{ electron, heavy }, share] = [lobesOf(own), own.electronShare];
    return (
      sum + own.potentialPerCm * (share * toward(electron, velocity) - (1 - share) * toward(heavy, velocity))
    );
  }, 0);
}

/** The v at which the slope of G may jump, which are the rows of any tables. */
export function cornersOf({ populations }: State): number[] {
  return populations.flatMap(({ electron, heavy }) => electron.corners.concat(heavy.corners));
}

/** A state on Gauss-Legendre directions, as the fast paths take it. */
export interface BoxAngles {
  v: Float64Array;
  /** What each population has on each angle. */
  content: Content[];
  /** g_j, the angle's share of G. */
  leptonPerCm: Float64Array;
}

/** Each direction's share of G. */
export function sharesOf({ populations }: State, content: Content[]): Float64Array {
  return content[0].z.map((_, j) =>
    populations.reduce((sum, { potentialPerCm }, p) => sum + potentialPerCm * content[p].z[j], 0),
  );
}

export function anglesOf(state: State, angles: number): BoxAngles {
  const directions = directionsOf(angles);
  const content = startingRays(state, directions);
  const v = Float64Array.from(directions, ({ velocity }) => velocity[0]);
  return { v, content, leptonPerCm: sharesOf(state, content) };
}

/** The starting distributions on even points in v, times sqrt2 GF. */
export interface LeptonDistribution {
  v: Float64Array;
  /** e minus x. */
  nuPerCm: Float64Array;
  nubarPerCm: Float64Array;
  /** G(v), their difference. */
  leptonPerCm: Float64Array;
}

export function leptonDistribution(state: State, points = 201): LeptonDistribution {
  const v = Float64Array.from({ length: points }, (_, i) => (2 * i) / (points - 1) - 1);
  const [nu, nubar] = [false, true].map((antineutrino) => ({
    populations: state.populations.filter((own) => own.antineutrino === antineutrino),
  }));
  return {
    v,
    nuPerCm: v.map((x) => leptonAt(nu, x)),
    nubarPerCm: v.map((x) => -leptonAt(nubar, x)),
    leptonPerCm: v.map((x) => leptonAt(state, x)),
  };
}

/** A crossing is sought between this many values of v. */
const CROSSING_SEARCH = 4000;
let smoothSearch: Float64Array | undefined;
const knownCrossings = new WeakMap<Population[], number[]>();

function findCrossings(state: State): number[] {
  const corners = cornersOf(state);
  smoothSearch ??= panelEdges(CROSSING_SEARCH);
  const search = corners.length ? panelEdges(CROSSING_SEARCH, corners) : smoothSearch;
  const crossings: number[] = [];
  for (let i = 0, lastV = -1, lastSign = 0; i < search.length; i++) {
    const lepton = leptonAt(state, search[i]);
    // Rounding gives G no sign where the species cancel.
    if (Math.abs(lepton) <= 1e-13 * state.totalPotentialPerCm) continue;
    const sign = Math.sign(lepton);
    if (sign === -lastSign) crossings.push(crossingBetween(state, lastV, search[i], sign));
    lastV = search[i];
    lastSign = sign;
  }
  return crossings;
}

function crossingBetween(state: State, low: number, high: number, signAbove: number): number {
  return bisect((v) => signAbove * leptonAt(state, v) > 0, low, high, 1e-12);
}

/** The v at which G, or its projection from the sphere, changes sign. Without a crossing there is no fast instability. */
export function crossingsOf(state: State): number[] {
  const crossings = knownCrossings.get(state.populations) ?? findCrossings(state);
  knownCrossings.set(state.populations, crossings);
  return [...crossings];
}

/** Whether G takes both signs, on the axis or on the sphere. */
export function isCrossed(state: State): boolean {
  return hasLobes(state) ? Boolean(sidesOf(state).deepest) : crossingsOf(state).length > 0;
}

/**
 * Whether some directions lie on each side of any crossing. Directions that all miss a narrow crossing would agree with
 * each other that nothing grows. A count stands for that many rings about z, and so for the projection of a sphere.
 */
export function seesCrossing(state: State, directions: number | Direction[]): boolean {
  const isRings = typeof directions === "number";
  if (isRings ? !crossingsOf(state).length : !isCrossed(state)) return true;
  const leptonPerCm = sharesOf(state, startingRays(state, isRings ? directionsOf(directions) : directions));
  return leptonPerCm.some((g) => g > 0) && leptonPerCm.some((g) => g < 0);
}
