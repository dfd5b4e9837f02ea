// What the nightly check needs to know of the bulb. regression.ts and tolerance.ts hold the rules.
import type { CaseInputs } from "../store/summary.ts";
import { POLARIZATION_SCATTER, SCATTER } from "./agreement.ts";
import type { Metric } from "./metric.ts";
import { metricScale } from "./metrics.ts";

/** The curves that a baseline keeps, as a solver's table holds them. */
export const CURVES = {
  table: "radial",
  x: "r_km",
  unit: "km",
  y: ["lum_ratio_nu", "lum_ratio_nubar"],
} as const;

/** The span of the values that a metric can take. */
export function rangeOf(metric: Metric, { problem }: CaseInputs): number {
  return metricScale(metric, problem);
}

/** How far an average of a chaotic solve usually scatters. */
export function usualScatter({ name }: Metric, { reference }: CaseInputs): number {
  return (name.startsWith("polarization") ? POLARIZATION_SCATTER : SCATTER) * reference.accuracy;
}

/** The inputs that bear on one solver. A closure's source is not among them: a change to it is what is checked. */
export function inputsFor(inputs: CaseInputs, solver: string): unknown {
  const { max_steps: _steps, ...reference } = inputs.reference;
  const { max_steps: _budget, stall_s: _stall, ...moments } = inputs.moments;
  const { agreement: _limits, published: _shown, ...compare } = inputs.compare;
  const closure = inputs.closures.find(({ name }) => name === solver);
  return { ...inputs.problem, reference, compare, ...(closure && { moments, params: closure.params }) };
}

/**
 * Whether an input that an earlier record lacks is a user's choice. Any other is taken for a default that
 * a later release writes out.
 */
export function isChosen(path: string, value: unknown): boolean {
  if (path === "energies.spacing") return value === "log";
  if (path === "reference.moments") return typeof value === "number";
  return path === "compare.twin" || path.startsWith("params.");
}
