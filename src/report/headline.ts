import type { Measurement, Metrics } from "../compare/metric.ts";
import { formatBrief } from "../format.ts";

/** A metric in a headline table: two digits say how large an error is, and four place a value. */
export function formatHeadline(metrics: Metrics, { metric, value, uncertainty }: Measurement): string {
  const isError = metrics.get(metric)?.kind === "error";
  return formatBrief(value, uncertainty, isError ? 2 : 4, isError && metric.includes("onset"));
}
