import { MessageChannel, receiveMessageOnPort } from "node:worker_threads";
import { formatNumber } from "../format.ts";
import { dismiss, reportLostHelper, type Team } from "../numerics/thread-team.ts";
import { usableCores } from "../startup/resources.ts";
import type { Cache } from "./cache.ts";
import type { Observed } from "./events.ts";
import type { Job, Outcome } from "./job.ts";
import { withoutTable } from "./live-closures.ts";
import { newWatch, type Pool } from "./pool.ts";
import { Progress } from "./progress.ts";
import { type Notice, WATCH } from "./tasks.ts";

interface Running {
  job: Job;
  watch: Float64Array;
  stop: AbortController;
  team?: Team;
  helpers: number;
  lostHelper: boolean;
}

const PROGRESS_MS = 200;
/** A shorter solve is over before a helper has paid for its start. */
const WORTH_HELPING_S = 0.1;

/**
 * Runs jobs in the order given. Once none is waiting, idle threads join the multi-angle solves that
 * are still going, but never more threads than there are cores. A job that another's outcome makes needless is
 * stopped, and has no outcome.
 */
export async function solveLocally(
  jobs: Job[],
  pool: Pool,
  cache: Cache | undefined,
  observed: Observed,
  onOutcome?: (job: Job, outcome: Outcome) => void,
  isNeeded: (job: Job) => boolean = () => true,
): Promise<Map<string, Outcome>> {
  const outcomes = new Map<string, Outcome>();
  const progress = new Progress(jobs, observed);
  const waiting = [...jobs];
  const running = new Set<Running>();
  const tasks = new Set<Promise<void>>();
  const cores = Math.min(pool.threads, usableCores());
  /** Jobs that lost a helper. They go again on one thread, from their last checkpoint. */
  const alone = new Set<Job>();
  let fatal: { error: unknown } | undefined;

  const track = (task: Promise<void>): void => {
    const tracked = task
      .catch((error) => {
        fatal ??= { error };
      })
      .then(() => {
        tasks.delete(tracked);
        fill();
      });
    tasks.add(tracked);
  };

  async function solve(job: Job): Promise<void> {
    if (!isNeeded(job)) return progress.drop(job);
    const stop = new AbortController();
    const state: Running = { job, watch: newWatch(), stop, helpers: 0, lostHelper: false };
    const { port1, port2 } = new MessageChannel();
    const hear = (notice: Notice): void => {
      if ("team" in notice) state.team = notice.team;
      else if ("warning" in notice) observed.onEvent?.({ type: "warning", message: notice.warning });
      else
        observed.onEvent?.({
          type: "note",
          message: `${job.label} resumes from its checkpoint at ${formatNumber(notice.resumedAt)} ${job.coordinates.unit}.`,
        });
      fill();
    };
    port1.on("message", hear);
    running.add(state);
    try {
      const threads = alone.has(job) || job.estimate.seconds < WORTH_HELPING_S ? 1 : cores;
      const { closure, stallS, coordinates } = job;
      const answer = await pool.run(
        "solve",
        { job, cacheFolder: cache?.folder, threads, port: port2 },
        { closure, stallS, coordinates, watch: state.watch, stop },
      );
      running.delete(state);
      for (let left = receiveMessageOnPort(port1); left; left = receiveMessageOnPort(port1))
        hear(left.message);
      if (!isNeeded(job)) return progress.drop(job);
      if ("failure" in answer && state.lostHelper) {
        alone.add(job);
        waiting.push(job);
        return;
      }
      // Where its table has no good value, the closure itself may have one, or can say why not.
      if ("failure" in answer && answer.failure.cause === "closure" && closure?.table) {
        waiting.unshift({ ...job, closure: withoutTable(closure) });
        return;
      }
      const outcome = { ...("value" in answer ? answer.value : answer), cached: false };
      outcomes.set(job.key, outcome);
      progress.finish(job, outcome);
      onOutcome?.(job, outcome);
      for (const other of running) if (!isNeeded(other.job)) other.stop.abort();
    } finally {
      running.delete(state);
      if (state.team) dismiss(state.team);
      port1.close();
    }
  }

  async function assist(state: Running, team: Team): Promise<void> {
    state.helpers++;
    if ("value" in (await pool.run("help", { team }))) return;
    state.lostHelper = true;
    reportLostHelper(team);
  }

  function fill(): void {
    while (!fatal && waiting.length && tasks.size < pool.threads) track(solve(waiting.shift() as Job));
    while (!fatal && tasks.size < cores) {
      const load = ({ job, helpers }: Running): number => job.estimate.seconds / (helpers + 1);
      const open = [...running].filter(({ team, helpers }) => team && helpers + 1 < team.scratchAt.length);
      const [neediest] = open.sort((a, b) => load(b) - load(a));
      if (!neediest?.team) break;
      track(assist(neediest, neediest.team));
    }
  }

  const report = (): void =>
    progress.report([...running].map(({ job, watch }) => [job, watch[WATCH.reached]]));
  const timer = setInterval(report, PROGRESS_MS);
  fill();
  while (tasks.size) await Promise.race(tasks);
  clearInterval(timer);
  if (fatal) throw fatal.error;
  report();
  return outcomes;
}
