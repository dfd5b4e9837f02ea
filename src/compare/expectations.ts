import { formatMeasured } from "../format.ts";
import type { Expectation } from "../suite/case.ts";
import type { Measurement } from "./metric.ts";

export interface ExpectationResult extends Expectation {
  /** Only `held` counts as held. */
  outcome: "held" | "broken" | "inconclusive";
  reason: string;
}

/** `measured` is absent if the solver gave no result. */
export function judgeExpectation(
  expectation: Expectation,
  measured: Measurement | undefined,
): ExpectationResult {
  const { min = Number.NEGATIVE_INFINITY, max = Number.POSITIVE_INFINITY } = expectation;
  const result = (outcome: ExpectationResult["outcome"], reason: string): ExpectationResult => ({
    ...expectation,
    outcome,
    reason,
  });
  if (!measured) return result("inconclusive", "the solver gave no result");
  const { value, uncertainty } = measured;
  const bounds = !Number.isFinite(min)
    ? `at most ${max}`
    : Number.isFinite(max)
      ? `from ${min} to ${max}`
      : `at least ${min}`;
  const shown = `${value === null ? "does not exist" : `is ${formatMeasured(value, uncertainty)}`}, expected ${bounds}`;
  if (measured.reference_status === "unconverged")
    return result("inconclusive", `${shown}, but it is unconverged`);
  if (value === null) return result("broken", shown);
  const [low, high] = [value - (uncertainty ?? 0), value + (uncertainty ?? 0)];
  if (low >= min && high <= max) return result("held", shown);
  if (high < min || low > max) return result("broken", shown);
  return result("inconclusive", `${shown}: the bound is inside the uncertainty`);
}
