import { formatNumber } from "../format.ts";
import type { ReferenceSettings } from "../suite/reference-settings.ts";
import { distance } from "./agreement.ts";
import {
  allFacets,
  combine,
  type Facets,
  judgeEnergies,
  judgePair,
  judgeRungs,
  overall,
} from "./convergence.ts";
import { type Digest, partingRadius } from "./digest.ts";
import type { Status } from "./metric.ts";
import { ladderSolves, type ReferenceResults, referenceOf } from "./results.ts";
import { last, orNull } from "./series.ts";

export type Method = "multi-angle" | "multipole";

/** The solves behind a reference. The two checks have the middle rung's count, and are read against it. */
export interface Ladder {
  method: Method;
  rungs: [Digest, Digest, Digest];
  looserSteps: Digest;
  /** Absent for a single energy, which has no grid to refine. */
  finerEnergies?: Digest;
  /** Read against the top rung. */
  opinion: Digest;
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
  method?: Method;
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

export interface Certification {
  certificate: Certificate;
  /** Absent if a solve failed or none was asked for. */
  ladder?: Ladder;
  /** What holds on the case's own energy grid, whatever a finer one would give. */
  onGrid: Facets;
}

type Findings = Record<"rungs" | "opinion" | "steps" | "energies", Facets>;

function describeRung(label: string, own: Digest, against?: Digest): Rung {
  return {
    label,
    onset_radius_km: orNull(own.solution.onsetKm),
    final_lum_ratio_nu: orNull(last(own.luminosity[0])),
    final_lum_ratio_nubar: orNull(last(own.luminosity[1])),
    curve_difference: against ? orNull(distance(own, against).curve) : null,
  };
}

function remedy(settings: ReferenceSettings, { method, angles }: ReferenceResults): string {
  const later = "or a later reference.start_km";
  if (method === "multi-angle") return `Use more angles (${2 * angles}, or auto), ${later}.`;
  return `Raise reference.${typeof settings.moments === "number" ? "moments" : "max_moments"} to ${2 * angles}, ${later}.`;
}

/** Only the first cause is given: too few angles spoil the other checks, so their advice would mislead. */
function adviceOn(
  found: Findings,
  ladder: Ladder,
  results: ReferenceResults,
  settings: ReferenceSettings,
): string[] {
  const noun = ladder.method === "multipole" ? "moments" : "angles";
  const more = remedy(settings, results);
  if (found.rungs.onset === "unconverged") {
    const collective = ladder.rungs.some(({ solution }) => solution.onsets.collective.radiusKm > 0);
    const onsets = ladder.rungs
      .map(({ solution }) => solution.onsets[collective ? "collective" : "flavour"].radiusKm)
      .map((radiusKm) => (Number.isNaN(radiusKm) ? "none" : formatNumber(radiusKm)));
    return [
      `The onset moves with the ${noun} (${onsets.join(", ")} km), as a spurious instability does. ${more}`,
    ];
  }
  if (found.rungs.final === "unconverged")
    return [`The onset holds, but the final state still changes with the ${noun}. ${more}`];
  if (overall(found.opinion) === "unconverged") {
    const [own, other] = [ladder.rungs[2], ladder.opinion].map(({ luminosity }) =>
      formatNumber(last(luminosity[0]), 3),
    );
    const label = results.opinions.at(-1)?.label;
    return [
      `The rungs agree, but a solve with ${label} does not: it ends at ${other}, and they at ${own}. ${more}`,
    ];
  }
  if (overall(found.steps) === "unconverged")
    return ["The result changes with the step. Tighten reference.tolerance."];
  const chaotic = overall(combine(found.rungs, found.steps)) !== "converged";
  const status = overall(found.energies);
  if (status === "converged" || (chaotic && status === "statistical")) return [];
  const grid = ladder.rungs[2].model.problem.energies;
  const finer =
    settings.max_energies !== undefined
      ? `Raise reference.max_energies to ${2 * grid.points}`
      : `Use ${grid.spacing ? "more energies.points" : "energies.spacing: log"}, or energies.points: auto`;
  return [
    `${status === "statistical" ? "Single points change" : "The result changes"} with the energy grid. ${finer}.`,
  ];
}

function ladderOf({
  method,
  rungs,
  looserSteps,
  finerEnergies,
  opinions,
}: ReferenceResults): Ladder | undefined {
  const [low, middle, high] = rungs.slice(-3).map(({ digest }) => digest);
  const opinion = opinions.at(-1)?.digest;
  if (!low || !middle || !high || !looserSteps?.digest || !opinion || finerEnergies?.failure)
    return undefined;
  return {
    method,
    rungs: [low, middle, high],
    looserSteps: looserSteps.digest,
    finerEnergies: finerEnergies?.digest,
    opinion,
  };
}

/** Nothing is converged or statistical unless the rungs, the second opinion, the steps and the energy grid all allow it. */
export function certify(settings: ReferenceSettings, results: ReferenceResults): Certification {
  const { method, angles } = results;
  const solves = ladderSolves(results);
  const described = {
    method,
    angles,
    ...(method === "multipole" && { moments: angles }),
    energies: referenceOf(results).digest?.model.energies,
    rungs: solves.flatMap(([{ label, digest }, against]) =>
      digest ? [describeRung(label, digest, against?.digest)] : [],
    ),
  };
  const ladder = ladderOf(results);
  if (!ladder) {
    const advice = solves
      .filter(([solve]) => solve.failure)
      .map(([{ label }]) => `The solve with ${label} failed.`);
    const status = advice.length ? "unconverged" : "unchecked";
    const facets = allFacets(status);
    return {
      certificate: { status, facets, ...described, pointwise_to_km: null, scatter: null, advice },
      onGrid: facets,
    };
  }

  const { accuracy } = settings;
  const [, middle, high] = ladder.rungs;
  const found: Findings = {
    rungs: judgeRungs(method, ladder.rungs, accuracy),
    opinion: judgePair(high, ladder.opinion, accuracy),
    steps: judgePair(middle, ladder.looserSteps, accuracy),
    energies: judgeEnergies(middle, ladder.finerEnergies, accuracy),
  };
  const onGrid = combine(found.rungs, found.opinion, found.steps);
  const facets = combine(onGrid, found.energies);
  const partings = [
    partingRadius(middle, high, accuracy),
    partingRadius(high, ladder.opinion, accuracy),
    partingRadius(middle, ladder.looserSteps, accuracy),
    ladder.finerEnergies && found.energies.final !== "converged"
      ? partingRadius(middle, ladder.finerEnergies, accuracy)
      : Number.NaN,
  ];
  const certificate = {
    status: overall(facets),
    facets,
    ...described,
    second_opinion: {
      label: results.opinions.at(-1)?.label ?? "",
      agrees: overall(found.opinion) !== "unconverged",
    },
    pointwise_to_km: orNull(Math.min(...partings.filter(Number.isFinite))),
    scatter: orNull(distance(middle, ladder.looserSteps).curve),
    advice: adviceOn(found, ladder, results, settings),
  };
  return { certificate, ladder, onGrid };
}
