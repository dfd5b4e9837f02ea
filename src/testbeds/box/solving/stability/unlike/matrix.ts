// The second method: an eigenvalue of the matrix of discrete rays, by inverse iteration. It samples each population's
// shapes on rays of its own, and takes the vacuum term and the collisions from the terms' own linearisations. Within a
// population those are a diagonal and a part of rank one, and the self-interaction has rank four, so the cost is linear
// in the rays.

import type { Complex } from "../../../../../numerics/cauchy.ts";
import { over, plus, sizeOf } from "../../../../../numerics/complex.ts";
import { add3, dot3, frameAlong, scale3, type Triple, unit3 } from "../../../../../physics/space.ts";
import { toward } from "../../../physics/sphere.ts";
import { leptonFluxOf, partsOf } from "../../../physics/sphere-lepton.ts";
import { lobesOf, type Population, type State } from "../../../physics/state.ts";
import { termsOf } from "../../../physics/terms/index.ts";
import { matter } from "../../../physics/terms/matter.ts";
import { selfInteraction } from "../../../physics/terms/self-interaction.ts";
import type { Ray } from "../../../physics/terms/term.ts";
import type { MatrixCheck } from "../dispersion.ts";
import { crowdedRule, ETA, settledCheck, solved, waysAcross } from "../rays/matrix.ts";
import type { RayWave } from "../rays/relation.ts";

const MOST_STEPS = 20;

/** One population's rays. Complex arrays hold real and imaginary parts in turn. */
interface Block {
  potential: number;
  z: Float64Array;
  /** (1, v) of each ray. */
  V: Float64Array;
  /** Overwrites b with the x that has (Omega - shift) x = b, without the self-interaction. */
  solve(b: Float64Array): Float64Array;
}

/** A ray's entry of Omega by the terms that act within its population, from itself and from any other ray. */
function ownEntries(rays: Ray[]): (i: number) => [diagonal: Complex, gain: Complex] {
  const parts = termsOf({ populations: [rays[0].population] })
    .filter((term) => term !== selfInteraction && term !== matter)
    .map((term) => term.linearised(rays));
  const entry = (i: number, j: number): Complex =>
    parts.reduce((sum, part) => plus(sum, part(i, j)), { re: 0, im: 0 });
  return (i) => [entry(i, i), entry(i, (i + 1) % rays.length)];
}

/** On the axis a ray stands for its ring, and has no velocity across q. */
function raysOf(population: Population, q: Triple, omega: Complex, nodes: number, isAxial: boolean): Ray[] {
  const [parts, n] = [partsOf({ populations: [population] }), unit3(q)];
  const [{ electron, heavy }, share] = [lobesOf(population), population.electronShare];
  const alone = { population, velocity: n, weight: 0, z: 0 };
  const rule = crowdedRule(parts, q, plus(omega, ownEntries([alone])(0)[0], -1), nodes);
  const ways = isAxial ? [frameAlong(n)[0]] : waysAcross(parts, q, nodes);
  return [...rule.nodes].flatMap((x, r) =>
    ways.map((way) => {
      const [v, weight] = [
        add3(scale3(x, n), way, Math.sqrt(1 - x * x)),
        rule.weights[r] / (2 * ways.length),
      ];
      const z = weight * (share * toward(electron, v) - (1 - share) * toward(heavy, v));
      return { population, velocity: isAxial ? scale3(x, n) : v, weight, z };
    }),
  );
}

