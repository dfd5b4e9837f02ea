import { type Command, InvalidArgumentError, Option } from "commander";
import {
  type FinishedRun,
  firstOf,
  InputError,
  plural,
  type Shard,
  type SlurmOptions,
  type SolveOptions,
  type Suite,
  solveShard,
} from "../index.ts";
import { ProgressView } from "./progress.ts";
import { type OutputFlags, print, printJson, tellDriver } from "./terminal.ts";

/** The flags of every command that solves. */
export interface SolvingFlags extends OutputFlags, Omit<SlurmOptions, "sbatchArgs"> {
  threads?: number;
  cache: boolean;
  executor?: "local" | "slurm";
  shard?: Shard;
  sbatchArg?: string[];
}

const MOST_LACKING = 3;

/** Tells of a closure that is slow to load. */
export const onWaiting = (message: string): void => console.error(message);

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function examples(command: Command, ...lines: string[]): Command {
  return command.addHelpText("after", `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`);
}

export function wholeNumber(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Give a whole number, 1 or more.");
  return Number(text);
}

function shard(text: string): Shard {
  const [, index, count] = /^(\d+)\/(\d+)$/.exec(text) ?? [];
  if (!count) throw new InvalidArgumentError("Give i/n, such as 2/4.");
  return { index: Number(index), count: Number(count) };
}

export function addSolvingFlags(command: Command): Command {
  return command
    .option("--threads <n>", "threads to use (default: all cores)", wholeNumber)
    .option("--no-cache", "neither read nor write the cache")
    .option("--verbose", "print every finding, and a line for each solve")
    .option("--json", "print the summary as JSON, and nothing else");
}

/** The flags of every command that writes a run folder. Commander sets `sources` to false for --no-sources. */
export interface FolderFlags {
  out?: string;
  sources: boolean;
}

export const NO_SOURCES = [
  "--no-sources",
  "leave the closures' sources, the data files and the suite out of the run folder",
] as const;
export const DATA = [
  "--data <file>",
  "a file or folder that the closure reads, to keep in the run folder (repeatable)",
] as const;

export function addClusterFlags(command: Command): Command {
  return command
    .optionsGroup("On a cluster, or on several machines:")
    .option("--shard <i/n>", "solve only part i of n into the cache, with no report", shard)
    .addOption(new Option("--executor <name>", "where to solve").choices(["local", "slurm"]))
    .option("--partition <name>", "passed to sbatch")
    .option("--account <name>", "passed to sbatch")
    .option("--time <limit>", "passed to sbatch, for each task")
    .option("--mem <size>", "passed to sbatch, for each task")
    .option("--cpus-per-task <n>", "passed to sbatch; a multi-angle solve uses them all", wholeNumber)
    .option("--sbatch-arg <arg>", "any other argument for sbatch (repeatable)", collect)
    .option("--detach", "submit and exit with 4; run the same command later to collect the results");
}

/** Warnings of the files that a repeat would need, and that a new run folder could not keep. */
function lackingFiles(result: Partial<FinishedRun>): string[] {
  const lacking =
    "outcome" in result ? [] : (result.summary?.sources?.not_kept ?? []).filter(({ path }) => path);
  const lines = lacking.map(({ what, why }) => `The run folder does not keep ${what}: ${why}.`);
  return firstOf(lines, MOST_LACKING, (count) => `It lacks ${count} more, which the report lists.`);
}

/** Runs some solving with progress shown, and with Ctrl-C as its signal. */
export async function whileSolving<T extends object>(
  flags: SolvingFlags,
  solve: (options: SolveOptions) => Promise<T>,
): Promise<T> {
  const { partition, account, time, mem, cpusPerTask, sbatchArg: sbatchArgs, detach } = flags;
  const slurm = { partition, account, time, mem, cpusPerTask, sbatchArgs, detach };
  if (flags.executor !== "slurm" && Object.values(slurm).some((value) => value !== undefined)) {
    throw new InputError("The Slurm options need --executor slurm. Add it, or drop them.");
  }
  const view = new ProgressView(flags.verbose, Boolean(flags.shard));
  const interrupt = new AbortController();
  let hasBegun = false;
  const onEvent: SolveOptions["onEvent"] = (event) => {
    hasBegun = true;
    view.onEvent(event);
  };
  const stop = (signal: string): void => {
    const reason = new Interrupted(signal);
    // Before the first event a closure may be loading, which heeds no signal, and there is nothing to save.
    if (!hasBegun) process.exit(reason.exitCode);
    interrupt.abort(reason);
  };
  // `once`, so that a second Ctrl-C ends the process outright.
  process.once("SIGINT", stop).once("SIGTERM", stop);
  try {
    const result = await solve({
      threads: flags.threads,
      cache: flags.cache ? undefined : false,
      slurm: flags.executor === "slurm" ? slurm : undefined,
      onEvent,
      signal: interrupt.signal,
    });
    for (const message of lackingFiles(result)) view.onEvent({ type: "warning", message });
    // A summary is large, and the driver finds it in the run folder.
    const { summary, ...rest } = result as Partial<FinishedRun>;
    tellDriver?.({ type: "result", result: rest, run: summary?.id });
    return result;
  } finally {
    view.stop();
    process.off("SIGINT", stop).off("SIGTERM", stop);
  }
}

export class Interrupted extends Error {
  readonly exitCode: number;

  constructor(signal: string) {
    super("Stopped. Finished solves stay in the cache, unless it is off.");
    this.exitCode = signal === "SIGINT" ? 130 : 143;
  }
}

export async function runShard(suite: Suite, part: Shard, flags: SolvingFlags): Promise<void> {
  const result = await whileSolving(flags, (options) => solveShard(suite, part, options));
  if (flags.json) printJson({ shard: part, ...result });
  else
    print(
      `Shard ${part.index}/${part.count}: ${plural(result.jobs, "solve")}, ${result.failed} failed. There is no verdict yet: gather the shards' caches, and run without --shard.`,
    );
  process.exitCode = result.failed ? 3 : 0;
}
