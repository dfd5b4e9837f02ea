// A mixing model's relaxed end, rate and flux vectors, beside the truth.

import { isSettled } from "../../../compare/criterion.ts";
import { lookupIn } from "../../../compare/verdict.ts";
import { vectorText } from "../../../format.ts";
import { AXIS_NAMES, tripleOf } from "../../../physics/space.ts";
import { HELICITY } from "../../../report/figures/case-data.ts";
import type { Column } from "../../../report/presenter.ts";
import { REFERENCE } from "../../../suite/case.ts";
import type { BoxSummary } from "../judging/comparator.ts";

/** A second table of a late case. It has only the columns for which some contestant has a metric. */
export function furtherColumns({ metrics }: BoxSummary): Column[] {
  const find = lookupIn(metrics);
  const ifGiven = (name: string, column: Omit<Column, "isApart">): Column[] =>
    metrics.some(({ solver, metric }) => metric === name && solver !== REFERENCE)
      ? [{ ...column, isApart: true }]
      : [];
  const relaxed = HELICITY.flatMap(({ key, symbol }, h) =>
    ifGiven(`relaxed_number_ratio_${key}`, {
      heading: `Relaxed N/N₀, ${symbol}`,
      plainHeading: h ? "of nubar" : "relaxed N/N0",
      cell: (solver) => ({
        value: find(solver, `${solver === REFERENCE ? "mean" : "relaxed"}_number_ratio_${key}`),
      }),
    }),
  );
  const rate = ifGiven("growth_rate_per_s", {
    heading: "Rate (1/s)",
    plainHeading: "rate, 1/s",
    cell: (solver) => ({ value: find(solver, "growth_rate_per_s") }),
  });
  const vectors = HELICITY.flatMap(({ key, symbol }, h): Column[] => {
    const partsOf = (solver: string) => AXIS_NAMES.map((axis) => find(solver, `mean_flux_${axis}_${key}`));
    const cell: Column["cell"] = (solver) => {
      const parts = partsOf(solver);
      if (parts[0]?.value == null) return { value: undefined };
      const text = vectorText(tripleOf((i) => parts[i]?.value ?? Number.NaN));
      return { value: text + (parts.every(isSettled) ? "" : " ?") };
    };
    const plainHeading = h ? undefined : "late F/N0 in x, y, z";
    return partsOf(REFERENCE)[0]
      ? [{ heading: `Late F/N₀ in x, y, z, ${symbol}`, plainHeading, cell, isApart: true }]
      : [];
  });
  return [...relaxed, ...rate, ...vectors];
}

/** The neutrinos' late N/N0, for a row of `verify`. */
export function endsOf({ metrics }: BoxSummary, model: string): Record<string, string> | undefined {
  const find = lookupIn(metrics);
  const text = (solver: string, stem: string): string => {
    const row = find(solver, `${stem}_number_ratio_nu`);
    return row?.value == null ? "–" : row.value.toFixed(3) + (isSettled(row) ? "" : "?");
  };
  return (
    find(model, "relaxed_number_ratio_nu") && {
      "true N/N0": text(REFERENCE, "mean"),
      "one shot": text(model, "mean"),
      relaxed: text(model, "relaxed"),
    }
  );
}
