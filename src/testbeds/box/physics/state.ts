// What the box holds. Each population of neutrinos has a flavour matrix in each cell, for each of its directions or
// angular moments. This file alone says which populations and directions there are: two helicities in each energy
// group, on rings about z or on the whole sphere.

import { principalAxes } from "../../../numerics/eigenvalues/principal-axes.ts";
import { gaussLegendre } from "../../../numerics/quadrature.ts";
import {
  CM_PER_KM,
  matterPotential,
  numberPotentialPerCm,
  vacuumFrequency,
} from "../../../physics/constants.ts";
import { add3, dot3, frameAlong, fromAxes, SPACE, scale3, type Triple } from "../../../physics/space.ts";
import { groupsOf } from "./groups.ts";
import type { BoxGroup, BoxSpecies, Contents } from "./problem.ts";
import { type Distribution, distributionOf, legendreMoments } from "./shapes.ts";
import { type Lobe, lobeOf, pressureOf, toward } from "./sphere.ts";

/** One helicity in one energy group. Its matrices are scaled so that the trace of its E starts at 1. */
export interface Population {
  /** Antineutrinos are carried conjugated, so that they obey the same equation as neutrinos. */
  antineutrino: boolean;
  /** Absent if the case gives none. The self-interaction does not depend on it. */
  energyMeV?: number;
  /** The number density of both flavours together. */
  numberCm3: number;
  /** Its share of its helicity's number in all the groups. A helicity that is absent is shared evenly. */
  share: number;
  /** sqrt2 GF times its number, and negative for antineutrinos. */
  potentialPerCm: number;
  /** The share of the number that starts in the electron flavour. */
  electronShare: number;
  electron: Distribution;
  heavy: Distribution;
  /** On the sphere. The two distributions above are then their projections. */
  lobes?: { electron: Lobe; heavy: Lobe };
  absorptionPerCm: { electron: number; heavy: number };
  scatteringPerCm: number;
  /** omega (sin 2 theta, -cos 2 theta), where omega is negated for antineutrinos. */
  vacuumPerCm: { x: number; z: number };
  /** sqrt2 GF times the number of electrons. */
  matterPerCm: number;
}

/** The neutrinos of a case, whatever is asked about them. */
export interface State {
  /** Group by group, with the neutrinos before the antineutrinos. */
  populations: Population[];
  /** Whether emission is the same in all directions. Otherwise it has the shape of the start. */
  emitsEvenly: boolean;
  /** sqrt2 GF times the number of all species. */
  totalPotentialPerCm: number;
}

/** The places of the two helicities in a group, and in what is summed over the groups. */
export const NU = 0;
export const NUBAR = 1;

const NONE: BoxSpecies = { number_density_cm3: 0, angular: { kind: "isotropic" } };

function populationOf(
  { species, energy_MeV, scattering_per_cm = 0 }: BoxGroup,
  antineutrino: boolean,
  { mixing, matter }: Contents,
): Population {
  const [electron, heavy = NONE] = antineutrino
    ? [species.nuebar, species.nuxbar]
    : [species.nue, species.nux];
  const [numberCm3, sign] = [electron.number_density_cm3 + heavy.number_density_cm3, antineutrino ? -1 : 1];
  const omega = mixing ? (sign * vacuumFrequency(mixing.delta_m2_eV2, Number(energy_MeV))) / CM_PER_KM : 0;
  const turn = 2 * (mixing?.theta_rad ?? 0);
  return {
    antineutrino,
    ...(energy_MeV && { energyMeV: energy_MeV }),
    numberCm3,
    share: 1,
    potentialPerCm: sign * numberPotentialPerCm(numberCm3),
    electronShare: numberCm3 > 0 ? electron.number_density_cm3 / numberCm3 : 0,
    electron: distributionOf(electron.angular),
    heavy: distributionOf(heavy.angular),
    ...(electron.sphere && {
      lobes: { electron: lobeOf(electron.sphere), heavy: lobeOf(heavy.sphere ?? { kind: "isotropic" }) },
    }),
    absorptionPerCm: { electron: electron.absorption_per_cm ?? 0, heavy: heavy.absorption_per_cm ?? 0 },
    scatteringPerCm: scattering_per_cm,
    vacuumPerCm: { x: omega * Math.sin(turn), z: -omega * Math.cos(turn) },
    matterPerCm: matter ? matterPotential(matter.density_g_cm3, matter.ye) / CM_PER_KM : 0,
  };
}

export function stateOf(contents: Contents): State {
  const [groups, { equilibrium }] = [groupsOf(contents), contents];
  const populations = groups.flatMap((group) =>
    [false, true].map((antineutrino) => populationOf(group, antineutrino, contents)),
  );
  for (const antineutrino of [false, true]) {
    const helicity = populations.filter((own) => own.antineutrino === antineutrino);
    const whole = helicity.reduce((sum, own) => sum + own.numberCm3, 0);
    for (const own of helicity) own.share = whole > 0 ? own.numberCm3 / whole : 1 / groups.length;
  }
  const totalPotentialPerCm = populations.reduce((sum, own) => sum + Math.abs(own.potentialPerCm), 0);
  return { populations, emitsEvenly: equilibrium === "isotropic", totalPotentialPerCm };
}

/** NU or NUBAR. */
export const helicityOf = ({ antineutrino }: Population): number => (antineutrino ? NUBAR : NU);

export interface Direction {
  /** Over c, along each axis on which the neutrinos have a flux. With symmetry about z, that is z alone. */
  velocity: number[];
  /** Its share of the sphere. */
  weight: number;
}

