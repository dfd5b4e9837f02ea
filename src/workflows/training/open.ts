// Reads a table of states as the one case of a suite that has no file.

import { resolve } from "node:path";
import { inspectClosure } from "../../closures/inspect.ts";
import { InputError } from "../../errors.ts";
import { listed } from "../../format.ts";
import type { TrainingRow } from "../../store/trainer.ts";
import type { Case } from "../../suite/case.ts";
import type { Context } from "../../suite/context.ts";
import { pathText } from "../../suite/document.ts";
import type { Mapping } from "../../suite/merge.ts";
import { resolveCase } from "../../suite/resolve-case.ts";
import { tableSource } from "../../tables/source.ts";
import { TRAINER, testbedOf } from "../../testbeds/index.ts";

export interface TrainingInput {
  /** Defaults to 3. */
  flavours?: 2 | 3;
  /** The keys that go beside `file` under `states`: `columns`, `units`, `scales`, `lines` and `flavours`. */
  tableKeys?: Mapping;
  /** Any of a case's `reference`, `geometry`, `box`, `times` and `seed`. */
  caseKeys?: Mapping;
}

export interface TrainingTable {
  /** It holds all the usable states, as a case with `keep: summary` does. */
  item: Case;
  /** The line of every row in the file. */
  lines: number[];
  /** The rows that give no state, by their index among all. */
  unusable: Map<number, { name: string; fault: string }>;
  /** How the table was read. */
  notes: string[];
}

/** Simulations have three, and so do the networks that are trained for them. */
export const USUAL_FLAVOURS = 3;
const ID = "row";
const CASE_KEYS = ["reference", "geometry", "box", "times", "seed"];

/** The reader of tables advises the author of a suite. */
const reworded = (text: string): string =>
  text
    .replace(new RegExp(`^${ID}: (.)`), (_, first) => first.toUpperCase())
    .replaceAll("Beside file,", "In --table-keys,")
    .replaceAll("beside file", "in --table-keys")
    .replace("move it out of states", "give --flavours 3");

/** The id that a state has in its table. */
export const rowIdOf = ({ id }: { id: string }): string => id.slice(ID.length + 1);

function checkKeys({ tableKeys = {}, caseKeys = {} }: TrainingInput): void {
  const foreign = Object.keys(caseKeys).filter((key) => !CASE_KEYS.includes(key));
  if (foreign.length)
    throw new InputError(`--case-keys has ${listed(foreign)}, and takes only ${listed(CASE_KEYS)}.`);
  if (["box", "times", "seed"].every((key) => key in caseKeys))
    throw new InputError(
      "--case-keys has box, times and seed, which ask for one run and no late state. Drop one.",
    );
  if ("file" in tableKeys)
    throw new InputError("--table-keys has file, but the table is already named. Drop it.");
}

/** Throws an InputError that lists every problem. */
export async function openTrainingTable(file: string, given: TrainingInput): Promise<TrainingTable> {
  checkKeys(given);
  const { flavours = USUAL_FLAVOURS, tableKeys, caseKeys } = given;
  const input = {
    id: ID,
    ...caseKeys,
    flavours,
    states: { file, ...tableKeys },
    keep: "summary",
    closures: [],
  };
  const [problems, notes, lines] = [[] as string[], [] as string[], [] as number[]];
  const unusable: TrainingTable["unusable"] = new Map();
  const folder = resolve();
  const context: Context = {
    folder,
    complain(path, message) {
      const [top, ...rest] = path;
      const place = top !== "states" ? pathText(path) : rest.length ? pathText(rest) : file;
      problems.push(reworded(`${place} ${message}`.replace(`${file} names a table that`, "The table")));
    },
    relay: (problem) => problems.push(reworded(problem)),
    note() {},
    reading() {},
    suiteNote: (text) => notes.push(reworded(text)),
    leaveOut() {},
    onRow({ name, line, fault }) {
      if (fault) unusable.set(lines.length, { name, fault: reworded(fault) });
      lines.push(line);
    },
    table: tableSource(folder),
    inspect: inspectClosure,
  };
  const resolver = testbedOf(TRAINER);
  const template = await resolveCase({ input }, undefined, resolver, context);
  const shared = template && { ...template, testbed: resolver.name, notes: [] };
  const [item] = (shared && (await resolver.statesOf?.(shared, input, context))) ?? [];
  if (problems.length) throw new InputError(problems);
  const objection = TRAINER.objectionTo(item);
  if (objection) throw new InputError(objection);
  return { item, lines, unusable, notes };
}

/** Puts each unusable row back in its place among the others, and gives every row its line. */
export async function* inPlace(
  chunks: AsyncIterable<TrainingRow[]>,
  { lines, unusable }: TrainingTable,
): AsyncGenerator<TrainingRow[]> {
  let index = 0;
  for await (const rows of chunks) {
    const placed: TrainingRow[] = [];
    const place = (row: TrainingRow): void => {
      placed.push({ ...row, numbers: { line: lines[index++], ...row.numbers } });
    };
    const placeUnusable = (): void => {
      for (let row = unusable.get(index); row; row = unusable.get(index))
        place({
          id: row.name.replace(/\p{Cc}/gu, " "),
          status: "unusable",
          reason: `${row.fault}.`,
          numbers: {},
        });
    };
    placeUnusable();
    for (const row of rows) {
      place(row);
      placeUnusable();
    }
    yield placed;
  }
}
