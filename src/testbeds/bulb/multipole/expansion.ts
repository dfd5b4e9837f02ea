import { groupBy } from "../../../group-by.ts";
import { gaussJacobi, orthonormalPolynomials } from "../../../numerics/orthogonal.ts";
import type { Model } from "../physics/model.ts";

/** The absorbing layer damps polynomial n at gamma (n / (N - 1))^order times the rate at which rays dephase. */
export interface Expansion {
  moments: number;
  gamma: number;
  order: number;
}

/** The modes that are emitted with one beta, on their own nodes in the emission cosine s. */
export interface Emission {
  /** u = 1 - s^2 of each node. */
  u: Float64Array;
  /** Each node's share of the flux. */
  weights: Float64Array;
  /** Row i gives what the layer takes from node i: sum_n gamma (n / (N - 1))^order c_n p_n(s_i). */
  absorber: Float64Array[];
  beams: Beam[];
}

/** A mode, or one flavour of it where the two are emitted differently. Its vectors start at unit length. */
export interface Beam {
  mode: number;
  /** Its part of the trace of the mode's F, and of the mode's ee - xx. */
  share: number;
  polarization: number;
}

/** Gauss's nodes for the intensity s^beta, weighted by the flux s^(1 + beta). Then E is exact on the surface too. */
function emission(beta: number, beams: Beam[], { moments, gamma, order }: Expansion): Emission {
  const { nodes, weights: intensity } = gaussJacobi(moments, beta);
  const flux = intensity.reduce((sum, weight, i) => sum + weight * nodes[i], 0);
  const weights = intensity.map((weight, i) => (weight * nodes[i]) / flux);
  const polynomials = orthonormalPolynomials({ nodes, weights });
  // p_0 gives F, and is never damped.
  const rates = polynomials.map((_, n) => (n === 0 ? 0 : gamma * (n / (moments - 1)) ** order));
  const absorber = Array.from(nodes, (_, i) =>
    weights.map((weight, j) => weight * polynomials.reduce((sum, p, n) => sum + rates[n] * p[i] * p[j], 0)),
  );
  return { u: nodes.map((s) => 1 - s * s), weights, absorber, beams };
}

/** The beams of each beta. Flavours that differ in it are kept apart, so that the layer conserves each one's flux. */
export function beamsByBeta(model: Model): Map<number, Beam[]> {
  const beams = Array.from({ length: model.modes }, (_, mode) => {
    const [electron, heavy] = model.species[mode < model.energies ? 0 : 1];
    const [e, x] = [model.electronShare[mode], model.heavyShare[mode]];
    if (electron.beta === heavy.beta) return [{ beta: electron.beta, mode, share: 1, polarization: e - x }];
    return [
      { beta: electron.beta, mode, share: e, polarization: e },
      { beta: heavy.beta, mode, share: x, polarization: -x },
    ];
  });
  return groupBy(beams.flat(), ({ beta }) => beta);
}

export function emissionsOf(model: Model, expansion: Expansion): Emission[] {
  return [...beamsByBeta(model)].map(([beta, beams]) => emission(beta, beams, expansion));
}
