import { InputError } from "../errors.ts";
import { requireWritable } from "../files.ts";
import { formatBytes, plural } from "../format.ts";
import { threadLimit, usableCores, usableMemory } from "../startup/resources.ts";
import type { Case, Suite, Testbeds } from "../suite/case.ts";
import { inputReadings } from "../suite/readings.ts";
import { Cache } from "./cache.ts";
import type { Observed } from "./events.ts";
import { forecast } from "./forecast.ts";
import type { Work } from "./job.ts";
import { type Job, longestFirst, type Outcome } from "./job.ts";
import { solveLocally } from "./local.ts";
import type { Planner } from "./plan.ts";
import { CasePlan } from "./plan.ts";
import { Pool } from "./pool.ts";
import type { Outcomes } from "./requests.ts";
import { type Shard, shardJobs } from "./shard.ts";
import { markCollected } from "./slurm/batch.ts";
import { type SlurmOptions, solveOnSlurm } from "./slurm/executor.ts";

export interface SolveOptions<R = unknown> extends Observed {
  /** Defaults to the count of cores, within any CPU quota. */
  threads?: number;
  /** A folder, or false to neither read nor write a cache. Defaults to BULBCHECK_CACHE, or the user's cache folder. */
  cache?: string | false;
  /** Solve on a cluster. The cache must be on a file system that its nodes share. */
  slurm?: SlurmOptions;
  /** Threads to use and leave running, for a caller that solves more than once. */
  pool?: Pool;
  /** Gets each case as soon as all its solves are done. The first case is then solved first. */
  onCase?(plan: CasePlan<R>): void;
}

/** A suite's solutions, ready to be compared. */
export interface SolvedSuite<R = unknown> {
  suite: Suite;
  plans: CasePlan<R>[];
  /** By job key. */
  outcomes: Outcomes;
  /** When solving began, on the clock of `performance.now()`. */
  beganMs: number;
}

type Planners<R> = Testbeds<Planner<Case, Work, unknown, R>>;

const MAX_THREADS = 1024;

export function poolFor({ threads = usableCores(), signal, onEvent }: SolveOptions): Pool {
  if (!Number.isInteger(threads) || threads < 1 || threads > MAX_THREADS)
    throw new InputError(`threads is ${threads}. Give a whole number from 1 to ${MAX_THREADS}.`);
  const most = threadLimit();
  if (threads > most)
    onEvent?.({
      type: "note",
      message: `ulimit -v leaves room for ${plural(most, "thread")} of the ${threads}.`,
    });
  return new Pool(Math.min(threads, most), signal);
}

function openCache(options: SolveOptions, needed: boolean): Cache | undefined {
  if (options.cache === false) {
    if (needed)
      throw new InputError(
        "Slurm and shards keep their results in the cache. Drop --no-cache, and point BULBCHECK_CACHE at an empty folder instead.",
      );
    return undefined;
  }
  const cache = new Cache(options.cache);
  requireWritable(
    cache.folder,
    `It is the cache: move it with BULBCHECK_CACHE${needed ? "" : ", or pass --no-cache"}.`,
  );
  return cache;
}

function requireMemory(jobs: Job[]): void {
  const bytes = jobs.reduce((sum, job) => sum + job.resultBytes, 0);
  if (bytes > usableMemory() / 2) {
    throw new InputError(
      `The suite's results need about ${formatBytes(bytes)}, over half of this machine's memory. Run it in parts, with --case.`,
    );
  }
}

async function solveRounds<R>(
  suite: Suite,
  planners: Planners<R>,
  options: SolveOptions<R>,
  pool: Pool,
  cache: Cache | undefined,
  shard?: Shard,
): Promise<Pick<SolvedSuite<R>, "plans" | "outcomes">> {
  for (const message of inputReadings(suite)) options.onEvent?.({ type: "note", message });
  const outcomes: Outcomes = new Map();
  const plans = suite.cases.map((item) => new CasePlan(item, outcomes, planners(item)));
  const wanted = shard ? shardJobs(plans, shard) : (): Job[] => plans.flatMap((plan) => plan.jobs());
  const open = (): Job[] => longestFirst(wanted()).filter(({ key }) => !outcomes.has(key));
  const untold = new Set(options.onCase ? plans : []);
  const tell = (): void => {
    if (options.onEvent)
      for (const message of plans.flatMap((plan) => plan.takeNews()))
        options.onEvent({ type: "note", message });
    for (const plan of untold) {
      if (plan.jobs().every(({ key }) => outcomes.has(key)) && untold.delete(plan)) options.onCase?.(plan);
    }
  };
  requireMemory(shard ? open() : longestFirst(plans.flatMap((plan) => plan.expectedJobs())));

  for (let jobs = open(); jobs.length; jobs = open()) {
    for (const { key } of jobs) {
      const result = cache?.outcome(key);
      if (result) outcomes.set(key, { ...result, cached: true });
    }
    if (options.slurm && cache)
      markCollected(cache, new Set(jobs.map(({ key }) => key).filter((key) => outcomes.has(key))));
    const todo = jobs.filter(({ key }) => !outcomes.has(key));
    const keys = new Set(todo.map(({ key }) => key));
    for (const plan of todo.length ? plans : []) {
      const { warning } = forecast(
        plan,
        plan.jobs().filter(({ key }) => keys.has(key)),
      );
      if (warning) options.onEvent?.({ type: "warning", message: warning });
    }
    const totalS = todo.reduce((sum, job) => sum + job.estimate.seconds, 0);
    options.onEvent?.({
      type: "plan",
      jobs: todo.length,
      cached: jobs.length - todo.length,
      estimatedS: totalS / Math.min(pool.threads, usableCores()),
    });
    tell();
    if (!todo.length) continue;
    const first = new Set([...untold][0]?.jobs().map(({ key }) => key));
    todo.sort((a, b) => Number(first.has(b.key)) - Number(first.has(a.key)));
    const solved: Map<string, Outcome> =
      options.slurm && cache
        ? await solveOnSlurm(todo, cache, options.slurm, options)
        : await solveLocally(todo, pool, cache, options, ({ key }, outcome) => {
            outcomes.set(key, outcome);
            tell();
          });
    for (const [key, outcome] of solved) outcomes.set(key, outcome);
    tell();
  }
  return { plans, outcomes };
}

/** Does the solves of a suite or of one shard of it, or finds them in the cache. */
export async function solveCases<R>(
  suite: Suite,
  planners: Planners<R>,
  options: SolveOptions<R>,
  shard?: Shard,
): Promise<SolvedSuite<R>> {
  options.signal?.throwIfAborted();
  const beganMs = performance.now();
  const pool = options.pool ?? poolFor(options);
  const cache = openCache(options, Boolean(options.slurm || shard));
  try {
    // With no cache there is sure to be work, so the threads start while it is planned.
    if (!cache) pool.start();
    return { suite, ...(await solveRounds(suite, planners, options, pool, cache, shard)), beganMs };
  } finally {
    if (!options.pool) await pool.close();
  }
}
