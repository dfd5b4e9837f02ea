import { relative } from "node:path";
import { pathToFileURL } from "node:url";
import type { MessagePort } from "node:worker_threads";
import { Piscina } from "piscina";
import { messageOf } from "../errors.ts";
import { type Failure, failureOf, type Stop } from "../failure.ts";
import { packagePath } from "../package-root.ts";
import { workerFile } from "../startup/bundled.ts";
import type { ClosureUse } from "../suite/case.ts";
import { type Coordinates, isCommand } from "./job.ts";
import { type Answer, type Notice, type Tasks, WATCH } from "./tasks.ts";

export interface Supervision {
  /** The closure that the task runs, to be named if it goes wrong. */
  closure?: ClosureUse;
  /** How long a closure file may take over one call. */
  stallS?: number;
  /** For saying where a task hung or died. */
  coordinates?: Coordinates;
  watch?: Float64Array;
  /** Ends this task alone, which then answers with a failure. */
  stop?: AbortController;
}

const TICK_MS = 100;
/** Loading and saving get this long. */
const PATIENCE_S = 120;

export function newWatch(): Float64Array {
  return new Float64Array(new SharedArrayBuffer(8 * Object.keys(WATCH).length)).fill(Number.NaN);
}

function blame(failure: Failure, closure?: ClosureUse): Failure {
  if (!closure || failure.cause === "not-applicable") return failure;
  const name = closure.sourceHash ? relative(process.cwd(), closure.use) : closure.name;
  const separator = failure.cause === "closure" || failure.cause === "stalled" ? " " : ": ";
  return { ...failure, message: name + separator + failure.message };
}

/** Native code can crash a whole process, and keeps its saved state for as long as that lasts. So each task has its own. */
async function runInProcess<Kind extends keyof Tasks>(
  { port, watch, ...task }: { kind: Kind; watch: Float64Array; port?: MessagePort },
  signal: AbortSignal,
): Promise<Answer<Kind, Stop>> {
  const { runIsolated } = await import("../closures/foreign/isolated.ts");
  const onNotice = (notice: Notice): void => port?.postMessage(notice);
  return runIsolated(packagePath("dist", "workers", "solve-process.js"), task, {
    watch,
    signal,
    onNotice,
  });
}

async function runOutside<Kind extends keyof Tasks>(
  task: object,
  signal: AbortSignal,
): Promise<Answer<Kind, Stop>> {
  const { doCommandJob } = await import("./outside/command-job.ts");
  return (await doCommandJob(task as Parameters<typeof doCommandJob>[0], signal)) as Answer<Kind, Stop>;
}

/** Piscina's threads, started on first use. A task that hangs or kills its thread or process fails alone. */
export class Pool {
  private piscina?: Piscina;
  private lastDeath = "it ended at once";
  private readonly running = new Set<AbortController>();

  constructor(
    readonly threads: number,
    readonly signal?: AbortSignal,
  ) {}

  start(): Piscina {
    this.piscina ??= new Piscina({
      filename: pathToFileURL(workerFile()).href,
      minThreads: Math.min(2, this.threads),
      maxThreads: this.threads,
      idleTimeout: 60_000,
      recordTiming: false,
      execArgv: [],
    }).on("error", (error) => {
      // A thread died between tasks, as of something that a closure left behind. Piscina replaces it if it had started.
      this.lastDeath = messageOf(error);
    });
    return this.piscina;
  }

  /** Rejects only if the whole run is aborted. */
  async run<Kind extends keyof Tasks>(
    kind: Kind,
    input: Tasks[Kind][0],
    { closure, stallS, coordinates, watch = newWatch(), stop = new AbortController() }: Supervision = {},
  ): Promise<Answer<Kind>> {
    this.signal?.throwIfAborted();
    const isOutside = "job" in input && isCommand(input.job);
    const isIsolated = isOutside || (closure?.runtime && !closure.table);
    // Aborting a running task makes Piscina end its thread.
    const abort = (): void => stop.abort();
    this.signal?.addEventListener("abort", abort);
    this.running.add(stop);
    let [seen, ticks, isStranded] = ["", 0, false];
    // Ticks are counted, not seconds, so that a suspended machine is not taken for a hang.
    const watchdog = setInterval(() => {
      ticks = seen === watch.join() ? ticks + 1 : 0;
      seen = watch.join();
      const limitS = watch[WATCH.started] === 1 ? stallS : PATIENCE_S;
      // Piscina would keep a task waiting for ever once its threads have died in starting.
      isStranded ||= !isIsolated && this.piscina?.threads.length === 0;
      if (isStranded || (closure?.sourceHash && limitS !== undefined && ticks * TICK_MS > 1000 * limitS))
        abort();
    }, TICK_MS);
    try {
      const transferList = "port" in input ? [input.port as never] : [];
      const task = { kind, ...input, watch };
      const answer: Answer<Kind, Stop> = isIsolated
        ? await (isOutside ? runOutside : runInProcess)<Kind>(task, stop.signal)
        : await this.start().run(task, { signal: stop.signal, transferList });
      return "failure" in answer
        ? { ...answer, failure: blame(failureOf(answer.failure, coordinates?.keys), closure) }
        : answer;
    } catch (error) {
      this.signal?.throwIfAborted();
      if (isStranded) {
        const message = `no thread could be started: ${this.lastDeath}. Check NODE_OPTIONS and ulimit -u.`;
        return { failure: failureOf({ cause: "crashed", message }) };
      }
      const known = (...slots: number[]): number | undefined =>
        slots.map((slot) => watch[slot]).find(Number.isFinite);
      const [cause, message] = stop.signal.aborted
        ? ([
            "stalled",
            `did not return in ${stallS} s. Look for an endless loop, or raise moments.stall_s.`,
          ] as const)
        : (["crashed", isIsolated ? messageOf(error) : `the thread ended: ${messageOf(error)}.`] as const);
      const place = { position: known(WATCH.asked, WATCH.reached), detail: known(WATCH.detail) };
      return { failure: blame(failureOf({ cause, message, ...place }, coordinates?.keys), closure) };
    } finally {
      clearInterval(watchdog);
      this.running.delete(stop);
      this.signal?.removeEventListener("abort", abort);
    }
  }

  async close(): Promise<void> {
    for (const stop of this.running) stop.abort();
    await this.piscina?.destroy();
  }
}
