// One task of a job array: node task.js <cache folder> <batch folder> <index>
import { describeFailure, failureOf } from "../../failure.ts";
import { threadLimit } from "../../startup/resources.ts";
import { Cache } from "../cache.ts";
import type { Failed } from "../job.ts";
import { reviewerOn } from "../live-closures.ts";
import { solveLocally } from "../local.ts";
import { Pool } from "../pool.ts";
import { codeHash } from "../versions.ts";
import { Batch } from "./batch.ts";

const [cacheFolder, batchFolder, indexText] = process.argv.slice(2);
// Slurm ends a task with TERM. A command must then be stopped, and its scratch folder removed, before we go.
const ending = new AbortController();
process.once("SIGTERM", () => ending.abort());
const pool = new Pool(Math.min(Number(process.env.SLURM_CPUS_PER_TASK || 1), threadLimit()), ending.signal);
const [cache, batch, index] = [
  new Cache(cacheFolder, reviewerOn(pool)),
  new Batch(batchFolder),
  Number(indexText),
];

const clusterFault = (message: string): Failed => ({ failure: failureOf({ cause: "cluster", message }) });

async function solve(): Promise<Failed | undefined> {
  const record = batch.record();
  if (!record)
    throw new Error(
      `${batchFolder} cannot be read here. It was withdrawn, or else put BULBCHECK_CACHE on a file system that the nodes share.`,
    );
  if (record.code !== codeHash())
    return clusterFault("bulbcheck changed after the task was submitted. Run again.");
  const job = record.jobs[index];
  await cache.review([job]);
  if (cache.outcome(job.key)) return undefined;
  let warning = "";
  const outcomes = await solveLocally([job], pool, cache, {
    onEvent(event) {
      if (event.type === "warning") warning = event.message;
      if ("message" in event) console.error(event.message);
    },
  });
  if (warning && cache.has(job.key)) batch.mark(`${index}.warning`, warning);
  const outcome = outcomes.get(job.key);
  // "Not applicable" is in the cache, as a result is.
  if (outcome && "failure" in outcome && outcome.failure.cause !== "not-applicable") return outcome;
  return cache.has(job.key) ? undefined : clusterFault(`the result could not be stored. ${warning}`);
}

const failed = await solve().finally(async () => {
  await pool.close();
  if (ending.signal.aborted) process.kill(process.pid, "SIGTERM");
});
if (failed) {
  console.error(describeFailure(failed.failure));
  batch.setFailed(index, failed);
  process.exitCode = 3;
} else batch.mark(`${index}.done`);
