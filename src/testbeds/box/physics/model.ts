import { bisect } from "../../../numerics/bisect.ts";
import { gaussLegendre, panelEdges } from "../../../numerics/quadrature.ts";
import { LIGHT_SPEED_CM_S, numberPotentialPerCm } from "../../../physics/constants.ts";
import type { BoxProblem, BoxSpecies } from "./problem.ts";
import { type Distribution, distributionOf, integralOf, legendreMoments, shapeProblem } from "./shapes.ts";

/** The solvers measure time as ct, in cm. */
export const CM_PER_NS: number = LIGHT_SPEED_CM_S * 1e-9;

/** The neutrinos, or the antineutrinos. Its moments are scaled so that the trace of E starts at 1. */
export interface Helicity {
  /** sqrt2 GF times the number of both flavours, and negative for antineutrinos. */
  potentialPerCm: number;
  /** The share of the number that starts in the electron flavour. */
  electronShare: number;
  electron: Distribution;
  heavy: Distribution;
}

export interface BoxModel {
  problem: BoxProblem;
  helicities: [Helicity, Helicity];
  /** sqrt2 GF times the number of all species. */
  totalPotentialPerCm: number;
  /** The integral of |G(v)|. It bounds the growth, and sets the scale of the unstable wavenumbers. */
  leptonPotentialPerCm: number;
}

const NONE: BoxSpecies = { number_density_cm3: 0, angular: { kind: "isotropic" } };

function helicityOf(electron: BoxSpecies, heavy: BoxSpecies, sign: number): Helicity {
  const number = electron.number_density_cm3 + heavy.number_density_cm3;
  return {
    potentialPerCm: sign * numberPotentialPerCm(number),
    electronShare: number > 0 ? electron.number_density_cm3 / number : 0,
    electron: distributionOf(electron.angular),
    heavy: distributionOf(heavy.angular),
  };
}

type Physics = Omit<BoxModel, "problem">;
/** A case asks for its model many times in a row. */
let latest: { key: string; physics: Physics } | undefined;

export function buildBoxModel(problem: BoxProblem): BoxModel {
  for (const [name, species] of Object.entries(problem.species)) {
    const wrong = species && shapeProblem(species.angular);
    if (wrong) throw new RangeError(`species.${name}.angular: ${wrong}`);
  }
  const key = JSON.stringify(problem.species);
  if (latest?.key !== key) latest = { key, physics: physicsOf(structuredClone(problem.species)) };
  return { problem, ...latest.physics };
}

function physicsOf({ nue, nuebar, nux = NONE, nuxbar = NONE }: BoxProblem["species"]): Physics {
  const helicities: BoxModel["helicities"] = [helicityOf(nue, nux, 1), helicityOf(nuebar, nuxbar, -1)];
  return {
    helicities,
    totalPotentialPerCm: helicities[0].potentialPerCm - helicities[1].potentialPerCm,
    leptonPotentialPerCm: integralOf((v) => Math.abs(leptonAt(helicities, v))),
  };
}

function polarisationAt({ potentialPerCm, electronShare, electron, heavy }: Helicity, v: number): number {
  return potentialPerCm * (electronShare * electron.at(v) - (1 - electronShare) * heavy.at(v));
}

/** G(v): sqrt2 GF times the lepton number in unit v, e minus x and neutrinos minus antineutrinos. */
export function leptonAt(helicities: BoxModel["helicities"], v: number): number {
  return polarisationAt(helicities[0], v) + polarisationAt(helicities[1], v);
}

/** The v at which the slope of G may jump: the rows of any tables. */
export function cornersOf({ helicities }: BoxModel): number[] {
  return helicities.flatMap(({ electron, heavy }) => electron.corners.concat(heavy.corners));
}

/** Amounts of a helicity before the seed tilts it: both flavours together, and e minus x. */
export interface Content {
  trace: Float64Array;
  z: Float64Array;
}

