// Turns a table of states into a table of their late states. The solving, the cache and Slurm are those of any run.

import { basename, join, resolve } from "node:path";
import { setImmediate } from "node:timers/promises";
import { InputError } from "../../errors.ts";
import { folderName, realPath } from "../../files.ts";
import { firstOf, plural } from "../../format.ts";
import { Cache } from "../../run/cache.ts";
import type { RunEvent } from "../../run/events.ts";
import { planCases } from "../../run/plan.ts";
import { requireShard, type Shard } from "../../run/shard.ts";
import { chunksOf } from "../../run/solve-states.ts";
import { poolFor, type SolveOptions, solveCases } from "../../run/solve-suite.ts";
import { versionsAt } from "../../run/versions.ts";
import type { DataTable } from "../../store/arrow.ts";
import {
  TRAINING_STATUSES,
  type TrainingRow,
  type TrainingStatus,
  trainingTable,
} from "../../store/trainer.ts";
import {
  requireOwnFiles,
  TRAINING_ARROW,
  TRAINING_CSV,
  writeTrainingFiles,
} from "../../store/training-files.ts";
import type { Case } from "../../suite/case.ts";
import { quoted } from "../../tables/key-needed.ts";
import { TRAINER, testbedOf } from "../../testbeds/index.ts";
import { blockOf, costOf, describeCost, lostSolves, noteWhereabouts, type TrainingCost } from "./cost.ts";
import {
  inPlace,
  openTrainingTable,
  rowIdOf,
  type TrainingInput,
  type TrainingTable,
  USUAL_FLAVOURS,
} from "./open.ts";

export interface TrainingOptions
  extends TrainingInput,
    Pick<SolveOptions, "threads" | "cache" | "slurm" | "signal" | "onEvent"> {
  /** The set's folder. Defaults to one under `training-sets/`, named after the table. */
  out?: string;
  /** Solve only this part into the cache, and write no table. */
  shard?: Shard;
}

export interface TrainingSet {
  folder: string;
  /** The paths of the table. Null for a shard. */
  files: { csv: string; arrow: string } | null;
  flavours: number;
  /** How many rows have each status. */
  counts: Record<TrainingStatus, number>;
  /** How many of the certified rows are stable. */
  stable: number;
  /** The first few rows of each other status. */
  examples: Omit<TrainingRow, "numbers">[];
}

const EXAMPLES = 3;
const WARNED_ROWS = 5;
/** So many blocks of states are solved together, and held in memory. A cluster's queue must be kept full. */
const BLOCKS = { perThread: 2, most: 20 };
const PROGRESS_MS = 30_000;

const folderOf = (file: string, { out }: TrainingOptions): string =>
  resolve(out ?? join("training-sets", folderName(basename(file).replace(/(?<=.)\.\w+(\.gz)?$/, ""))));

/** Reads the table, and tells how it was read and what it will cost. */
async function begin(
  file: string,
  options: TrainingOptions,
): Promise<{ table: TrainingTable; cache?: Cache; cost: TrainingCost }> {
  const { shard, onEvent } = options;
  if (shard) requireShard(shard);
  if (shard && options.cache === false)
    throw new InputError("A shard keeps its results in the cache alone. Drop --no-cache.");
  const table = await openTrainingTable(file, options);
  const cache = options.cache === false ? undefined : new Cache(options.cache);
  for (const message of table.notes) onEvent?.({ type: "note", message });
  const unusable = [...table.unusable].map(
    ([index, { name, fault }]) =>
      `${file}:${table.lines[index]}  the row ${quoted(name)} is unusable: ${fault}.`,
  );
  const warnings = firstOf(
    unusable,
    WARNED_ROWS,
    (more) => `${plural(more, "more row")} cannot be used. Each keeps its place.`,
  );
  const cost = costOf(table.item, cache, shard);
  for (const message of [...warnings, cache && lostSolves(folderOf(file, options), cache, cost)])
    if (message) onEvent?.({ type: "warning", message });
  onEvent?.({ type: "note", message: describeCost(cost) });
  return { table, cache, cost };
}

