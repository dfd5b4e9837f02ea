import { isSettled, type Lookup } from "../../../compare/criterion.ts";
import { lookupIn } from "../../../compare/verdict.ts";
import { formatNumber, listed, vectorText } from "../../../format.ts";
import { AXIS_NAMES, length3, tripleOf, unit3 } from "../../../physics/space.ts";
import { percentError } from "../../../report/figures/moment-count.ts";
import type { Cell, Column, Presenter } from "../../../report/presenter.ts";
import type { BoxCase, BoxInputs } from "../case.ts";
import type { BoxSolverSummary, BoxSummary } from "../judging/comparator.ts";
import { knowsOnlyZ } from "../judging/evolution/solves.ts";
import { testsNoClosure } from "../judging/limits.ts";
import { LINEAR_METRICS } from "../judging/metrics/linear.ts";
import { perNs } from "../judging/wave-wording.ts";
import { slowTermsOf } from "../physics/groups.ts";
import { crossingsOf, isCrossed } from "../physics/lepton-number.ts";
import { type BoxModel, buildBoxModel } from "../physics/model.ts";
import { questionOf } from "../physics/question.ts";
import { isOnSphere } from "../physics/sphere.ts";
import { sidesOf } from "../physics/sphere-sides.ts";
import type { StabilityFinding } from "../solving/stability/findings.ts";
import { aloneTable } from "../verification.ts";
import { describeCertificate } from "./certificate.ts";
import { describeContents } from "./contents.ts";
import { closureAloneFigure } from "./figures/closure-alone.ts";
import { NUMBER_RATIO, TIME } from "./figures/evolution.ts";
import { failureFigures } from "./figures/failure.ts";
import { planeFigure, shortWaveFigure } from "./figures/planes.ts";
import { predictedFigures } from "./figures/predicted.ts";
import { dispersionFigures } from "./figures/waves.ts";
import { endsOf, furtherColumns } from "./late-columns.ts";
import { sumUp } from "./surveys/late.ts";
import { percent } from "./surveys/tally.ts";
import { type View, viewOf } from "./views.ts";

function describeCrossing(model: BoxModel): string {
  if (!isCrossed(model))
    return `with no crossing, so ${slowTermsOf(model.problem) ? "no fast instability" : "nothing should grow"}`;
  if (isOnSphere(model.problem)) {
    const { lesserPerCm, greaterPerCm } = sidesOf(model);
    return `with a crossing ${percent(lesserPerCm / greaterPerCm)} deep`;
  }
  const at = crossingsOf(model).slice(0, 4);
  return `crossing at v = ${at.map((v) => Number(v.toFixed(3))).join(", ")}`;
}

function describeCase(item: BoxCase): string[] {
  const model = buildBoxModel(item.problem);
  const crossing = `${isOnSphere(item.problem) ? "on the sphere; " : ""}lepton potential ${formatNumber(model.leptonPotentialPerCm, 3)}/cm, ${describeCrossing(model)}`;
  const [run, ...rest] = viewOf(item).describe(item, crossing);
  const exact = testsNoClosure(item.problem) ? ["uniform and isotropic, so it tests no closure"] : [];
  return [run, ...describeContents(item.problem), ...exact, ...rest];
}

const hasShortWaves = (stability?: StabilityFinding["kind"]): boolean =>
  stability === "far-shorter" || stability === "arbitrarily-short" || stability === "ill-posed";

const MEASURED = {
  word: "measured",
  footnote: "measured just before the onset, and compared with the same measurement of the reference",
};

/** Why a run need not follow the values of linear theory, if so. */
function remarkOnTheory({
  unsteady,
  uniform,
  growth_in_box_per_s: held,
}: BoxSummary["certificate"]): Cell["remark"] {
  if (unsteady)
    return {
      word: "frozen start",
      footnote: `of a frozen start, since the true one is not steady: ${unsteady}.`,
    };
  if (!uniform || held === undefined) return undefined;
  return {
    word: "not in the run",
    footnote: `of a wave that breaks the start's symmetry, and so has no seed. ${held ? `The run's own grows at ${perNs(held)}` : "The run's own is stable"}.`,
  };
}

/** A wave that grows and has no length, as a collisional one may. */
function peaksAtZero(find: Lookup, solver: string): boolean {
  const [rate, length] = ["growth_rate_per_s", "fastest_wavelength_cm"].map((name) => find(solver, name));
  return Boolean(rate?.value) && isSettled(length) && length.value === null;
}

const OF_THEORY = new Set(LINEAR_METRICS.map(({ name }) => name));

const SPECTRUM_COLUMNS: View["columns"] = [
  ["Late mean energy of νₑ (MeV)", "late mean energy, MeV", "mean_energy_nu_MeV"],
  ["Of ν̄ₑ (MeV)", "of nubar", "mean_energy_nubar_MeV"],
  ["Share in the wrong group", "spectrum error", "spectrum_error"],
];

/** The direction of each solver's fastest wave. Its error bars are among all the metrics. */
const directionColumn = (find: Lookup): Column => ({
  heading: "Direction",
  cell(solver) {
    const parts = AXIS_NAMES.map((name) => find(solver, `wavevector_${name}_per_cm`));
    const k = tripleOf((i) => parts[i]?.value ?? Number.NaN);
    const doubt = parts.every(isSettled) ? "" : " ?";
    return { value: length3(k) > 0 ? vectorText(unit3(k), 2) + doubt : undefined };
  },
});

