// What many states say of each closure's linear theory.

import type { SolverSummary } from "../../../../compare/assess.ts";
import { isReading, isSettled, outcomeOf } from "../../../../compare/criterion.ts";
import { excessOf } from "../../../../compare/verdict.ts";
import { briefFailure } from "../../../../failure.ts";
import { plural } from "../../../../format.ts";
import { Counts, Largest } from "../../../../numerics/running.ts";
import { quantile } from "../../../../numerics/series.ts";
import type { Figure, LinePanel, Series } from "../../../../report/figure.ts";
import { roundedValue } from "../../../../report/figures/digits.ts";
import type { SurveyView } from "../../../../report/presenter.ts";
import { REFERENCE } from "../../../../suite/case.ts";
import type { BoxSummary } from "../../judging/comparator.ts";
import { hasWaves } from "../../judging/metrics/criteria.ts";
import { LONG_RATE } from "../../judging/metrics/linear.ts";
import { LONG_WAVE_GROWTH, lacksPeak, SHORT_WAVES } from "../../judging/metrics/theory-criteria.ts";
import { perNs } from "../../judging/wave-wording.ts";
import type { BoxProblem } from "../../physics/problem.ts";
import { isOnSphere } from "../../physics/sphere.ts";
import { LONG_WAVES } from "../../solving/stability/bands.ts";
import { contestantsIn } from "../figures/late.ts";
import { traitsOf } from "../methods.ts";
import {
  percent,
  type Row,
  type RowTally,
  type State,
  type SurveyRules,
  stateOf,
  tallyBy,
  WORST,
  worstEntry,
} from "./tally.ts";

type Outcome = "found" | "no peak" | "missed" | "false" | "stable" | "no result";

/** One closure in one state. */
interface Entry {
  outcome: Outcome;
  longPerS: number;
  hasShortWaves: boolean;
  finding: string;
  /** Orders the states: no result first, then a wrong answer on stability, then the error in growth. */
  severity: number;
}

const SEVERITY = { "no result": 3e9, missed: 2e9, false: 1e9, "no peak": 5e8, found: 0, stable: 0 };

/** The growth of the reference's long waves. Undefined if that has not converged. */
function trueRateOf({ find }: State): number | undefined {
  const rate = find(REFERENCE, LONG_RATE);
  return isSettled(rate) ? (rate.value ?? undefined) : undefined;
}

function entryOf({ item, find, depth }: State, ratePerS: number, { name, failure }: SolverSummary): Entry {
  const long = LONG_WAVE_GROWTH.read(find, name, item.inputs);
  const short = hasWaves(item.inputs) && SHORT_WAVES.read(find, name, item.inputs);
  const longPerS = find(name, LONG_RATE)?.value ?? 0;
  if (!isReading(long) || (short && !isReading(short))) {
    const finding = failure ? briefFailure(failure) : "it has a kink at zero coherence";
    return { outcome: "no result", longPerS, hasShortWaves: false, finding, severity: SEVERITY["no result"] };
  }
  const hasShortWaves = short && outcomeOf(short) === "failed";
  const isRising = lacksPeak(find, name);
  const ifUnstable = longPerS ? "found" : isRising ? "no peak" : "missed";
  const outcome = ratePerS ? ifUnstable : longPerS || isRising || hasShortWaves ? "false" : "stable";
  const findings = {
    found: long.finding,
    "no peak": "no peak among the long waves",
    missed: `misses ${perNs(ratePerS)}`,
    false: `unstable ${depth ? "where the reference is not" : "with no crossing"}`,
    stable: "",
  };
  const severity = SEVERITY[outcome] + (outcome === "found" ? excessOf(long) : 1e-9 * (ratePerS + longPerS));
  return { outcome, longPerS, hasShortWaves, finding: findings[outcome], severity };
}

function rowTally(name: string): RowTally {
  const counts = new Counts<Outcome | "short waves" | "complex speeds" | "projected">();
  const worst = new Largest<Row["worst"][number]>(WORST);
  /** The error in growth, for each unstable state. */
  const errors: number[] = [];
  return {
    add(state, solver) {
      const ratePerS = trueRateOf(state) as number;
      const { outcome, longPerS, hasShortWaves, finding, severity } = entryOf(state, ratePerS, solver);
      counts.add(outcome);
      if (solver.projected) counts.add("projected");
      if (ratePerS > 0 && hasShortWaves) counts.add("short waves");
      if ("complex_speeds" in solver && solver.complex_speeds) counts.add("complex speeds");
      // A state with no result, or no peak, counts as one that was missed, so that it cannot flatter.
      if (ratePerS > 0) errors.push(outcome === "found" ? Math.abs(longPerS / ratePerS - 1) : 1);
      if (outcome !== "stable") worst.add(severity, () => worstEntry(state, finding));
    },
    result() {
      const [found, peakless, missed, wrong, short, complex, lacking] = (
        ["found", "no peak", "missed", "false", "short waves", "complex speeds", "no result"] as const
      ).map((word) => counts.of(word));
      const [median, high] = [0.5, 0.9].map((share) => quantile(errors, share));
      return {
        name,
        ...(counts.of("projected") && { projected: true as const }),
        numbers: {
          found_instabilities: found,
          instabilities_without_peak: peakless,
          missed_instabilities: missed,
          false_instabilities: wrong,
          false_short_waves: short,
          median_growth_error: median,
          states_without_result: lacking,
          complex_speeds: complex,
        },
        cells: [found, peakless, missed, wrong, short, complex, percent(median), percent(high), lacking].map(
          String,
        ),
        brief: [
          `finds ${found} of the ${errors.length} instabilities, with a median error of ${percent(median)} in growth`,
          ...(counts.of("projected") ? ["It got only their projections on one axis"] : []),
          ...(peakless ? [`Its long waves have no peak in ${peakless}, which count as 100%`] : []),
          ...(wrong ? [`It makes ${plural(wrong, "stable state")} unstable`] : []),
          ...(short ? [`It has false short waves in ${plural(short, "unstable state")}`] : []),
          ...(lacking ? [`It has no result in ${lacking}`] : []),
        ].join(". "),
        worst: worst.items,
      };
    },
  };
}

