import { LIMITS } from "../limits.ts";
import { AXIS_NAMES } from "../physics/space.ts";
import type { Case } from "./case.ts";
import type { Context } from "./context.ts";
import { isMapping, type Mapping } from "./merge.ts";
import type { FileSweeps, Resolver } from "./resolver.ts";
import type { SharedInput, SnapshotRange } from "./schema.ts";
import { checkSchema } from "./schema-problems.ts";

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

/** The snapshots that `all` or `{ from, to, every }` stands for. */
function fromFiles(
  input: Mapping,
  key: string,
  wanted: string | SnapshotRange,
  files: FileSweeps | undefined,
  context: Context,
): number[] | undefined {
  const refuse = (message: string): undefined => {
    context.complain(["sweep", key], message);
  };
  if (!files) return refuse("must be a list of numbers.");
  if (typeof wanted === "string" && wanted !== "all")
    return refuse(`is "${wanted.slice(0, 60)}". It must be a list of numbers or, for a time, all.`);
  const {
    from = Number.NEGATIVE_INFINITY,
    to = Number.POSITIVE_INFINITY,
    every = 1,
  } = typeof wanted === "string" ? {} : wanted;
  const all = files.values(input, key, context);
  const taken = all?.filter((value) => value >= from && value <= to).filter((_, i) => i % every === 0);
  if (!all || !taken || (taken.length && taken.length <= LIMITS.cases)) return taken;
  const advice = taken.length
    ? `The limit is ${LIMITS.cases} cases: thin them with { every: ${every * Math.ceil(taken.length / LIMITS.cases)} } or more, or give from and to.`
    : "Widen from and to.";
  return refuse(
    `takes ${taken.length} of the ${all.length} snapshots from ${all[0]} to ${all.at(-1)}. ${advice}`,
  );
}

/** A key's steps. A place in a list, from 0, is written as groups.0 or as groups[0]. */
const stepsOf = (key: string): string[] => key.replace(/\[(\d+)\]/g, ".$1").split(".");

/** A step of x, y or z is a place in a vector. Nothing comes back if a step misses a list. */
function withValue(own: unknown, [step, ...rest]: string[], value: number): unknown {
  if (step === undefined) return value;
  if (!Array.isArray(own)) {
    const mapping = isMapping(own) ? own : {};
    const inner = withValue(mapping[step], rest, value);
    return inner === undefined ? undefined : { ...mapping, [step]: inner };
  }
  const at = /^\d+$/.test(step) ? Number(step) : (AXIS_NAMES as readonly string[]).indexOf(step);
  const inner = at in own ? withValue(own[at], rest, value) : undefined;
  return inner === undefined ? undefined : own.with(at, inner);
}

/** One case for each combination of the swept values, with ids such as `far@gamma=0.5`. */
export function expandSweep(
  input: Mapping,
  { name, fileSweeps: files }: Resolver,
  context: Context,
): SweepPoint[] {
  const { complain } = context;
  const { id, sweep } = input as Partial<SharedInput>;
  const axes: [string, number[]][] = [];
  for (const [key, wanted] of isMapping(sweep) ? Object.entries(sweep) : []) {
    // A fault in the keys that name the files is reported when the case is resolved.
    const faulty = Array.isArray(wanted) ? undefined : checkSchema(`${name}-case`, input, () => {});
    if (["sweep", ...(files?.keys ?? [])].some((part) => faulty?.has(part))) return [{ input }];
    const values = Array.isArray(wanted) ? wanted : fromFiles(input, key, wanted, files, context);
    if (!values) return [];
    axes.push([key, values]);
  }
  const wellFormed = axes.every(
    ([, values]) => Array.isArray(values) && values.length && values.every(Number.isFinite),
  );
  if (!axes.length || !wellFormed || typeof id !== "string") return [{ input }];
  const size = axes.reduce((product, [, values]) => product * values.length, 1);
  if (size > LIMITS.cases) {
    complain(["sweep"], `makes ${size} cases. The limit is ${LIMITS.cases}.`);
    return [];
  }
  const astray = axes.find(([key]) => !closureParameter(key) && !withValue(input, stepsOf(key), 0));
  if (astray) {
    complain(
      ["sweep", astray[0]],
      "leads to no entry of a list. Give a place counted from 0, as in groups.0.energy_MeV, or x, y or z for a vector.",
    );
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
      swept = withValue(files?.spellOut(swept, key) ?? swept, stepsOf(key), values[k]) as Mapping;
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
