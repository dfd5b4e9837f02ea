// What the box holds. Each population of neutrinos has a flavour matrix in each cell, for each of its directions or
// angular moments. This file alone says which populations and directions there are: two helicities of one energy, on
// directions that are symmetric about z.

import { gaussLegendre } from "../../../numerics/quadrature.ts";
import { numberPotentialPerCm } from "../../../physics/constants.ts";
import type { BoxProblem, BoxSpecies } from "./problem.ts";
import { type Distribution, distributionOf, legendreMoments } from "./shapes.ts";

/** One helicity in one energy group. Its matrices are scaled so that the trace of its E starts at 1. */
export interface Population {
  /** Antineutrinos are carried conjugated, so that they obey the same equation as neutrinos. */
  antineutrino: boolean;
  /** Absent if the case gives none. The self-interaction does not depend on it. */
  energyMeV?: number;
  /** The number density of both flavours together. */
  numberCm3: number;
  /** sqrt2 GF times that, and negative for antineutrinos. */
  potentialPerCm: number;
  /** The share of the number that starts in the electron flavour. */
  electronShare: number;
  electron: Distribution;
  heavy: Distribution;
}

/** The neutrinos of a case, whatever is asked about them. */
export interface State {
  populations: Population[];
  /** sqrt2 GF times the number of all species. */
  totalPotentialPerCm: number;
}

/** The places of the two helicities in `populations`. */
export const NU = 0;
export const NUBAR = 1;

const NONE: BoxSpecies = { number_density_cm3: 0, angular: { kind: "isotropic" } };

function populationOf(electron: BoxSpecies, heavy: BoxSpecies, antineutrino: boolean): Population {
  const numberCm3 = electron.number_density_cm3 + heavy.number_density_cm3;
  return {
    antineutrino,
    numberCm3,
    potentialPerCm: (antineutrino ? -1 : 1) * numberPotentialPerCm(numberCm3),
    electronShare: numberCm3 > 0 ? electron.number_density_cm3 / numberCm3 : 0,
    electron: distributionOf(electron.angular),
    heavy: distributionOf(heavy.angular),
  };
}

export function stateOf({ nue, nuebar, nux = NONE, nuxbar = NONE }: BoxProblem["species"]): State {
  const populations = [populationOf(nue, nux, false), populationOf(nuebar, nuxbar, true)];
  const totalPotentialPerCm = populations.reduce((sum, own) => sum + Math.abs(own.potentialPerCm), 0);
  return { populations, totalPotentialPerCm };
}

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

/** What a population has in each direction or moment before the seed tilts it: e plus x, and e minus x. */
export interface Content {
  trace: Float64Array;
  z: Float64Array;
}

function contentOf(population: Population, amounts: (distribution: Distribution) => Float64Array): Content {
  const e = amounts(population.electron).map((amount) => amount * population.electronShare);
  const x = amounts(population.heavy).map((amount) => amount * (1 - population.electronShare));
  return { trace: e.map((amount, i) => amount + x[i]), z: e.map((amount, i) => amount - x[i]) };
}

/** The first Legendre moments of each population. */
export function startingMoments({ populations }: State, count: number): Content[] {
  return populations.map((population) => contentOf(population, (shape) => legendreMoments(shape, count)));
}

/** What each population has in each direction. The amounts are scaled so that every species keeps its exact number. */
export function startingRays({ populations }: State, directions: Direction[]): Content[] {
  const sampled = (shape: Distribution): Float64Array => {
    const amounts = Float64Array.from(directions, ({ velocity: [v], weight }) => weight * shape.at(v));
    const total = amounts.reduce((sum, amount) => sum + amount, 0);
    if (!(total > 0))
      throw new RangeError(`a species falls between all ${directions.length} angles. Use more angles.`);
    return amounts.map((amount) => amount / total);
  };
  return populations.map((population) => contentOf(population, sampled));
}