/** `kind` is for the states on the sphere, or in a uniform box. */
const rulesFor = (kind?: string): SurveyRules => ({
  isUnstable(state) {
    const ratePerS = trueRateOf(state);
    return ratePerS === undefined ? undefined : ratePerS > 0;
  },
  wanted: "converged",
  rowTally,
  describe: (states, counts) => ({
    ...(kind && { kind, where: kind }),
    lead: `${states} states${kind ? ` ${kind}` : ""}: ${counts}`,
    header: [
      "found",
      "no peak",
      "missed",
      "false",
      "short waves",
      "complex speeds",
      "median",
      "90%",
      "no result",
    ],
    caption: `Median and 90%: errors of peak growth within ${LONG_WAVES} times the true k. No peak or a miss is 100%.`,
  }),
});

type Unstable = State & { ratePerS: number };

/** A point that a logarithmic axis cannot show has no dot. */
function dots(solver: string, points: [x: number, y: number][]): Series {
  const x = points.map(([own]) => roundedValue(own) as number);
  return {
    label: solver,
    solver,
    style: "dots",
    x,
    y: points.map(([, y]) => (y > 0 ? roundedValue(y) : null)),
  };
}

function figures(cases: BoxSummary[], kind?: string): Figure[] {
  const unstable = cases.map(stateOf).flatMap((state): Unstable[] => {
    const ratePerS = trueRateOf(state) ?? 0;
    return ratePerS > 0 ? [{ ...state, ratePerS }] : [];
  });
  const rateOf = ({ find }: State, solver: string, metric: string): number =>
    find(solver, metric)?.value ?? 0;
  const panels = (
    label: string,
    point: (state: Unstable, ratePerS: number) => [number, number],
  ): LinePanel[] => {
    const xOf = (state: Unstable): number => point(state, 0)[0];
    const states = unstable.filter((state) => xOf(state) > 0).sort((a, b) => xOf(a) - xOf(b));
    const names = states.map(({ item }) => item.id);
    const ends = [...states.slice(0, 1), ...states.slice(-1)].map((state) => point(state, state.ratePerS));
    const line: Series = { ...dots(REFERENCE, ends), style: "dashed", guide: true };
    return [
      ["Long waves", LONG_RATE],
      ["All waves", "growth_rate_per_s"],
    ].map(([title, metric]) => {
      const series = contestantsIn(cases).map((solver) =>
        dots(
          solver,
          states.map((state) => point(state, rateOf(state, solver, metric))),
        ),
      );
      return { kind: "lines", title, y: { label, type: "log" }, series: [...series, line], names };
    });
  };
  const figure = (title: string, caption: string, label: string, own: LinePanel[]): Figure[] =>
    own[0].series.at(-1)?.x[0]
      ? [
          {
            title: kind ? `${title}, ${kind}` : title,
            caption,
            x: { label, type: "log" },
            columns: 2,
            views: [{ label: "", panels: own }],
          },
        ]
      : [];
  return [
    ...figure(
      "Each closure's growth against the reference's",
      "A dot for each unstable state. An exact closure lies on the dashed line. Missed and false instabilities, and long waves with no peak, have no dot, and are counted in the table.",
      "The reference's growth rate (1/ns)",
      panels("Growth rate (1/ns)", ({ ratePerS }, own) => [1e-9 * ratePerS, 1e-9 * own]),
    ),
    ...figure(
      "Error against the depth of the crossing",
      "The depth is the lepton number on the crossing's small side, over that on the other.",
      "Depth of the crossing",
      panels("Growth over the reference's", ({ ratePerS, depth }, own) => [depth, own / ratePerS]),
    ),
  ];
}

function viewOf(kind?: string): SurveyView<BoxSummary> {
  const rules = rulesFor(kind);
  return {
    tally: () => tallyBy(rules),
    figures: (cases) => figures(cases, kind),
    isDrawn: (item) => Boolean(rules.isUnstable(stateOf(item))),
    traitsOf,
  };
}

const VIEWS = [undefined, "on the sphere", "in a uniform box"].map(viewOf);

/** A state on the sphere is the harder test, and one in a uniform box the easier, so the three kinds are not pooled. */
export const surveyViewOf = (problem: BoxProblem): SurveyView<BoxSummary> =>
  VIEWS[problem.box.uniform ? 2 : Number(isOnSphere(problem))];
