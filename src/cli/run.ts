import type { Command } from "commander";
import { loadSuite, runSuite } from "../index.ts";
import { conclude } from "./results.ts";
import {
  addClusterFlags,
  addSolvingFlags,
  collect,
  examples,
  runShard,
  type SolvingFlags,
  whileSolving,
} from "./solving.ts";

export function addRun(program: Command): void {
  const command = program
    .command("run")
    .description("solve a suite, compare its closures with the reference, and write a report")
    .argument("<suite>", "a suite file, or a built-in suite's name")
    .option("--out <dir>", "the run folder (default: reports/<suite name>)")
    .option("--case <id>", "run only this case (repeatable)", collect)
    .option("--closure <name|file>", "use this closure in place of the suite's (repeatable)", collect)
    .action(
      async (source: string, flags: SolvingFlags & { out?: string; case?: string[]; closure?: string[] }) => {
        const suite = await loadSuite(source, { cases: flags.case, closures: flags.closure });
        if (flags.shard) await runShard(suite, flags.shard, flags);
        else
          conclude(
            await whileSolving(flags, (options) => runSuite(suite, { ...options, out: flags.out })),
            flags.json,
          );
      },
    );
  examples(
    addClusterFlags(addSolvingFlags(command)),
    "bulbcheck run quick",
    "bulbcheck run fast --case fiducial",
    "bulbcheck run quick --case far --closure levermore --closure ./my-closure.ts",
    "bulbcheck run paper --executor slurm --partition short --cpus-per-task 4",
  );
}
