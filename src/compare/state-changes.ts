// Compares the states of a case with `keep: summary` with its baseline, in one pass through each.

import { Counts } from "../numerics/running.ts";
import type { Testbeds } from "../suite/case.ts";
import type { Comparator } from "./comparator.ts";
import type { CaseRecord } from "./records.ts";
import { compareCase, type SolverChange } from "./regression.ts";

/** The states of a table, in their order. */
export interface RecordSource {
  ids(): Iterable<string>;
  records(): Iterable<CaseRecord>;
}

/** For each solver and each kind of change, this many states get a row of their own. */
export const MOST_NAMED = 100;

/** Keeps the first rows of each kind, and counts the rest in rows that stand for many states. */
class ChangeList {
  private readonly named: SolverChange[] = [];
  private readonly seen = new Counts();
  private readonly counted = new Map<string, SolverChange & { states: number }>();

  constructor(private readonly table: string) {}

  add(row: SolverChange): void {
    const kind = `${row.solver}\n${row.change}`;
    this.seen.add(kind);
    if (row.change !== "unchanged" && this.seen.of(kind) <= MOST_NAMED) {
      this.named.push(row);
      return;
    }
    const key = JSON.stringify([kind, row.compared, row.guard]);
    const own = this.counted.get(key) ?? { ...row, case: this.table, states: 0, moved: [], remarks: [] };
    this.counted.set(key, own);
    own.states++;
  }

  rows(): SolverChange[] {
    return [...this.named, ...this.counted.values()];
  }
}

/** Marks a longest run of the places that ascends, by patience sorting. Those outside it are the fewest that have moved. */
function inOrder(places: number[]): Uint8Array {
  const [ends, before] = [[] as number[], new Int32Array(places.length)];
  for (const [i, place] of places.entries()) {
    if (place < 0) continue;
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (places[ends[middle]] < place) low = middle + 1;
      else high = middle;
    }
    [before[i], ends[low]] = [low ? ends[low - 1] : -1, i];
  }
  const marks = new Uint8Array(places.length);
  for (let i = ends.at(-1) ?? -1; i >= 0; i = before[i]) marks[i] = 1;
  return marks;
}

/** For each of the present states its place among the earlier ones, or -1. `isKept` marks the earlier ones that remain. */
function matchIds(old: Iterable<string>, now: Iterable<string>): { places: number[]; isKept: Uint8Array } {
  const byId = new Map<string, number>();
  for (const id of old) byId.set(id, byId.size);
  const places = Array.from(now, (id) => byId.get(id) ?? -1);
  const isKept = new Uint8Array(byId.size);
  for (const place of places) if (place >= 0) isKept[place] = 1;
  return { places, isKept };
}

/**
 * States are matched by their ids. One that has moved could be compared only by going back through the baseline, so it
 * fails as a change of the inputs. Either side is absent if it lacks the whole table.
 */
export function compareStates(
  comparators: Testbeds<Comparator>,
  table: string,
  old: RecordSource | undefined,
  now: RecordSource | undefined,
): SolverChange[] {
  const { places, isKept } = matchIds(old?.ids() ?? [], now?.ids() ?? []);
  const [isInOrder, changes] = [inOrder(places), new ChangeList(table)];
  const add = (
    before: CaseRecord | undefined,
    after: CaseRecord | undefined,
    more?: Partial<SolverChange>,
  ): void => {
    for (const row of compareCase(comparators, after?.id ?? before?.id ?? "", before, after))
      changes.add(row.change === "failed" ? row : { ...row, ...more });
  };
  const earlier = (old?.records() ?? [])[Symbol.iterator]();
  let passed = 0;
  /** Goes on to an earlier state, and notes those on the way that are gone. */
  const earlierAt = (place: number): CaseRecord | undefined => {
    for (;;) {
      const { value } = earlier.next();
      if (!value || passed++ === place) return value;
      if (!isKept[passed - 1]) add(value, undefined);
    }
  };
  let index = 0;
  for (const record of now?.records() ?? []) {
    const place = places[index++];
    if (place < 0 || isInOrder[index - 1]) add(place < 0 ? undefined : earlierAt(place), record);
    else {
      const remark = `It has moved from place ${place + 1} to place ${index} among the states. With keep: summary they are compared in their order, so restore it or bless again.`;
      add(undefined, record, { change: "inputs changed", remarks: [remark] });
    }
  }
  earlierAt(-1);
  return changes.rows();
}
