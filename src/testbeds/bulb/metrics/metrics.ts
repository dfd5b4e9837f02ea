import type { Metric, Metrics } from "../../../compare/metric.ts";
import type { BulbInputs, CompareSettings } from "../case.ts";
import { ERROR_METRICS } from "./error-metrics.ts";
import type { Observables } from "./observables.ts";
import { OWN_METRICS } from "./own-metrics.ts";

export const METRICS: Metrics<Observables, CompareSettings> = new Map(
  [...OWN_METRICS, ...ERROR_METRICS].map((metric) => [metric.name, metric]),
);

/** The size of a change in a metric that is like a change of 1 in a luminosity ratio. */
export function rangeOf(
  { unit }: Pick<Metric, "unit">,
  { problem: { radii, energies } }: Pick<BulbInputs, "problem">,
): number {
  if (unit === "km") return radii.end_km - radii.start_km;
  if (unit === "MeV") return energies.max_MeV;
  return unit === "rad" ? Math.PI : 1;
}
