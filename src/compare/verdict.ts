import { formatNumber } from "../format.ts";
import { type Case, REFERENCE } from "../suite/case.ts";
import type { Measurement } from "./metric.ts";

export type Verdict = "agrees" | "differs" | "inconclusive" | "not applicable" | "failed";

/** Finds one solver's metric among a case's. */
export type Lookup = (solver: string, metric: string) => Measurement | undefined;

export function lookupIn(metrics: Measurement[]): Lookup {
  const index = new Map(metrics.map((row) => [`${row.solver}\n${row.metric}`, row]));
  return (solver, metric) => index.get(`${solver}\n${metric}`);
}

/** The three errors that verdicts and the leaderboard rest on. */
export const HEADLINE_METRICS = ["onset_error_km", "lum_rms_error", "mean_abs_dp"] as const;

/** Beyond rounding and step error. */
const UNPHYSICAL = 1e-4;

/** Whether just one of a solver and the reference has an onset. */
export function missesOnset(find: Lookup, solver: string): boolean {
  return (
    (find(solver, "onset_radius_km")?.value === null) !== (find(REFERENCE, "onset_radius_km")?.value === null)
  );
}

/** A solver agrees or differs only where the whole error bar is on one side of the agreed limit. */
export function judgeSolver(
  find: Lookup,
  solver: string,
  { compare: { agreement } }: Case,
): { verdict: Verdict; findings: string[] } {
  const referenceOnset = find(REFERENCE, "onset_radius_km")?.value ?? null;
  const tests = [
    {
      limit: agreement.onset_fraction * (referenceOnset ?? 0),
      topic: "onset",
      say: (error: number): string =>
        `onset ${formatNumber(Math.abs(error), 2)} km ${error > 0 ? "late" : "early"}`,
    },
    {
      limit: agreement.luminosity,
      topic: "luminosity",
      say: (error: number): string => `luminosity off by ${formatNumber(error, 2)} RMS`,
    },
    {
      limit: agreement.probability,
      topic: "spectra",
      say: (error: number): string => `spectra off by ${formatNumber(error, 2)} in P`,
    },
  ];
  const differences: string[] = [];
  const undecided: string[] = [];
  tests.forEach(({ limit, topic, say }, i) => {
    const row = find(solver, HEADLINE_METRICS[i]);
    if (!row || row.reference_status === "unconverged") undecided.push(topic);
    else if (row.value === null) {
      if (i === 0 && missesOnset(find, solver))
        differences.push(referenceOnset === null ? "an onset that the reference lacks" : "misses the onset");
    } else if (Math.abs(row.value) - (row.uncertainty ?? 0) > limit) differences.push(say(row.value));
    else if (Math.abs(row.value) + (row.uncertainty ?? 0) > limit) undecided.push(topic);
  });
  const findings = [...differences];
  if (undecided.length) findings.push(`inconclusive on ${undecided.join(", ")}`);
  const excess = find(solver, "probability_excess")?.value ?? 0;
  if (excess > UNPHYSICAL) findings.push(`P leaves [0, 1] by ${formatNumber(excess, 2)}`);
  return { verdict: differences.length ? "differs" : undecided.length ? "inconclusive" : "agrees", findings };
}
