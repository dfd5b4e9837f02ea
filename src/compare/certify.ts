import { formatNumber } from "../format.ts";
import { averagesAgree, type Distance, distance, onsetBound, SCATTER } from "./agreement.ts";
import { type Digest, partingRadius } from "./digest.ts";
import { type Facet, type Status, worst } from "./metric.ts";
import { last, orNull } from "./series.ts";

export type Facets = Record<Facet, Status>;

/** The solves behind a reference. The two checks have the middle rung's angles, and are read against it. */
export interface Ladder {
  /** N/4, N/2 and N angles. */
  rungs: [Digest, Digest, Digest];
  looserSteps: Digest;
  /** Absent for a single energy, which has no grid to refine. */
  finerEnergies?: Digest;
}

/** One solve of the ladder, for display. */
export interface Rung {
  label: string;
  onset_radius_km: number | null;
  final_lum_ratio_nu: number | null;
  final_lum_ratio_nubar: number | null;
  /** The largest difference in luminosity from the rung it is read against. */
  curve_difference: number | null;
}

export interface Certificate {
  status: Status;
  facets: Facets;
  /** Which solver gave the reference. A run that does not say used angle bins. */
  method?: "multi-angle" | "multipole";
  /** The count of angle bins, or of the multipole solver's nodes. */
  angles: number;
  /** The count of moments, if the reference is the multipole solver's. */
  moments?: number;
  /** The count of energies that every solver used. */
  energies?: number;
  /** The independent solve that the reference was held against. */
  second_opinion?: { label: string; agrees: boolean };
  /** Beyond this the rungs do not agree point by point. */
  pointwise_to_km: number | null;
  /** The largest change in luminosity from a change of step alone: how much the case amplifies noise. */
  scatter: number | null;
  advice: string[];
  rungs: Rung[];
}

/** An error of second order falls fourfold a rung. A far smaller last difference is luck, and not trusted. */
export const FASTEST_FALL: number = 16;

export function allFacets(status: Status): Facets {
  return { onset: status, average: status, final: status, curve: status };
}

export function describeRung(label: string, own: Digest, against?: Digest): Rung {
  return {
    label,
    onset_radius_km: orNull(own.solution.onsetKm),
    final_lum_ratio_nu: orNull(last(own.luminosity[0])),
    final_lum_ratio_nubar: orNull(last(own.luminosity[1])),
    curve_difference: against ? orNull(distance(own, against).curve) : null,
  };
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
 * What the angles alone allow. Convergence needs whole curves and spectra to agree, and their
 * differences to have halved: two bad runs can share an end point, but not that.
 */
function judgeAngles([low, middle, high]: Ladder["rungs"], accuracy: number): Facets {
  const [lower, upper] = [distance(low, middle), distance(middle, high)];
  const settles = (key: keyof Distance, bound: number): boolean =>
    upper[key] <= bound && (upper[key] <= lower[key] / 2 || Math.max(lower[key], upper[key]) <= bound / 10);
  const bound = onsetBound(high, accuracy);
  const onset = settles("onset", bound);
  const averages =
    lower.onset <= bound &&
    [lower, upper, distance(low, high)].every((apart) => averagesAgree(apart, accuracy));
  return grade(onset, settles("final", accuracy), settles("curve", accuracy), averages);
}

/** Whether `angles: auto` may stop: the rungs settle, and the lowest does not leave the error bars wider than the accuracy. */
export function enoughAngles(rungs: Ladder["rungs"], accuracy: number): boolean {
  const status = overall(judgeAngles(rungs, accuracy));
  if (status !== "converged") return status === "statistical";
  const { final, onset } = distance(rungs[0], rungs[1]);
  return final <= FASTEST_FALL * accuracy && onset <= FASTEST_FALL * onsetBound(rungs[2], accuracy);
}

/** What two solves that differ only in their steps allow. */
export function judgeSteps(own: Digest, other: Digest, accuracy: number): Facets {
  const apart = distance(own, other);
  return grade(
    apart.onset <= onsetBound(own, accuracy),
    apart.final <= accuracy,
    apart.curve <= accuracy,
    averagesAgree(apart, accuracy),
  );
}

/** A finer grid shifts the phase of fast oscillations for good, so only the onset and averages must hold. */
function judgeEnergies(own: Digest, finer: Digest, accuracy: number, chaotic: boolean): Facets {
  const apart = distance(own, finer);
  const bulk = apart.average <= (chaotic ? SCATTER : 1) * accuracy ? "converged" : "unconverged";
  const onset = apart.onset <= ((accuracy / 2) * own.solution.onsetKm || 0) ? "converged" : "unconverged";
  return { ...allFacets(bulk), onset };
}

export function overall(facets: Facets): Status {
  return worst(facets.onset, facets.final);
}

export function combine(...all: Facets[]): Facets {
  const of = (facet: Facet): Status => worst(...all.map((facets) => facets[facet]));
  return { onset: of("onset"), average: of("average"), final: of("final"), curve: of("curve") };
}

/** `auto` says that the ladder has already climbed as far as its budget allows. */
export function certify(
  ladder: Ladder,
  angles: number,
  accuracy: number,
  auto: boolean,
): Omit<Certificate, "rungs"> {
  const [low, middle, high] = ladder.rungs;
  const byAngles = judgeAngles(ladder.rungs, accuracy);
  const bySteps = judgeSteps(middle, ladder.looserSteps, accuracy);
  const chaotic = worst(byAngles.final, bySteps.final) !== "converged";
  const byEnergies = ladder.finerEnergies
    ? judgeEnergies(middle, ladder.finerEnergies, accuracy, chaotic)
    : allFacets("converged");
  const facets = combine(byAngles, bySteps, byEnergies);

  const advice: string[] = [];
  const more = auto
    ? `Raise reference.max_angles to ${2 * angles} or more`
    : `Use more angles (${2 * angles}, or auto)`;
  if (byAngles.onset === "unconverged") {
    const onsets = [low, middle, high].map(({ solution }) =>
      Number.isNaN(solution.onsetKm) ? "none" : formatNumber(solution.onsetKm),
    );
    advice.push(
      `The onset moves with the angles (${onsets.join(", ")} km), as a spurious instability does. ${more}, or a later reference.start_km.`,
    );
  } else if (byAngles.final === "unconverged") {
    advice.push(
      `The onset holds, but the final state still changes with the angles. ${more}, or a later reference.start_km.`,
    );
  }
  // Too few angles spoil the other two checks, so their advice would mislead.
  if (!advice.length && overall(bySteps) === "unconverged")
    advice.push("The result changes with the step. Tighten reference.tolerance.");
  if (!advice.length && overall(byEnergies) === "unconverged")
    advice.push("The result changes with the energy grid. Use more energies.points.");

  const partings = [
    partingRadius(middle, high, accuracy),
    partingRadius(middle, ladder.looserSteps, accuracy),
  ];
  return {
    status: overall(facets),
    facets,
    angles,
    pointwise_to_km: orNull(Math.min(...partings.filter(Number.isFinite))),
    scatter: orNull(distance(middle, ladder.looserSteps).curve),
    advice,
  };
}
