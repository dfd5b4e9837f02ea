import { formOf } from "../../closures/forms/index.ts";
import { lookupIn } from "../../compare/verdict.ts";
import type { CaseSummary } from "../../store/summary.ts";
import { REFERENCE } from "../../suite/case.ts";
import type { Figure, LinePanel } from "../figure.ts";
import { SERIES_COLOURS } from "../palette.ts";
import type { Presenter, Quantity } from "../presenter.ts";
import { roundedValue } from "./digits.ts";

const FEWEST_COUNTS = 3;

const TIME: Quantity = ["Time (s)", (find, solver) => find(solver, "time_s")?.value];

/** Error and cost against the number of moments, for the cases that list one closure at several counts. */
export function momentCountFigures(presenter: Presenter, cases: CaseSummary[]): Figure[] {
  const lines = cases.flatMap(({ id, inputs, metrics, certificate }) => {
    const closures = inputs.closures
      .filter((closure) => formOf(closure).countedBy)
      .toSorted((a, b) => a.moments - b.moments);
    const counts = new Set(closures.map(({ moments }) => moments)).size;
    const label = certificate.status === "converged" ? id : `${id} (${certificate.status})`;
    const certain = metrics.filter(({ reference_status }) => reference_status !== "unconverged");
    return counts < FEWEST_COUNTS ? [] : [{ id, label, closures, find: lookupIn(certain) }];
  });
  const panels = [...presenter.momentErrors, TIME].map(
    ([label, of]): LinePanel => ({
      kind: "lines",
      y: { label, type: "log" },
      series: lines.map(({ id, label, closures, find }, k) => ({
        label,
        colour: SERIES_COLOURS[k % SERIES_COLOURS.length],
        style: "points",
        x: closures.map(({ moments }) => moments),
        y: closures.map(({ name }) => roundedValue(of(find, name) || null)),
        names: closures.map(() => id),
      })),
    }),
  );
  const caption =
    "The multipole closure against each case's reference. An error stops falling once it reaches the reference's own error bar, which is in the case's table. Unconverged values are left out.";
  const title = "Error and cost against the number of moments";
  return lines.length
    ? [{ title, caption, x: { label: "Moments", type: "log" }, columns: 2, views: [{ label: "", panels }] }]
    : [];
}

/** The size of a solver's error in a metric, as a percentage of the reference's value. */
export function percentError(error: string, value: string): Quantity[1] {
  return (find, solver) =>
    (100 * Math.abs(find(solver, error)?.value ?? Number.NaN)) /
    (find(REFERENCE, value)?.value ?? Number.NaN);
}
