import type { Case } from "./case.ts";
import { LIMITS } from "./limits.ts";
import { isMapping, type Mapping, mergeUnder } from "./merge.ts";
import type { CaseInput } from "./schema.ts";
import type { Complain } from "./schema-problems.ts";

export interface SweepPoint {
  /** The case with its swept values in place. Those of closures wait until the closures are known. */
  input: Mapping;
  sweep?: NonNullable<Case["sweep"]> & { id: string };
}

/** The closure and parameter that a key such as `closures.phase-mixing.gamma` names. */
export function closureParameter(key: string): { closure: string; parameter: string } | undefined {
  const [, closure, parameter] = /^closures\.(.+?)\.(?:params\.)?([^.]+)$/.exec(key) ?? [];
  return closure ? { closure, parameter } : undefined;
}

/** One case for each combination of the swept values, with ids such as `far@gamma=0.5`. */
export function expandSweep(input: Mapping, complain: Complain): SweepPoint[] {
  const { id, sweep } = input as Partial<CaseInput>;
  const axes = (isMapping(sweep) ? Object.entries(sweep) : []) as [string, number[]][];
  const wellFormed = axes.every(
    ([, values]) => Array.isArray(values) && values.length && values.every(Number.isFinite),
  );
  if (!axes.length || !wellFormed || typeof id !== "string") return [{ input }];
  const size = axes.reduce((product, [, values]) => product * values.length, 1);
  if (size > LIMITS.cases) {
    complain(["sweep"], `makes ${size} cases. The limit is ${LIMITS.cases}.`);
    return [];
  }
  const lastParts = axes.map(([key]) => key.slice(key.lastIndexOf(".") + 1));
  const distinct = new Set(lastParts).size === axes.length;
  const combinations = axes.reduce<number[][]>(
    (rows, [, values]) => rows.flatMap((row) => values.map((value) => [...row, value])),
    [[]],
  );
  return combinations.map((values) => {
    let swept = input;
    for (const [k, [key]] of axes.entries()) {
      if (closureParameter(key)) continue;
      swept = mergeUnder(
        swept,
        key.split(".").reduceRight<unknown>((inner, part) => ({ [part]: inner }), values[k]) as Mapping,
      );
    }
    const suffix = axes.map(([key], k) => `${distinct ? lastParts[k] : key}=${values[k]}`).join(",");
    return {
      input: swept,
      sweep: {
        of: id,
        id: `${id}@${suffix}`,
        values: Object.fromEntries(axes.map(([key], k) => [key, values[k]])),
      },
    };
  });
}
