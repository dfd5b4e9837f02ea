// What is asked of users' closures before any solve: their tables, and whether they still answer as they did.
import type { FactorTable } from "../closures/factor-table.ts";
import { canonicalJson } from "../hash.ts";
import type { ClosureUse } from "../suite/case.ts";
import { hashOfTable, type Reviewer } from "./cache.ts";
import type { Job } from "./job.ts";
import type { Pool } from "./pool.ts";

/** Whatever runs a closure on one problem. */
type Use = Pick<Job, "closure" | "stallS" | "testbed" | "problem">;

/** By pool, since that lasts as long as one command. Null where a closure could not be tabulated. */
const tables = new WeakMap<Pool, Map<string, FactorTable | null>>();

const identityOf = ({ use, sourceHash, params, runtime }: ClosureUse): string =>
  canonicalJson([use, sourceHash, params, runtime?.identity]);

/** Does something for each closure and set of parameters, with all of its items, on no more cores than the pool has. */
async function byClosure<Item extends Use>(
  pool: Pool,
  items: Item[],
  act: (closure: ClosureUse, own: Item[]) => Promise<void>,
): Promise<void> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const identity = identityOf(item.closure as ClosureUse);
    groups.set(identity, [...(groups.get(identity) ?? []), item]);
  }
  const waiting = [...groups.values()];
  const lanes = waiting.slice(0, pool.threads).map(async () => {
    for (let own = waiting.shift(); own; own = waiting.shift()) await act(own[0].closure as ClosureUse, own);
  });
  await Promise.all(lanes);
}

/** Gives each closure that can be sampled its table. One that fails or hangs in the attempt is run as it is. */
export async function withTables<Item extends Use>(pool: Pool, items: Item[]): Promise<Item[]> {
  const known = tables.get(pool) ?? new Map<string, FactorTable | null>();
  tables.set(pool, known);
  const keyOf = ({ closure, problem }: Use): string =>
    closure?.runtime?.tableOf
      ? identityOf(closure) + (closure.runtime.tableOf === "f" ? "" : canonicalJson(problem))
      : "";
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
