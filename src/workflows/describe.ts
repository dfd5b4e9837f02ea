// Results in words and plain tables, whatever their testbed.

import type { Certificate } from "../compare/certify.ts";
import { type Answer, answerTo } from "../report/answer.ts";
import { formatHeadline } from "../report/headline.ts";
import { methodsOf } from "../report/methods.ts";
import type { Cell, TextTable } from "../report/presenter.ts";
import { verifiedDivisions } from "../report/sections/verification.ts";
import type { StandingsTable } from "../report/standings.ts";
import { divisionsOf, isRanked, standingsTable } from "../report/standings.ts";
import { type SurveyOfRun, surveysIn } from "../report/survey.ts";
import { type VerdictSheet, verdictSheet } from "../report/verdict-sheet.ts";
import type { CaseSummary, RunSummary, Score, Verification } from "../store/summary.ts";
import type { Case, OfTestbed } from "../suite/case.ts";
import { testbedOf } from "../testbeds/index.ts";

/** What the reference is, and how far it holds. */
export function describeCertificate(certificate: Certificate): string {
  return testbedOf(certificate).describeCertificate(certificate);
}

/** What was understood of a case's problem and its reference. */
export function describeCase(item: Case): string[] {
  return testbedOf(item).describeCase(item);
}

export interface PlainCell {
  text: string;
  unconverged: boolean;
  footnote?: string;
}

/** A case's main results, with a row for each of its solvers. */
export function headlineTable(item: CaseSummary, apart = false): { header: string[]; rows: PlainCell[][] } {
  const testbed = testbedOf(item.inputs);
  const columns = testbed
    .headline(item)
    .filter(({ plainHeading, isApart = false }) => plainHeading && isApart === apart);
  const plain = ({ value = "", remark }: Cell): PlainCell => ({
    text: typeof value === "string" ? value : formatHeadline(testbed.metrics, value),
    unconverged: typeof value !== "string" && value.reference_status === "unconverged",
    footnote: remark?.footnote,
  });
  return {
    header: columns.map(({ plainHeading = "" }) => plainHeading),
    rows: item.solvers.map(({ name }) => columns.map(({ cell }) => plain(cell(name)))),
  };
}

/** One for each testbed in which a run ranks two closures or more. `title` names it if the run has several. */
export function leaderboardTables(summary: RunSummary): (StandingsTable & { title?: string })[] {
  return divisionsOf(testbedOf, summary)
    .filter(isRanked)
    .map((division) => ({
      title: division.title,
      ...standingsTable(testbedOf(division).criteria, division.leaderboard),
    }));
}

/** A verification's tests of the closure alone, and its scores in the headline errors, by testbed. */
export function verificationTables(
  verification: Verification,
  cases: CaseSummary[],
): { alone: TextTable[]; scores: Score[][] } {
  const divisions = verifiedDivisions(testbedOf, verification, cases);
  return {
    alone: divisions.flatMap(
      ({ presenter, alone }) => (alone.length && presenter.aloneView?.table(alone, true)) || [],
    ),
    scores: divisions.map(({ headlines }) => headlines).filter((rows) => rows.length),
  };
}

export function testbedName(of: OfTestbed): string {
  return testbedOf(of).name;
}

/** What a run found, as the terminal, the report, the Markdown and a notebook tell it. */
export function answerOf(summary: RunSummary): Answer {
  return answerTo(testbedOf, summary);
}

/** What a run comes to, in a few sentences. */
export function describeOutcome(summary: RunSummary): { sentences: string[]; tone: Answer["tone"] } {
  const { statements, tone } = answerOf(summary);
  return { sentences: statements.map(({ text }) => text), tone };
}

/** What a run of `verify` found, in brief. */
export function verdictOf(summary: RunSummary): VerdictSheet {
  return verdictSheet(testbedOf, summary);
}

/** The summary of a run's many states, if it has many. Late states have one of their own. */
export function surveysOf(summary: RunSummary): SurveyOfRun[] {
  return surveysIn(testbedOf, summary);
}

/** A run's methods paragraph, and after a blank line the works that it cites, as plain text. */
export function describeMethods(summary: RunSummary): string {
  const { paragraph, references } = methodsOf(testbedOf, summary);
  return [paragraph, references.join("\n")].filter(Boolean).join("\n\n");
}
