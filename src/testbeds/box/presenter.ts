import { lookupIn } from "../../compare/verdict.ts";
import { formatNumber, plural } from "../../format.ts";
import type { Presenter, Quantity } from "../../report/presenter.ts";
import { describeReach } from "../../report/presenter.ts";
import { REFERENCE } from "../../suite/case.ts";
import type { BoxCase } from "./case.ts";
import type { BoxSummary } from "./comparator.ts";
import { angularSurvivalFigure, distributionFigure } from "./figures/angles.ts";
import { coherenceFigure, NUMBER_RATIO, spaceTimeFigure, survivalFigure, TIME } from "./figures/evolution.ts";
import { dispersionFigures, powerFigure } from "./figures/waves.ts";
import type { BoxCertificate } from "./ladder/certificate.ts";
import { buildBoxModel, leptonDistribution } from "./model.ts";

function describeCase({ problem, reference }: BoxCase): string[] {
  const { box, times, seed } = problem;
  const model = buildBoxModel(problem);
  const { crossings } = leptonDistribution(model, 2);
  const cells =
    reference.cells === "auto" ? `auto cells, up to ${reference.max_cells}` : plural(reference.cells, "cell");
  const angles =
    reference.angles === "auto"
      ? `auto angles, up to ${reference.max_angles}`
      : plural(reference.angles, "angle");
  const at = crossings.slice(0, 4).map((v) => Number(v.toFixed(3)));
  return [
    `a box of ${box.length_cm} cm, to ${times.end_ns} ns; ${cells}; seed: ${seed.kind}, of ${seed.amplitude}`,
    `lepton potential ${formatNumber(model.leptonPotentialPerCm, 3)}/cm, ${at.length ? `crossing at v = ${at.join(", ")}` : "with no crossing, so nothing should grow"}`,
    `reference: ${angles}, ${reference.certify ? "certified" : "not certified"}`,
  ];
}

function describeCertificate(certificate: BoxCertificate): string {
  const { status, angles, cells, second_opinion: opinion } = certificate;
  const tested = opinion
    ? `${opinion.agrees ? "confirmed" : "not confirmed"} by ${opinion.label}`
    : "no linear phase to hold against theory";
  const checked = status === "unchecked" ? "no ladder, so no error bars" : tested;
  return [plural(angles, "angle"), plural(cells, "cell"), checked, ...describeReach(certificate, "ns")].join(
    ", ",
  );
}

const COLUMNS = [
  ["Growth rate (1/s)", "growth, 1/s", "growth_rate_per_s"],
  ["Wavelength (cm)", "wavelength, cm", "fastest_wavelength_cm"],
  ["Onset (ns)", "onset, ns", "onset_time_ns"],
  ["Late mean N/N₀, ν", "late N/N0", "mean_number_ratio_nu"],
  ["Phase of P to E (rad)", undefined, "phase_ep_rad"],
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
  headline({ metrics }) {
    const find = lookupIn(metrics);
    return COLUMNS.map(([heading, plainHeading, metric]) => ({
      heading,
      plainHeading,
      cell: (solver) => ({ value: find(solver, metric) }),
    }));
  },
  figures: (data, brief) =>
    (brief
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
  ladder: {
    varies: "fewer angles, looser steps, and more cells",
    columns: [
      ["Onset (ns)", "onset_time_ns", 6],
      ["Late mean N/N₀, ν", "mean_number_ratio_nu", 5],
      ["Largest change in N/N₀", "curve_difference", 2],
    ],
  },
  momentErrors: [
    ["Growth rate error (%)", percentOf("growth_rate_error_per_s", "growth_rate_per_s")],
    ["Onset error (%)", percentOf("onset_error_ns", "onset_time_ns")],
    ["Late mean N/N₀ error", (find, solver) => find(solver, "mean_number_ratio_error")?.value],
  ],
};
