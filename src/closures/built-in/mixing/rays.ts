// What the built-in mixing models share: every flavour rebuilt as a maximum-entropy distribution in v.

import { bisect } from "../../../numerics/bisect.ts";
import { inverseLangevin } from "../../../numerics/langevin.ts";
import { panelEdges, panelRule } from "../../../numerics/quadrature.ts";
import type { FlavourMoments } from "../../closure.ts";

export interface Rays {
  v: Float64Array;
  /** Of a quadrature that breaks at each crossing. */
  weights: Float64Array;
  /** dN/dv of e minus that of one heavy flavour, for each helicity. */
  excess: Float64Array[];
  /** Their difference: the lepton number in unit v. */
  G: Float64Array;
  crossings: number[];
}

const FASTEST = 1 - 1e-6;
const [SEARCH, PANELS] = [400, 24];
/** A lepton number under this share of the densities is rounding, and has no sign. */
const NOISE = 1e-13;

/** dN/dv, in proportion to exp(Z v). */
export function maxEntropy(N: number, F: number): (v: number) => number {
  const z = N > 0 ? inverseLangevin(Math.max(-FASTEST, Math.min(FASTEST, F / N))) : 0;
  const size = Math.abs(z);
  const peak = size ? (N * size) / -Math.expm1(-2 * size) : N / 2;
  return (v) => peak * Math.exp(z * v - size);
}

/** The mean over the heavy flavours. */
export const heavyOf = (row: number[]): number => (row[1] + row[row.length - 1]) / 2;

export function maxEntropyRays({ N, F }: FlavourMoments): Rays {
  const [nu, nubar] = N.map((n, h) => {
    const [e, x] = [maxEntropy(n[0], F[h][0]), maxEntropy(heavyOf(n), heavyOf(F[h]))];
    return (v: number): number => e(v) - x(v);
  });
  const floor = NOISE * Math.max(...N.flat());
  const signed = [...panelEdges(SEARCH)].flatMap((v) => {
    const lepton = nu(v) - nubar(v);
    return Math.abs(lepton) > floor ? [{ v, sign: Math.sign(lepton) }] : [];
  });
  const crossings = signed.flatMap(({ v, sign }, i) =>
    i && sign !== signed[i - 1].sign
      ? [bisect((x) => sign * (nu(x) - nubar(x)) > 0, signed[i - 1].v, v, 1e-14)]
      : [],
  );
  const { nodes: v, weights } = panelRule(panelEdges(PANELS, crossings));
  const excess = [v.map(nu), v.map(nubar)];
  return { v, weights, excess, G: excess[0].map((own, i) => own - excess[1][i]), crossings };
}

/** Takes some number and flux from e in each helicity, and shares them among the heavy flavours. */
export function converted({ N, F }: FlavourMoments, number: number[], flux: number[]): FlavourMoments {
  const moved = (rows: number[][], lost: number[]): number[][] =>
    rows.map((row, h) => row.map((value, k) => value + (k ? lost[h] / (row.length - 1) : -lost[h])));
  return { N: moved(N, number), F: moved(F, flux) };
}

/** A state's rays, as a rule for the survival sees them. */
export interface Crossing {
  /** 1 over the count of flavours. */
  p: number;
  /** The lepton number, with the sign that makes its small side negative. */
  G: Float64Array;
  /** I_small / I_large: the integral of |G| over the small side, over that over the other. */
  depth: number;
  /** The large side's span in v. */
  largeWidth: number;
  /** In v, from each ray to the nearest crossing. */
  distance: Float64Array;
  /** The integral of G (1 - P), which is 0 if a survival P conserves lepton number. */
  leptonLoss(P: Float64Array): number;
}

/** The late state in which each ray has P g_e + (1 - P) g_x of flavour e. Without a crossing, nothing changes. */
export function bySurvival(
  start: FlavourMoments,
  survivalOf: (crossing: Crossing) => Float64Array,
): FlavourMoments {
  const { v, weights, excess, G: lepton, crossings } = maxEntropyRays(start);
  if (!crossings.length) return start;
  const loss = (amounts: Float64Array, P: Float64Array): number =>
    amounts.reduce((sum, amount, i) => sum + weights[i] * amount * (1 - P[i]), 0);
  const whole = (amounts: Float64Array): number => loss(amounts, new Float64Array(v.length));
  const sign = whole(lepton) < 0 ? -1 : 1;
  const G = lepton.map((g) => sign * g);
  const P = survivalOf({
    p: 1 / start.N[0].length,
    G,
    depth: whole(G.map((g) => Math.max(0, -g))) / whole(G.map((g) => Math.max(0, g))),
    largeWidth: whole(G.map((g) => Number(g > 0))),
    distance: v.map((own) => Math.min(...crossings.map((at) => Math.abs(own - at)))),
    leptonLoss: (own) => loss(G, own),
  });
  return converted(
    start,
    excess.map((own) => loss(own, P)),
    excess.map((own) =>
      loss(
        own.map((amount, i) => amount * v[i]),
        P,
      ),
    ),
  );
}

/** The one of a family of survivals that conserves lepton number. The large side must convert more as the width a grows. */
export function conserving({ leptonLoss }: Crossing, family: (a: number) => Float64Array): Float64Array {
  const ofLog = (x: number): Float64Array => family(Math.exp(x));
  return ofLog(bisect((x) => leptonLoss(ofLog(x)) > 0, -30, 20, 1e-12));
}
