import type { Problem } from "../physics/problem.ts";
import { ERROR_METRICS } from "./error-metrics.ts";
import type { Metric } from "./metric.ts";
import { OWN_METRICS } from "./own-metrics.ts";

export type SolverKind = "reference" | "analytic" | "closure";

export const METRICS: ReadonlyMap<string, Metric> = new Map(
  [...OWN_METRICS, ...ERROR_METRICS].map((metric) => [metric.name, metric]),
);

export function metricsFor(kind: SolverKind): Metric[] {
  return kind === "reference" ? OWN_METRICS : [...METRICS.values()];
}

/** The size of a change in a metric that is like a change of 1 in a luminosity ratio. */
export function metricScale(
  metric: Metric,
  { radii, energies }: Pick<Problem, "radii" | "energies">,
): number {
  if (metric.unit === "km") return radii.end_km - radii.start_km;
  if (metric.unit === "MeV") return energies.max_MeV;
  return metric.unit === "rad" ? Math.PI : 1;
}

/** How bad a value of an error metric is. A later parting is the better one, and none the best. */
export function badness(metric: string, value: number | null): number | null {
  if (metric.endsWith("parting_radius_km")) return value === null ? Number.NEGATIVE_INFINITY : -value;
  return value === null ? null : Math.abs(value);
}
