import { lookupIn } from "../../compare/verdict.ts";
import type { AloneRow, CaseSummary, Score, Verification } from "../../store/summary.ts";
import { byTestbed } from "../../suite/case.ts";
import { type Content, type Markup, markup } from "../markup.ts";
import type { Presenter, Presenters } from "../presenter.ts";
import { propertyWord, rivalsIn, tallyScores } from "../wording.ts";
import { badge, list, measured, type Page, table } from "./parts.ts";

export const NO_RULE: string = "Skipped: this closure is a solver of its own, with no rule for E to test.";

export const NOT_ALONE: string =
  "Skipped: this test is for a closure of moments, in a case that stores the reference's E, F and P.";

/** The part of a verification that is of one testbed. */
export interface VerifiedDivision extends Pick<Verification, "alone" | "scores"> {
  presenter: Presenter;
  /** The scores in the errors that verdicts rest on. */
  headlines: Score[];
}

export function verifiedDivisions(
  presenters: Presenters,
  verification: Verification,
  cases: CaseSummary[],
): VerifiedDivision[] {
  return byTestbed(cases).map((own) => {
    const presenter = presenters(own[0].inputs);
    const isOwn = (row: { case: string }): boolean => own.some(({ id }) => id === row.case);
    const scores = verification.scores.filter(isOwn);
    const headlines = scores.filter(({ metric }) => presenter.headlineMetrics.includes(metric));
    return { presenter, alone: verification.alone.filter(isOwn), scores, headlines };
  });
}

/** The errors of closures on the reference's own moments, with a table for each testbed.  */
export function closureAlone(page: Page, rows: AloneRow[], cases: CaseSummary[]): Content {
  return byTestbed(cases).map((own) => {
    const view = page.presenters(own[0].inputs).aloneView;
    const alone = rows.filter((row) => own.some(({ id }) => id === row.case));
    if (!view || !alone.length) return false;
    const { header, rows: cells, numeric } = view.table(alone, false);
    const named = cells.map(([id, solver, ...rest]) => [id, page.solver(solver), ...rest]);
    const figures = [...new Set(alone.map((row) => row.case))].flatMap(
      (id) => page.aloneFigures.get(id) ?? [],
    );
    return markup`<p class="lead">${view.lead}${view.remarkOn?.(own)}</p>\n${table(header, named, numeric)}\n${page.place(figures)}`;
  });
}

export function verificationSection(page: Page, verification: Verification, cases: CaseSummary[]): Markup {
  const { closure, properties, alone } = verification;
  const lookups = new Map(cases.map(({ id, metrics }) => [id, lookupIn(metrics)]));
  const rivalHeadings = (rival: string): Content[] => [page.solver(rival), "Against it"];
  const scoreTable = (rows: Score[], rivals = rivalsIn(rows)): Markup =>
    table(
      ["Case", "Metric", page.solver(closure), ...rivals.flatMap(rivalHeadings)],
      rows.map(({ case: id, metric, against }) => [
        id,
        markup`<code>${metric}</code>`,
        measured(lookups.get(id)?.(closure, metric)),
        ...rivals.flatMap((rival) => [measured(lookups.get(id)?.(rival, metric)), badge(against[rival])]),
      ]),
      [2, 3, 5],
      "stack",
    );
  const skipped = properties.length ? undefined : markup`<p>${NO_RULE}</p>`;
  const propertyTable = table(
    ["Property", "Result", "Statement", "Counter-example"],
    properties.map((own) => [own.name, badge(propertyWord(own)), own.statement, own.counter_example]),
    [],
    "stack",
  );
  const divisions = verifiedDivisions(page.presenters, verification, cases);
  const contests = markup`${list(tallyScores(verification), "bare")}
${divisions.map(({ headlines }) => headlines.length > 0 && scoreTable(headlines))}
<details><summary>Every error metric</summary>${divisions.map(({ scores }) => scores.length > 0 && scoreTable(scores))}</details>`;
  return markup`<h3>1. Properties</h3>
${skipped ?? [markup`<p class="lead">A defect is a fault of this closure. A limit is shared by closures of its kind, or shows only in states unlike these cases.</p>`, propertyTable]}
<h3>2. The closure alone</h3>
${skipped ?? (alone.length ? closureAlone(page, alone, cases) : markup`<p>${NOT_ALONE}</p>`)}
<h3>3. Against the built-in ones</h3>
${verification.scores.length ? contests : markup`<p>It solved no case that is scored here.</p>`}`;
}
