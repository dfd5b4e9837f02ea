// What many states say of each closure's linear theory.

import { isReading, isSettled, type Lookup, outcomeOf } from "../../../compare/criterion.ts";
import { excessOf, lookupIn } from "../../../compare/verdict.ts";
import { briefFailure } from "../../../failure.ts";
import { formatNumber, plural } from "../../../format.ts";
import { quantile } from "../../../numerics/series.ts";
import type { Figure, LinePanel, Series } from "../../../report/figure.ts";
import { roundedValue } from "../../../report/figures/digits.ts";
import type { Survey, SurveyView } from "../../../report/presenter.ts";
import { REFERENCE } from "../../../suite/case.ts";
import { contestantsIn } from "../presenting/figures/late.ts";
import { LONG_WAVES } from "../solving/stability/bands.ts";
import type { BoxSummary } from "./comparator.ts";
import { LONG_RATE } from "./metrics/linear.ts";
import { LONG_WAVE_GROWTH, lacksPeak, SHORT_WAVES } from "./metrics/theory-criteria.ts";
import { perNs } from "./wave-wording.ts";

interface State {
  item: BoxSummary;
  find: Lookup;
  /** The reference's. */
  ratePerS: number;
  depth: number;
}

/** One closure in one state. */
interface Entry extends State {
  outcome: "found" | "no peak" | "missed" | "false" | "stable" | "no result";
  longPerS: number;
  hasShortWaves: boolean;
  finding: string;
  /** Orders the states: no result first, then a wrong answer on stability, then the error in growth. */
  gravity: number;
}

export const WORST = 10;
const GRAVITY = { "no result": 3e9, missed: 2e9, false: 1e9, "no peak": 5e8, found: 0, stable: 0 };

/** The states whose reference has converged. */
function statesOf(cases: BoxSummary[]): State[] {
  return cases.flatMap((item) => {
    const find = lookupIn(item.metrics);
    const [rate, depth] = [LONG_RATE, "crossing_depth"].map((metric) => find(REFERENCE, metric));
    return isSettled(rate) && rate.value !== null
      ? [{ item, find, ratePerS: rate.value, depth: depth?.value ?? 0 }]
      : [];
  });
}

function entryOf(state: State, closure: string): Entry[] {
  const { item, find, ratePerS, depth } = state;
  const solver = item.solvers.find(({ name }) => name === closure);
  if (!solver) return [];
  const [long, short] = [LONG_WAVE_GROWTH, SHORT_WAVES].map(({ read }) => read(find, closure, item.inputs));
  const longPerS = find(closure, LONG_RATE)?.value ?? 0;
  if (!isReading(long) || !isReading(short)) {
    const finding = solver.failure ? briefFailure(solver.failure) : "it has a kink at zero coherence";
    return [
      {
        ...state,
        outcome: "no result",
        longPerS,
        hasShortWaves: false,
        finding,
        gravity: GRAVITY["no result"],
      },
    ];
  }
  const hasShortWaves = outcomeOf(short) === "failed";
  const isRising = lacksPeak(find, closure);
  const ifUnstable = longPerS ? "found" : isRising ? "no peak" : "missed";
  const outcome = ratePerS ? ifUnstable : longPerS || isRising || hasShortWaves ? "false" : "stable";
  const findings = {
    found: long.finding,
    "no peak": "no peak among the long waves",
    missed: `misses ${perNs(ratePerS)}`,
    false: `unstable ${depth ? "where the reference is not" : "with no crossing"}`,
    stable: "",
  };
  const gravity = GRAVITY[outcome] + (outcome === "found" ? excessOf(long) : 1e-9 * (ratePerS + longPerS));
  return [{ ...state, outcome, longPerS, hasShortWaves, finding: findings[outcome], gravity }];
}

const percent = (share: number): string => (Number.isNaN(share) ? "–" : `${formatNumber(100 * share, 2)}%`);

export function describeState({ inputs }: BoxSummary, depth: number): string {
  const each = Object.entries(inputs.problem.species)
    .filter(([, own]) => own.number_density_cm3)
    .map(([name, { number_density_cm3: n, angular }]) => {
      const flux = "flux_factor" in angular ? `, f = ${formatNumber(angular.flux_factor, 3)}` : "";
      return `${name} ${n.toExponential(2)}${flux}`;
    });
  return [depth ? `crossing ${percent(depth)} deep` : "no crossing", ...each].join("; ");
}

