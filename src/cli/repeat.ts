import type { Command } from "commander";
import { firstOf, plural, type RepeatedRun, repeatRun } from "../index.ts";
import { shownPath } from "./results.ts";
import { examples, onWaiting, type SolvingFlags, whileSolving, wholeNumber } from "./solving.ts";
import { fold, print, printJson, TONES } from "./terminal.ts";

type RepeatFlags = Pick<SolvingFlags, "threads" | "json" | "verbose"> & { out?: string; cache?: boolean };

const MOST_DIFFERENCES = 10;

function headline({ outcome, compared, moved }: RepeatedRun): string {
  if (outcome === "different")
    return TONES.bad(`The run did NOT come out the same: ${moved} of ${plural(compared, "number")} changed.`);
  return TONES.good(
    outcome === "identical"
      ? `The run came out the same: every verdict, and ${plural(compared, "number")} to the last digit.`
      : `The run came out the same within its error bars: every verdict, with ${moved} of ${plural(compared, "number")} not identical.`,
  );
}

function printRepetition(run: RepeatedRun, verbose = false): void {
  const { differences, remarks, summary, report } = run;
  const more = (count: number): string => `and ${count} more, which --verbose prints`;
  const shown = verbose ? differences : firstOf(differences, MOST_DIFFERENCES, more);
  const { cached, jobs } = summary.timings;
  const ofCache = cached ? [`${cached} of ${plural(jobs, "solve")} came from the cache.`] : [];
  const failed = summary.cases.flatMap(({ id, solvers }) =>
    solvers
      .filter(({ state }) => state === "failed")
      .map(({ name, findings }) => `${name} failed in ${id}: ${findings[0]}`),
  );
  print(
    "",
    headline(run),
    ...[...shown, ...failed.slice(0, 1)].map((line) => `  ${line}`),
    ...[...remarks, ...ofCache].flatMap(fold),
    `Report: ${shownPath(report)}`,
  );
}

export function addRepeat(program: Command): void {
  const command = program
    .command("repeat")
    .description(
      "solve a run again from its folder, and compare the numbers; this runs the code that the folder keeps",
    )
    .argument("<run folder>", "a run that kept its sources, from someone that you trust")
    .option("--out <dir>", "the new run folder (default: reports/repeat-<folder name>)")
    .option("--threads <n>", "threads to use (default: all cores)", wholeNumber)
    .option("--cache", "take solves from the cache where it has them (default: solve all afresh)")
    .option("--verbose", "print every difference, and a line for each solve")
    .option("--json", "print the outcome as JSON, and nothing else")
    .action(async (folder: string, flags: RepeatFlags) => {
      const { out, cache = false, json, verbose } = flags;
      const run = await whileSolving({ ...flags, cache }, (options) =>
        repeatRun(folder, { ...options, out, cache, onWaiting }),
      );
      process.exitCode = run.outcome !== "different" ? 0 : run.summary.exit_code === 3 ? 3 : 1;
      const { summary: _, ...outcome } = run;
      if (json) printJson(outcome);
      else printRepetition(run, verbose);
    });
  examples(
    command,
    "bulbcheck repeat reports/verify-my-closure",
    "bulbcheck repeat their-run --out reports/mine",
  );
}
