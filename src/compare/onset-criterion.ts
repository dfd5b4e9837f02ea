// An onset that has not come lies beyond the end of the case, so its error is known only from below.

import { formatNumber } from "../format.ts";
import { REFERENCE } from "../suite/case.ts";
import type { Contestants, Criterion, Lookup, Reading, Untested } from "./criterion.ts";
import { isSettled } from "./criterion.ts";

export interface OnsetTest {
  name: string;
  /** The metrics of the onset and of its error. */
  value: string;
  error: string;
  unit: string;
  /** As a share of the reference's onset. */
  limit: number;
  /** Where the case ends, and the suite's key for that. */
  end: number;
  endKey: string;
}

/** Whether just one of a solver and the reference has an onset. */
function missesOnset(find: Lookup, solver: string, metric: string): boolean {
  return (find(solver, metric)?.value === null) !== (find(REFERENCE, metric)?.value === null);
}

function readOnset(find: Lookup, solver: string, test: OnsetTest): Reading | Untested {
  const { name, limit, end } = test;
  const [error, own, reference] = [
    find(solver, test.error),
    find(solver, test.value),
    find(REFERENCE, test.value),
  ];
  if (!isSettled(error) || !isSettled(own) || !isSettled(reference)) return {};
  const base = { limit, unchecked: error.reference_status === "unchecked" };
  const seen = own.value ?? reference.value;
  if (seen === null) return { ...base, size: 0, uncertainty: 0, finding: `no ${name} in either` };
  const scale = reference.value ?? end;
  if (missesOnset(find, solver, test.value)) {
    const enough = own.value === null ? seen * (1 + limit) : seen / (1 - limit);
    return {
      ...base,
      size: (end - seen) / scale,
      uncertainty: (own.uncertainty ?? reference.uncertainty ?? 0) / scale,
      atLeast: true,
      finding:
        own.value === null
          ? `misses the ${name}`
          : `${/^[aeiou]/.test(name) ? "an" : "a"} ${name} that the reference lacks`,
      advice: `only ${own.value === null ? "the reference" : "it"} has its ${name} by the end: raise ${test.endKey} well beyond ${formatNumber(Math.max(enough, end))}`,
    };
  }
  if (error.value === null) return {};
  return {
    ...base,
    size: Math.abs(error.value) / scale,
    uncertainty: (error.uncertainty ?? 0) / scale,
    finding: `${name} ${formatNumber(Math.abs(error.value), 2)} ${test.unit} ${error.value > 0 ? "late" : "early"}`,
  };
}

export function onsetCriterion<Inputs>(
  testOf: (find: Lookup, solver: string, inputs: Inputs) => OnsetTest,
): Criterion<Inputs> {
  return {
    topic: "onset",
    heading: "onset error",
    isShare: true,
    read: (find, solver, inputs) => readOnset(find, solver, testOf(find, solver, inputs)),
    // A case that ends within the limit of the onset cannot tell a closure that is a little late from one that never turns.
    ranks(find, inputs) {
      const { value, limit, end } = testOf(find, REFERENCE, inputs);
      const row = find(REFERENCE, value);
      return isSettled(row) && (row.value ?? 0) * (1 + limit) < end;
    },
  };
}

export function onsetContestant(
  find: Lookup,
  solver: string,
  { value, error, end }: Pick<OnsetTest, "value" | "error" | "end">,
): ReturnType<Contestants> {
  const row = find(solver, error);
  if (!row) return undefined;
  const seen = [solver, REFERENCE].map((name) => find(name, value)).find((at) => at?.value != null);
  if (!seen) return { ...row, value: row.value ?? 0 };
  if (!missesOnset(find, solver, value)) return row;
  return { ...row, value: end - (seen.value as number), uncertainty: seen.uncertainty, atLeast: true };
}
