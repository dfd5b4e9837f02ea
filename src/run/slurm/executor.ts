import { setTimeout as sleep } from "node:timers/promises";
import { EnvironmentError, InputError } from "../../errors.ts";
import { plural } from "../../format.ts";
import { type Failure, SolveError } from "../../numerics/failure.ts";
import type { Cache } from "../cache.ts";
import type { Observed } from "../events.ts";
import type { Job, Outcome } from "../job.ts";
import { Progress } from "../progress.ts";
import { Batch } from "./batch.ts";
import { arrayLimit, isActive, slurm, taskStates } from "./commands.ts";

export interface SlurmOptions {
  partition?: string;
  account?: string;
  /** For each task, as sbatch takes them. */
  time?: string;
  mem?: string;
  cpusPerTask?: number;
  /** Further arguments for sbatch, such as `--qos=long`. */
  sbatchArgs?: string[];
  /** Submit, then throw Detached in place of waiting. The same call later collects the results. */
  detach?: boolean;
}

/** The jobs are with the cluster, and there is no result yet. */
export class Detached extends Error {
  override name = "Detached";

  constructor(readonly pending: number) {
    super(`${plural(pending, "task")} queued or running. Run the same command again to collect them.`);
  }
}

interface ArrayTask {
  job: Job;
  batch: Batch;
  index: number;
  /** When it was first seen to have ended without a trace. */
  silentSince?: number;
}

const [FIRST_POLL_MS, LAST_POLL_MS] = [500, 15_000];
/** A shared file system may take this long to show what a node wrote. */
const VISIBLE_MS = 45_000;
const POLL_FAILURES = 8;

const stateKey = ({ batch, index }: ArrayTask): string => `${batch.name} ${index}`;
const namesOf = (tasks: Iterable<ArrayTask>): string[] => [
  ...new Set([...tasks].map(({ batch }) => batch.name)),
];

/** Tasks that an earlier call submitted for these jobs, and whose ends nobody has been told of. */
async function adopt(jobs: Job[], cache: Cache): Promise<ArrayTask[]> {
  const wanted = new Map(jobs.map((job) => [job.key, job]));
  const found = Batch.all(cache).flatMap((batch) =>
    (batch.record()?.jobs ?? []).flatMap(({ key }, index) => {
      const job = wanted.get(key);
      return job && !batch.has(`${index}.reported`) ? [{ job, batch, index }] : [];
    }),
  );
  const states = found.length ? await taskStates(namesOf(found)) : new Map<string, string>();
  // A call may have been killed on either side of sbatch. Slurm knows which.
  const real = found.filter((task) => task.batch.has("submitted") || states.has(stateKey(task)));
  // One that finished well and whose result has since gone from the cache is simply due again.
  const due = (task: ArrayTask): boolean =>
    task.batch.has(`${task.index}.done`) &&
    !isActive(states.get(stateKey(task))) &&
    !cache.read("result", task.job.key);
  return [...new Map(real.filter((task) => !due(task)).map((task) => [task.job.key, task])).values()];
}

async function submit(
  jobs: Job[],
  cache: Cache,
  options: SlurmOptions,
): Promise<{ tasks: ArrayTask[]; id: string }> {
  const batch = Batch.create(cache, jobs);
  const passed = {
    partition: options.partition,
    account: options.account,
    time: options.time,
    mem: options.mem,
    "cpus-per-task": options.cpusPerTask ?? 1,
  };
  const flags = Object.entries(passed).flatMap(([name, value]) =>
    value === undefined ? [] : [`--${name}=${value}`],
  );
  const own = [
    "--parsable",
    "--ntasks=1",
    `--job-name=${batch.name}`,
    `--array=0-${jobs.length - 1}`,
    `--output=${batch.logPattern}`,
  ];
  try {
    const id = (await slurm("sbatch", [...flags, ...(options.sbatchArgs ?? []), ...own, batch.script]))
      .trim()
      .split(";")[0];
    batch.mark("submitted");
    return { tasks: jobs.map((job, index) => ({ job, batch, index })), id };
  } catch (error) {
    // Without an answer the array may exist all the same, and the next call will look for it.
    if (
      !(error instanceof EnvironmentError) ||
      !/sbatch: /.test(error.message) ||
      /timed out|contact/i.test(error.message)
    )
      throw error;
    batch.remove();
    throw new InputError(
      `${error.message}\nMend the Slurm options and run again. Arrays that were accepted go on.`,
    );
  }
}