/** What `makeTrainingSet` would cost with the same arguments. Nothing is solved or written. */
export async function forecastTrainingSet(
  file: string,
  options: TrainingOptions = {},
): Promise<TrainingCost> {
  return (await begin(file, options)).cost;
}

/** The rows of the usable states, a chunk at a time. `noteSolve` is offered the key of the first job until it takes it. */
async function* solveRows(
  item: Case,
  states: number,
  options: TrainingOptions,
  noteSolve: (key: string) => boolean,
): AsyncGenerator<TrainingRow[]> {
  const { shard, ...solving } = options;
  const [pool, block] = [poolFor(options), blockOf(item)];
  const size = block * (options.slurm ? BLOCKS.most : Math.min(BLOCKS.most, BLOCKS.perThread * pool.threads));
  let [done, toldMs, isNoted] = [0, performance.now(), false];
  try {
    for (const cases of chunksOf(item, size, shard, block)) {
      const first = isNoted ? "" : planCases(cases.slice(0, block), new Map(), testbedOf)[0].jobs()[0].key;
      const onEvent = (event: RunEvent): void => {
        if (event.type === "plan") isNoted ||= noteSolve(first);
        options.onEvent?.(event);
      };
      const suite = { name: item.id, file: "", builtIn: false, narrowed: false, cases };
      const { plans } = await solveCases(suite, testbedOf, { ...solving, pool, onEvent });
      yield plans.map((plan) => ({ id: rowIdOf(plan.item), ...TRAINER.rowOf(plan.item, plan.results()) }));
      // A chunk from the cache awaits nothing else, and Ctrl-C must still be heard.
      await setImmediate();
      done += cases.length;
      if (done === states || performance.now() - toldMs < PROGRESS_MS) continue;
      toldMs = performance.now();
      options.onEvent?.({ type: "note", message: `${done} of ${states} states are done.` });
    }
  } finally {
    await pool.close();
  }
}

/**
 * Finds the certified late state, the growth rate and the error bars of each row in a table of states, and writes them
 * as CSV and as Arrow. After an interruption, the same call goes on from the cache.
 */
export async function makeTrainingSet(file: string, options: TrainingOptions = {}): Promise<TrainingSet> {
  const folder = folderOf(file, options);
  const files = options.shard
    ? null
    : { csv: join(folder, TRAINING_CSV), arrow: join(folder, TRAINING_ARROW) };
  if (files && realPath(resolve(file)) === realPath(files.csv))
    throw new InputError(
      `${file} would be replaced by its own training set. Choose another folder with --out.`,
    );
  await requireOwnFiles(folder);
  const { table, cache, cost } = await begin(file, options);
  const { item } = table;
  const counts = Object.fromEntries(TRAINING_STATUSES.map((status) => [status, 0])) as TrainingSet["counts"];
  const set: TrainingSet = {
    folder,
    files,
    flavours: options.flavours ?? USUAL_FLAVOURS,
    counts,
    stable: 0,
    examples: [],
  };
  const tally = (rows: TrainingRow[]): void => {
    for (const { numbers, ...row } of rows) {
      counts[row.status]++;
      if (row.status === "certified") set.stable += numbers.stable;
      else if (counts[row.status] <= EXAMPLES) set.examples.push(row);
    }
  };
  const chunks = solveRows(item, cost.states, options, (key) => {
    if (!cache?.has(key)) return false;
    noteWhereabouts(folder, cache, key);
    return true;
  });
  if (!files) {
    for await (const rows of chunks) tally(rows);
    return set;
  }
  const metadata = {
    content: "training set",
    table: basename(file),
    ...TRAINER.metadataOf(item),
    reading: table.notes.join(" "),
    case_keys: JSON.stringify({ ...options.caseKeys, reference: item.reference }),
    versions: JSON.stringify(await versionsAt(".")),
  };
  async function* parts(): AsyncGenerator<DataTable> {
    for await (const rows of inPlace(chunks, table)) {
      tally(rows);
      yield trainingTable(rows, { units: { line: "1", ...TRAINER.columnsOf(item) }, metadata });
    }
  }
  await writeTrainingFiles(folder, parts());
  return set;
}
