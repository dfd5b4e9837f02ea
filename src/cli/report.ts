import type { Command } from "commander";
import { reportRuns } from "../index.ts";
import { printRegression, shownPath } from "./results.ts";
import { examples } from "./solving.ts";
import { print, printJson } from "./terminal.ts";

export function addReport(program: Command): void {
  const command = program
    .command("report")
    .description("redraw a run's report without solving, or compare runs")
    .argument("<run folder...>", "one run to redraw, or several to compare the last with the others")
    .option("--out <dir>", "where to write index.html")
    .option("--json", "print the summary and comparisons as JSON, and nothing else")
    .action((folders: string[], flags: { out?: string; json?: boolean }) => {
      const { report, summary, comparisons } = reportRuns(folders, flags.out);
      if (flags.json) return printJson({ ...summary, comparisons });
      comparisons.forEach(printRegression);
      print(`Report: ${shownPath(report)}`);
    });
  examples(
    command,
    "bulbcheck report reports/quick",
    "bulbcheck report reports/before reports/after --out reports/change",
  );
}
