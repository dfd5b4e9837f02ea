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
  /** The values of --ntasks and its relatives, by their long names. */
  ranks?: Record<string, string>;
  /** The most tasks that may run at once. */
  throttle?: number;
  /** As `--clusters` takes them. */
  clusters?: string;
  /** One for each wish that cannot be granted. */
  warnings: string[];
}

/** Takes out every use of an option, in any of getopt's spellings, and returns the value that would count. */
function take(args: string[], long: RegExp, short?: string): string | undefined {
  let value: string | undefined;
  for (let i = 0; i < args.length; ) {
    const [, name, attached] =
      /^--([^=]+)(?:=(.*))?$/s.exec(args[i]) ?? /^(-[^-])(.+)?$/s.exec(args[i]) ?? [];
    if (name && (name === short || long.test(name))) {
      value = attached ?? args[i + 1];
      args.splice(i, attached === undefined ? 2 : 1);
    } else i++;
  }
  return value;
}

/** The options that ask for more than one process: the long name, its spellings, and the short name. */
const RANK_OPTIONS: [name: string, long: RegExp, short?: string][] = [
  ["ntasks", /^ntasks$/, "-n"],
  ["nodes", /^nodes$/, "-N"],
  ["ntasks-per-node", /^n?tasks-per-n(o(de?)?)?$/],
  ["ntasks-per-socket", /^ntasks-per-s\w*$/],
  ["ntasks-per-gpu", /^ntasks-per-g\w*$/],
];

function takeRanks(args: string[]): Request["ranks"] {
  const given = RANK_OPTIONS.flatMap(([name, long, short]) => {
    const value = take(args, long, short);
    return value === undefined ? [] : [[name, value]];
  });
  return given.length ? Object.fromEntries(given) : undefined;
}

const flagsOf = (options: Record<string, string | number | undefined>): string[] =>
  Object.entries(options).flatMap(([name, value]) => (value === undefined ? [] : [`--${name}=${value}`]));

/** An outside solver's command gets the ranks that were asked for. Any other solve is one process, and would leave them idle. */
export function rankFlags({ ranks }: Request, isCommand: boolean): string[] {
  if (ranks && isCommand) return flagsOf(ranks);
  // Some clusters refuse a job that does not state these two.
  return flagsOf({ ntasks: 1, nodes: ranks?.nodes && 1, "ntasks-per-node": ranks?.["ntasks-per-node"] && 1 });
}

/** What to tell the user if bulbcheck's own solves get less than was asked for. */
export function droppedRanks(request: Request): string | undefined {
  const dropped = rankFlags(request, true).filter((flag) => !rankFlags(request, false).includes(flag));
  if (!dropped.length) return undefined;
  return `Only the commands of outside solvers get sbatch's ${dropped.join(" ")}. That is dropped for bulbcheck's own solves, which are one process each. Give those more cores with --cpus-per-task.`;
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
  const flags = flagsOf({ partition, account, time, mem, "cpus-per-task": cpusPerTask, clusters });
  const ranks = takeRanks(rest);
  return { args: [...flags, ...rest], ranks, throttle: Number(limit) || undefined, clusters, warnings };
}
