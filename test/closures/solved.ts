import { Cache, loadSuite } from "../../src/index.ts";
import { makeJob } from "../../src/run/job.ts";
import { reviewerOn, withTables } from "../../src/run/live-closures.ts";
import { solveLocally } from "../../src/run/local.ts";
import { Pool } from "../../src/run/pool.ts";
import { bulb } from "../../src/testbeds/bulb/index.ts";
import { smallCase, uncertified } from "../sandbox.ts";

/** Solves some closures over half a kilometre into a sandbox's cache, with no reference. */
export async function solved(box, closures, more = {}, threads = 1) {
  const brief = { radii: { start_km: 11, end_km: 11.5, samples: 11 }, ...uncertified, closures, ...more };
  const [{ problem, moments, closures: uses }] = (await loadSuite(box.suite(smallCase(brief)))).cases;
  const { stall_s: stallS, ...settings } = moments;
  const jobs = uses.map((closure) =>
    makeJob(closure.name, { solver: "moments", problem, settings, closure, stallS }, bulb),
  );
  const keys = jobs.map(({ key }) => key);
  const [pool, cache, warnings] = [new Pool(threads), new Cache(box.path("cache")), []];
  for (const key of keys) cache.outcome(key);
  const onEvent = ({ type, message }) => type === "warning" && warnings.push(message);
  const outcomes = await withTables(pool, jobs)
    .then((ready) => solveLocally(ready, pool, cache, { onEvent }))
    .finally(() => pool.close());
  /** The cache as the next run finds it, with the same keys. */
  const later = async () => {
    const next = new Pool(threads);
    const found = new Cache(cache.folder, reviewerOn(next));
    await found.review(await withTables(next, jobs)).finally(() => next.close());
    return found;
  };
  const served = async () => {
    const found = await later();
    return keys.map((key) => found.outcome(key) !== undefined);
  };
  return { uses, keys, outcomes: keys.map((key) => outcomes.get(key)), cache, later, served, warnings };
}
