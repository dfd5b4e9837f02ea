import { messageOf, unlessThrown } from "../../errors.ts";
import type { Stop } from "../../failure.ts";
import { SolveError } from "../../numerics/solve-error.ts";
import type { ResultTable } from "../../tables/results.ts";
import { Cache } from "../cache.ts";
import type { CommandWork, Job } from "../job.ts";
import type { Answer, Notice, Tasks } from "../tasks.ts";
import { runCommand } from "./command.ts";
import { changedSources, sourcesOf } from "./sources.ts";

/** Does a command's job, and stores its result. It needs no thread, so an interrupted run can wait for it to stop. */
export async function doCommandJob(
  { job, cacheFolder, port }: Tasks["solve"][0] & { job: Job<CommandWork> },
  stop: AbortSignal,
): Promise<Answer<"solve", Stop>> {
  stop.throwIfAborted();
  const warn = (warning: string): void => port.postMessage({ warning } satisfies Notice);
  const changes = (): string[] =>
    cacheFolder ? unlessThrown(() => changedSources(job.sources, sourcesOf(job)), ["a file in depends"]) : [];
  const [before, began] = [changes(), performance.now()];
  let solution: ResultTable;
  try {
    solution = await runCommand(job, job.testbed, cacheFolder, stop, warn);
  } catch (error) {
    if (!(error instanceof SolveError)) throw error;
    return { failure: { cause: error.cause, message: error.message } };
  }
  const value = { solution, seconds: (performance.now() - began) / 1000 };
  const changed = [...new Set([...before, ...changes()])];
  if (changed.length)
    warn(`${job.label} is not cached, because ${changed.join(", ")} changed after the run began.`);
  try {
    const witness = job.sources && !changed.length ? undefined : { unrepeatable: true };
    if (cacheFolder) new Cache(cacheFolder).write("result", job, value, witness);
  } catch (error) {
    warn(`${messageOf(error)} The run goes on without caching it.`);
  }
  return { value };
}
