// What the surveys of linear theory and of late states have in common.

import type { Lookup } from "../../../../compare/criterion.ts";
import { lookupIn } from "../../../../compare/verdict.ts";
import { formatNumber, vectorText } from "../../../../format.ts";
import { Counts } from "../../../../numerics/running.ts";
import type { Survey, Tally } from "../../../../report/presenter.ts";
import { REFERENCE } from "../../../../suite/case.ts";
import type { BoxSummary } from "../../judging/comparator.ts";
import { fluxFactorOf } from "../../physics/sphere.ts";

export interface State {
  item: BoxSummary;
  find: Lookup;
  /** The depth of its crossing, or 0 if it has none. */
  depth: number;
}

export type Row = Survey["closures"][number];

/** One closure's row of a survey, over the states so far. */
export interface RowTally {
  add(state: State, solver: BoxSummary["solvers"][number]): void;
  /** For a state that is left out because the reference has not converged or settled. */
  addUnsettled?(state: State, solver: BoxSummary["solvers"][number]): void;
  result(): Row;
}

export interface SurveyRules {
  /** Whether the reference is unstable. Undefined if it cannot say, which leaves the state out. */
  isUnstable(state: State): boolean | undefined;
  /** What the reference has then failed to do. */
  wanted: "converged" | "settled";
  rowTally(closure: string): RowTally;
  /** `counts` says how many of the states are of each kind. */
  describe(states: number, counts: string): Omit<Survey, "closures">;
}

/** How many of its worst states a survey names for each closure. */
export const WORST = 10;

export const percent = (share: number): string =>
  Number.isNaN(share) ? "–" : `${formatNumber(100 * share, 2)}%`;

export function stateOf(item: BoxSummary): State {
  const find = lookupIn(item.metrics);
  return { item, find, depth: find(REFERENCE, "crossing_depth")?.value ?? 0 };
}

/** An entry in a closure's list of worst states. */
export function worstEntry({ item, depth }: State, finding: string): Row["worst"][number] {
  const each = Object.entries(item.inputs.problem.species)
    .filter(([, own]) => own.number_density_cm3)
    .map(([name, { number_density_cm3: n, angular, sphere }]) => {
      const f = sphere
        ? vectorText(fluxFactorOf(sphere))
        : "flux_factor" in angular && formatNumber(angular.flux_factor, 3);
      return `${name} ${n.toExponential(2)}${f ? `, f = ${f}` : ""}`;
    });
  const details = [depth ? `crossing ${percent(depth)} deep` : "no crossing", ...each].join("; ");
  return { id: item.id, finding, details };
}

export function tallyBy(rules: SurveyRules): Tally<BoxSummary> {
  const [kinds, objections] = [new Counts<"all" | "unstable" | "stable" | "unsettled">(), new Counts()];
  const rows = new Map<string, RowTally>();
  return {
    add(item) {
      const [state, { objection }] = [stateOf(item), item.certificate];
      const isUnstable = rules.isUnstable(state);
      kinds.add("all");
      if (objection) objections.add(objection);
      else kinds.add(isUnstable === undefined ? "unsettled" : isUnstable ? "unstable" : "stable");
      for (const solver of item.solvers.filter(({ kind }) => kind !== "reference")) {
        if (!rows.has(solver.name)) rows.set(solver.name, rules.rowTally(solver.name));
        if (isUnstable !== undefined) rows.get(solver.name)?.add(state, solver);
        else rows.get(solver.name)?.addUnsettled?.(state, solver);
      }
    },
    result() {
      const leftOut = [...objections, [`the reference has not ${rules.wanted}`, kinds.of("unsettled")]];
      const counts = [
        `${kinds.of("unstable")} unstable, ${kinds.of("stable")} stable`,
        ...leftOut.flatMap(([cause, count]) => (count ? `${count} left out as ${cause}` : [])),
      ];
      return {
        ...rules.describe(kinds.of("all"), counts.join(", ")),
        closures: [...rows.values()].map((row) => row.result()),
      };
    },
  };
}
