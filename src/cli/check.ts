import type { Command } from "commander";
import { checkSuite, loadSuite, type Regression } from "../index.ts";
import { conclude, printRegression } from "./results.ts";
import {
  addClusterFlags,
  addSolvingFlags,
  collect,
  examples,
  type FolderFlags,
  NO_SOURCES,
  onWaiting,
  runShard,
  type SolvingFlags,
  whileSolving,
} from "./solving.ts";

type CheckFlags = SolvingFlags & FolderFlags & { baseline?: string; history?: string; case?: string[] };

export function addCheck(program: Command): void {
  const command = program
    .command("check")
    .description("run a suite and compare it with the baseline that bless stored")
    .argument("<suite>", "a suite file, or a built-in suite's name")
    .option("--baseline <dir>", "the baseline (default: where bless stores it)")
    .option("--out <dir>", "the run folder (default: reports/check-<suite name>)")
    .option("--history <file>", "the history to append to (default: history.arrow in the run folder)")
    .option("--case <id>", "check only this case (repeatable)", collect)
    .option(...NO_SOURCES)
    .action(async (source: string, flags: CheckFlags) => {
      const suite = await loadSuite(source, { cases: flags.case, onWaiting });
      if (flags.shard) return runShard(suite, flags.shard, flags);
      const { baseline, out, history } = flags;
      const run = await whileSolving(flags, (options) =>
        checkSuite(suite, { ...options, baseline, out, history, keepSources: flags.sources }),
      );
      conclude(run, flags, () => printRegression(run.summary.regression as Regression));
    });
  examples(
    addClusterFlags(addSolvingFlags(command)),
    "bulbcheck check nightly",
    "bulbcheck check suite.yaml --executor slurm --time 30 --detach",
  );
}
