import { InputError } from "../errors.ts";
import { requireWritable } from "../files.ts";
import { formatBytes, formatDuration, plural } from "../format.ts";
import { threadLimit, usableCores, usableMemory } from "../startup/resources.ts";
import type { Case, Suite, Testbeds } from "../suite/case.ts";
import { refuseSummarised } from "../suite/packed-states.ts";
import { inputReadings, rowsLeftOut } from "../suite/readings.ts";
import { closureWarnings } from "../suite/resolve-closures.ts";
import { Cache } from "./cache.ts";
import type { Observed } from "./events.ts";
import { forecast, warningsOf } from "./forecast.ts";
import type { Work } from "./job.ts";
import { estimatedSeconds, type Job, longestFirst, type Outcome } from "./job.ts";
import { misledByTables, reviewerOn, withTables } from "./live-closures.ts";
import { solveLocally } from "./local.ts";
import type { Planner } from "./plan.ts";
import { type CasePlan, expectedJobsOf, planCases } from "./plan.ts";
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
  /** Whether a case gets the solves that only its figures need. By default, those that a report has a section for do. */
  isDrawn?(item: Case): boolean;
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

export type Planners<R> = Testbeds<Planner<Case, Work, unknown, R>>;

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

function openCache(options: SolveOptions, pool: Pool, needed: boolean): Cache | undefined {
  if (options.cache === false) {
    if (needed)
      throw new InputError(
        "Slurm and shards keep their results in the cache. Drop --no-cache, and point BULBCHECK_CACHE at an empty folder instead.",
      );
    return undefined;
  }
  const cache = new Cache(options.cache, reviewerOn(pool));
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

/** Nothing for a case that was all in the cache. */
function describeSolves(id: string, outcomes: Outcome[], done: number, cases: number): string | undefined {
  const fresh = outcomes.filter(({ cached }) => !cached);
  const seconds = fresh.reduce((sum, outcome) => sum + ("seconds" in outcome ? outcome.seconds : 0), 0);
  const failed = fresh.filter(
    (outcome) => "failure" in outcome && outcome.failure.cause !== "not-applicable",
  ).length;
  if (!fresh.length) return undefined;
  return `[${done}/${cases}] ${id}: ${plural(fresh.length, "solve")} in ${formatDuration(seconds)}${failed ? `, ${failed} FAILED` : ""}`;
}

/** Moves each solve ahead of its checks, which its failure would spare. */
function subjectsFirst(jobs: Job[], subjectOf: (job: Job) => Job | undefined): Job[] {
  const byKey = new Map(jobs.map((job) => [job.key, job]));
  return [...new Set(jobs.flatMap((job) => [byKey.get(subjectOf(job)?.key ?? "") ?? job, job]))];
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
  for (const message of [...rowsLeftOut(suite), ...closureWarnings(suite)])
    options.onEvent?.({ type: "warning", message });
  const outcomes: Outcomes = new Map();
  const plans = planCases(suite.cases, outcomes, planners, options.isDrawn);
  const wanted = shard ? shardJobs(plans, shard) : (): Job[] => plans.flatMap((plan) => plan.jobs());
  const open = (): Job[] => longestFirst(wanted()).filter(({ key }) => !outcomes.has(key));
  const untold = new Set(shard ? [] : plans);
  const tell = (moved: CasePlan<R>[] = plans): void => {
    if (options.onEvent)
      for (const message of moved.flatMap((plan) => plan.takeNews()))
        options.onEvent({ type: "note", message, about: "detail" });
    for (const plan of moved.filter((each) => untold.has(each))) {
      const own = plan.jobs().map(({ key }) => outcomes.get(key));
      if (own.includes(undefined) || !untold.delete(plan)) continue;
      const message = describeSolves(
        plan.item.id,
        own as Outcome[],
        plans.length - untold.size,
        plans.length,
      );
      if (message && (plan.batch?.items.length ?? 1) === 1)
        options.onEvent?.({ type: "note", message, about: "case" });
      options.onCase?.(plan);
    }
  };
  /** For a caller that waits on cases, one testbed's are all done before another's. A cluster takes all at once. */
  const nextRound = (): Job[] => {
    const [all, [first]] = [open(), untold];
    const own = all.filter(({ testbed }) => testbed === first?.planner.name);
    return options.onCase && !options.slurm && own.length ? own : all;
  };
  /** Takes back the outcomes that rest on a wrong table, for a later round to solve. Says whether there were any. */
  const discardMisled = async (jobs: Job[], among: Outcomes): Promise<boolean> => {
    const misled = await misledByTables(pool, jobs, among, options);
    for (const { key } of misled) {
      among.delete(key);
      cache?.forget(key);
    }
    return misled.length > 0;
  };
  requireMemory(shard ? open() : expectedJobsOf(plans));

  for (let round = nextRound(); round.length; round = nextRound()) {
    const jobs = await withTables(pool, round);
    await cache?.review(jobs);
    for (const { key } of jobs) {
      const result = cache?.outcome(key);
      if (result) outcomes.set(key, { ...result, cached: true });
    }
    if (options.slurm && cache)
      markCollected(cache, new Set(jobs.map(({ key }) => key).filter((key) => outcomes.has(key))));
    if (await discardMisled(jobs, outcomes)) continue;
    const unsolved = jobs.filter(({ key }) => !outcomes.has(key));
    const waiting = new Map(unsolved.map(({ key }): [string, CasePlan<R>[]] => [key, []]));
    const forecasts = (unsolved.length ? plans : []).map((plan) => {
      const own = plan.jobs().filter(({ key }) => waiting.has(key));
      for (const { key } of own) waiting.get(key)?.push(plan);
      return forecast(plan, own);
    });
    for (const message of warningsOf(forecasts)) options.onEvent?.({ type: "warning", message });
    const askersOf = ({ key }: Job): CasePlan<R>[] => waiting.get(key) ?? [];
    const isNeeded = (job: Job): boolean => askersOf(job).some((plan) => plan.needs(job));
    const todo = subjectsFirst(unsolved.filter(isNeeded), (job) => askersOf(job)[0].subjectOf(job));

    options.onEvent?.({
      type: "plan",
      jobs: todo.length,
      cached: jobs.length - unsolved.length,
      estimatedS: estimatedSeconds(todo) / Math.min(pool.threads, usableCores()),
    });
    tell();
    if (!todo.length) continue;
    const first = new Set(options.onCase && [...untold][0]?.jobs().map(({ key }) => key));
    todo.sort((a, b) => Number(first.has(b.key)) - Number(first.has(a.key)));
    const onOutcome = (job: Job, outcome: Outcome): void => {
      // It counts only once its table has been confirmed.
      if ("readings" in outcome) return;
      outcomes.set(job.key, outcome);
      tell(askersOf(job));
    };
    const solved: Map<string, Outcome> =
      options.slurm && cache
        ? await solveOnSlurm(todo, cache, options.slurm, options)
        : await solveLocally(todo, pool, cache, options, onOutcome, isNeeded);
    await discardMisled(todo, solved);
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
  refuseSummarised(
    suite,
    "this would hold every state's solution in memory",
    "Use runSuite, blessSuite or checkSuite",
  );
  const beganMs = performance.now();
  const pool = options.pool ?? poolFor(options);
  const cache = openCache(options, pool, Boolean(options.slurm || shard));
  try {
    // With no cache there is sure to be work, so the threads start while it is planned.
    if (!cache) pool.start();
    return { suite, ...(await solveRounds(suite, planners, options, pool, cache, shard)), beganMs };
  } finally {
    if (!options.pool) await pool.close();
  }
}
