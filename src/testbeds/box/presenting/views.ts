// How a case is shown, for each kind of question.

import { plural, vectorText } from "../../../format.ts";
import { unit3 } from "../../../physics/space.ts";
import type { Figure } from "../../../report/figure.ts";
import type { BoxCase } from "../case.ts";
import { LATE_FLUX } from "../judging/late/criteria.ts";
import { CURVE_CRITERIA, LATE_SPECTRUM, SPECTRUM } from "../judging/metrics/criteria.ts";
import { LONG_RATE, SHORT_RATE } from "../judging/metrics/linear.ts";
import { isCrossed } from "../physics/lepton-number.ts";
import { buildBoxModel } from "../physics/model.ts";
import type { BoxProblem } from "../physics/problem.ts";
import type { Question } from "../physics/question.ts";
import { questionOf } from "../physics/question.ts";
import { isOnSphere } from "../physics/sphere.ts";
import { angularSurvivalFigure, distributionFigure } from "./figures/angles.ts";
import { type BoxData, coherenceFigure, spaceTimeFigure, survivalFigure } from "./figures/evolution.ts";
import { lateSurvivalFigure, settlingFigure } from "./figures/late.ts";
import { leptonMapFigure } from "./figures/lepton-map.ts";
import { planeFigure, shortWaveFigure } from "./figures/planes.ts";
import { groupsFigure, lateSpectraFigure } from "./figures/spectra.ts";
import { dispersionFigures, powerFigure } from "./figures/waves.ts";
import { lateSurveyOf } from "./surveys/late.ts";
import { surveyViewOf } from "./surveys/linear.ts";

type Column = [heading: string, plainHeading: string | undefined, metric: string];
type FigureMaker = (data: BoxData) => Figure[];

export interface View {
  /** The lines that say what a case asks. `crossing` describes its state. */
  describe(item: BoxCase, crossing: string): string[];
  columns: Column[];
  figures: FigureMaker[];
  /** What is drawn where there are too many cases for all of `figures`. */
  briefFigures: FigureMaker[];
  /** The figures behind a finding on a topic, the most telling first. */
  evidence(topic?: string): FigureMaker[];
  survey: typeof surveyViewOf;
  /** Where to look next at a solver that has no waves of its own. */
  nextStep?: string;
}

const GROWTH_COLUMN: Column = ["Growth rate (1/s)", "growth, 1/s", "growth_rate_per_s"];
const WAVE_COLUMNS: Column[] = [
  GROWTH_COLUMN,
  ["Wavelength (cm)", "wavelength, cm", "fastest_wavelength_cm"],
];
const END_COLUMNS: Column[] = [
  ["Onset (ns)", "onset, ns", "onset_time_ns"],
  ["N/N₀ of ν, last quarter", "end N/N0", "mean_number_ratio_nu"],
];

/** A figure against direction would be level lines. */
const unlessIsotropic =
  (make: FigureMaker): FigureMaker =>
  (data) =>
    data.item.certificate.tests_no_closure ? [] : make(data);

/** A case has the tables of one geometry, and so only that one's figures. */
const START_FIGURES = [groupsFigure, ...[distributionFigure, leptonMapFigure].map(unlessIsotropic)];
const THEORY_FIGURES = [...START_FIGURES, planeFigure, shortWaveFigure, dispersionFigures];

const linear: View = {
  describe: ({ problem }, crossing) => [
    `linear theory alone${problem.box.uniform ? ", of a uniform box" : ""}`,
    crossing,
  ],
  columns: [
    ...WAVE_COLUMNS,
    ["Long waves (1/s)", "long waves, 1/s", LONG_RATE],
    ["Short waves (1/s)", "short waves, 1/s", SHORT_RATE],
  ],
  figures: THEORY_FIGURES,
  briefFigures: [distributionFigure, dispersionFigures],
  evidence: () => [dispersionFigures],
  survey: surveyViewOf,
};

