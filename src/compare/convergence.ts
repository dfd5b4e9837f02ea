// What the agreement of some solves allows to be said. docs/method.md gives the reasons.
import { averagesAgree, type Distance, distance, SCATTER } from "./agreement.ts";
import type { Method } from "./certify.ts";
import type { Digest } from "./digest.ts";
import { type Facet, type Status, worst } from "./metric.ts";

export type Facets = Record<Facet, Status>;

/**
 * A last difference that is over this many times smaller than the one before is luck, and not trusted. An error of
 * second order falls fourfold as the angles double. The moments grow by less from rung to rung.
 */
export const FASTEST_FALL: Record<Method, number> = { "multi-angle": 16, multipole: 4 };

export function allFacets(status: Status): Facets {
  return { onset: status, average: status, final: status, curve: status };
}

export function overall(facets: Facets): Status {
  return worst(facets.onset, facets.final);
}

export function combine(...all: Facets[]): Facets {
  const of = (facet: Facet): Status => worst(...all.map((facets) => facets[facet]));
  return { onset: of("onset"), average: of("average"), final: of("final"), curve: of("curve") };
}

function grade(onset: boolean, final: boolean, curve: boolean, averages: boolean): Facets {
  const fallback = final || (onset && averages) ? "statistical" : "unconverged";
  const bulk = final ? "converged" : fallback;
  return {
    onset: onset ? "converged" : "unconverged",
    average: bulk,
    final: bulk,
    curve: final && curve ? "converged" : fallback,
  };
}

/**
 * What three rungs alone allow. Convergence needs whole curves and spectra to agree, and their
 * differences to have halved or to be small: two bad runs can share an end point, but not that.
 */
export function judgeRungs(method: Method, [low, middle, high]: Digest[], accuracy: number): Facets {
  const [lower, upper] = [distance(low, middle), distance(middle, high)];
  const small = accuracy / (method === "multipole" ? 2 : 10);
  const settles = (key: keyof Distance): boolean =>
    upper[key] <= accuracy && (upper[key] <= lower[key] / 2 || Math.max(lower[key], upper[key]) <= small);
  const averages =
    lower.onset <= accuracy &&
    [lower, upper, distance(low, high)].every((apart) => averagesAgree(apart, accuracy));
  return grade(settles("onset"), settles("final"), settles("curve"), averages);
}

/** Whether a ladder may stop: the rungs settle, and the lowest does not leave the error bars wider than the accuracy. */
export function isEnoughRungs(method: Method, rungs: Digest[], accuracy: number): boolean {
  const status = overall(judgeRungs(method, rungs, accuracy));
  if (status !== "converged") return status === "statistical";
  const { final, onset } = distance(rungs[0], rungs[1]);
  return Math.max(final, onset) <= FASTEST_FALL[method] * accuracy;
}

/** What two solves on one energy grid allow. */
export function judgePair(own: Digest, other: Digest, accuracy: number): Facets {
  const apart = distance(own, other);
  return grade(
    apart.onset <= accuracy,
    apart.final <= accuracy,
    apart.curve <= accuracy,
    averagesAgree(apart, accuracy),
  );
}

/** Whether a change of step alone is amplified towards the accuracy. */
export function isChaotic(own: Digest, otherSteps: Digest, accuracy: number): boolean {
  return distance(own, otherSteps).final > accuracy / 2;
}

/** A finer grid shifts the phase of fast oscillations for good, so single points get more room than averages. */
export function judgeEnergies(own: Digest, finer: Digest | undefined, accuracy: number): Facets {
  if (!finer) return allFacets("converged");
  const apart = distance(own, finer);
  const pointwise =
    apart.final <= accuracy && Math.max(apart.spectrum, 2 * apart.curve) <= SCATTER * accuracy;
  // Halving a log grid shows only part of its error. Subdividing an even one shows nearly all.
  const onset = apart.onsetRadius <= accuracy / (own.model.problem.energies.spacing ? 2 : 1);
  const averages =
    apart.average <= accuracy ? "converged" : averagesAgree(apart, accuracy) ? "statistical" : "unconverged";
  const points = worst(averages, pointwise ? "converged" : "statistical");
  return {
    onset: onset ? "converged" : "unconverged",
    average: averages,
    final: points,
    curve: worst(points, apart.curve <= accuracy ? "converged" : "statistical"),
  };
}

/** Whether `points: auto` may stop. In a chaotic case, no grid would hold point by point. */
export function isEnoughEnergies(own: Digest, finer: Digest, accuracy: number, chaotic: boolean): boolean {
  const status = overall(judgeEnergies(own, finer, accuracy));
  return chaotic
    ? status !== "unconverged"
    : status === "converged" && distance(own, finer).average <= accuracy / 2;
}
