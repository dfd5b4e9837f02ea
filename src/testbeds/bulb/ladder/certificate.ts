import type { Certificate, Certifier, Checks, Rung } from "../../../compare/certify.ts";
import { combine, judgePair, overall } from "../../../compare/convergence.ts";
import type { Ladder } from "../../../compare/error-bar.ts";
import type { ReferenceResults } from "../../../compare/results.ts";
import { referenceOf } from "../../../compare/results.ts";
import { formatNumber } from "../../../format.ts";
import { last, orNull } from "../../../numerics/series.ts";
import { crossCheckOf } from "../../../report/methods-wording.ts";
import type { BulbCase, ReferenceSettings } from "../case.ts";
import type { Observables } from "../metrics/observables.ts";
import type { Method } from "./agreement.ts";
import { approachOf, DISTANCES } from "./agreement.ts";
import { judgeEnergies } from "./energies.ts";
export interface BulbRung extends Rung {
  onset_radius_km: number | null;
  final_lum_ratio_nu: number | null;
  final_lum_ratio_nubar: number | null;
}

export interface BulbCertificate extends Certificate {
  method?: Method;
  /** The count of moments, if the reference is the multipole solver's. */
  moments?: number;
  /** The count of energies that every solver used. */
  energies?: number;
  pointwise_to_km: number | null;
  rungs: BulbRung[];
}

/** What the other solver found. A second opinion from the reference's own solver counts as none. */
export function otherSolversCheck(certificate: BulbCertificate): NonNullable<Certificate["cross_check"]> {
  const { cross_check, second_opinion, method } = certificate;
  // A folder from before `cross_check` was stored has only the opinion's label to go by.
  const isOtherSolver = second_opinion?.label.endsWith(method === "multipole" ? "angles" : "moments");
  return cross_check || isOtherSolver ? crossCheckOf(certificate) : "none";
}

function remedy(settings: ReferenceSettings, { method, angles }: ReferenceResults): string {
  const later = "or a later reference.start_km";
  if (method === "multi-angle") return `Use more angles (${2 * angles}, or auto), ${later}.`;
  return `Raise reference.${typeof settings.moments === "number" ? "moments" : "max_moments"} to ${2 * angles}, ${later}.`;
}

/** Only the first cause is given: too few angles spoil the other checks, so their advice would mislead. */
function adviceOn(
  found: Checks,
  ladder: Ladder<Observables>,
  results: ReferenceResults,
  settings: ReferenceSettings,
): string[] {
  const noun = results.method === "multipole" ? "moments" : "angles";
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
    return [`The onset has converged, but the final state still changes with the ${noun}. ${more}`];
  if (overall(found.opinion) === "unconverged") {
    const [own, other] = [ladder.rungs[2], ladder.opinion as Observables].map(({ luminosity }) =>
      formatNumber(last(luminosity[0]), 3),
    );
    const label = results.opinions.at(-1)?.label;
    return [
      `The resolutions agree, but a cross-check with ${label} does not: its final L/L0 is ${other}, and theirs is ${own}. ${more}`,
    ];
  }
  if (overall(found.steps) === "unconverged")
    return ["The result changes with the step size. Tighten reference.tolerance."];
  const chaotic = overall(combine(found.rungs, found.steps)) !== "converged";
  const status = overall(found.grid);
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

export const certifier: Omit<Certifier<BulbCase, Observables>, "curves"> = {
  distances: DISTANCES,
  approachOf,
  judgeGrid: judgeEnergies,
  secondOpinion: ({ rungs, opinion }, { opinions, isOpinionOwnMethod }, accuracy) =>
    opinion && {
      label: opinions[opinions.length - 1].label,
      // Where angle bins cost too much, the multipole solver is only held against itself, with other damping.
      isSameMethod: isOpinionOwnMethod,
      allows: judgePair(DISTANCES, rungs[2], opinion, accuracy),
    },
  describeReference: (results): Partial<BulbCertificate> => ({
    ...(results.method === "multipole" && { moments: results.angles }),
    energies: referenceOf(results).observables?.model.energies,
  }),
  describeRung: ({ solution, luminosity }): Partial<BulbRung> => ({
    onset_radius_km: orNull(solution.onsetKm),
    final_lum_ratio_nu: orNull(last(luminosity[0])),
    final_lum_ratio_nubar: orNull(last(luminosity[1])),
  }),
  advise: adviceOn,
};
