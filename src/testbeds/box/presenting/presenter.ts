import { lookupIn } from "../../../compare/verdict.ts";
import { formatNumber } from "../../../format.ts";
import { percentError } from "../../../report/figures/moment-count.ts";
import type { Presenter } from "../../../report/presenter.ts";
import type { BoxCase } from "../case.ts";
import type { BoxSummary } from "../judging/comparator.ts";
import { crossingsOf } from "../physics/lepton-number.ts";
import { buildBoxModel } from "../physics/model.ts";
import { questionOf } from "../physics/question.ts";
import type { StabilityFinding } from "../solving/stability/findings.ts";
import { aloneTable } from "../verification.ts";
import { describeCertificate } from "./certificate.ts";
import { closureAloneFigure } from "./figures/closure-alone.ts";
import { NUMBER_RATIO, TIME } from "./figures/evolution.ts";
import { failureFigures } from "./figures/failure.ts";
import { predictedFigures } from "./figures/late.ts";
import { dispersionFigures } from "./figures/waves.ts";
import { viewOf } from "./views.ts";

function describeCase(item: BoxCase): string[] {
  const model = buildBoxModel(item.problem);
  const at = crossingsOf(model)
    .slice(0, 4)
    .map((v) => Number(v.toFixed(3)));
  const crossing = `lepton potential ${formatNumber(model.leptonPotentialPerCm, 3)}/cm, ${at.length ? `crossing at v = ${at.join(", ")}` : "with no crossing, so nothing should grow"}`;
  return viewOf(item).describe(item, crossing);
}

const hasShortWaves = (stability?: StabilityFinding["kind"]): boolean =>
  stability === "far-shorter" || stability === "arbitrarily-short" || stability === "ill-posed";

const MEASURED = {
  word: "measured",
  footnote: "measured just before the onset, and compared with the same measurement of the reference",
};

export const presenter: Presenter<BoxCase, BoxSummary> = {
  axes: { x: TIME, y: NUMBER_RATIO, coordinate: "Time" },
  span: ({ problem }) => [0, problem.times.end_ns],
  describeCase,
  describeCertificate,
  nextStep: ({ stability }, { inputs }) =>
    (!stability && viewOf(inputs).nextStep) ||
    (hasShortWaves(stability)
      ? "See its growth against k in the report. False short waves grow when neutrinos and antineutrinos get different signal speeds, as they do from any chi(f)."
      : "See its growth against k in the report, and then where its survival departs from the reference's."),
  surveyViewOf: (inputs) => viewOf(inputs).survey(inputs.problem),
  acrossCases: (cases) =>
    predictedFigures(cases.filter(({ inputs }) => questionOf(inputs.problem).kind === "late")),
  headline({ metrics, inputs }) {
    const find = lookupIn(metrics);
    return viewOf(inputs).columns.map(([heading, plainHeading, metric]) => ({
      heading,
      plainHeading,
      cell(solver) {
        const measured = metric === "growth_rate_per_s" && find(solver, "measured_growth_rate_per_s");
        return measured ? { value: measured, remark: MEASURED } : { value: find(solver, metric) };
      },
    }));
  },
  figures: (data, brief) =>
    [failureFigures, ...viewOf(data.item.inputs)[brief ? "briefFigures" : "figures"]].flatMap((make) =>
      make(data),
    ),
  evidence(data, topic) {
    const { stability } = data.item.solvers.find(({ kind }) => kind === "closure") ?? {};
    return [
      ...failureFigures(data),
      // False short waves come before any other finding, as they do in a verdict, since they spoil all that is evolved.
      ...(hasShortWaves(stability) ? dispersionFigures(data).slice(-1) : []),
      ...viewOf(data.item.inputs)
        .evidence(topic)
        .flatMap((make) => make(data)),
    ];
  },
  ladder: {
    varies: "other angles and cells, and other steps or seeds",
    columns: [
      ["Onset (ns)", "onset_time_ns", 6],
      ["Mean N/N₀, ν", "mean_number_ratio_nu", 5],
      ["Largest change in N/N₀", "curve_difference", 2],
    ],
  },
  momentErrors: [
    ["Growth rate error (%)", percentError("growth_rate_error_per_s", "growth_rate_per_s")],
    ["Onset error (%)", percentError("onset_error_ns", "onset_time_ns")],
    ["Error in the mean N/N₀", (find, solver) => find(solver, "mean_number_ratio_error")?.value],
  ],
  aloneView: {
    lead: "In the box: RMS errors of P, given the reference's own E and F. Trace, size and off-diagonal are relative to the true value. In the linear phase, look at the off-diagonal. The direction is close there only because all flavour vectors are still nearly aligned. None has an error bar.",
    table: aloneTable,
    figures: closureAloneFigure,
  },
};
