import { InputError } from "../errors.ts";
import { groupBy } from "../group-by.ts";
import type { Job } from "./job.ts";
import { estimatedSeconds } from "./job.ts";
import type { CasePlan } from "./plan.ts";

/** The `index`-th of `count` parts, counted from 1. */
export interface Shard {
  index: number;
  count: number;
}

export function requireShard({ index, count }: Shard): void {
  if (!Number.isInteger(index) || !Number.isInteger(count) || index < 1 || index > count || count > 10_000) {
    throw new InputError(
      `The shard ${index}/${count} does not exist. Give i/n, with i from 1 to n, and n up to 10000.`,
    );
  }
}

/**
 * A function that lists one shard's jobs. Call this before any job has an outcome: the split must depend
 * on the suite alone. A reference's solves depend on one another, so they stay in one shard, and so
 * do the closures' where they depend on those.
 */
export function shardJobs(plans: CasePlan[], { index, count }: Shard): () => Job[] {
  const parts = plans.flatMap((plan): (() => Job[])[] =>
    plan.planner.isSerial(plan.item)
      ? [() => plan.jobs()]
      : [() => plan.referenceJobs(), ...plan.otherJobs().map((job) => () => (plan.needs(job) ? [job] : []))],
  );
  const weighed = [...groupBy(parts, (jobs) => jobs()[0].key)].map(([key, lists]) => ({
    key,
    lists,
    seconds: estimatedSeconds(lists[0]()),
  }));
  const loads = new Array<number>(count).fill(0);
  const mine = weighed
    .sort((a, b) => b.seconds - a.seconds || (a.key < b.key ? -1 : 1))
    .filter(({ seconds }) => {
      const lightest = loads.indexOf(Math.min(...loads));
      loads[lightest] += seconds;
      return lightest === index - 1;
    });
  return () => mine.flatMap(({ lists }) => lists.flatMap((jobs) => jobs()));
}