const evolution: View = {
  describe({ problem, reference }, crossing) {
    const { box, times, seed, flavours } = problem;
    const [cells, ...directions] = (["cell", "angle", "azimuth"] as const).flatMap((unit) => {
      const count = reference[`${unit}s`];
      if (count === undefined) return [];
      return count === "auto" ? `auto ${unit}s, up to ${reference[`max_${unit}s`]}` : plural(count, unit);
    });
    const line = box.direction
      ? vectorText(unit3(box.direction))
      : isCrossed(buildBoxModel(problem))
        ? "the fastest wave"
        : "the lepton flux";
    const run = box.uniform
      ? `a uniform box, to ${times.end_ns} ns; ${seed.amplitude ? `seed: a tilt of ${seed.amplitude}` : "no seed"}`
      : `a box of ${box.length_cm} cm${isOnSphere(problem) ? ` along ${line}` : ""}, to ${times.end_ns} ns; ${cells}; seed: ${seed.kind}, of ${seed.amplitude}`;
    return [
      `${flavours ? "three flavours in " : ""}${run}`,
      crossing,
      `reference: ${directions.join(", by ")}, ${reference.certify ? "certified" : "not certified"}`,
    ];
  },
  columns: [...WAVE_COLUMNS, ...END_COLUMNS, ["Phase of P to E (rad)", undefined, "phase_ep_rad"]],
  figures: [
    ...THEORY_FIGURES,
    survivalFigure,
    lateSpectraFigure,
    coherenceFigure,
    spaceTimeFigure,
    powerFigure,
    unlessIsotropic(angularSurvivalFigure),
  ],
  briefFigures: [survivalFigure],
  evidence(topic) {
    if (topic === SPECTRUM.topic) return [lateSpectraFigure];
    return CURVE_CRITERIA.some((test) => test.topic === topic)
      ? [survivalFigure, dispersionFigures]
      : [dispersionFigures, survivalFigure];
  },
  survey: surveyViewOf,
};

const late: View = {
  describe: ({ problem }, crossing) => [
    `run to its late state, in ${problem.flavours ? "three" : "two"} flavours`,
    crossing,
  ],
  columns: [
    ["Late N/N₀, ν", "late N/N0", "mean_number_ratio_nu"],
    ["Late N/N₀, ν̄", "of nubar", "mean_number_ratio_nubar"],
    ["Late F/N₀, ν", "late F/N0", "mean_flux_nu"],
    ["Late F/N₀, ν̄", "of nubar", "mean_flux_nubar"],
  ],
  figures: [...START_FIGURES, settlingFigure, lateSurvivalFigure, lateSpectraFigure],
  briefFigures: [lateSurvivalFigure],
  evidence(topic) {
    if (topic === LATE_SPECTRUM) return [lateSpectraFigure, settlingFigure];
    return topic === LATE_FLUX.topic
      ? [lateSurvivalFigure, settlingFigure, dispersionFigures]
      : [settlingFigure, lateSurvivalFigure, dispersionFigures];
  },
  survey: lateSurveyOf,
  nextStep:
    "See its late numbers against the true ones in the report, and the reference's survival against direction.",
};

const VIEWS: Record<Question["kind"], View> = { linear, evolution, late };

/** A uniform box has no columns on waves, and so has room for the antineutrinos. Its figures of waves lack their tables. */
const UNIFORM_VIEWS: typeof VIEWS = {
  linear: { ...linear, columns: [GROWTH_COLUMN] },
  evolution: {
    ...evolution,
    columns: [GROWTH_COLUMN, ...END_COLUMNS, ["N/N₀ of ν̄", "of nubar", "mean_number_ratio_nubar"]],
  },
  late,
};

export const viewOf = ({ problem }: { problem: BoxProblem }): View =>
  (problem.box.uniform ? UNIFORM_VIEWS : VIEWS)[questionOf(problem).kind];
