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
  const [least, most] = [min, max].map((bound) => (Math.abs(bound) >= 1e6 ? bound.toExponential() : bound));
  const bounds = !Number.isFinite(min)
    ? `at most ${most}`
    : Number.isFinite(max)
      ? `from ${least} to ${most}`
      : `at least ${least}`;
  const shown = `${value === null ? "does not exist" : `is ${formatMeasured(value, uncertainty)}`}, expected ${bounds}`;
  if (measured.reference_status === "unconverged")
    return result("inconclusive", `${shown}, but it is unconverged`);
  if (value === null) return result("broken", shown);
  const [low, high] = [value - (uncertainty ?? 0), value + (uncertainty ?? 0)];
  if (low >= min && high <= max) return result("held", shown);
  if (high < min || low > max) return result("broken", shown);
  return result("inconclusive", `${shown}: the bound is inside the error bar`);
}
