import type { Certificate, Certifier, Rung } from "../../../compare/certify.ts";
import { opinionOf } from "../../../compare/certify.ts";
import { GRADUAL, judgePair, overall } from "../../../compare/convergence.ts";
import { referenceOf } from "../../../compare/results.ts";
import { formatNumber } from "../../../format.ts";
import { orNull } from "../../../numerics/series.ts";
import type { Triple } from "../../../physics/space.ts";
import type { BoxCase } from "../case.ts";
import { slowTermsOf } from "../physics/groups.ts";
import { questionOf } from "../physics/question.ts";
import { isOnSphere } from "../physics/sphere.ts";
import { whyUnsteady } from "../physics/steady.ts";
import type { Symmetry } from "../physics/symmetry.ts";
import { holdsCrossing } from "../solving/multi-angle/rays.ts";
import { meetsTheory } from "../solving/stability/findings.ts";
import { DISTANCES } from "./distances.ts";
import { AZIMUTHS, axesAt, CELLS } from "./evolution/axes.ts";
import { slowerInBox } from "./evolution/direction.ts";
import { finerCells, isAffordable, mostVectors } from "./evolution/resolution.ts";
import { judgeOf } from "./judges.ts";
import type { BoxObservables } from "./metrics/observables.ts";
import { lateMeanOf, onsetOf } from "./metrics/observables.ts";
import type { BoxResults } from "./results.ts";
import { describeShortBox, perNs } from "./wave-wording.ts";
export interface BoxRung extends Rung {
  onset_time_ns: number | null;
  mean_number_ratio_nu: number | null;
}

export interface BoxCertificate extends Certificate {
  /** The count of cells that every solver used, or 0 for linear theory alone. */
  cells: number;
  /** Absent on the axis. */
  geometry?: "sphere";
  /** Of what was evolved on the sphere: the directions in each ring about the box. `angles` counts the rings. */
  azimuths?: number;
  /** Of an evolution or a late state on the sphere: the unit vector along the box. */
  direction?: Triple;
  /** With `azimuths`: G's symmetry about the box. The run keeps it, and so holds no wave that breaks it. */
  symmetry?: Symmetry["kind"];
  /** Present if the box is one cell, with only k = 0. */
  uniform?: true;
  /** The count of energy groups, if the case gives any energy or opacity. */
  groups?: number;
  /** Present if the run lacks the state's fastest wave: the fastest rate among the waves that it holds. */
  growth_in_box_per_s?: number;
  /** The growth of the simulation's strongest wave, and linear theory's at that wavenumber. Null without a linear phase. */
  growth: { k_per_cm: number; simulated_per_s: number; theory_per_s: number; allowance_per_s: number } | null;
  /** The box and the end that gave a late state. Null if nothing grows, so that nothing was evolved. */
  late_state?: { length_cm: number; end_ns: number } | null;
  pointwise_to_ns: number | null;
  rungs: BoxRung[];
}

type BoxCertifier = Certifier<BoxCase, BoxObservables, BoxResults>;

/** Of a run on the sphere, only the waves along its box count. */
const unsteadinessOf = ({ model, theory, alongBox = theory }: BoxObservables): string | undefined =>
  whyUnsteady(model, alongBox?.fastest.growthRatePerS ?? 0);

const secondOpinion: BoxCertifier["secondOpinion"] = ({ rungs: [, , top] }, results, accuracy) => {
  const { growth } = results;
  const isQuiet = (top.alongBox ?? top.theory)?.fastest.growthRatePerS === 0 && Number.isNaN(onsetOf(top));
  const meets =
    holdsCrossing(top.model, results) && !describeShortBox(top)
      ? (meetsTheory(growth, accuracy) ?? ((isQuiet && !unsteadinessOf(top)) || undefined))
      : false;
  return opinionOf("linear theory", meets);
};

const checksWithoutLadder: BoxCertifier["checksWithoutLadder"] = (results, accuracy) => {
  const { observables } = referenceOf(results);
  return observables && judgeOf(observables).ownChecks?.(observables, results, accuracy);
};

