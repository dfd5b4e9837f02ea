// What a training set will still cost, and whether the cache has kept what an earlier run paid for.

import { readFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { unlessThrown } from "../../errors.ts";
import { writeAtomically } from "../../files.ts";
import { formatDuration, plural } from "../../format.ts";
import type { Cache } from "../../run/cache.ts";
import { estimatedSeconds, type Job, longestFirst } from "../../run/job.ts";
import { type CasePlan, planCases } from "../../run/plan.ts";
import type { Outcomes } from "../../run/requests.ts";
import type { Shard } from "../../run/shard.ts";
import { chunksOf } from "../../run/solve-states.ts";
import { codeHash } from "../../run/versions.ts";
import type { Case } from "../../suite/case.ts";
import { testbedOf } from "../../testbeds/index.ts";
import { rowIdOf } from "./open.ts";

export interface TrainingCost {
  /** Those of the table, or of one shard of it. */
  states: number;
  /** How many of them the estimate rests on. */
  sampled: number;
  /** On one core, for the solves that are not in the cache. A state that must be refined costs more. */
  seconds: number;
  /** What the solves in the cache took. */
  cachedSeconds: number;
  /** The state of the sample that costs most, if any is left to solve. */
  dearest?: { id: string; seconds: number };
}

const SAMPLED_BLOCKS = 20;

/** So many states share one job for their linear theory. Any whole number of such blocks finds that job in the cache. */
export const blockOf = (item: Case): number => testbedOf(item).batchOf?.(item)?.size ?? 1;

const unsolved = (jobs: Job[], outcomes: Outcomes): Job[] =>
  longestFirst(jobs).filter(({ key }) => !outcomes.has(key));

/** Takes the plans as far as the cache allows. */
function readAhead(plans: CasePlan[], outcomes: Outcomes, cache: Cache): void {
  for (let before = -1; outcomes.size > before; ) {
    before = outcomes.size;
    const asked = plans.flatMap((plan) => plan.jobs());
    for (const { key } of unsolved(asked, outcomes)) {
      const found = cache.outcome(key);
      if (found) outcomes.set(key, { ...found, cached: true });
    }
  }
}

export function costOf(
  item: Case,
  cache?: Cache,
  { index, count }: Shard = { index: 1, count: 1 },
): TrainingCost {
  const [block, all] = [blockOf(item), item.states?.count ?? 0];
  let states = 0;
  for (let first = (index - 1) * block; first < all; first += count * block)
    states += Math.min(block, all - first);
  const cost: TrainingCost = { states, sampled: 0, seconds: 0, cachedSeconds: 0 };
  const stride = Math.max(1, Math.ceil(states / block / SAMPLED_BLOCKS));
  for (const cases of chunksOf(item, block, { index, count: count * stride }, block)) {
    const outcomes: Outcomes = new Map();
    const plans = planCases(cases, outcomes, testbedOf);
    if (cache) readAhead(plans, outcomes, cache);
    // Until its linear theory is known, a state's solves can only be foreseen.
    const left = plans.map((plan) => unsolved(outcomes.size ? plan.jobs() : plan.expectedJobs(), outcomes));
    const shared = new Set([...(plans[0].batch?.jobs.values() ?? [])].map(({ key }) => key));
    for (const [i, jobs] of left.entries()) {
      const seconds = estimatedSeconds(jobs.filter(({ key }) => !shared.has(key)));
      if (seconds > (cost.dearest?.seconds ?? 0)) cost.dearest = { id: rowIdOf(cases[i]), seconds };
    }
    cost.sampled += cases.length;
    cost.seconds += estimatedSeconds(longestFirst(left.flat()));
    for (const outcome of outcomes.values()) cost.cachedSeconds += "seconds" in outcome ? outcome.seconds : 0;
  }
  const scale = states / (cost.sampled || 1);
  return { ...cost, seconds: scale * cost.seconds, cachedSeconds: scale * cost.cachedSeconds };
}

export function describeCost({ states, sampled, seconds, cachedSeconds, dearest }: TrainingCost): string {
  const sample = sampled < states ? `, to judge by ${sampled} of them` : "";
  if (!seconds) return `Nothing is left to solve for ${plural(states, "state")}${sample}.`;
  const cached = cachedSeconds ? `, beyond the ${formatDuration(cachedSeconds)} in the cache` : "";
  const most =
    dearest && states > 1 ? ` The dearest, ${dearest.id}, takes ${formatDuration(dearest.seconds)}.` : "";
  return `${plural(states, "state")} will take about ${formatDuration(seconds)} on one core${cached}${sample}.${most} Any that must be refined take longer.`;
}

/** Where a set's solves went. `key` is that of the first, which pruning by age or by size removes before the others. */
interface Whereabouts {
  key: string;
  cache: string;
  host: string;
  code: string;
}

const WHEREABOUTS = ".bulbcheck-solves.json";

export function noteWhereabouts(folder: string, cache: Cache, key: string): void {
  const noted: Whereabouts = { key, cache: cache.folder, host: hostname(), code: codeHash() };
  writeAtomically(join(folder, WHEREABOUTS), JSON.stringify(noted), false);
}

/** A warning, if the solves of the last run into this folder are not to be had from this cache. */
export function lostSolves(
  folder: string,
  cache: Cache,
  { cachedSeconds }: TrainingCost,
): string | undefined {
  const noted: Whereabouts | null = unlessThrown(
    () => JSON.parse(readFileSync(join(folder, WHEREABOUTS), "utf8")),
    null,
  );
  // Whoever has gone back to the earlier version finds its solves again.
  if (!noted?.key || (noted.code !== codeHash() && cachedSeconds)) return undefined;
  const start = `An earlier run into ${folder} kept its solves in ${noted.cache} on ${noted.host}`;
  if (noted.code !== codeHash())
    return `${start}. Its solvers were of another version, so all are done again. To keep them, stop and go back to that version.`;
  return cache.has(noted.key)
    ? undefined
    : `${start}, and ${cache.folder} lacks some or all of them. They are done again, unless you stop and point BULBCHECK_CACHE at that folder or a copy of it.`;
}
