import { type Criterion, isReading, type Lookup, outcomeOf, type Reading, testsOf } from "./criterion.ts";
import type { Measurement } from "./metric.ts";

/** `unchecked` is the verdict against a reference that had no ladder, whatever the errors are. */
export type Verdict = "agrees" | "differs" | "inconclusive" | "unchecked" | "not applicable" | "failed";

export interface Judgement {
  verdict: Verdict;
  findings: string[];
  /** The worst of them, in a few words. */
  brief: string;
}

/** An error in units of its limit. One in an optional test never outweighs a failure in another. */
export function excessOf({ size, limit }: Reading, isOptional = false): number {
  return isOptional ? Math.min(1, size / limit) : size / limit;
}

export function lookupIn(metrics: Measurement[]): Lookup {
  const index = new Map(metrics.map((row) => [`${row.solver}\n${row.metric}`, row]));
  return (solver, metric) => index.get(`${solver}\n${metric}`);
}

/** One failed test makes a solver differ. It agrees only if every test was made and passed. */
export function judge<Inputs>(
  criteria: Criterion<Inputs>[],
  find: Lookup,
  solver: string,
  inputs: Inputs,
): Judgement {
  const tests = testsOf(criteria, find, solver, inputs).map(({ topic, read, isOffered }) => ({
    isOptional: Boolean(isOffered),
    topic,
    found: read(find, solver, inputs),
  }));
  const readings = tests.map(({ found }) => found).filter(isReading);
  const failed = tests.flatMap(({ found, isOptional }) =>
    isReading(found) && outcomeOf(found) === "failed"
      ? [{ finding: found.finding, excess: excessOf(found, isOptional) }]
      : [],
  );
  const differences = failed.map(({ finding }) => finding);
  const open = tests.filter(({ found }) => outcomeOf(found) === "open");
  // Two tests may fail or stay open for one cause.
  const findings = [
    ...new Set([
      ...differences,
      ...(open.length ? [`inconclusive on ${open.map(({ topic }) => topic).join(", ")}`] : []),
      ...open.flatMap(({ found }) => (isReading(found) ? found.advice : found.reason) ?? []),
    ]),
  ];
  const verdict = differences.length ? "differs" : open.length ? "inconclusive" : "agrees";
  const brief =
    failed.toSorted((a, b) => b.excess - a.excess)[0]?.finding ??
    (open.length ? `cannot tell the ${open.map(({ topic }) => topic).join(", ")}` : "");
  if (!readings.some(({ unchecked }) => unchecked)) return { verdict, findings, brief };
  const faceValue = verdict === "inconclusive" ? "" : `, and at face value this ${verdict}`;
  return {
    verdict: "unchecked",
    findings: [`the reference is unchecked${faceValue}`, ...findings],
    brief: brief || "agrees at face value",
  };
}
