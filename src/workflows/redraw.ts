import { join, resolve } from "node:path";
import { rankByTestbed, type Standing } from "../compare/ranking.ts";
import type { Regression } from "../compare/regression.ts";
import { InputError } from "../errors.ts";
import { folderName } from "../files.ts";
import { renderReport } from "../report/page.ts";
import { runLabels } from "../report/several/labels.ts";
import type { InputDifference } from "../report/several/match-cases.ts";
import { renderComparison } from "../report/several/page.ts";
import { sideBySide } from "../report/several/side-by-side.ts";
import { type Statement, type Tone, worstTone } from "../report/statements.ts";
import { publishFiles } from "../store/owned-files.ts";
import type { RunSummary } from "../store/summary.ts";
import { testbedOf } from "../testbeds/index.ts";
import { answerOf } from "./describe.ts";
import { readRun } from "./open.ts";

/** What several runs say together. */
export interface RunComparison {
  /** The runs' labels, in the order given. */
  runs: string[];
  title: string;
  tone: Tone;
  statements: Statement[];
  /** All their cases, with each solver's run in brackets after its name, and one leaderboard. */
  summary: RunSummary;
  differences: InputDifference[];
  /** The solves that are in two runs, each against the nearest earlier one. `run` is the later one's label. */
  changes: (Pick<Regression, "against" | "solvers"> & { run: string })[];
}

export interface Redrawn {
  /** The path of index.html. */
  report: string;
  /** Of the last folder. */
  summary: RunSummary;
  /** The last run against each earlier one. */
  comparisons: Regression[];
  /** Given several folders. */
  together?: RunComparison;
}

/** An older run does not say in which case each worst error is. Its metrics do, if it was scored by today's rules. */
function withWorstCases(summary: RunSummary): RunSummary {
  const errorsOf = (row?: Standing) => Object.values(row?.errors ?? {});
  if (
    summary.summarised ||
    summary.leaderboard.flatMap(errorsOf).every((error) => !error || error.worst_case)
  )
    return summary;
  const again = rankByTestbed(testbedOf, summary.cases);
  const leaderboard = structuredClone(summary.leaderboard);
  for (const { closure, testbed, division, errors = {} } of leaderboard) {
    const row = again.find(
      (own) => own.closure === closure && own.testbed === testbed && own.division === division,
    );
    for (const [topic, error] of Object.entries(errors))
      if (error && error.worst === row?.errors?.[topic]?.worst)
        error.worst_case = row.errors[topic].worst_case;
  }
  return { ...summary, leaderboard };
}

function writePage(folder: string, page: string): string {
  publishFiles(resolve(folder), new Map([["index.html", () => page]]), false);
  return resolve(folder, "index.html");
}

/** Draws a report from run folders alone. One is redrawn in place. Several are put side by side. */
export function reportRuns(folders: string[], out?: string): Redrawn {
  if (!folders.length) throw new InputError("Name at least one run folder.");
  const labels = runLabels(folders);
  const runs = folders.map((folder, i) => ({ ...readRun(folder), label: labels[i] }));
  const { summary } = runs[runs.length - 1];
  if (runs.length === 1) {
    const page = renderReport(testbedOf, { ...runs[0], summary: withWorstCases(summary) }, answerOf(summary));
    return { report: writePage(out ?? folders[0], page), summary, comparisons: [] };
  }
  const summarised = runs.findIndex((run) => run.summary.summarised);
  if (summarised >= 0)
    throw new InputError(
      `${folders[summarised]} was run with keep: summary, so it cannot be put beside another run. To see which states changed, use bless --from on the earlier run, and then check. To compare closures, list them in one run.`,
    );
  const all = sideBySide(testbedOf, runs);
  const { title, statements, differences, steps } = all;
  const folder = out ?? join("reports", folderName(`compare-${summary.suite.name}`));
  return {
    report: writePage(folder, renderComparison(testbedOf, all)),
    summary,
    comparisons: all.againstLast,
    together: {
      runs: labels,
      title,
      tone: worstTone(statements),
      statements,
      summary: all.merged.summary,
      differences,
      changes: steps.map(({ later, against, solvers }) => ({ run: later.label, against, solvers })),
    },
  };
}
