import { execFile } from "node:child_process";
import { codeOf, EnvironmentError, InputError } from "../../errors.ts";

const TIMEOUT_MS = 120_000;
/** Slurm's default MaxArraySize. */
const USUAL_ARRAY_LIMIT = 1001;

/**
 * Variables that stand for options. Those of squeue, sacct and scancel are filters, which would hide live
 * jobs. sbatch keeps its own, which are the user's wishes, but for the one that stops it from returning.
 */
const FILTERS = /^(SQUEUE_|SACCT_|SCANCEL_|SLURM_CLUSTERS$)/;
const WAITING = /^SBATCH_WAIT$/;

/** sbatch says this of a full queue, and would go on trying for two minutes. */
export const RETRYING = /sleeping and retrying/;
/** The controller is down, restarting or overloaded, in the words of Slurm's table of errors. */
const BUSY =
  /timed out|unable to contact|zero bytes|connection (failure|refused|reset)|communications?\b|standby mode|rate limit|try again|temporarily|submissions disabled|unexpected (message|missing socket)|(protocol authentication|munge).*(error|failed)|persistent connection/i;

export class SlurmError extends EnvironmentError {
  constructor(
    command: string,
    readonly said: string,
    readonly printed: string,
    /** It was ended before it had answered. */
    readonly cutOff: boolean,
  ) {
    super(`${command} failed: ${said || "it gave no answer."}`);
  }

  /** Whether the same command may well succeed later. */
  get passing(): boolean {
    return this.cutOff || BUSY.test(this.said);
  }
}

/** Runs a Slurm command, without a shell. */
export function slurm(command: string, args: string[], signal?: AbortSignal): Promise<string> {
  const hidden = command === "sbatch" ? WAITING : FILTERS;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !hidden.test(name)));
  return new Promise((resolve, reject) => {
    const options = { env, signal, timeout: TIMEOUT_MS, maxBuffer: 1e8 };
    const child = execFile(command, args, options, (error, stdout, stderr) => {
      if (!error) resolve(stdout);
      else if (codeOf(error) === "ENOENT")
        reject(
          new InputError(
            `${command} is not on the PATH. Run --executor slurm on a machine that can submit jobs.`,
          ),
        );
      else {
        const unstarted = typeof error.code === "string" ? error.message : "";
        reject(new SlurmError(command, stderr.trim() || unstarted, stdout, Boolean(error.signal)));
      }
    });
    child.stderr?.on("data", (text) => RETRYING.test(text) && child.kill());
  });
}

export function onClusters(clusters: string | undefined): string[] {
  return clusters ? [`--clusters=${clusters}`] : [];
}

export interface Limits {
  /** The most tasks that one array may have. */
  arraySize: number;
  /** The least time for which squeue lists a task that has ended. */
  remembersS: number;
}

/** Those that hold on whichever of these clusters takes an array. */
export async function limitsOf(clusters: string | undefined, signal?: AbortSignal): Promise<Limits> {
  let [arraySize, remembersS] = [Number.POSITIVE_INFINITY, Number.MAX_SAFE_INTEGER];
  // scontrol takes one cluster at a time.
  for (const cluster of clusters && clusters !== "all" ? clusters.split(",") : [undefined]) {
    const config = await slurm("scontrol", [...onClusters(cluster), "show", "config"], signal);
    const size = Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(config)?.[1] ?? USUAL_ARRAY_LIMIT);
    arraySize = Math.min(arraySize, size, Number(/max_array_tasks=(\d+)/.exec(config)?.[1] ?? size));
    remembersS = Math.min(remembersS, Number(/^MinJobAge\s*=\s*(\d+)/m.exec(config)?.[1] ?? 0));
  }
  if (arraySize < 1)
    throw new InputError(
      "This cluster has job arrays turned off (MaxArraySize is 0). Use --shard in jobs of your own.",
    );
  return { arraySize, remembersS };
}
