// Solves the states of a case with `keep: summary` a chunk at a time.

import { setImmediate } from "node:timers/promises";
import { formatDuration, plural } from "../format.ts";
import type { Case, Suite } from "../suite/case.ts";
import type { RunEvent } from "./events.ts";
import type { Shard } from "./shard.ts";
import { type Planners, poolFor, type SolvedSuite, type SolveOptions, solveCases } from "./solve-suite.ts";

/**
 * A chunk is a whole number of these. Each is in turn a whole number of jobs, so the cache serves any count of threads
 * or shards, and a run without the key. Its solutions and summaries take about 20 MB.
 */
const STATES = 500;
/** A chunk has that many states for every this many threads, so that each thread has a job. */
const THREADS = 4;

/** A table's states, `size` at a time. Shards take turns at blocks of `block` states. */
export function* chunksOf(
  table: Case,
  size: number,
  shard?: Shard,
  block: number = STATES,
): Generator<Case[]> {
  const isOurs = (_: string, index: number): boolean =>
    !shard || Math.floor(index / block) % shard.count === shard.index - 1;
  let chunk: Case[] = [];
  for (const item of table.states?.cases(table, isOurs) ?? [])
    if (chunk.push(item) === size) {
      yield chunk;
      chunk = [];
    }
  if (chunk.length) yield chunk;
}

/** Hands over each chunk as it is solved. Progress is told for the table as a whole, from the pace so far. */
export async function* solveStates<R>(
  { notes: _, leftOut: __, moreLeftOut: ___, ...suite }: Suite,
  table: Case,
  planners: Planners<R>,
  options: SolveOptions<R>,
  shard?: Shard,
): AsyncGenerator<SolvedSuite<R>> {
  const pool = options.pool ?? poolFor(options);
  const [solvers, warned] = [1 + table.closures.length, new Set<string>()];
  const states = Math.ceil((table.states?.count ?? 0) / (shard?.count ?? 1));
  const onEvent = (event: RunEvent): void => {
    if (event.type === "warning" && warned.size < warned.add(event.message).size) options.onEvent?.(event);
  };
  const tell = (done: number, remainingS: number | null): void =>
    options.onEvent?.({
      type: "progress",
      fraction: done / states,
      remainingS,
      done: done * solvers,
      total: states * solvers,
      running: [table.id],
    });
  let [done, paced] = [0, { states: 0, ms: 0 }];
  const beganMs = performance.now();
  try {
    options.onEvent?.({ type: "note", message: `${table.id}: solving its states a part at a time.` });
    for (const cases of chunksOf(table, STATES * Math.ceil(pool.threads / THREADS), shard)) {
      const chunkMs = performance.now();
      const solved = await solveCases({ ...suite, cases }, planners, { ...options, pool, onEvent });
      yield solved;
      // A chunk from the cache awaits nothing else, and Ctrl-C must still be heard.
      await setImmediate();
      // What a resumed run finds in the cache says nothing of the time that the rest will take.
      if ([...solved.outcomes.values()].some(({ cached }) => !cached))
        paced = { states: paced.states + cases.length, ms: paced.ms + performance.now() - chunkMs };
      done += cases.length;
      if (done < states) tell(done, paced.states ? (paced.ms / 1000 / paced.states) * (states - done) : null);
    }
    tell(states, 0);
    const seconds = (performance.now() - beganMs) / 1000;
    options.onEvent?.({
      type: "note",
      message: `${table.id}: ${plural(done, "state")} in ${formatDuration(seconds)}`,
      about: "case",
    });
  } finally {
    if (!options.pool) await pool.close();
  }
}
