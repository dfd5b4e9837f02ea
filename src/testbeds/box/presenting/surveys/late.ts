// What many states say of each mixing model.

import { isSettled } from "../../../../compare/criterion.ts";
import { briefFailure } from "../../../../failure.ts";
import { formatNumber, listed, plural } from "../../../../format.ts";
import { Counts, Largest } from "../../../../numerics/running.ts";
import { largest, mean, rms } from "../../../../numerics/series.ts";
import { HELICITIES } from "../../../../physics/species.ts";
import type { SurveyView } from "../../../../report/presenter.ts";
import { REFERENCE } from "../../../../suite/case.ts";
import type { BoxSolverSummary, BoxSummary } from "../../judging/comparator.ts";
import { RATE } from "../../judging/late/criteria.ts";
import type { BoxProblem } from "../../physics/problem.ts";
import { isOnSphere } from "../../physics/sphere.ts";
import { predictedFigures } from "../figures/predicted.ts";
import { traitsOf } from "../methods.ts";
import {
  percent,
  type Row,
  type RowTally,
  type State,
  type SurveyRules,
  tallyBy,
  WORST,
  worstEntry,
} from "./tally.ts";

/** A change below this is rounding. */
const UNCHANGED = 1e-4;
const two = (value: number): string => formatNumber(value, 2);

type Counted = NonNullable<BoxSolverSummary["crossing"]> | "changed" | "no result" | "no end" | "projected";

/** One contestant's errors. Those of the means are for each helicity of each unstable state. */
class LateTally implements RowTally {
  private readonly counts = new Counts<Counted | "crossed" | "stable">();
  private readonly worst = new Largest<Row["worst"][number]>(WORST);
  private readonly errors = {
    number: [] as number[],
    flux: [] as number[],
    relaxed: [] as number[],
    rate: [] as number[],
  };

  constructor(private readonly name: string) {}

  /** A rate and a crossing need only linear theory, so they count even where the reference has not settled. */
  addUnsettled({ item, find, depth }: State, { crossing }: BoxSolverSummary): void {
    if (!isSettled(find(this.name, "crossing_error"))) return;
    this.counts.add(depth ? "crossed" : "stable");
    if (crossing) this.counts.add(crossing);
    const error = find(this.name, "growth_rate_error_per_s")?.value;
    if (error != null && RATE.ranks(find, item.inputs))
      this.errors.rate.push(error / Number(find(REFERENCE, "growth_rate_per_s")?.value));
  }

  add(state: State, solver: BoxSolverSummary): void {
    const { counts, errors } = this;
    const { failure, brief = "", projected, crossing, relaxation_trouble } = solver;
    this.addUnsettled(state, solver);
    const read = (metric: string, of = this.name): number => state.find(of, metric)?.value ?? Number.NaN;
    const error = read("mean_number_ratio_error");
    const isLacking = Number.isNaN(error);
    if (isLacking) counts.add("no result");
    if (relaxation_trouble) counts.add("no end");
    if (projected) counts.add("projected");
    if (!state.depth && error > UNCHANGED) counts.add("changed");
    for (const key of state.depth ? HELICITIES : []) {
      const found = [
        [errors.number, read(`mean_number_ratio_error_${key}`)],
        [errors.flux, read(`mean_flux_error_${key}`)],
        [errors.relaxed, read(`relaxed_number_ratio_${key}`) - read(`mean_number_ratio_${key}`, REFERENCE)],
      ] as const;
      for (const [list, own] of found) if (Number.isFinite(own)) list.push(own);
    }
    if (isLacking || (error > UNCHANGED && crossing !== "mixed by design"))
      this.worst.add(isLacking ? Number.POSITIVE_INFINITY : error, () =>
        worstEntry(
          state,
          failure ? briefFailure(failure) : isLacking ? brief : `late number off by ${two(error)}`,
        ),
      );
  }

