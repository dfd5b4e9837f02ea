// The sections that show a run's cases, one by one and together.

import type { Run } from "../../store/run-folder.ts";
import { byTestbed } from "../../suite/case.ts";
import type { ReportDocument } from "../document.ts";
import { CaseData } from "../figures/case-data.ts";
import { momentCountFigures } from "../figures/moment-count.ts";
import { sweepFigures } from "../figures/sweeps.ts";
import type { Markup } from "../markup.ts";
import { caseSection } from "./case.ts";
import { leaderboards } from "./leaderboard.ts";
import type { Section } from "./parts.ts";
import { surveySection } from "./survey.ts";

/** Curves are thinned to this many buckets over the count of solves shown, which bounds the file's size. */
const BUCKET_BUDGET = 9000;
const [FEWEST_BUCKETS, MOST_BUCKETS] = [25, 400];
/** Beyond this many solves, the cases of a sweep get only their main figures. */
const BRIEF_FROM = 150;

/** One case's tables are in memory at a time. `visit` is given them, to make any figures that stand elsewhere. */
export function caseSections(page: ReportDocument, run: Run, visit: (data: CaseData) => void): Markup[] {
  const { cases } = page;
  const solves = cases.reduce((sum, { solvers }) => sum + solvers.length, 0);
  const buckets = Math.max(FEWEST_BUCKETS, Math.min(MOST_BUCKETS, Math.floor(BUCKET_BUDGET / solves)));
  return cases.map((item, index) => {
    const { curves, aloneView } = page.presenters(item.inputs);
    const data = new CaseData(run, item, curves, buckets);
    page.aloneFigures.set(item.id, aloneView?.figures(data) ?? []);
    visit(data);
    return caseSection(page, data, index, solves > BRIEF_FROM && Boolean(item.sweep));
  });
}

export function sectionsAcrossCases(page: ReportDocument, { summary }: Run): Section[] {
  const { presenters, surveys, cases } = page;
  const groups = byTestbed(cases).map((own) => ({ own, presenter: presenters(own[0].inputs) }));
  const together = groups.flatMap(({ own, presenter }) => presenter.acrossCases?.(own) ?? []);
  const counts = groups.flatMap(({ own, presenter }) => momentCountFigures(presenter, own));
  return [
    { id: "survey", title: "Survey", body: surveys.map((survey) => surveySection(page, survey)) },
    { id: "leaderboard", title: "Leaderboard", body: leaderboards(page, summary) },
    { id: "together", title: "All cases together", body: page.place(together) },
    { id: "moments", title: "Number of moments", body: page.place(counts) },
    { id: "sweeps", title: "Sweeps", body: page.place(sweepFigures(presenters, cases)) },
  ];
}
