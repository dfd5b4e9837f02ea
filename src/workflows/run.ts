import { join, resolve } from "node:path";
import { tableless } from "../compare/survey.ts";
import { folderName } from "../files.ts";
import { junitXml } from "../report/junit.ts";
import { markdownSummary } from "../report/markdown.ts";
import { renderReport } from "../report/page.ts";
import type { SolveOptions } from "../run/solve-suite.ts";
import { filesInTheWay, requireRoomFor, withStaging } from "../store/owned-files.ts";
import { tablePath, writeRun } from "../store/run-folder.ts";
import { statesPath } from "../store/states-table.ts";
import { exitCodeOf, type RunSummary } from "../store/summary.ts";
import { ANALYTIC, REFERENCE, type Suite } from "../suite/case.ts";
import { testbedOf } from "../testbeds/index.ts";
import type { ComparedRun } from "./compare.ts";
import { answerOf } from "./describe.ts";
import { type KeepOptions, type Snapshot, snapshotOf } from "./keep-sources.ts";
import { solveAndCompare } from "./summarise.ts";

export interface RunOptions extends SolveOptions, KeepOptions {
  /** The run folder. Defaults to one under `reports/`, named after the suite. */
  out?: string;
}

export interface FinishedRun {
  summary: RunSummary;
  folder: string;
  /** The path of index.html. */
  report: string;
}

export const CHECK_DOCUMENTS: string[] = ["junit.xml", "summary.md"];

/** The run folder, once it is known that the run can be written there. */
export function claimFolder(
  suite: Suite,
  out: string | undefined,
  name: string,
  more: string[] = [],
): string {
  const folder = resolve(out ?? join("reports", folderName(name)));
  const bare = tableless(testbedOf, suite.cases);
  const tables = suite.cases
    .filter((item) => !bare.has(item))
    .flatMap(({ id, closures, solvers = [], testbed }) =>
      [REFERENCE, ANALYTIC, ...[...closures, ...solvers].map(({ name }) => name)].flatMap((solver) =>
        testbedOf({ testbed }).tableNames.map((table) => tablePath(id, solver, table)),
      ),
    );
  const states = suite.cases.flatMap(({ id, states }) => (states ? statesPath(id) : []));
  requireRoomFor(folder, ["index.html", "summary.json", "metrics.arrow", ...tables, ...states, ...more]);
  return folder;
}

/** Writes a compared run's tables, summary and report, and its sources if they are still as they were run. */
export function saveRun(run: ComparedRun, folder: string, options: KeepOptions = {}): FinishedRun {
  return saveKeeping(run, folder, snapshotOf(run.suite, options));
}

/** The same, with sources that were taken before it was solved. */
export function saveKeeping(run: ComparedRun, folder: string, snapshot: Snapshot): FinishedRun {
  const { summary } = run;
  const { sources, contents } = snapshot.finish(summary);
  summary.sources = sources;
  summary.exit_code = exitCodeOf(summary);
  const answer = answerOf(summary);
  const forCi: Record<string, string> = summary.regression ? { "junit.xml": junitXml(summary) } : {};
  // A verification has no need of its Markdown, so a user's file of that name does not stop it.
  if (summary.regression || (summary.verification && !filesInTheWay(folder, ["summary.md"]).length))
    forCi["summary.md"] = markdownSummary(summary, answer);
  writeRun(
    folder,
    run,
    [...run.tables.keys()],
    {
      "index.html": renderReport(testbedOf, run, answer),
      ...forCi,
      ...Object.fromEntries(contents),
    },
    run.staged,
  );
  return { summary, folder, report: join(folder, "index.html") };
}

/** Solves a suite, compares, and writes the run folder. */
export async function runSuite(suite: Suite, options: RunOptions = {}): Promise<FinishedRun> {
  return runKeeping(suite, options, snapshotOf(suite, options));
}

export async function runKeeping(
  suite: Suite,
  options: RunOptions,
  snapshot: Snapshot,
): Promise<FinishedRun> {
  const folder = claimFolder(suite, options.out, suite.name, snapshot.paths);
  return withStaging(folder, async (newFile) =>
    saveKeeping(await solveAndCompare(suite, options, newFile), folder, snapshot),
  );
}
