import { bisect } from "../../numerics/bisect.ts";
import { gaussLegendre } from "../../numerics/quadrature.ts";
import { LIGHT_SPEED_CM_S, numberPotentialPerCm } from "../../physics/constants.ts";
import type { BoxProblem, BoxSpecies } from "./problem.ts";
import { type Distribution, distributionOf, legendreMoments, shapeProblem } from "./shapes.ts";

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

export function buildBoxModel(problem: BoxProblem): BoxModel {
  for (const [name, species] of Object.entries(problem.species)) {
    const wrong = species && shapeProblem(species.angular);
    if (wrong) throw new RangeError(`species.${name}.angular: ${wrong}`);
  }
  const { nue, nuebar, nux = NONE, nuxbar = NONE } = problem.species;
  const helicities: BoxModel["helicities"] = [helicityOf(nue, nux, 1), helicityOf(nuebar, nuxbar, -1)];
  const { nodes, weights } = distributionOf(NONE.angular).rule;
  return {
    problem,
    helicities,
    totalPotentialPerCm: helicities[0].potentialPerCm - helicities[1].potentialPerCm,
    leptonPotentialPerCm: nodes.reduce(
      (sum, v, i) => sum + 2 * weights[i] * Math.abs(leptonAt(helicities, v)),
      0,
    ),
  };
}

function polarisationAt({ potentialPerCm, electronShare, electron, heavy }: Helicity, v: number): number {
  return potentialPerCm * (electronShare * electron.at(v) - (1 - electronShare) * heavy.at(v));
}

/** G(v): sqrt2 GF times the lepton number in unit v, e minus x and neutrinos minus antineutrinos. */
function leptonAt([nu, nubar]: BoxModel["helicities"], v: number): number {
  return polarisationAt(nu, v) + polarisationAt(nubar, v);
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
export interface BoxRays {
  v: Float64Array;
  /** What each helicity has on each ray. Every species keeps its exact number. */
  content: Content[];
  /** g_j, the ray's share of G. */
  leptonPerCm: Float64Array;
}

export function raysOf(model: BoxModel, angles: number): BoxRays {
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

export function leptonDistribution(model: BoxModel, points = 201): LeptonDistribution {
  const { helicities } = model;
  const crossings: number[] = [];
  let last = { v: -1, sign: 0 };
  for (let i = 0; i <= CROSSING_SEARCH; i++) {
    const v = -Math.cos((Math.PI * i) / CROSSING_SEARCH);
    const lepton = leptonAt(helicities, v);
    if (Math.abs(lepton) <= 1e-13 * model.totalPotentialPerCm) continue;
    const sign = Math.sign(lepton);
    if (sign === -last.sign)
      crossings.push(bisect((x) => sign * leptonAt(helicities, x) > 0, last.v, v, 1e-12));
    last = { v, sign };
  }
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
