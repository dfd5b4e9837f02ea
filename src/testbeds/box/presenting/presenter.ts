import { lookupIn } from "../../../compare/verdict.ts";
import { formatNumber, plural } from "../../../format.ts";
import type { Presenter, Quantity } from "../../../report/presenter.ts";
import { REFERENCE } from "../../../suite/case.ts";
import type { BoxCase } from "../case.ts";
import type { BoxSummary } from "../judging/comparator.ts";
import { THREE_FLAVOUR_SURVEY, TWO_FLAVOUR_SURVEY } from "../judging/late/survey.ts";
import { LONG_RATE, SHORT_RATE } from "../judging/metrics/linear.ts";
import { surveyView } from "../judging/survey.ts";
import { crossingsOf } from "../physics/lepton-number.ts";
import { buildBoxModel } from "../physics/model.ts";
import { aloneTable } from "../verification.ts";
import { describeCertificate } from "./certificate.ts";
import { evidence, hasShortWaves } from "./evidence.ts";
import { angularSurvivalFigure, distributionFigure } from "./figures/angles.ts";
import { closureAloneFigure } from "./figures/closure-alone.ts";
import { coherenceFigure, NUMBER_RATIO, spaceTimeFigure, survivalFigure, TIME } from "./figures/evolution.ts";
import { failureFigures } from "./figures/failure.ts";
import { lateSurvivalFigure, predictedFigures, settlingFigure } from "./figures/late.ts";
import { dispersionFigures, powerFigure } from "./figures/waves.ts";

function describeCase({ problem, reference }: BoxCase): string[] {
  const { box, times, seed } = problem;
  const model = buildBoxModel(problem);
  const crossings = crossingsOf(model);
  const cells =
    reference.cells === "auto" ? `auto cells, up to ${reference.max_cells}` : plural(reference.cells, "cell");
  const angles =
    reference.angles === "auto"
      ? `auto angles, up to ${reference.max_angles}`
      : plural(reference.angles, "angle");
  const at = crossings.slice(0, 4).map((v) => Number(v.toFixed(3)));
  const crossing = `lepton potential ${formatNumber(model.leptonPotentialPerCm, 3)}/cm, ${at.length ? `crossing at v = ${at.join(", ")}` : "with no crossing, so nothing should grow"}`;
  if (problem.evolve === false) return ["linear theory alone", crossing];
  const flavours = problem.flavours ? "three flavours" : "two flavours";
  if (problem.late) return [`run to its late state, in ${flavours}`, crossing];
  return [
    `${problem.flavours ? `${flavours} in ` : ""}a box of ${box.length_cm} cm, to ${times.end_ns} ns; ${cells}; seed: ${seed.kind}, of ${seed.amplitude}`,
    crossing,
    `reference: ${angles}, ${reference.certify ? "certified" : "not certified"}`,
  ];
}

const COLUMNS = [
  ["Growth rate (1/s)", "growth, 1/s", "growth_rate_per_s"],
  ["Wavelength (cm)", "wavelength, cm", "fastest_wavelength_cm"],
  ["Onset (ns)", "onset, ns", "onset_time_ns"],
  ["N/N₀ of ν, last quarter", "end N/N0", "mean_number_ratio_nu"],
  ["Phase of P to E (rad)", undefined, "phase_ep_rad"],
] as const;

const THEORY_COLUMNS = [
  ...COLUMNS.slice(0, 2),
  ["Long waves (1/s)", "long waves, 1/s", LONG_RATE],
  ["Short waves (1/s)", "short waves, 1/s", SHORT_RATE],
] as const;

const MEASURED = {
  word: "measured",
  footnote: "measured just before the onset, and compared with the same measurement of the reference",
};

const LATE_COLUMNS = [
  ["Late N/N₀, ν", "late N/N0", "mean_number_ratio_nu"],
  ["Late N/N₀, ν̄", "of nubar", "mean_number_ratio_nubar"],
  ["Late F/N₀, ν", "late F/N0", "mean_flux_nu"],
  ["Late F/N₀, ν̄", "of nubar", "mean_flux_nubar"],
] as const;

const percentOf =
  (error: string, value: string): Quantity[1] =>
  (find, solver) =>
    (100 * Math.abs(find(solver, error)?.value ?? Number.NaN)) /
    (find(REFERENCE, value)?.value ?? Number.NaN);

export const presenter: Presenter<BoxCase, BoxSummary> = {
  axes: { x: TIME, y: NUMBER_RATIO, coordinate: "Time" },
  span: ({ problem }) => [0, problem.times.end_ns],
  describeCase,
  describeCertificate,
  nextStep: ({ stability }, { inputs }) =>
    inputs.problem.late && !stability
      ? "See its late numbers against the true ones in the report, and the reference's survival against direction."
      : hasShortWaves(stability)
        ? "See its growth against k in the report. False short waves grow when neutrinos and antineutrinos get different signal speeds, as they do from any chi(f)."
        : "See its growth against k in the report, and then where its survival departs from the reference's.",
  surveyViewOf: ({ problem }) =>
    problem.late ? (problem.flavours ? THREE_FLAVOUR_SURVEY : TWO_FLAVOUR_SURVEY) : surveyView,
  acrossCases: (cases) => predictedFigures(cases.filter(({ inputs }) => inputs.problem.late)),
  headline({ metrics, inputs }) {
    const find = lookupIn(metrics);
    return (
      inputs.problem.evolve === false ? THEORY_COLUMNS : inputs.problem.late ? LATE_COLUMNS : COLUMNS
    ).map(([heading, plainHeading, metric]) => ({
      heading,
      plainHeading,
      cell(solver) {
        const measured = metric === "growth_rate_per_s" && find(solver, "measured_growth_rate_per_s");
        return measured ? { value: measured, remark: MEASURED } : { value: find(solver, metric) };
      },
    }));
  },
  figures: (data, brief) => [
    ...failureFigures(data),
    ...(data.item.inputs.problem.evolve === false
      ? [distributionFigure, dispersionFigures]
      : data.item.inputs.problem.late
        ? [...(brief ? [] : [distributionFigure, settlingFigure]), lateSurvivalFigure]
        : brief
          ? [survivalFigure]
          : [
              distributionFigure,
              dispersionFigures,
              survivalFigure,
              coherenceFigure,
              spaceTimeFigure,
              powerFigure,
              angularSurvivalFigure,
            ]
    ).flatMap((make) => make(data)),
  ],
  evidence,
  ladder: {
    varies: "other angles and cells, and other steps or seeds",
    columns: [
      ["Onset (ns)", "onset_time_ns", 6],
      ["Mean N/N₀, ν", "mean_number_ratio_nu", 5],
      ["Largest change in N/N₀", "curve_difference", 2],
    ],
  },
  momentErrors: [
    ["Growth rate error (%)", percentOf("growth_rate_error_per_s", "growth_rate_per_s")],
    ["Onset error (%)", percentOf("onset_error_ns", "onset_time_ns")],
    ["Error in the mean N/N₀", (find, solver) => find(solver, "mean_number_ratio_error")?.value],
  ],
  aloneView: {
    lead: "In the box: RMS errors of P, given the reference's own E and F. Trace, size and off-diagonal are relative to the true value. In the linear phase, look at the off-diagonal. The direction is close there only because all flavour vectors are still nearly aligned. None has an error bar.",
    table: aloneTable,
    figures: closureAloneFigure,
  },
};