function blockOf(rays: Ray[], q: Triple, shift: Complex): Block {
  const [entries, size] = [ownEntries(rays), 2 * rays.length];
  const [inverses, gains, V] = [size, size, 2 * size].map((length) => new Float64Array(length));
  let returned = { re: 1, im: 0 };
  rays.forEach(({ velocity }, i) => {
    const [diagonal, gain] = entries(i);
    const own = {
      re: dot3(q, velocity as Triple) + diagonal.re - gain.re - shift.re,
      im: diagonal.im - gain.im - shift.im,
    };
    const [inverse, ratio] = [over({ re: 1, im: 0 }, own), over(gain, own)];
    inverses.set([inverse.re, inverse.im], 2 * i);
    gains.set([ratio.re, ratio.im], 2 * i);
    V.set([1, ...velocity], 4 * i);
    returned = plus(returned, ratio);
  });
  // The formula of Sherman and Morrison.
  const solve = (b: Float64Array): Float64Array => {
    const sum = { re: 0, im: 0 };
    for (let i = 0; i < size; i += 2) {
      const re = b[i] * inverses[i] - b[i + 1] * inverses[i + 1];
      b[i + 1] = b[i] * inverses[i + 1] + b[i + 1] * inverses[i];
      b[i] = re;
      sum.re += re;
      sum.im += b[i + 1];
    }
    const { re, im } = over(sum, returned);
    for (let i = 0; i < size; i += 2) {
      b[i] -= gains[i] * re - gains[i + 1] * im;
      b[i + 1] -= gains[i] * im + gains[i + 1] * re;
    }
    return b;
  };
  return { potential: rays[0].population.potentialPerCm, z: Float64Array.from(rays, ({ z }) => z), V, solve };
}

/** The sum of V S over all rays, each times its population's potential. */
function fieldOf(blocks: Block[], S: Float64Array[]): Complex[] {
  return ETA.map((_, a) => {
    const sum = { re: 0, im: 0 };
    blocks.forEach(({ potential, V }, p) => {
      for (let i = 0; i < S[p].length; i += 2) {
        sum.re += potential * V[2 * i + a] * S[p][i];
        sum.im += potential * V[2 * i + a] * S[p][i + 1];
      }
    });
    return sum;
  });
}

/** The rays' response to a field, and to a source b of their own. */
function responseTo(blocks: Block[], field: Complex[], b?: Float64Array[]): Float64Array[] {
  return blocks.map(({ z, V, solve }, p) => {
    const source = b?.[p].slice() ?? new Float64Array(2 * z.length);
    field.forEach(({ re, im }, a) => {
      for (let i = 0; i < z.length; i++) {
        source[2 * i] += z[i] * V[4 * i + a] * ETA[a] * re;
        source[2 * i + 1] += z[i] * V[4 * i + a] * ETA[a] * im;
      }
    });
    return solve(source);
  });
}

function eigenvalueNear(blocks: Block[], shift: Complex): Complex {
  const real = (parts: number[]): Complex[] => parts.map((re) => ({ re, im: 0 }));
  const units = ETA.map((_, a) => real(ETA.map((_, b) => Number(a === b))));
  const columns = units.map((unit) => fieldOf(blocks, responseTo(blocks, unit)));
  const coupling = units.map((unit, a) => unit.map((one, b) => plus(one, columns[b][a], -1)));
  let [S, found] = [responseTo(blocks, real([0.9, 0.3, -0.5, 0.7])), shift];
  for (let step = 0; step < MOST_STEPS; step++) {
    const driven = fieldOf(blocks, responseTo(blocks, [], S));
    const next = responseTo(blocks, solved(coupling.map((row, a) => [...row, driven[a]])), S);
    let [re, im, norm] = [0, 0, 0];
    next.forEach((own, p) => {
      for (let i = 0; i < own.length; i += 2) {
        re += own[i] * S[p][i] + own[i + 1] * S[p][i + 1];
        im += own[i] * S[p][i + 1] - own[i + 1] * S[p][i];
        norm += own[i] * own[i] + own[i + 1] * own[i + 1];
      }
    });
    const before = found;
    found = plus(shift, { re, im }, 1 / norm);
    if (step > 0 && sizeOf(plus(found, before, -1)) < 1e-4 * shift.im) break;
    S = next.map((own) => own.map((part) => part / Math.sqrt(norm)));
  }
  return found;
}

/** Holds a wave of a state on the sphere against the eigenvalue that is nearest to it. It counts a population's rays. */
export function checkByPopulations(
  state: State,
  { k, omega }: RayWave,
  isAxial: boolean,
): MatrixCheck | undefined {
  const q = add3(k, leptonFluxOf(partsOf(state)), -1);
  return settledCheck(omega, (nodes, shift) => {
    const blocks = state.populations
      .filter(({ numberCm3 }) => numberCm3 > 0)
      .map((own) => blockOf(raysOf(own, q, omega, nodes, isAxial), q, shift));
    return { rate: eigenvalueNear(blocks, shift).im, rays: Math.max(...blocks.map(({ z }) => z.length)) };
  });
}
