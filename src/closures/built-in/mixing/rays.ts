// What the built-in mixing models share: every flavour rebuilt as a maximum-entropy distribution, and the late state
// that follows from the share of each ray that changes flavour.

import { bisect } from "../../../numerics/bisect.ts";
import { add3, scale3, type Triple } from "../../../physics/space.ts";
import type { FlavourVectors } from "../../closure.ts";
import { entropyShape } from "../lepton-sides.ts";
import { leptonOf, type Ray, raysOf } from "./meridians.ts";

const FASTEST = 1 - 1e-6;
/** In the logarithm of a width. */
const BRACKET = 0.004;

/** dN/dv, in proportion to exp(Z v). */
export function maxEntropy(N: number, F: number): (v: number) => number {
  const { level, slope } = entropyShape(N, [0, 0, F], FASTEST);
  return (v) => Math.exp(level + slope[2] * v);
}

/** The number and the flux of e and of the heavy flavours' mean, for neutrinos and then for antineutrinos. */
export function speciesOf({ N, F }: FlavourVectors): { number: number; flux: Triple }[] {
  const last = N[0].length - 1;
  return [0, 1].flatMap((h) => [
    { number: N[h][0], flux: F[h][0] },
    { number: (N[h][1] + N[h][last]) / 2, flux: scale3(1 / 2, add3(F[h][1], F[h][last])) },
  ]);
}

/** One sign of G: the integral of |G| over it, its mean v under |G|, and the sum of its weights. */
export interface Side {
  number: number;
  mean: Triple;
  span: number;
}

/** A crossed state. Its densities are in units of `unitCm3`. */
export interface Crossing {
  unitCm3: number;
  /** 1 over the count of flavours. */
  p: number;
  rays: Ray[];
  /** Each ray's lepton number, times the sign that makes its small side negative. */
  G: number[];
  sign: number;
  small: Side;
  large: Side;
  /** I_small / I_large. */
  depth: number;
}

/** The integral of some amount over the rays. */
export function integral(rays: Ray[], amount: (ray: Ray, i: number) => number): number {
  let sum = 0;
  for (let i = 0; i < rays.length; i++) sum += rays[i].weight * amount(rays[i], i);
  return sum;
}

/** The integral of some amount times v. */
export function fluxIntegral(rays: Ray[], amount: (ray: Ray, i: number) => number): Triple {
  const sum: Triple = [0, 0, 0];
  for (let i = 0; i < rays.length; i++) {
    const own = rays[i].weight * amount(rays[i], i);
    for (let k = 0; k < 3; k++) sum[k] += own * rays[i].v[k];
  }
  return sum;
}

export function crossingOf(start: FlavourVectors): Crossing | undefined {
  const species = speciesOf(start);
  const numbers = species.map(({ number }) => number);
  const unitCm3 = Math.max(...numbers);
  const shapes = species.map(({ number, flux }) =>
    entropyShape(number / unitCm3, scale3(1 / unitCm3, flux), FASTEST),
  );
  const rays = raysOf(shapes, leptonOf(numbers));
  const sign = integral(rays, (ray) => leptonOf(ray.species)) < 0 ? -1 : 1;
  const G = rays.map((ray) => sign * leptonOf(ray.species));
  const [small, large] = [-1, 1].map((side): Side => {
    const size = (_: Ray, i: number): number => Math.max(0, side * G[i]);
    const number = integral(rays, size);
    const span = integral(rays, (_, i) => Number(side * G[i] > 0));
    return { number, mean: scale3(1 / number, fluxIntegral(rays, size)), span };
  });
  if (!small.number) return undefined;
  return {
    unitCm3,
    p: 1 / start.N[0].length,
    rays,
    G,
    sign,
    small,
    large,
    depth: small.number / large.number,
  };
}

/** What e loses, in 1/cm3. Lepton number lets it lose only as many antineutrinos as neutrinos, but each has its own flux. */
export interface Loss {
  number: number;
  flux: Triple[];
}

/** Takes a share of a loss from e, and divides it among the heavy flavours. */
export function converted({ N, F }: FlavourVectors, { number, flux }: Loss, share = 1): FlavourVectors {
  const gain = (k: number): number => (k ? share / (N[0].length - 1) : -share);
  return {
    N: N.map((row) => row.map((own, k) => own + gain(k) * number)),
    F: F.map((row, h) => row.map((own, k) => add3(own, flux[h], gain(k)))),
  };
}

/** The loss if the share 1 - P of each ray converts, so that it ends with P g_e + (1 - P) g_x of flavour e. */
export function lossBy({ rays, unitCm3 }: Crossing, converts: number[]): Loss {
  const [nu, nubar] = [0, 2].map(
    (e) =>
      ({ species }: Ray, i: number): number =>
        unitCm3 * converts[i] * (species[e] - species[e + 1]),
  );
  return {
    number: (integral(rays, nu) + integral(rays, nubar)) / 2,
    flux: [fluxIntegral(rays, nu), fluxIntegral(rays, nubar)],
  };
}

/** Of a family of shares for ray i, those that conserve lepton number. The large side must convert more as the width a grows. */
export function conserving({ rays, G }: Crossing, family: (i: number, a: number) => number): number[] {
  const leptonLoss = (log: number): number => {
    const a = Math.exp(log);
    let sum = 0;
    for (let i = 0; i < G.length; i++) sum += rays[i].weight * G[i] * family(i, a);
    return sum;
  };
  // A straight line through the last bracket saves as many halvings again.
  const log = bisect((own) => leptonLoss(own) > 0, -30, 20, BRACKET);
  const [below, above] = [leptonLoss(log - BRACKET), leptonLoss(log)];
  const a = Math.exp(above > 0 && below <= 0 ? log - (BRACKET * above) / (above - below) : log);
  return G.map((_, i) => family(i, a));
}

/** The late state of a model that leaves a state without a crossing as it is. */
export function atCrossing(start: FlavourVectors, lossOf: (crossing: Crossing) => Loss): FlavourVectors {
  const crossing = crossingOf(start);
  return crossing ? converted(start, lossOf(crossing)) : start;
}
