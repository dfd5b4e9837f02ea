import type { Command } from "commander";
import { builtInInfos, InputError, isCompiled, loadSuite, runSuite } from "../index.ts";
import { addBuildFlags, type BuildFlags, buildOf } from "./closure-flags.ts";
import { conclude } from "./results.ts";
import {
  addClusterFlags,
  addSolvingFlags,
  collect,
  DATA,
  examples,
  type FolderFlags,
  NO_SOURCES,
  onWaiting,
  runShard,
  type SolvingFlags,
  whileSolving,
} from "./solving.ts";

type RunFlags = SolvingFlags &
  BuildFlags &
  FolderFlags & { case?: string[]; closure?: string[]; data?: string[] };

export function addRun(program: Command): void {
  const command = program
    .command("run")
    .description("solve a suite, compare its closures with the reference, and write a report")
    .argument("<suite>", "a suite file, or a built-in suite's name")
    .option("--out <dir>", "the run folder (default: reports/<suite name>)")
    .option("--case <id>", "run only this case (repeatable)", collect)
    .option("--closure <name|file>", "use this closure in place of the suite's (repeatable)", collect)
    .option(...DATA, collect)
    .option(...NO_SOURCES)
    .action(async (source: string, flags: RunFlags) => {
      const build = buildOf(flags);
      if (Object.values(build).some(Boolean) && !flags.closure?.some(isCompiled))
        throw new InputError("--source, --include and --flag need a --closure in C, C++ or Fortran.");
      const isOwn = (use: string): boolean => !builtInInfos().some(({ name }) => name === use);
      if (flags.data && !flags.closure?.some(isOwn))
        throw new InputError(
          "--data needs a --closure that is a file. In a suite, list the files under the closure's `data`.",
        );
      const closures = flags.closure?.map((use) => ({
        use,
        ...(isCompiled(use) && build),
        ...(isOwn(use) && { data: flags.data }),
      }));
      const suite = await loadSuite(source, { cases: flags.case, closures, onWaiting });
      if (flags.shard) return runShard(suite, flags.shard, flags);
      const run = await whileSolving(flags, (options) =>
        runSuite(suite, { ...options, out: flags.out, keepSources: flags.sources }),
      );
      conclude(run, flags);
    });
  examples(
    addClusterFlags(addBuildFlags(addSolvingFlags(command))),
    "bulbcheck run quick",
    "bulbcheck run fast --case fiducial",
    "bulbcheck run quick --case far --closure levermore --closure ./my-closure.ts",
    "bulbcheck run paper --executor slurm --partition short --cpus-per-task 4",
  );
}
