import type { Measurement, Metrics } from "../compare/metric.ts";
import { formatBrief } from "../format.ts";

/** A metric in a headline table: two digits say how large an error is, and four place a value. */
export function formatHeadline(metrics: Metrics, { metric, value, uncertainty }: Measurement): string {
  const isError = metrics.get(metric)?.kind === "error";
  // A radius keeps its tenths of a km, which may be all that sets it apart from the start.
  const digits = metric.endsWith("_km") && (value ?? 0) >= 1000 ? 5 : 4;
  return formatBrief(value, uncertainty, isError ? 2 : digits, isError && metric.includes("onset"));
}
