import type { Command } from "commander";
import { type RunComparison, reportRuns } from "../index.ts";
import { printCases, printRegression, printStatements, shownPath } from "./results.ts";
import { examples } from "./solving.ts";
import { type OutputFlags, paint, print, printJson } from "./terminal.ts";

/** The most lines to print on what moved in one solve. */
const MOST_LINES = 4;

function printComparison(
  { summary, changes, title, statements }: RunComparison,
  report: string,
  verbose = false,
): void {
  print("");
  printCases(summary, verbose);
  for (const { run, against, solvers } of changes) {
    const changed = solvers.filter(({ change }) => change !== "unchanged");
    if (changed.length)
      printRegression({ against, solvers: changed }, `, in ${run}`, verbose ? undefined : MOST_LINES);
  }
  print(paint.bold(title));
  printStatements(statements, report);
}

function report(folders: string[], flags: OutputFlags & { out?: string }): void {
  const { report, summary, comparisons, together } = reportRuns(folders, flags.out);
  if (flags.json) {
    const { summary: merged, ...rest } = together ?? {};
    printJson({ ...summary, comparisons, together: merged && { ...rest, leaderboard: merged.leaderboard } });
  } else if (together) printComparison(together, report, flags.verbose);
  else print(`Report: ${shownPath(report)}`);
}

export function addReport(program: Command): void {
  const command = program
    .command("report")
    .description("redraw a run's report without solving, or compare runs")
    .argument("<run folder...>", "one run to redraw, or several to put side by side, the earliest first")
    .option("--out <dir>", "where to write index.html")
    .option("--json", "print the summary and comparisons as JSON, and nothing else")
    .option(
      "--verbose",
      "in a comparison, print every finding, every change and the case of each worst error",
    )
    .action(report);
  examples(
    command,
    "bulbcheck report reports/quick",
    "bulbcheck report reports/before reports/after --out reports/change",
    "bulbcheck report reports/verify-kershaw reports/verify-levermore reports/verify-wilson",
  );
}
