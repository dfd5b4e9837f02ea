import { Console } from "node:console";
import { writeSync } from "node:fs";
import { Writable } from "node:stream";
import { answersAlike, CallSample } from "../closures/call-sample.ts";
import type { AnyClosure, ScalarBatch } from "../closures/closure.ts";
import { closureFromTable, type FactorTable, pointOfDifference, tabulate } from "../closures/factor-table.ts";
import { ruleFormOf } from "../closures/forms/index.ts";
import { withoutTraceback } from "../closures/misbehaviour.ts";
import { messageOf, unlessThrown } from "../errors.ts";
import { type Failure, failureOf, type Stop } from "../failure.ts";
import { SolveError } from "../numerics/solve-error.ts";
import { help } from "../numerics/thread-team.ts";
import { Cache, hashOfTable, type Witness } from "../run/cache.ts";
import { collapseGuard } from "../run/collapse.ts";
import type { Result } from "../run/job.ts";
import type { JobHooks } from "../run/solvers.ts";
import { type Answer, type Notice, signOfLife, type Task, type Tasks, WATCH } from "../run/tasks.ts";
import type { ClosureUse } from "../suite/case.ts";
import { checksOf, solversOf } from "../testbeds/solvers.ts";

const CHECKPOINT_S = Number(process.env.BULBCHECK_CHECKPOINT_S || 30);
/** How long a closure may take over confirming its tables. One that is written for arrays needs a fraction of it. */
const CONFIRM_S = 0.5;

// What a closure prints goes straight to standard error. Standard output is for results.
const toStandardError = (chunk: string | Uint8Array): boolean => {
  // A full or closed pipe is no reason to fail a solve.
  unlessThrown(() => writeSync(2, Buffer.from(chunk)), 0);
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
  { name, moments, use, sourceHash, runtime, table }: ClosureUse,
  watch: Float64Array,
  readings?: number[],
): Promise<AnyClosure> {
  if (table) return closureFromTable(name, moments as 1 | 2, table, readings);
  const { loadClosure, loadForeign } = await import("../closures/load.ts");
  const loaded = await (runtime ? loadForeign(use, runtime, sourceHash) : loadClosure(use)).catch((error) => {
    throw new SolveError("closure", `cannot be loaded: ${messageOf(error)}`);
  });
  if (loaded.sourceHash !== sourceHash)
    throw new SolveError("closure", "was edited after the run began. Run again.");
  watch[WATCH.started] = 1;
  return loaded.closure;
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
  const solvers = await solversOf(job.testbed);
  const { sourceHash, params = {}, table } = job.closure ?? {};
  const saved = cache?.read("checkpoint", job.key);
  const read = table && { readings: saved?.readings ?? [] };
  const closure = job.closure && (await closureFor(job.closure, watch, read?.readings));
  const form = closure && sourceHash ? ruleFormOf(closure) : undefined;
  const refusal = closure && form?.refusal?.(closure, params);
  if (refusal) throw new SolveError("closure", refusal);
  const isAlike = ({ calls = [], table: hash }: Witness): boolean =>
    table || hash
      ? hash === hashOfTable(table)
      : answersAlike(calls, closure as AnyClosure, params, signOfLife(watch));

  const resume = saved?.witness && !isAlike(saved.witness) ? undefined : saved;
  if (resume) tell({ resumedAt: resume.position });
  const sample = cache && sourceHash && !table ? new CallSample() : undefined;
  const witness = (): Witness | undefined => {
    if (table) return { table: hashOfTable(table) };
    return sample && { calls: [...(resume?.witness?.calls ?? []), ...sample.calls] };
  };
  const store = (outcome: Result | { failure: Failure; partial: unknown }): void => {
    const own = witness();
    if (own && !isAlike(own)) {
      own.unrepeatable = true;
      tell({
        warning: `${job.closure?.name} does not always give the same answer to the same input, so it is solved again in every run.`,
      });
    }
    watch[WATCH.started] = 0;
    keep(() => cache?.write("result", job, outcome, own));
  };
  const cause = closure && solvers.whyCollapsed(job);
  const guard = cause ? collapseGuard(job, cause) : undefined;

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
      if (sample) sample.position = position;
      guard?.(position);
    },
    onLeg(checkpoint) {
      if (!cache || seconds() < checkpointAt) return;
      const reached = { position: watch[WATCH.reached], seconds: seconds(), ...read };
      keep(() => cache.write("checkpoint", job, { saved: checkpoint(), ...reached }, witness()));
      checkpointAt = seconds() + CHECKPOINT_S;
    },
  };
  const solution = await solvers
    .solve(job, closure && form && sample ? form.recording(closure, sample) : closure, hooks)
    .catch((error) => {
      if (error instanceof SolveError && error.cause === "not-applicable")
        store({ failure: failureOf(error, job.coordinates.keys), partial: error.partial });
      throw error;
    });
  const result = { solution, seconds: seconds(), ...read };
  store(result);
  return result;
}