function contentOf(helicity: Helicity, amounts: (distribution: Distribution) => Float64Array): Content {
  const e = amounts(helicity.electron).map((amount) => amount * helicity.electronShare);
  const x = amounts(helicity.heavy).map((amount) => amount * (1 - helicity.electronShare));
  return { trace: e.map((amount, i) => amount + x[i]), z: e.map((amount, i) => amount - x[i]) };
}

/** Each helicity's first Legendre moments. */
export function startingMoments(model: BoxModel, count: number): Content[] {
  return model.helicities.map((helicity) => contentOf(helicity, (shape) => legendreMoments(shape, count)));
}

/** Gauss-Legendre directions, in ascending v. */
export interface BoxAngles {
  v: Float64Array;
  /** What each helicity has on each angle. Every species keeps its exact number. */
  content: Content[];
  /** g_j, the angle's share of G. */
  leptonPerCm: Float64Array;
}

export function anglesOf(model: BoxModel, angles: number): BoxAngles {
  const { nodes, weights } = gaussLegendre(angles);
  const v = nodes.map((node) => 2 * node - 1);
  const sampled = (shape: Distribution): Float64Array => {
    const amounts = weights.map((weight, j) => weight * shape.at(v[j]));
    const total = amounts.reduce((sum, amount) => sum + amount, 0);
    if (!(total > 0)) throw new RangeError(`a species falls between all ${angles} angles. Use more angles.`);
    return amounts.map((amount) => amount / total);
  };
  const content = model.helicities.map((helicity) => contentOf(helicity, sampled));
  const [nu, nubar] = model.helicities.map((helicity) => helicity.potentialPerCm);
  return { v, content, leptonPerCm: v.map((_, j) => nu * content[0].z[j] + nubar * content[1].z[j]) };
}

/** The starting distributions, times sqrt2 GF. Without a crossing there is no fast instability. */
export interface LeptonDistribution {
  v: Float64Array;
  /** e minus x. */
  nuPerCm: Float64Array;
  nubarPerCm: Float64Array;
  /** G(v), their difference. */
  leptonPerCm: Float64Array;
  /** The v at which G changes sign. */
  crossings: number[];
}

const CROSSING_SEARCH = 4000;
let smoothSearch: Float64Array | undefined;
const knownCrossings = new WeakMap<BoxModel["helicities"], number[]>();

function findCrossings(model: BoxModel): number[] {
  const { helicities } = model;
  const corners = cornersOf(model);
  smoothSearch ??= panelEdges(CROSSING_SEARCH);
  const search = corners.length ? panelEdges(CROSSING_SEARCH, corners) : smoothSearch;
  const crossings: number[] = [];
  for (let i = 0, lastV = -1, lastSign = 0; i < search.length; i++) {
    const lepton = leptonAt(helicities, search[i]);
    if (Math.abs(lepton) <= 1e-13 * model.totalPotentialPerCm) continue;
    const sign = Math.sign(lepton);
    if (sign === -lastSign) crossings.push(crossingBetween(model, lastV, search[i], sign));
    lastV = search[i];
    lastSign = sign;
  }
  return crossings;
}

function crossingBetween({ helicities }: BoxModel, low: number, high: number, signAbove: number): number {
  return bisect((v) => signAbove * leptonAt(helicities, v) > 0, low, high, 1e-12);
}

export function leptonDistribution(model: BoxModel, points = 201): LeptonDistribution {
  const { helicities } = model;
  const crossings = knownCrossings.get(helicities) ?? findCrossings(model);
  knownCrossings.set(helicities, [...crossings]);
  const v = Float64Array.from({ length: points }, (_, i) => (2 * i) / (points - 1) - 1);
  return {
    v,
    nuPerCm: v.map((x) => polarisationAt(helicities[0], x)),
    nubarPerCm: v.map((x) => -polarisationAt(helicities[1], x)),
    leptonPerCm: v.map((x) => leptonAt(helicities, x)),
    crossings,
  };
}

/** The size of a fastest wave's k. One near 0 sets no scale, but the lepton potential does. */
export function wavenumberScale({ leptonPotentialPerCm }: BoxModel, kPerCm: number): number {
  return Math.max(Math.abs(kPerCm) || 0, leptonPotentialPerCm / 2);
}