/** Gauss-Legendre directions, by ascending velocity. Each stands for a whole ring about z. */
export function directionsOf(angles: number): Direction[] {
  const { nodes, weights } = gaussLegendre(angles);
  return Array.from(nodes, (node, j) => ({ velocity: [2 * node - 1], weight: weights[j] }));
}

/** Gauss-Legendre rings about a vector, each with evenly spaced azimuths. The azimuth changes fastest. */
export function sphereDirectionsOf(angles: number, azimuths: number, about: Triple): Direction[] {
  const frame = frameAlong(about);
  return directionsOf(angles).flatMap(({ velocity: [v], weight }) =>
    Array.from({ length: azimuths }, (_, a) => {
      const [turn, sine] = [(2 * Math.PI * (a + 0.5)) / azimuths, Math.sqrt(1 - v * v)];
      const own: Triple = [sine * Math.cos(turn), sine * Math.sin(turn), v];
      return { velocity: fromAxes(frame, own), weight: weight / azimuths };
    }),
  );
}

/** What a population has in each direction or moment before the seed tilts it: e plus x, and e minus x. */
export interface Content {
  trace: Float64Array;
  z: Float64Array;
}

function contentOf<Shape>(
  { electron, heavy }: Record<"electron" | "heavy", Shape>,
  electronShare: number,
  amounts: (shape: Shape) => Float64Array,
): Content {
  const e = amounts(electron).map((amount) => amount * electronShare);
  const x = amounts(heavy).map((amount) => amount * (1 - electronShare));
  return { trace: e.map((amount, i) => amount + x[i]), z: e.map((amount, i) => amount - x[i]) };
}

/** What each helicity has in all its groups. */
export function byHelicity({ populations }: State, content: Content[]): Content[] {
  const sums = [NU, NUBAR].map(() => ({ trace: content[0].z.map(() => 0), z: content[0].z.map(() => 0) }));
  for (const [p, own] of populations.entries())
    for (const part of ["trace", "z"] as const)
      for (const [j, amount] of content[p][part].entries())
        sums[helicityOf(own)][part][j] += own.share * amount;
  return sums;
}

/** Whether a state is on the sphere. */
export const hasLobes = ({ populations }: State): boolean => Boolean(populations[NU].lobes);

export function lobesOf({ lobes }: Population): NonNullable<Population["lobes"]> {
  if (!lobes) throw new TypeError("This state is not on the sphere.");
  return lobes;
}

/** The first Legendre moments of each population. */
export function startingMoments({ populations }: State, count: number): Content[] {
  return populations.map((own) =>
    contentOf(own, own.electronShare, (shape) => legendreMoments(shape, count)),
  );
}

/** On the sphere: E, the three F_i, and the nine P_ij row by row, of each population. */
export function startingTensors({ populations }: State): Content[] {
  const moments = (lobe: Lobe): Float64Array => {
    const f = legendreMoments(lobe, 2)[1];
    return Float64Array.of(1, ...SPACE.map((i) => f * lobe.axis[i]), ...pressureOf(lobe).flat());
  };
  return populations.map((own) => contentOf(lobesOf(own), own.electronShare, moments));
}

/** Multiplies some shares of a lobe by the 1 + a . (v - mean v) that gives them its exact flux. */
function withExactFlux(shares: Float64Array, directions: Direction[], lobe: Lobe): Float64Array {
  const sumOf = (vectors: Triple[], factor = (_: Triple): number => 1): Triple =>
    vectors.reduce<Triple>((sum, v, d) => add3(sum, v, shares[d] * factor(v)), [0, 0, 0]);
  const flux = sumOf(directions.map(({ velocity }) => velocity as Triple));
  const offsets = directions.map(({ velocity }) => add3(velocity as Triple, flux, -1));
  const missing = add3(scale3(legendreMoments(lobe, 2)[1], lobe.axis), flux, -1);
  const a = principalAxes(SPACE.map((i) => sumOf(offsets, (v) => v[i]))).reduce<Triple>(
    (sum, { value, axis }) => add3(sum, axis as Triple, dot3(missing, axis as Triple) / value),
    [0, 0, 0],
  );
  // A beam that the directions do not resolve is left as it is.
  const factors = offsets.map((v) => 1 + dot3(a, v));
  return factors.every((factor) => factor > 0) ? shares.map((share, d) => share * factors[d]) : shares;
}

/**
 * What each population has in each direction. The amounts are scaled so that every species keeps its exact number, and
 * on the sphere its flux too if `keepsFlux` is set.
 */
export function startingRays({ populations }: State, directions: Direction[], keepsFlux = false): Content[] {
  const sampled = (density: (velocity: number[]) => number): Float64Array => {
    const amounts = Float64Array.from(directions, ({ velocity, weight }) => weight * density(velocity));
    const total = amounts.reduce((sum, amount) => sum + amount, 0);
    if (!(total > 0))
      throw new RangeError(`a species falls between all ${directions.length} angles. Use more angles.`);
    return amounts.map((amount) => amount / total);
  };
  return populations.map((own) =>
    directions[0]?.velocity.length !== 3
      ? contentOf(own, own.electronShare, (shape) => sampled(([v]) => shape.at(v)))
      : contentOf(lobesOf(own), own.electronShare, (lobe) => {
          const shares = sampled((v) => toward(lobe, v as Triple));
          return keepsFlux ? withExactFlux(shares, directions, lobe) : shares;
        }),
  );
}