async function tablesOf({
  closure: use,
  problems,
  watch,
}: Task<"tabulate">): Promise<(FactorTable | undefined)[]> {
  const closure = await closureFor(use, watch);
  const batch = closure.form === "scalar" ? closure.batch : undefined;
  const known = new Map<string, FactorTable | undefined>();
  const tables = [];
  for (const { testbed, problem } of problems) {
    const along = batch?.readsFluxFactor ? undefined : (await solversOf(testbed)).geometryOf?.(problem);
    const key = JSON.stringify([along, along?.at(along.fromKm)]);
    if (batch && (along || batch.readsFluxFactor) && !known.has(key))
      known.set(key, tabulate(batch, use.params, along, signOfLife(watch)));
    tables.push(known.get(key));
  }
  return tables;
}

async function confirm({ closure: use, problems, watch }: Task<"confirm">): Promise<(number | undefined)[]> {
  const { batch } = (await closureFor(use, watch)) as { batch: ScalarBatch };
  const points = [];
  for (const { testbed, problem, ...read } of problems) {
    const along = batch.readsFluxFactor ? undefined : (await solversOf(testbed)).geometryOf?.(problem);
    const seconds = CONFIRM_S / problems.length;
    points.push(pointOfDifference(batch, use.params, along, signOfLife(watch), { ...read, seconds }));
  }
  return points;
}

async function perform(task: Task): Promise<Tasks[keyof Tasks][1]> {
  switch (task.kind) {
    case "solve":
      return solve(task).finally(() => task.port.close());
    case "help":
      return help(task.team);
    case "properties": {
      const closure = await closureFor(task.closure, task.watch);
      return (await checksOf(closure)).properties(closure, task.closure.params, task.watch);
    }
    case "tabulate":
      return tablesOf(task);
    case "confirm":
      return confirm(task);
    case "replay": {
      const closure = await closureFor(task.closure, task.watch);
      return task.samples.map((calls) =>
        answersAlike(calls, closure, task.closure.params, signOfLife(task.watch)),
      );
    }
    case "examine": {
      const solvers = await solversOf(task.testbed);
      const closure = await closureFor(task.closure, task.watch);
      return solvers.examine(task.question, closure, task.closure.params, task.watch);
    }
  }
}

/** Piscina's entry point. */
export default async function work(task: Task): Promise<Answer<keyof Tasks, Stop>> {
  try {
    return { value: await perform(task) };
  } catch (error) {
    if (!(error instanceof SolveError)) throw error;
    const { cause, position, detail, appliesFromKm, partial } = error;
    const message = task.kind === "solve" ? error.message : withoutTraceback(error.message);
    const failure = { cause, message, position, detail, appliesFromKm };
    return { failure, ...(partial !== undefined && { partial }) };
  }
}