/** Why a task ended with no result, from its state, or from its log once Slurm has forgotten it. */
function explain({ batch, index }: ArrayTask, state: string | undefined): Failure {
  const log = batch.log(index);
  const failure = (cause: Failure["cause"], what: string): Failure =>
    new SolveError(cause, `the Slurm task ${what}${log ? ` Its log is ${batch.logFile(index)}` : ""}`)
      .failure;
  if (state === "TIMEOUT" || /DUE TO TIME LIMIT/.test(log))
    return failure("timed-out", "ran out of time. Run again to go on from its checkpoint, or raise --time.");
  if (state === "OUT_OF_MEMORY" || /oom.kill/i.test(log))
    return failure("cluster", "ran out of memory. Raise --mem.");
  if (state === "CANCELLED" || /CANCELLED/.test(log) || (!state && !log))
    return failure("cancelled", "was cancelled. Run again to resubmit it.");
  return failure(
    "cluster",
    `ended (${state ?? "state forgotten"}) with no result. Is BULBCHECK_CACHE on a file system that the nodes share?`,
  );
}

function outcomeOf(task: ArrayTask, state: string | undefined, cache: Cache): Outcome | undefined {
  const result = cache.has(task.job.key) ? cache.read("result", task.job.key) : undefined;
  if (result) return { ...result, cached: false };
  if (isActive(state)) return undefined;
  const failure = task.batch.failure(task.index);
  if (failure) return { failure, cached: false };
  task.silentSince ??= Date.now();
  if (state === "COMPLETED" && Date.now() - task.silentSince < VISIBLE_MS) return undefined;
  return { failure: explain(task, state), cached: false };
}

/** Solves jobs as tasks of job arrays, which store their results in the cache. */
export async function solveOnSlurm(
  jobs: Job[],
  cache: Cache,
  options: SlurmOptions,
  observed: Observed,
): Promise<Map<string, Outcome>> {
  const { signal, onEvent } = observed;
  const outcomes = new Map<string, Outcome>();
  const progress = new Progress(jobs, observed);
  const pending = new Set(await adopt(jobs, cache));
  const adopted = new Set([...pending].map(({ job }) => job.key));
  const ended: ArrayTask[] = [];
  const markEnded = (tasks: Iterable<ArrayTask>): void => {
    for (const { batch, index } of tasks) batch.mark(`${index}.reported`);
  };
  if (adopted.size)
    onEvent?.({ type: "note", message: `Following ${plural(adopted.size, "task")} submitted earlier.` });

  try {
    const fresh = jobs.filter(({ key }) => !adopted.has(key));
    const limit = fresh.length ? await arrayLimit() : 1;
    for (let from = 0; from < fresh.length; from += limit) {
      signal?.throwIfAborted();
      const { tasks, id } = await submit(fresh.slice(from, from + limit), cache, options);
      for (const task of tasks) pending.add(task);
      onEvent?.({ type: "note", message: `Submitted array ${id} of ${plural(tasks.length, "task")}.` });
    }

    for (let pauseMs = FIRST_POLL_MS, failures = 0; ; pauseMs = Math.min(LAST_POLL_MS, 1.1 * pauseMs)) {
      const states = await taskStates(namesOf(pending)).catch((error) => {
        if (++failures < POLL_FAILURES && !options.detach) return undefined;
        throw new EnvironmentError(
          `${error.message}\nThe tasks go on. Run the same command again to collect them.`,
        );
      });
      signal?.throwIfAborted();
      if (states) {
        failures = 0;
        for (const task of pending) {
          const outcome = outcomeOf(task, states.get(stateKey(task)), cache);
          if (!outcome) continue;
          pending.delete(task);
          ended.push(task);
          outcomes.set(task.job.key, outcome);
          progress.finish(task.job, outcome);
        }
        progress.report(
          [...pending]
            .filter((task) => states.get(stateKey(task)) === "RUNNING")
            .map(({ job }) => [job, Number.NaN]),
        );
      }
      if (!pending.size) break;
      if (options.detach) throw new Detached(pending.size);
      await sleep(pauseMs, undefined, { signal });
    }
  } catch (error) {
    if (!signal?.aborted) throw error;
    for (const name of namesOf(pending)) await slurm("scancel", [`--name=${name}`]);
    markEnded([...ended, ...pending]);
    onEvent?.({ type: "note", message: `Cancelled ${plural(pending.size, "Slurm task")}.` });
    throw signal.reason;
  }
  markEnded(ended);
  return outcomes;
}

/** Removes the folders, logs included, of arrays in which every task is accounted for. Returns their count. */
export function pruneBatches(cache: Cache): number {
  const settled = Batch.all(cache).filter((batch) =>
    batch
      .record()
      ?.jobs.every(
        ({ key }, index) => batch.has(`${index}.reported`) || batch.has(`${index}.done`) || cache.has(key),
      ),
  );
  for (const batch of settled) batch.remove();
  return settled.length;
}