/** Only the first cause is given: too few angles spoil the other checks, so their advice would mislead. */
const firstCause: BoxCertifier["advise"] = (found, { rungs }, results, settings) => {
  const { angles, azimuths, cells, groups, growth } = results;
  const resolution = { angles, azimuths, cells, groups, tolerance: settings.tolerance };
  const more =
    settings.angles === "auto"
      ? `Raise reference.max_angles to ${2 * angles}.`
      : `Use more angles (${2 * angles}, or auto).`;
  const tooFew = azimuths ? " Use more azimuths too." : "";
  if (!holdsCrossing(rungs[2].model, results))
    return [
      `The lepton number's crossing falls between the ${angles} angles${azimuths ? ` by ${azimuths} azimuths` : ""}. ${more}${tooFew}`,
    ];
  const tooShort = describeShortBox(rungs[2]);
  if (tooShort) return [tooShort];
  if (found.rungs.onset === "unconverged") {
    const onsets = rungs.map(onsetOf).map((ns) => (Number.isNaN(ns) ? "none" : formatNumber(ns)));
    return [`The onset moves with the angles (${onsets.join(", ")} ns). ${more}`];
  }
  if (found.rungs.final === "unconverged")
    return [`The onset has converged, but the late mean still changes with the angles. ${more}`];
  const allowed = [found.steps, ...(cells > 1 ? [found.grid] : []), ...found.variations];
  const failed = axesAt(results).filter((_, i) => overall(allowed[i]) === "unconverged");
  // Too few cells or azimuths also spoil the growth, so they are named first.
  if (
    growth &&
    overall(found.opinion) === "unconverged" &&
    !failed.some((axis) => [CELLS, AZIMUTHS].includes(axis))
  )
    return [
      `Its strongest wave grows at ${perNs(growth.simulatedPerS)}, and by linear theory at ${perNs(growth.theoryPerS)}. ${more}${tooFew}${cells > 1 ? " If that does not help, use more box.cells." : ""}`,
    ];
  return failed.slice(-1).map((axis) => axis.advice(resolution, settings));
};

const advise: BoxCertifier["advise"] = (found, ladder, results, settings) => {
  const { problem } = ladder.rungs[2];
  const isAuto = [settings.cells, settings.angles, settings.azimuths].includes("auto");
  const isSpent = isAuto && !isAffordable(problem, { ...results, cells: finerCells(results.cells) });
  const budget = ` ${problem.groups ? "With these groups" : "On the sphere"}, auto also stops at ${Number((mostVectors(problem) / 1e6).toPrecision(2))} million cells times directions. Give numbers to go beyond that.`;
  return firstCause(found, ladder, results, settings).map((text) => text + (isSpent ? budget : ""));
};

const objectionTo: BoxCertifier["objectionTo"] = ({ problem: { crossing_change: change } }) => {
  if (!change) return undefined;
  const found =
    change === -1
      ? "It has a crossing on the sphere of directions, and none on the axis."
      : change === 1
        ? "It has a crossing on the axis, and none was found on the sphere of directions."
        : `Its crossing allows about ${formatNumber(100 * Math.abs(change), 2)}% less growth ${change < 0 ? "on the axis than on the sphere of directions" : "on the sphere of directions than on the axis"}.`;
  return {
    objection: "the projection on one axis changes the crossing",
    advice: `${found} So these values are not those of the state. Give geometry: sphere.`,
  };
};

const isLate = (own?: BoxObservables): boolean =>
  own !== undefined && questionOf(own.problem).kind === "late";

function describeReference(results: BoxResults): Partial<BoxCertificate> {
  const { cells, growth, grid, azimuths, direction, symmetry } = results;
  const top = referenceOf(results).observables;
  const held = top && slowerInBox(top);
  // Most states of a survey are spared the building of their model.
  const unsteady = top && slowTermsOf(top.problem) && unsteadinessOf(top);
  return {
    testbed: "box",
    cells,
    ...(top && isOnSphere(top.problem) && { geometry: "sphere" }),
    ...(top?.problem.box.uniform && { uniform: true }),
    ...(top?.problem.groups && { groups: top.problem.groups.length }),
    ...(unsteady && { unsteady }),
    ...(held !== undefined && { growth_in_box_per_s: held }),
    ...(direction && { azimuths, direction, symmetry }),
    ...(isLate(top) && {
      late_state: grid ? { length_cm: grid.lengthCm, end_ns: grid.endNs } : null,
    }),
    growth: growth
      ? {
          k_per_cm: growth.kPerCm,
          simulated_per_s: growth.simulatedPerS,
          theory_per_s: growth.theoryPerS,
          allowance_per_s: growth.allowancePerS,
        }
      : null,
  };
}

export const certifier: Omit<BoxCertifier, "curves"> = {
  distances: DISTANCES,
  approachOf: () => GRADUAL,
  judgeGrid: (own, finer, accuracy) => judgePair(DISTANCES, own, finer, accuracy),
  secondOpinion,
  checksWithoutLadder,
  objectionTo,
  describeReference,
  describeRung: (own): Partial<BoxRung> => ({
    onset_time_ns: orNull(onsetOf(own)),
    mean_number_ratio_nu: orNull(lateMeanOf(own, "numberRatioNu")),
  }),
  advise,
};
