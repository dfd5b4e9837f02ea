// Whether a run came out the same when it was repeated.

import { formatNumber } from "../format.ts";
import { orNull } from "../numerics/series.ts";
import type { CaseInputs, Testbeds } from "../suite/case.ts";
import type { SolverSummary } from "./assess.ts";
import type { Comparator } from "./comparator.ts";
import type { Measurement } from "./metric.ts";

/** `identical` is to the last bit. Within error bars, each number has moved by no more than its own, or by rounding. */
export type Sameness = "identical" | "within error bars" | "different";

export interface Repetition {
  outcome: Sameness;
  /** How many numbers were compared. Times and other costs are not among them. */
  compared: number;
  /** How many of those are not identical. */
  moved: number;
  /** Each number beyond its error bar, and each changed verdict or status, in words. */
  differences: string[];
}

interface Repeatable {
  cases: {
    id: string;
    inputs: CaseInputs;
    certificate: { status: string };
    solvers: Pick<SolverSummary, "name" | "verdict" | "state">[];
    metrics: Measurement[];
  }[];
  verification?: {
    properties: { name: string; holds: boolean }[];
    alone: { case: string; solver: string; errors: object | null }[];
  };
}

/** Another compiler or library changes the last bits of a closure's answers, and a solve amplifies that. */
const ROUNDING = { relative: 1e-9, absolute: 1e-12 };

function isWithin(before: number | null, after: number | null, bar: number): boolean {
  if (before === null || after === null) return false;
  return Math.abs(after - before) <= Math.max(bar, ROUNDING.relative * Math.abs(before), ROUNDING.absolute);
}

/** Every word of a run that a reader relies on, by its place. */
function findingsOf({ cases, verification }: Repeatable): Map<string, string> {
  const found = new Map<string, string>();
  for (const { id, certificate, solvers } of cases) {
    found.set(`${id}: the reference`, certificate.status);
    for (const { name, verdict, state } of solvers) found.set(`${id}: ${name}`, verdict ?? state);
  }
  for (const { name, holds } of verification?.properties ?? [])
    found.set(`the property "${name}"`, holds ? "held" : "broken");
  return found;
}

type Value = Pick<Measurement, "value" | "uncertainty">;

/** The numbers of a run, by their places. */
function* numbersOf(
  comparators: Testbeds<Comparator>,
  { cases, verification }: Repeatable,
): Generator<[string, Value]> {
  for (const { id, inputs, metrics } of cases) {
    const known = comparators(inputs).metrics;
    for (const row of metrics)
      if (known.get(row.metric)?.kind !== "cost") yield [`${id}: ${row.metric} of ${row.solver}`, row];
  }
  function* leaves(value: unknown, place: string): Generator<[string, Value]> {
    if (typeof value === "number") yield [place, { value, uncertainty: null }];
    else if (value && typeof value === "object")
      for (const [key, inner] of Object.entries(value)) yield* leaves(inner, `${place} ${key}`);
  }
  for (const row of verification?.alone ?? []) yield* leaves(row.errors, `${row.case}: ${row.solver} alone,`);
}

export function compareRepeat(
  comparators: Testbeds<Comparator>,
  before: Repeatable,
  after: Repeatable,
): Repetition {
  const [was, is] = [before, after].map(findingsOf);
  const differences = [...new Set([...was.keys(), ...is.keys()])]
    .filter((place) => was.get(place) !== is.get(place))
    .map(
      (place) => `${place} was "${was.get(place) ?? "absent"}", and is now "${is.get(place) ?? "absent"}"`,
    );
  const now = new Map(numbersOf(comparators, after));
  let [compared, moved] = [0, 0];
  for (const [place, old] of numbersOf(comparators, before)) {
    // JSON holds no NaN or infinity, so the stored run has null for them.
    const [a, b] = [old, now.get(place)].map((own) => orNull(own?.value ?? Number.NaN));
    if (a === null && b === null) continue;
    compared++;
    if (a === b) continue;
    moved++;
    if (isWithin(a, b, old.uncertainty ?? 0)) continue;
    const digits = formatNumber(a, 6) === formatNumber(b, 6) ? 12 : 6;
    const [from, to] = [a, b].map((value) =>
      value === null ? "absent" : String(Number(value.toPrecision(digits))),
    );
    differences.push(`${place} was ${from}, and is now ${to}`);
  }
  return { outcome: samenessOf(moved, differences), compared, moved, differences };
}

const samenessOf = (moved: number, differences: string[]): Sameness =>
  differences.length ? "different" : moved ? "within error bars" : "identical";

/** Of very many states, only the first differences are put in words. */
const MOST_DIFFERENCES = 1000;

/** The repetitions of a run's parts as one. The differences of the first are all kept. */
export function joinRepetitions(first: Repetition, others: Iterable<Repetition>): Repetition {
  let [{ compared, moved }, unnamed] = [first, 0];
  const named: string[] = [];
  for (const part of others) {
    [compared, moved] = [compared + part.compared, moved + part.moved];
    for (const difference of part.differences)
      if (named.length < MOST_DIFFERENCES) named.push(difference);
      else unnamed++;
  }
  const differences = [
    ...first.differences,
    ...named,
    ...(unnamed ? [`and ${unnamed} more in the states`] : []),
  ];
  return { outcome: samenessOf(moved, differences), compared, moved, differences };
}
