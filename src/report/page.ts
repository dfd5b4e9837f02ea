// The report of one run.

import { formatDuration, plural } from "../format.ts";
import { historyRows } from "../store/history.ts";
import type { Run } from "../store/run-folder.ts";
import type { Answer } from "./answer.ts";
import { ReportDocument } from "./document.ts";
import type { Figure } from "./figure.ts";
import { overlayFigure } from "./figures/curves.ts";
import { trendFigures } from "./figures/trends.ts";
import { markup } from "./markup.ts";
import type { Presenters } from "./presenter.ts";
import { banner, verifyScreen } from "./sections/answer.ts";
import { caseSections, sectionsAcrossCases } from "./sections/cases.ts";
import { citeSection } from "./sections/cite.ts";
import { overview } from "./sections/overview.ts";
import { changeTable } from "./sections/regression.ts";
import { verificationSection } from "./sections/verification.ts";
import { describeOrigin } from "./wording.ts";
import { worstCaseFigure } from "./worst-figure.ts";

/** The whole report as one HTML file. */
export function renderReport(presenters: Presenters, run: Run, answer: Answer): string {
  const { summary } = run;
  const { suite, versions, timings, verification, regression } = summary;
  const page = new ReportDocument(
    presenters,
    summary,
    regression?.solvers.map(({ solver }) => solver),
  );
  const subject = verification ? `Tested on the cases of ${suite.name}` : suite.description;
  const heading = markup`<div><h1>${answer.title}</h1><p class="lead">${subject && `${subject} · `}${describeOrigin(summary)}</p></div>`;
  const worst =
    answer.worstCase && worstCaseFigure(presenters, run, page.surveys, answer.title, answer.worstCase);
  const opening = verification
    ? verifyScreen(page, heading, answer, worst ?? [])
    : markup`<section id="verdicts"><header>${heading}${banner(answer.statements)}</header>${overview(page, summary)}</section>`;

  const overlays: Figure[] = [];
  const cases = caseSections(page, run, (data) => {
    const { id, inputs } = data.item;
    const changes = regression?.solvers.filter((row) => row.case === id) ?? [];
    if (regression)
      overlays.push(...overlayFigure(presenters(inputs), data, changes, regression.against.label));
  });
  const trend = run.table("trend.arrow");
  return page.render({
    title: verification ? `Verification of ${answer.title}` : answer.title,
    opening,
    sections: [
      {
        id: "baseline",
        title: `Against ${regression?.against.label}`,
        body: regression && [changeTable(page, regression), page.place(overlays)],
      },
      { id: "history", title: "History", body: trend && page.place(trendFigures(historyRows(trend))) },
      {
        id: "verification",
        title: `Verification of ${answer.title}`,
        body: verification && verificationSection(page, verification, page.cases),
      },
      {
        id: "all-verdicts",
        title: "The reference and the rivals",
        body: verification && overview(page, summary),
      },
      ...sectionsAcrossCases(page, run),
    ],
    cases,
    closing: { id: "cite", title: "Cite and repeat", body: citeSection(presenters, summary) },
    footer: markup`<p>bulbcheck ${versions.bulbcheck}, solver code ${versions.code}. ${plural(timings.jobs, "solve")}, ${timings.cached} from the cache, in ${formatDuration(timings.wall_s)}.</p>`,
  });
}