  result(): Row {
    const { name, counts, errors } = this;
    const [lacking, endless] = [counts.of("no result"), counts.of("no end")];
    // The states without a result are most often the bad ones, so an error over the rest would flatter.
    const over = (values: number[], of: (values: number[]) => number): number =>
      values.length && !lacking ? of(values) : Number.NaN;
    const numbers = {
      rms_number_error: over(errors.number, rms),
      mean_number_error: over(errors.number, mean),
      largest_number_error: over(errors.number.map(Math.abs), largest),
      rms_flux_error: over(errors.flux, rms),
      stable_states_changed: counts.of("changed"),
      states_without_result: lacking,
      rms_relaxed_number_error: endless ? Number.NaN : over(errors.relaxed, rms),
      states_without_relaxed_end: endless,
      rms_rate_error: over(errors.rate, rms),
      crossings_missed: counts.of("missed"),
      crossings_invented: counts.of("invented"),
      states_mixed_by_design: counts.of("mixed by design"),
    };
    const [number, average, most, flux] = Object.values(numbers).map(two);
    const [relaxed, rate] = [two(numbers.rms_relaxed_number_error), percent(numbers.rms_rate_error)];
    const isModel = counts.of("crossed") + counts.of("stable") > 0;
    const cells = [
      ...[number, average, most, flux, endless ? `${endless} no end` : relaxed, rate],
      isModel ? String(numbers.crossings_missed) : "–",
      numbers.states_mixed_by_design ? "by design" : isModel ? String(numbers.crossings_invented) : "–",
      String(lacking),
    ];
    const sizes = [
      ...(errors.number.length ? [`${number} RMS in number`, `${flux} in flux`] : []),
      ...(errors.rate.length ? [`${rate} in rate`] : []),
    ];
    const clauses = [
      lacking
        ? `has no result in ${lacking}`
        : sizes.length > 0 && `is off in the unstable ones by ${listed(sizes)}`,
      endless
        ? `relaxed, it has no end in ${endless}`
        : !lacking && errors.relaxed.length > 0 && `relaxed, by ${relaxed} in number`,
      isModel && this.describeCrossings(),
    ].filter((clause) => typeof clause === "string");
    const brief = clauses.join("; ").replace(/^it /, "") || "has no unstable state to predict";
    return {
      name,
      ...(counts.of("projected") && { projected: true }),
      numbers,
      cells,
      brief,
      worst: this.worst.items,
    };
  }

  private describeCrossings(): string {
    const { counts } = this;
    const stable = plural(counts.of("stable"), "stable state");
    const parts = [
      counts.of("crossed") && `misses ${counts.of("missed")} of ${plural(counts.of("crossed"), "crossing")}`,
      counts.of("mixed by design")
        ? `mixes ${counts.of("mixed by design")} of ${stable} by design`
        : counts.of("stable") && `invents a crossing in ${counts.of("invented")} of ${stable}`,
    ];
    return `it ${listed(parts.filter((part) => typeof part === "string"))}`;
  }
}

const rulesIn = (flavours: string, where?: string): SurveyRules => ({
  isUnstable: ({ find, depth }) =>
    isSettled(find(REFERENCE, "mean_number_ratio_nu")) ? depth !== 0 : undefined,
  wanted: "settled",
  rowTally: (name) => new LateTally(name),
  describe: (states, counts) => ({
    kind: where ? `${flavours}, ${where}` : flavours,
    ...(where && { where }),
    lead: `${plural(states, "late state")} ${where ? `${where} ` : ""}in ${flavours}: ${counts}`,
    header: ["N error", "mean", "largest", "F error", "relaxed N", "rate", "missed", "invented", "no result"],
    caption: "Errors are RMS over the unstable states. Those of N and F are over the starting nue or nuebar.",
  }),
});

const VIEWS: SurveyView<BoxSummary>[][] = [undefined, "on the sphere"].map((where) =>
  ["two", "three"].map((count) => ({
    tally: () => tallyBy(rulesIn(`${count} flavours`, where)),
    figures: predictedFigures,
    isDrawn: ({ certificate }) => certificate.status !== "unconverged",
    traitsOf,
  })),
);

export const lateSurveyOf = (problem: BoxProblem): SurveyView<BoxSummary> =>
  VIEWS[Number(isOnSphere(problem))][Number(Boolean(problem.flavours))];

/** The same sums for a few cases that make no survey, over those to which the model applies. */
export function sumUp(cases: BoxSummary[], model: string): string[] {
  const own = cases.filter(({ solvers }) =>
    solvers.some(({ name, state }) => name === model && state !== "not applicable"),
  );
  const tally = tallyBy(rulesIn(""));
  for (const item of own) tally.add(item);
  const brief = tally.result().closures.find(({ name }) => name === model)?.brief;
  return brief ? [`Over ${plural(own.length, "case")}, it ${brief}.`] : [];
}
