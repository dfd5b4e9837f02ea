// What many states say of each mixing model.

import { isSettled } from "../../../../compare/criterion.ts";
import { briefFailure } from "../../../../failure.ts";
import { formatNumber, plural } from "../../../../format.ts";
import { Counts, Largest } from "../../../../numerics/running.ts";
import { largest, mean, rms } from "../../../../numerics/series.ts";
import type { SurveyView } from "../../../../report/presenter.ts";
import { REFERENCE } from "../../../../suite/case.ts";
import type { BoxSummary } from "../../judging/comparator.ts";
import { predictedFigures } from "../figures/late.ts";
import { traitsOf } from "../methods.ts";
import { type Row, type RowTally, type SurveyRules, tallyBy, WORST, worstEntry } from "./tally.ts";

/** A change below this is rounding. */
const UNCHANGED = 1e-4;
const two = (value: number): string => formatNumber(value, 2);

function rowTally(name: string): RowTally {
  const counts = new Counts<"changed" | "no result">();
  const worst = new Largest<Row["worst"][number]>(WORST);
  /** For each helicity of each unstable state. */
  const errors = { number_ratio: [] as number[], flux: [] as number[] };
  return {
    add(state, { failure, brief = "" }) {
      const errorOf = (metric: string): number => state.find(name, metric)?.value ?? Number.NaN;
      const error = errorOf("mean_number_ratio_error");
      const isLacking = Number.isNaN(error);
      if (isLacking) counts.add("no result");
      if (!state.depth && error > UNCHANGED) counts.add("changed");
      for (const [what, list] of state.depth ? Object.entries(errors) : [])
        list.push(
          ...["nu", "nubar"].map((key) => errorOf(`mean_${what}_error_${key}`)).filter(Number.isFinite),
        );
      if (isLacking || error > UNCHANGED)
        worst.add(isLacking ? Number.POSITIVE_INFINITY : error, () =>
          worstEntry(
            state,
            failure ? briefFailure(failure) : isLacking ? brief : `late number off by ${two(error)}`,
          ),
        );
    },
    result() {
      const lacking = counts.of("no result");
      // The states without a result are most often the bad ones, so an error over the rest would flatter.
      const over = (values: number[], of: (values: number[]) => number): number =>
        values.length && !lacking ? of(values) : Number.NaN;
      const numbers = {
        rms_number_error: over(errors.number_ratio, rms),
        mean_number_error: over(errors.number_ratio, mean),
        largest_number_error: over(errors.number_ratio.map(Math.abs), largest),
        rms_flux_error: over(errors.flux, rms),
        stable_states_changed: counts.of("changed"),
        states_without_result: lacking,
      };
      const cells = Object.values(numbers).map((value, k) => (k < 4 ? two(value) : String(value)));
      const brief = lacking
        ? `has no result in ${lacking}`
        : `is off by ${cells[0]} RMS in number, and ${cells[3]} in flux`;
      return { name, numbers, cells, brief, worst: worst.items };
    },
  };
}

const rulesIn = (flavours: string): SurveyRules => ({
  isUnstable: ({ find, depth }) =>
    isSettled(find(REFERENCE, "mean_number_ratio_nu")) ? depth !== 0 : undefined,
  wanted: "settled",
  rowTally,
  describe: (states, counts) => ({
    kind: flavours,
    lead: `${plural(states, "late state")} in ${flavours}: ${counts}`,
    header: ["N error, RMS", "mean", "largest", "F error, RMS", "stable, but changed", "no result"],
    caption: "Errors cover nue and nuebar in the unstable states, each relative to its starting number.",
  }),
});

export const [TWO_FLAVOUR_SURVEY, THREE_FLAVOUR_SURVEY]: SurveyView<BoxSummary>[] = ["two", "three"].map(
  (count) => ({
    tally: () => tallyBy(rulesIn(`${count} flavours`)),
    figures: predictedFigures,
    isDrawn: ({ certificate }) => certificate.status !== "unconverged",
    traitsOf,
  }),
);
