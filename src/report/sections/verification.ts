import { HEADLINE_METRICS, lookupIn } from "../../compare/verdict.ts";
import { formatNumber } from "../../format.ts";
import { describeFailure } from "../../numerics/failure.ts";
import type { CaseSummary, Score, Verification } from "../../store/summary.ts";
import type { Figure } from "../figure.ts";
import { type Markup, markup } from "../markup.ts";
import { tallyScores } from "../wording.ts";
import { badge, list, measured, type Page, table } from "./parts.ts";

export const NO_RULE: string = "Skipped: this closure is a solver of its own, with no rule for E to test.";

export function verificationSection(
  page: Page,
  verification: Verification,
  cases: CaseSummary[],
  maps: Figure[],
): Markup {
  const { closure, properties, alone, scores } = verification;
  const rivals = Object.keys(scores[0]?.against ?? {});
  const lookups = new Map(cases.map(({ id, metrics }) => [id, lookupIn(metrics)]));
  const scoreTable = (rows: Score[]): Markup =>
    table(
      [
        "Case",
        "Metric",
        page.solver(closure),
        ...rivals.flatMap((rival) => [page.solver(rival), "Against it"]),
      ],
      rows.map(({ case: id, metric, against }) => [
        id,
        markup`<code>${metric}</code>`,
        measured(lookups.get(id)?.(closure, metric)),
        ...rivals.flatMap((rival) => [measured(lookups.get(id)?.(rival, metric)), badge(against[rival])]),
      ]),
      [2, 3, 5],
    );
  const aloneRows = alone.map(({ case: id, solver, errors, failure }) => [
    id,
    page.solver(solver),
    ...[errors?.size_rms, errors?.phase_rms_rad, errors?.drive_rms].map((value) => formatNumber(value, 2)),
    formatNumber(errors?.breaks_at_km),
    failure
      ? describeFailure(failure)
      : errors?.worst &&
        `${formatNumber(errors.worst.radius_km)} km, ${formatNumber(errors.worst.energy_MeV)} MeV, ${errors.worst.antineutrino ? "ν̄" : "ν"}`,
  ]);
  const skipped = properties.length ? undefined : markup`<p>${NO_RULE}</p>`;
  const propertyTable = table(
    ["Property", "Result", "Statement", "Counter-example"],
    properties.map(({ name, holds, statement, counter_example }) => [
      name,
      badge(holds ? "holds" : "fails"),
      statement,
      counter_example,
    ]),
  );
  const aloneParts = markup`<p class="lead">RMS errors of E, given the reference's own F and P. It breaks where the drive error first passes 10%.</p>
${table(["Case", "Closure", "Size", "Phase (rad)", "Drive", "Breaks at (km)", "Worst at"], aloneRows, [2, 3, 4, 5])}
${page.place(maps)}`;
  return markup`<section id="verification"><h2>Verification of ${closure}</h2>
<h3>1. Properties</h3>
${skipped ?? propertyTable}
<h3>2. The closure alone</h3>
${skipped ?? aloneParts}
<h3>3. Full evolution</h3>
${list(tallyScores(verification), "bare")}
${scoreTable(scores.filter(({ metric }) => (HEADLINE_METRICS as readonly string[]).includes(metric)))}
<details><summary>Every error metric</summary>${scoreTable(scores)}</details></section>`;
}
