// What is asked of users' closures apart from a solve: their tables, whether those were true where solves read them,
// and whether the closures still answer as they did.

import type { FactorTable, TableUse } from "../closures/factor-table.ts";
import { formatNumber } from "../format.ts";
import { groupsOf } from "../group-by.ts";
import { canonicalJson } from "../hash.ts";
import type { ClosureUse } from "../suite/case.ts";
import { hashOfTable, type Reviewer } from "./cache.ts";
import type { Observed } from "./events.ts";
import type { Job, Outcome } from "./job.ts";
import type { Pool } from "./pool.ts";

/** Whatever runs a closure on one problem. */
type Use = Pick<Job, "closure" | "stallS" | "testbed" | "problem">;

/** By pool, since that lasts as long as one command. Null where a closure could not be tabulated. */
const tables = new WeakMap<Pool, Map<string, FactorTable | null>>();

const identityOf = ({ use, sourceHash, params, runtime }: ClosureUse): string =>
  canonicalJson([use, sourceHash, params, runtime?.identity]);

/** Items with the same key share a table. It is empty for a closure that can have none. */
const keyOf = ({ closure, problem }: Use): string =>
  closure?.runtime?.tableOf
    ? identityOf(closure) + (closure.runtime.tableOf === "f" ? "" : canonicalJson(problem))
    : "";

/** Does something for each closure and set of parameters, with all of its items, on no more cores than the pool has. */
async function byClosure<Item extends Use>(
  pool: Pool,
  items: Item[],
  act: (closure: ClosureUse, own: Item[]) => Promise<void>,
): Promise<void> {
  const waiting = groupsOf(items, ({ closure }) => identityOf(closure as ClosureUse));
  const lanes = waiting.slice(0, pool.threads).map(async () => {
    for (let own = waiting.shift(); own; own = waiting.shift()) await act(own[0].closure as ClosureUse, own);
  });
  await Promise.all(lanes);
}

/** Gives each closure that can be sampled its table. One that fails or hangs in the attempt is run as it is. */
export async function withTables<Item extends Use>(pool: Pool, items: Item[]): Promise<Item[]> {
  const known = tables.get(pool) ?? new Map<string, FactorTable | null>();
  tables.set(pool, known);
  const unknown = new Map(
    items.map((item) => [keyOf(item), item] as const).filter(([key]) => key && !known.has(key)),
  );
  await byClosure(pool, [...unknown.values()], async (closure, own) => {
    const problems = own.map(({ testbed, problem }) => ({ testbed, problem }));
    const answer = await pool.run("tabulate", { closure, problems }, { closure, stallS: own[0].stallS });
    for (const [i, item] of own.entries())
      known.set(keyOf(item), ("value" in answer && answer.value[i]) || null);
  });
  return items.map((item) => {
    const table = known.get(keyOf(item));
    return table ? { ...item, closure: { ...item.closure, table } } : item;
  });
}

/** The closure itself, in place of its table. */
export function withoutTable({ table: _, ...closure }: ClosureUse): ClosureUse {
  return closure;
}

/**
 * Holds each table against its closure at the points where these jobs read it, and returns the jobs whose tables were
 * wrong. Such a table is withdrawn, so that from then on the closure itself is called. So is the table of a closure that
 * hangs or crashes when it is asked.
 */
export async function misledByTables(
  pool: Pool,
  jobs: Job[],
  outcomes: Map<string, Outcome>,
  { onEvent }: Observed,
): Promise<Job[]> {
  const uses = new Map<string, Use & TableUse & { jobs: Job[] }>();
  for (const job of jobs) {
    const [outcome, table] = [outcomes.get(job.key), job.closure?.table];
    if (!table || !outcome || "failure" in outcome || !outcome.readings) continue;
    const use = uses.get(keyOf(job)) ?? { ...job, table, readings: [], jobs: [] };
    uses.set(keyOf(job), use);
    use.readings.push(outcome.readings);
    use.jobs.push(job);
    delete outcome.readings;
  }
  const misled: Job[][] = [];
  await byClosure(pool, [...uses.values()], async (given, own) => {
    const closure = withoutTable(given);
    const problems = own.map(({ testbed, problem, table, readings }) => ({
      testbed,
      problem,
      table,
      readings,
    }));
    const answer = await pool.run("confirm", { closure, problems }, { closure, stallS: own[0].stallS });
    for (const [i, use] of own.entries()) {
      const x = "value" in answer ? answer.value[i] : Number.NaN;
      if (x === undefined) continue;
      tables.get(pool)?.set(keyOf(use), null);
      misled.push(use.jobs);
      const { bulbRadiusKm } = use.table;
      const place = bulbRadiusKm
        ? `r = ${formatNumber(bulbRadiusKm * Math.cosh(x), 6)} km`
        : `f = ${formatNumber(x, 6)}`;
      const message = `${closure.name} differs from the table that was sampled from it, at ${Number.isNaN(x) ? "a point that a solve needs" : place}. The solves are done again with the closure itself, which is slower.`;
      onEvent?.({ type: "note", message });
    }
  });
  return misled.flat();
}

/** Holds stored solves against their closures as they are now. A closure that fails in this is taken to have changed. */
export function reviewerOn(pool: Pool): Reviewer {
  return async (solves) => {
    const alike = solves.map(({ job, witness }) => witness.table === hashOfTable(job.closure?.table));
    const asked = solves.flatMap(({ job, witness }, i) => (witness.table ? [] : [{ ...job, witness, i }]));
    await byClosure(pool, asked, async (given, own) => {
      const [closure, samples] = [withoutTable(given), own.map(({ witness }) => witness.calls ?? [])];
      const answer = await pool.run("replay", { closure, samples }, { closure, stallS: own[0].stallS });
      for (const [k, { i }] of own.entries()) alike[i] = "value" in answer && answer.value[k];
    });
    return alike;
  };
}