function nextStep({ stability, projected }: BoxSolverSummary, { inputs, certificate }: BoxSummary): string {
  const view = viewOf(inputs);
  if (!stability && view.nextStep) return view.nextStep;
  if (certificate.tests_no_closure) return "This case needs only P = E/3 where F = 0, so check that limit.";
  if (inputs.problem.times.end_ns && (certificate.uniform || certificate.unsteady))
    return "See in the report where its survival departs from the reference's.";
  if (certificate.uniform)
    return "A uniform box shows only k = 0. Leave out box, and the report draws its growth against k.";
  const hasMaps = isOnSphere(inputs.problem) && !projected;
  const see = `See its ${hasMaps ? "maps of growth" : "growth against k"} in the report`;
  if (hasShortWaves(stability))
    return `${see}. False short waves grow when neutrinos and antineutrinos get different signal speeds${hasMaps ? " in some direction" : ""}, as they do from any chi(f).`;
  if (projected)
    return `${see}. It got only the projection: write it as pressure_3d to give it the whole state.`;
  return hasMaps && !inputs.problem.times.end_ns
    ? `${see}, beside the reference's.`
    : `${see}, and then where its survival departs from the reference's.`;
}

function untested({ closures }: BoxInputs, name: string): string | undefined {
  const closure = closures.find((own) => own.name === name);
  if (closure?.form === "mix") {
    const sentences = [
      closure.everywhere && "It declares that it mixes with or without a crossing, so that is no defect.",
      !closure.vectors &&
        "It knows only z. --suite mixing-3d shows what that costs, and as mix_3d it would get flux vectors.",
    ];
    return sentences.filter(Boolean).join(" ") || undefined;
  }
  return closure?.form === "pressure" && knowsOnlyZ(closure)
    ? "It knows only z, so waves off the axis are untested. Write it as pressure_3d to test them."
    : undefined;
}

/** On the sphere, a late flux that is one number is its part along the box. */
const alongTheBox = ({ heading, plainHeading, cell }: Column): Column => ({
  heading: heading.replace("F/N₀", "F/N₀ along the box"),
  plainHeading: plainHeading?.replace("late F/N0", "F/N0 along box"),
  cell,
});

const isLate = ({ inputs }: BoxSummary): boolean => questionOf(inputs.problem).kind === "late";

export const presenter: Presenter<BoxCase, BoxSummary> = {
  axes: { x: TIME, y: NUMBER_RATIO, coordinate: "Time" },
  span: ({ problem }) => [0, problem.times.end_ns],
  describeCase,
  describeCertificate,
  nextStep,
  untested,
  surveyViewOf: (inputs) => viewOf(inputs).survey(inputs.problem),
  acrossCases: (cases) => predictedFigures(cases.filter(isLate)),
  numbersIn: endsOf,
  sumUp: (cases, closure) => sumUp(cases.filter(isLate), closure),
  headline(item) {
    const { metrics, inputs, certificate } = item;
    const find = lookupIn(metrics);
    const columnOf = ([heading, plainHeading, metric]: View["columns"][number]): Column => ({
      heading,
      plainHeading,
      cell(solver) {
        const measured = metric === "growth_rate_per_s" && find(solver, "measured_growth_rate_per_s");
        if (measured) return { value: measured, remark: MEASURED };
        const value = find(solver, metric);
        const isLevel = metric === "fastest_wavelength_cm" && peaksAtZero(find, solver);
        return {
          value: isLevel ? "k = 0" : value,
          remark: value && OF_THEORY.has(metric) ? remarkOnTheory(certificate) : undefined,
        };
      },
    });
    const spectra = SPECTRUM_COLUMNS.filter(([, , name]) =>
      metrics.some(({ metric }) => metric === name),
    ).map((own): Column => ({ ...columnOf(own), isApart: true }));
    const columns = [...viewOf(inputs).columns.map(columnOf), ...spectra];
    if (isLate(item)) {
      const named = isOnSphere(inputs.problem) ? columns.map(alongTheBox) : columns;
      return [...named, ...furtherColumns(item)];
    }
    // An evolution's table has no room for it, and its certificate gives the direction of the box.
    return isOnSphere(inputs.problem) &&
      questionOf(inputs.problem).kind === "linear" &&
      !inputs.problem.box.uniform
      ? columns.toSpliced(2, 0, directionColumn(find))
      : columns;
  },
  figures: (data, brief) =>
    [failureFigures, ...viewOf(data.item.inputs)[brief ? "briefFigures" : "figures"]].flatMap((make) =>
      make(data),
    ),
  evidence(data, topic) {
    const { stability, name = "" } = data.item.solvers.find(({ kind }) => kind === "closure") ?? {};
    const hasMaps = Boolean(data.table(name, "growth-near"));
    return [
      ...failureFigures(data),
      // False short waves come before any other finding, as they do in a verdict, since they spoil all that is evolved.
      ...(hasShortWaves(stability)
        ? [...(hasMaps ? shortWaveFigure(data) : []), ...dispersionFigures(data).slice(-1)]
        : []),
      ...(hasMaps && !data.item.certificate.cells ? planeFigure(data) : []),
      ...viewOf(data.item.inputs)
        .evidence(topic)
        .flatMap((make) => make(data)),
    ];
  },
  ladder: {
    varies: ({ inputs: { problem } }) =>
      `other ${listed(["angles", ...(problem.box.uniform ? [] : ["cells"]), ...(problem.spectra ? ["counts of groups"] : [])])}, and other steps or seeds`,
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
    remarkOn: (cases) =>
      cases.some(({ inputs }) => isOnSphere(inputs.problem))
        ? " On the sphere each error is of the whole tensor, unless it is marked as along the box, and the direction includes the tensor's shape."
        : "",
    table: aloneTable,
    figures: closureAloneFigure,
  },
};
