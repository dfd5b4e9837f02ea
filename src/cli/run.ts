import type { Command } from "commander";
import { InputError, isCompiled, loadSuite, runSuite } from "../index.ts";
import { addBuildFlags, type BuildFlags, buildOf } from "./closure-flags.ts";
import { conclude } from "./results.ts";
import {
  addClusterFlags,
  addSolvingFlags,
  collect,
  examples,
  onWaiting,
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
      async (
        source: string,
        flags: SolvingFlags & BuildFlags & { out?: string; case?: string[]; closure?: string[] },
      ) => {
        const build = buildOf(flags);
        if (Object.values(build).some(Boolean) && !flags.closure?.some(isCompiled))
          throw new InputError("--source, --include and --flag need a --closure in C, C++ or Fortran.");
        const closures = flags.closure?.map((use) => (isCompiled(use) ? { use, ...build } : use));
        const suite = await loadSuite(source, { cases: flags.case, closures, onWaiting });
        if (flags.shard) await runShard(suite, flags.shard, flags);
        else
          conclude(
            await whileSolving(flags, (options) => runSuite(suite, { ...options, out: flags.out })),
            flags,
          );
      },
    );
  examples(
    addClusterFlags(addBuildFlags(addSolvingFlags(command))),
    "bulbcheck run quick",
    "bulbcheck run fast --case fiducial",
    "bulbcheck run quick --case far --closure levermore --closure ./my-closure.ts",
    "bulbcheck run paper --executor slurm --partition short --cpus-per-task 4",
  );
}
