import { setTimeout as sleep } from "node:timers/promises";
import { EnvironmentError } from "../../errors.ts";
import { formatDuration, plural } from "../../format.ts";
import type { Cache } from "../cache.ts";
import type { Observed } from "../events.ts";
import type { Job, Outcome } from "../job.ts";
import { SlurmError } from "./commands.ts";
import { Follower } from "./follower.ts";
import { type Pace, pausesMs, usualPace } from "./pace.ts";
import { requestOf, type SlurmOptions } from "./request.ts";
import { Submitter } from "./submitter.ts";

export type { SlurmOptions } from "./request.ts";

/** The jobs are with the cluster, and there is no result yet. */
export class Detached extends Error {
  override name = "Detached";

  constructor(
    readonly pending: number,
    /** Those that the queue had no room for. The next call submits them. */
    readonly unsubmitted = 0,
  ) {
    const more = unsubmitted ? `, and ${unsubmitted} still to submit` : "";
    super(`${plural(pending, "task")} queued or running${more}. Run the same command again to collect them.`);
  }
}

/** A fault that is not known to pass gets this many tries. */
const TRIES = 4;
/** How often the tasks' exit files are looked for between two polls of the controller. */
const FILE_POLL_MS = 500;

/** Every poll brings the same notes and warnings. This passes each on once. */
function withoutRepeats({ signal, onEvent }: Observed): Observed {
  const told = new Set<string>();
  return {
    signal,
    onEvent(event) {
      if ("message" in event && told.has(event.message)) return;
      if ("message" in event) told.add(event.message);
      onEvent?.(event);
    },
  };
}

/** Looks at the queue and submits what it can. Returns the fault, if a Slurm command had one. */
async function step(follower: Follower, submitter: Submitter): Promise<SlurmError | undefined> {
  try {
    const active = await follower.look();
    const before = follower.pending.size;
    // While one array is in doubt, the controller is in no state to take another.
    if (follower.confirmed() === before) await submitter.topUp(active);
    if (follower.pending.size > before) await follower.look();
    return undefined;
  } catch (error) {
    if (error instanceof SlurmError) return error;
    throw error;
  }
}

/** Waits between polls, but no longer once the last task has ended. Its files tell that, at no cost to the controller. */
async function pause(lengthMs: number, { pending }: Follower, signal?: AbortSignal): Promise<void> {
  const allEnded = (): boolean => [...pending].every(({ batch, index }) => batch.has(`${index}.exit`));
  // What the last poll has seen is no news, and would have the controller asked again at once.
  const wasKnown = allEnded();
  for (let leftMs = lengthMs; leftMs > 0 && (wasKnown || !allEnded()); leftMs -= FILE_POLL_MS)
    await sleep(Math.min(leftMs, FILE_POLL_MS), undefined, { signal });
}

async function follow(follower: Follower, detach: boolean): Promise<void> {
  const { pending, waiting, pace } = follower;
  const { signal } = follower.observed;
  const submitter = new Submitter(follower);
  let [faults, movedAt] = [0, Date.now()];
  for (const pauseMs of pausesMs(pace)) {
    const fault = await step(follower, submitter);
    signal?.throwIfAborted();
    if (!pending.size && !waiting.length) return;
    const queued = follower.confirmed();
    const unlisted = pending.size ? "Slurm does not yet list the array that was last sent." : "";
    const trouble = fault?.message ?? (queued ? "" : submitter.refusal || unlisted);
    faults = fault && !fault.passing ? faults + 1 : 0;
    if (!trouble) movedAt = Date.now();
    else if (detach || faults >= TRIES || Date.now() - movedAt >= pace.giveUpMs) {
      const next = queued
        ? "The tasks go on. Run the same command again to collect them."
        : "Run the same command again later.";
      throw new EnvironmentError(`${trouble}\n${next}`);
    } else if (fault?.passing)
      follower.tell("warning", `${trouble}\nTrying again for up to ${formatDuration(pace.giveUpMs / 1000)}.`);
    if (detach && queued) throw new Detached(pending.size, waiting.length);
    await pause(pauseMs, follower, signal);
  }
}

/** Solves jobs as tasks of job arrays, which store their results in the cache. */
export async function solveOnSlurm(
  jobs: Job[],
  cache: Cache,
  options: SlurmOptions,
  caller: Observed,
  pace: Pace = usualPace(),
): Promise<Map<string, Outcome>> {
  const observed = withoutRepeats(caller);
  const request = requestOf(options);
  for (const message of request.warnings) observed.onEvent?.({ type: "warning", message });
  const follower = new Follower(jobs, cache, request, pace, observed);

  try {
    await follow(follower, Boolean(options.detach));
  } catch (error) {
    if (!observed.signal?.aborted) throw error;
    await follower.cancel();
    throw observed.signal.reason;
  }
  follower.conclude();
  return follower.outcomes;
}
