import { formatNumber } from "../format.ts";
import type { Certificate } from "./certify.ts";
import type { Measurement } from "./metric.ts";

/** Finds one solver's metric among a case's. */
export type Lookup = (solver: string, metric: string) => Measurement | undefined;

/** One error of one solver, held against its limit. All three numbers are in the limit's unit. */
export interface Reading {
  size: number;
  /** Zero without a ladder. */
  uncertainty: number;
  limit: number;
  /** The true error is `size` or more, as when an event has not come by the end of the case. */
  atLeast?: boolean;
  /** Whether the reference went without a ladder. */
  unchecked: boolean;
  /** The error in words. */
  finding: string;
  /** What would settle a test that this reading leaves open. */
  advice?: string;
}

/** A test that could not be made. Without a reason, its metric is absent or unconverged. */
export interface Untested {
  reason?: string;
}

/** One of the tests that verdicts and scores rest on. A testbed supplies a list of them. */
export interface Criterion<Inputs> {
  topic: string;
  /** What the leaderboard calls its error. */
  heading: string;
  /** Whether that is shown in percent. */
  isShare?: boolean;
  /** The kind of case that it is for, if not the testbed's usual one. */
  division?: string;
  /** For a test that only some cases of that kind have. */
  appliesTo?(inputs: Inputs, certificate: Certificate): boolean;
  /**
   * For a test of something that a solver need not give. It bears on the verdict of those that do. It bears on no
   * place in a leaderboard, so that all are ranked on the same tests.
   */
  isOffered?(find: Lookup, solver: string, inputs: Inputs): boolean;
  /** With `isOffered`: its error is shown, and bears on no verdict either. */
  isOnlyShown?: boolean;
  read(find: Lookup, solver: string, inputs: Inputs): Reading | Untested;
  /** Whether a case can rank closures on this. It looks at the reference alone, so all meet the same tests. */
  ranks(find: Lookup, inputs: Inputs): boolean;
}

/** The tests that one solver's verdict rests on. */
export function testsOf<Inputs>(
  criteria: Criterion<Inputs>[],
  find: Lookup,
  solver: string,
  inputs: Inputs,
): Criterion<Inputs>[] {
  return criteria.filter(
    ({ isOffered, isOnlyShown }) => !isOnlyShown && (isOffered?.(find, solver, inputs) ?? true),
  );
}

export function isReading(found: Reading | Untested): found is Reading {
  return "size" in found;
}

export function isSettled(row: Measurement | undefined): row is Measurement {
  return row !== undefined && row.reference_status !== "unconverged";
}

/** A test is passed or failed only where the whole error bar is on one side of the limit. */
export function outcomeOf(found: Reading | Untested): "passed" | "failed" | "open" {
  if (!isReading(found)) return "open";
  const { size, uncertainty, limit, atLeast } = found;
  if (size - uncertainty > limit) return "failed";
  return !atLeast && size + uncertainty <= limit ? "passed" : "open";
}

/** An error metric against a limit. `absent` says why it may not exist. */
export function readDistance(
  row: Measurement | undefined,
  limit: number,
  say: (size: string) => string,
  absent: string,
): Reading | Untested {
  if (!isSettled(row)) return {};
  if (row.value === null) return { reason: absent };
  return {
    size: Math.abs(row.value),
    uncertainty: row.uncertainty ?? 0,
    limit,
    unchecked: row.reference_status === "unchecked",
    finding: say(formatNumber(Math.abs(row.value), 2)),
  };
}

/** Finds the row that stands for a solver in a contest. With `atLeast`, its value is the least that the error can be. */
export type Contestants = (
  solver: string,
  metric: string,
) => (Measurement & { atLeast?: boolean }) | undefined;
