// What many states say of each mixing model.

import { isSettled, type Lookup } from "../../../../compare/criterion.ts";
import { lookupIn } from "../../../../compare/verdict.ts";
import { briefFailure } from "../../../../failure.ts";
import { formatNumber, plural } from "../../../../format.ts";
import { largest, mean, rms } from "../../../../numerics/series.ts";
import type { Survey, SurveyView } from "../../../../report/presenter.ts";
import { REFERENCE } from "../../../../suite/case.ts";
import { contestantsIn, predictedFigures } from "../../presenting/figures/late.ts";
import type { BoxSummary } from "../comparator.ts";
import { describeLeftOut, describeState, WORST } from "../survey.ts";

interface State {
  item: BoxSummary;
  find: Lookup;
  depth: number;
}

/** A change below this is rounding. */
const UNCHANGED = 1e-4;
const two = (value: number): string => (Number.isNaN(value) ? "–" : formatNumber(value, 2));

function tallyOf(name: string, all: State[]): Survey["closures"][number] {
  const states = all.filter(({ item }) => item.solvers.some((solver) => solver.name === name));
  const errorOf = ({ find }: State, metric: string): number => find(name, metric)?.value ?? Number.NaN;
  const worstOf = (state: State): number => errorOf(state, "mean_number_ratio_error");
  const [unstable, lacking] = [
    states.filter(({ depth }) => depth),
    states.filter((state) => Number.isNaN(worstOf(state))),
  ];
  // The states without a result are most often the bad ones, so an error over the rest would flatter.
  const errors = (what: string): number[] =>
    lacking.length
      ? []
      : unstable
          .flatMap((state) =>
            ["nu", "nubar"].map((helicity) => errorOf(state, `mean_${what}_error_${helicity}`)),
          )
          .filter(Number.isFinite);
  const over = (values: number[], of: (values: number[]) => number): number =>
    values.length ? of(values) : Number.NaN;
  const [number, flux] = ["number_ratio", "flux"].map(errors);
  const numbers = {
    rms_number_error: over(number, rms),
    mean_number_error: over(number, mean),
    largest_number_error: over(number.map(Math.abs), largest),
    rms_flux_error: over(flux, rms),
    stable_states_changed: states.filter((state) => !state.depth && worstOf(state) > UNCHANGED).length,
    states_without_result: lacking.length,
  };
  const shown = Object.values(numbers).map((value, k) => (k < 4 ? two(value) : String(value)));
  const finding = (state: State): string => {
    const { failure, brief = "" } = state.item.solvers.find((solver) => solver.name === name) ?? {};
    return failure
      ? briefFailure(failure)
      : lacking.includes(state)
        ? brief
        : `late number off by ${two(worstOf(state))}`;
  };
  const ranked = states.filter((state) => worstOf(state) > UNCHANGED).sort((a, b) => worstOf(b) - worstOf(a));
  return {
    name,
    numbers,
    cells: shown,
    brief: lacking.length
      ? `has no result in ${lacking.length}`
      : `is off by ${shown[0]} RMS in number, and ${shown[3]} in flux`,
    worst: [...lacking, ...ranked].slice(0, WORST).map((state) => ({
      id: state.item.id,
      finding: finding(state),
      details: describeState(state.item, state.depth),
    })),
  };
}

function tally(flavours: string, cases: BoxSummary[]): Survey {
  const states = cases
    .map((item) => ({ item, find: lookupIn(item.metrics) }))
    .filter(({ find }) => isSettled(find(REFERENCE, "mean_number_ratio_nu")))
    .map((state) => ({ ...state, depth: state.find(REFERENCE, "crossing_depth")?.value ?? 0 }));
  const unstable = states.filter(({ depth }) => depth).length;
  return {
    kind: flavours,
    lead: `${plural(cases.length, "late state")} in ${flavours}: ${unstable} unstable, ${states.length - unstable} stable${describeLeftOut(cases, states.length, "settled")}`,
    header: ["N error, RMS", "mean", "largest", "F error, RMS", "stable, but changed", "no result"],
    caption: "Errors cover nue and nuebar in the unstable states, each relative to its starting number.",
    closures: contestantsIn(cases).map((name) => tallyOf(name, states)),
  };
}

export const [TWO_FLAVOUR_SURVEY, THREE_FLAVOUR_SURVEY]: SurveyView<BoxSummary>[] = ["two", "three"].map(
  (count) => ({ tally: (cases) => tally(`${count} flavours`, cases), figures: predictedFigures }),
);
