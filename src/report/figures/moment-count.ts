import { decisiveOnset } from "../../compare/onsets.ts";
import { rounded } from "../../compare/thinning.ts";
import { type Lookup, lookupIn } from "../../compare/verdict.ts";
import type { CaseSummary } from "../../store/summary.ts";
import { REFERENCE } from "../../suite/case.ts";
import type { Figure, LinePanel } from "../figure.ts";
import { SERIES_COLOURS } from "../palette.ts";

const FEWEST_COUNTS = 3;

type Quantity = (find: Lookup, solver: string) => number | null | undefined;

const onsetPercent: Quantity = (find, solver) => {
  const { radius, error } = decisiveOnset(find, solver);
  return (
    (100 * Math.abs(find(solver, error)?.value ?? Number.NaN)) /
    (find(REFERENCE, radius)?.value ?? Number.NaN)
  );
};

const QUANTITIES: [label: string, Quantity][] = [
  ["Onset error (%)", onsetPercent],
  ["Mean |ΔP|", (find, solver) => find(solver, "mean_abs_dp")?.value],
  ["L error, RMS", (find, solver) => find(solver, "lum_rms_error")?.value],
  ["Time (s)", (find, solver) => find(solver, "time_s")?.value],
];

/** Error and cost against the count of moments, for the cases that list `multipole` at several counts. */
export function momentCountFigures(cases: CaseSummary[]): Figure[] {
  const lines = cases.flatMap(({ id, inputs, metrics, certificate }) => {
    const closures = inputs.closures
      .filter(({ form }) => form === "multipole")
      .toSorted((a, b) => a.moments - b.moments);
    const counts = new Set(closures.map(({ moments }) => moments)).size;
    const label = certificate.status === "converged" ? id : `${id} (${certificate.status})`;
    return counts < FEWEST_COUNTS ? [] : [{ label, closures, find: lookupIn(metrics) }];
  });
  const panels = QUANTITIES.map(
    ([label, of]): LinePanel => ({
      kind: "lines",
      y: { label, type: "log" },
      series: lines.map(({ label, closures, find }, k) => ({
        label,
        colour: SERIES_COLOURS[k % SERIES_COLOURS.length],
        style: "points",
        x: closures.map(({ moments }) => moments),
        y: closures.map(({ name }) => rounded(of(find, name) || Number.NaN, 3)),
      })),
    }),
  );
  const caption =
    "The multipole closure against each case's reference. An error stops falling where it meets the reference's own, which the case's table gives.";
  const title = "Error and cost against the count of moments";
  return lines.length
    ? [{ title, caption, x: { label: "Moments", type: "log" }, columns: 2, views: [{ label: "", panels }] }]
    : [];
}