function tallyOf(closure: string, entries: Entry[]): Survey["closures"][number] {
  const count = (wanted: Entry["outcome"]): number =>
    entries.filter(({ outcome }) => outcome === wanted).length;
  const unstable = entries.filter(({ ratePerS }) => ratePerS > 0);
  // A state with no result, or no peak, counts as one that was missed, so that it cannot flatter.
  const errors = unstable.map(({ outcome, longPerS, ratePerS }) =>
    outcome === "found" ? Math.abs(longPerS / ratePerS - 1) : 1,
  );
  const numbers = {
    found_instabilities: count("found"),
    instabilities_without_peak: count("no peak"),
    missed_instabilities: count("missed"),
    false_instabilities: count("false"),
    false_short_waves: unstable.filter(({ hasShortWaves }) => hasShortWaves).length,
    median_growth_error: quantile(errors, 0.5),
    states_without_result: count("no result"),
    complex_speeds: entries.filter(({ item }) =>
      item.solvers.some((own) => own.name === closure && "complex_speeds" in own && own.complex_speeds),
    ).length,
  };
  const { found_instabilities: found, false_instabilities: wrong, false_short_waves: short } = numbers;
  const median = percent(numbers.median_growth_error);
  const { states_without_result: lacking, instabilities_without_peak: peakless } = numbers;
  return {
    name: closure,
    numbers,
    cells: [
      found,
      peakless,
      count("missed"),
      wrong,
      short,
      numbers.complex_speeds,
      median,
      percent(quantile(errors, 0.9)),
      lacking,
    ].map(String),
    brief: [
      `finds ${found} of the ${unstable.length} instabilities, with a median error of ${median} in growth`,
      ...(peakless ? [`Its long waves have no peak in ${peakless}, which count as 100%`] : []),
      ...(wrong ? [`It makes ${plural(wrong, "stable state")} unstable`] : []),
      ...(short ? [`It has false short waves in ${plural(short, "unstable state")}`] : []),
      ...(lacking ? [`It has no result in ${lacking}`] : []),
    ].join(". "),
    worst: entries
      .filter(({ outcome }) => outcome !== "stable")
      .sort((a, b) => b.gravity - a.gravity)
      .slice(0, WORST)
      .map(({ item, finding, depth }) => ({
        id: item.id,
        finding,
        details: describeState(item, depth),
      })),
  };
}

/** The end of a survey's first line, which counts the states that have no part in it, by cause. */
export function describeLeftOut(cases: BoxSummary[], kept: number, wanted: "converged" | "settled"): string {
  const causes = cases.flatMap(({ certificate }) => certificate.objection ?? []);
  const rest = Array<string>(cases.length - kept - causes.length).fill(`the reference has not ${wanted}`);
  const all = [...causes, ...rest];
  return [...new Set(all)]
    .map((cause) => `, ${all.filter((own) => own === cause).length} left out as ${cause}`)
    .join("");
}

function tally(cases: BoxSummary[]): Survey {
  const states = statesOf(cases);
  const unstable = states.filter(({ ratePerS }) => ratePerS > 0).length;
  return {
    lead: `${cases.length} states: ${unstable} unstable, ${states.length - unstable} stable${describeLeftOut(cases, states.length, "converged")}`,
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
    closures: contestantsIn(cases).map((name) =>
      tallyOf(
        name,
        states.flatMap((state) => entryOf(state, name)),
      ),
    ),
  };
}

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

function figures(cases: BoxSummary[]): Figure[] {
  const unstable = statesOf(cases).filter(({ ratePerS }) => ratePerS > 0);
  const rateOf = ({ find }: State, solver: string, metric: string): number =>
    find(solver, metric)?.value ?? 0;
  const panels = (
    label: string,
    point: (state: State, ratePerS: number) => [number, number],
  ): LinePanel[] => {
    const xOf = (state: State): number => point(state, 0)[0];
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
      ? [{ title, caption, x: { label, type: "log" }, columns: 2, views: [{ label: "", panels: own }] }]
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

export const surveyView: SurveyView<BoxSummary> = { tally, figures };
