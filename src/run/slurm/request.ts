import { InputError } from "../../errors.ts";

export interface SlurmOptions {
  partition?: string;
  account?: string;
  /** For each task, as sbatch takes them. */
  time?: string;
  mem?: string;
  cpusPerTask?: number;
  /** Further arguments for sbatch, such as `--qos=long`. Of `--array`, only the `%N` counts. */
  sbatchArgs?: string[];
  /** Submit, then throw Detached in place of waiting. The same call later collects the results. */
  detach?: boolean;
}

/** What the user asks of sbatch, through options and the environment. */
export interface Request {
  args: string[];
  /** The most tasks that may run at once. */
  throttle?: number;
  /** As `--clusters` takes them. */
  clusters?: string;
  /** One for each wish that cannot be granted. */
  warnings: string[];
}

/** Takes out every use of an option, in any of getopt's spellings, and returns the value that would count. */
function take(args: string[], long: RegExp, short: string): string | undefined {
  let value: string | undefined;
  for (let i = 0; i < args.length; ) {
    const [, name, attached] =
      /^--([^=]+)(?:=(.*))?$/s.exec(args[i]) ?? /^(-[^-])(.+)?$/s.exec(args[i]) ?? [];
    if (name && (name === short || long.test(name))) value = attached ?? args[i + 1];
    else {
      i++;
      continue;
    }
    args.splice(i, attached === undefined ? 2 : 1);
  }
  return value;
}

export function requestOf(options: SlurmOptions, env: NodeJS.ProcessEnv = process.env): Request {
  const given = options.sbatchArgs ?? [];
  const unfit = given.find((arg) => /^--(wrap|test-only)\b/.test(arg));
  if (unfit) throw new InputError(`With the sbatch argument ${unfit}, nothing would be solved. Drop it.`);
  const isMute = (arg: string): boolean => /^(--wait|-W|--quiet|-Q)$/.test(arg);
  const rest = given.filter((arg) => !isMute(arg));
  const warnings = given
    .filter(isMute)
    .map((arg) => `sbatch's ${arg} is left out: its answer is needed at once.`);
  if (take(rest, /^job-name$/, "-J") !== undefined)
    warnings.push(
      "sbatch's --job-name is left out: arrays are found again by their own names. Use --comment.",
    );
  if (take(rest, /^out(put)?$/, "-o") !== undefined)
    warnings.push("sbatch's --output is left out: logs are read from slurm/ in the cache.");

  const array = take(rest, /^arr(ay?)?$/, "-a") ?? (env.SBATCH_ARRAY_INX || undefined);
  const limit = array?.split("%")[1];
  if (limit !== undefined && !/^\d+$/.test(limit))
    throw new InputError(`sbatch's --array=${array} has no count after the %. Write it as --array=%10.`);
  if (array !== undefined && limit === undefined)
    warnings.push(`sbatch's --array=${array} is left out: there is a task for each solve. Only a %N counts.`);
  const clusters = take(rest, /^clusters?$/, "-M") || env.SBATCH_CLUSTERS || env.SLURM_CLUSTERS || undefined;

  const { partition, account, time, mem, cpusPerTask = 1 } = options;
  const flags = Object.entries({
    partition,
    account,
    time,
    mem,
    "cpus-per-task": cpusPerTask,
    clusters,
  }).flatMap(([name, value]) => (value === undefined ? [] : [`--${name}=${value}`]));
  return { args: [...flags, ...rest], throttle: Number(limit) || undefined, clusters, warnings };
}
