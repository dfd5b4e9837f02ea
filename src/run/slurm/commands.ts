import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { codeOf, EnvironmentError, InputError } from "../../errors.ts";

const TIMEOUT_MS = 120_000;
/** Slurm's default MaxArraySize. */
const USUAL_ARRAY_LIMIT = 1001;

/** Runs a Slurm command, without a shell. */
export async function slurm(command: string, args: string[]): Promise<string> {
  try {
    return (await promisify(execFile)(command, args, { timeout: TIMEOUT_MS, maxBuffer: 1e8 })).stdout;
  } catch (error) {
    if (codeOf(error) === "ENOENT")
      throw new InputError(
        `${command} is not on the PATH. Run --executor slurm on a machine that can submit jobs.`,
      );
    throw new EnvironmentError(
      `${command} failed: ${(error as { stderr?: string }).stderr?.trim() || (error as Error).message}`,
    );
  }
}

/** The most tasks that one array may have. */
export async function arrayLimit(): Promise<number> {
  const config = await slurm("scontrol", ["show", "config"]);
  const size = Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(config)?.[1] ?? USUAL_ARRAY_LIMIT);
  const limit = Math.min(size, Number(/max_array_tasks=(\d+)/.exec(config)?.[1] ?? size));
  if (limit < 1)
    throw new InputError(
      "This cluster has job arrays turned off (MaxArraySize is 0). Use --shard in jobs of your own.",
    );
  return limit;
}

/**
 * The state of each task of the arrays with these names, keyed `name index`. It needs no accounting:
 * the controller remembers a finished task for some minutes, and after that the task is not listed.
 */
export async function taskStates(names: string[]): Promise<Map<string, string>> {
  const listing = await slurm("squeue", [
    "--noheader",
    "--all",
    "--array",
    "--states=all",
    `--name=${names.join(",")}`,
    "--format=%j %K %T",
  ]);
  const rows = listing.split("\n").map((line) => line.trim().split(" "));
  return new Map(
    rows.filter((row) => row.length === 3).map(([name, index, state]) => [`${name} ${index}`, state]),
  );
}

const ENDED = [
  "COMPLETED",
  "FAILED",
  "CANCELLED",
  "TIMEOUT",
  "OUT_OF_MEMORY",
  "NODE_FAIL",
  "BOOT_FAIL",
  "DEADLINE",
  "PREEMPTED",
];

export function isActive(state: string | undefined): boolean {
  return state !== undefined && !ENDED.includes(state);
}
