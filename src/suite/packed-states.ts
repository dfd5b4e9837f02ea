// The states of a case with `keep: summary`. As cases they would take kilobytes each, so they are held as numbers.

import { InputError } from "../errors.ts";
import type { Case, States, Suite } from "./case.ts";

/** How a testbed holds what one state has of its own as a row of numbers. NaN stands for what is absent. */
export interface Packing<C extends Case = Case> {
  /** The unit of each, by its name. They are the same for all the states of a table. */
  columnsOf(problem: C["problem"]): Record<string, string>;
  pack(problem: C["problem"]): number[];
  /** `sibling` is the problem of any state of the same table. */
  unpack(sibling: C["problem"], numbers: ArrayLike<number>): Pick<C, "problem" | "notes">;
}

/** No name holds a control character. */
const BETWEEN_NAMES = "\n";

export class PackedStates implements States {
  count = 0;
  private readonly parts: { names: string; numbers: Float64Array }[] = [];

  constructor(private readonly packing: Packing) {}

  add(states: { name: string; problem: Case["problem"] }[]): void {
    if (!states.length) return;
    this.count += states.length;
    this.parts.push({
      names: states.map(({ name }) => name).join(BETWEEN_NAMES),
      numbers: Float64Array.from(states.flatMap(({ problem }) => this.packing.pack(problem))),
    });
  }

  *cases(
    { states: _, ...table }: Case,
    isWanted?: (name: string, index: number) => boolean,
  ): Generator<Case> {
    const width = Object.keys(this.packing.columnsOf(table.problem)).length;
    let index = 0;
    for (const { names, numbers } of this.parts)
      for (const [i, name] of names.split(BETWEEN_NAMES).entries())
        if (isWanted?.(name, index++) ?? true)
          yield {
            ...table,
            id: `${table.id}@${name}`,
            ...this.packing.unpack(table.problem, numbers.subarray(i * width, (i + 1) * width)),
          };
  }

  /** A stored suite has only their count. The run folder's table of states has the rest. */
  toJSON(): { count: number } {
    return { count: this.count };
  }
}

/** The states of a table that some ids name, in full or by the part after the @. */
export function statesNamed(table: Case, ids: string[]): Case[] {
  const isNamed = (name: string): boolean => ids.includes(name) || ids.includes(`${table.id}@${name}`);
  return ids.length ? [...(table.states?.cases(table, isNamed) ?? [])] : [];
}

/** For what needs every state as a case. `remedy` is one besides naming some states or dropping the key. */
export function refuseSummarised({ cases }: Pick<Suite, "cases">, what: string, remedy: string): void {
  const table = cases.find(({ states }) => states);
  if (table)
    throw new InputError(
      `The case ${table.id} has keep: summary, but ${what}. ${remedy}, or take part of its table with lines: { from, to } and remove that key.`,
    );
}
