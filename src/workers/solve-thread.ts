import { Console } from "node:console";
import { writeSync } from "node:fs";
import { Writable } from "node:stream";
import { UNANSWERED } from "../closures/inspect.ts";
import type { LoadedClosure } from "../closures/load.ts";
import { withoutTraceback } from "../closures/misbehaviour.ts";
import { joinReads, type Reads } from "../closures/reads/record.ts";
import { messageOf } from "../errors.ts";
import { type Failure, SolveError } from "../numerics/failure.ts";
import { help } from "../numerics/thread-team.ts";
import { Cache } from "../run/cache.ts";
import type { Result } from "../run/job.ts";
import type { JobHooks } from "../run/solvers.ts";
import { type Answer, type Notice, type Task, type Tasks, WATCH } from "../run/tasks.ts";
import type { ClosureUse } from "../suite/case.ts";
import { propertiesOf, solversOf } from "../testbeds/solvers.ts";

const CHECKPOINT_S = Number(process.env.BULBCHECK_CHECKPOINT_S || 30);

// What a closure prints goes straight to standard error. Standard output is for results.
const toStandardError = (chunk: string | Uint8Array): boolean => {
  try {
    writeSync(2, Buffer.from(chunk));
  } catch {
    // A full or closed pipe is no reason to fail a solve.
  }
  return true;
};
process.stdout.write = toStandardError;
globalThis.console = new Console(
  new Writable({
    write(chunk, _, done) {
      toStandardError(chunk);
      done();
    },
  }),
);

async function closureFor(
  { use, sourceHash, runtime }: ClosureUse,
  watch: Float64Array,
): Promise<LoadedClosure> {
  const { loadClosure, loadForeign } = await import("../closures/load.ts");
  const loaded = await (runtime ? loadForeign(use, runtime, sourceHash) : loadClosure(use)).catch((error) => {
    throw new SolveError("closure", `cannot be loaded: ${messageOf(error)}`);
  });
  if (loaded.sourceHash !== sourceHash)
    throw new SolveError("closure", "was edited after the run began. Run again.");
  watch[WATCH.started] = 1;
  return loaded;
}

async function solve({ job, cacheFolder, threads, port, watch }: Task<"solve">): Promise<Result> {
  const tell = (notice: Notice): void => port.postMessage(notice);
  const cache = cacheFolder === undefined ? undefined : new Cache(cacheFolder);
  const keep = (write: () => void): void => {
    try {
      write();
    } catch (error) {
      tell({ warning: `${messageOf(error)} The run goes on without caching it.` });
    }
  };
  const resume = cache?.read("checkpoint", job.key);
  if (resume) tell({ resumedAt: resume.position });
  const solvers = await solversOf(job.testbed);
  const loaded = job.closure && (await closureFor(job.closure, watch));
  const reads = (): Reads | undefined => {
    const read = loaded?.reads && joinReads(resume?.reads, loaded.reads());
    if (read && job.closure?.behaviourHash === UNANSWERED)
      read.unfollowed ??= "hung or died on the made-up states by which it is known again";
    return read;
  };
  const store = (outcome: Result | { failure: Failure }): void => {
    watch[WATCH.started] = 0;
    if (!cache) return;
    const read = reads();
    if (read?.unfollowed)
      tell({ warning: `${job.label} will be solved again in every run: the closure ${read.unfollowed}.` });
    keep(() => cache.write("result", job, outcome, read));
  };

  const began = performance.now();
  const seconds = (): number => (resume?.seconds ?? 0) + (performance.now() - began) / 1000;
  let checkpointAt = seconds() + CHECKPOINT_S;
  const hooks: JobHooks = {
    resume: resume?.saved,
    threads,
    watch,
    onTeam: (team) => tell({ team }),
    onStep(position) {
      watch[WATCH.reached] = position;
    },
    onLeg(checkpoint) {
      if (!cache || seconds() < checkpointAt) return;
      const reached = { position: watch[WATCH.reached], seconds: seconds() };
      keep(() => cache.write("checkpoint", job, { saved: checkpoint(), ...reached }, reads()));
      checkpointAt = seconds() + CHECKPOINT_S;
    },
  };
  const solution = await solvers.solve(job, loaded?.closure, hooks).catch((error) => {
    if (error instanceof SolveError && error.failure.cause === "not-applicable")
      store({ failure: error.failure });
    throw error;
  });
  const result = { solution, seconds: seconds() };
  store(result);
  return result;
}

async function perform(task: Task): Promise<Tasks[keyof Tasks][1]> {
  switch (task.kind) {
    case "solve":
      return solve(task).finally(() => task.port.close());
    case "help":
      return help(task.team);
    case "properties": {
      const { closure } = await closureFor(task.closure, task.watch);
      return propertiesOf(closure, task.closure.params, task.watch);
    }
    case "examine": {
      const solvers = await solversOf(task.testbed);
      const { closure } = await closureFor(task.closure, task.watch);
      return solvers.examine(task.question, closure, task.closure.params, task.watch);
    }
  }
}

/** Piscina's entry point. */
export default async function work(task: Task): Promise<Answer<keyof Tasks>> {
  try {
    return { value: await perform(task) };
  } catch (error) {
    if (!(error instanceof SolveError)) throw error;
    const { failure } = error;
    return {
      failure: task.kind === "solve" ? failure : { ...failure, message: withoutTraceback(failure.message) },
    };
  }
}
