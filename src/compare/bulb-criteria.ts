// What verdicts and scores rest on in the bulb. verdict.ts and ranking.ts hold the rules.
import { formatNumber } from "../format.ts";
import { type Case, REFERENCE } from "../suite/case.ts";
import { type Criterion, isSettled, type Lookup, type Reading, type Untested } from "./criterion.ts";
import type { Measurement } from "./metric.ts";
import { COLLECTIVE_ONSET, decisiveOnset, FLAVOUR_ONSET, type OnsetMetrics } from "./onsets.ts";

export type BulbInputs = Pick<Case, "problem" | "compare">;

/** The three errors that verdicts and the leaderboard rest on. `decisiveOnset` may replace the first. */
export const HEADLINE_METRICS = ["onset_error_km", "lum_rms_error", "mean_abs_dp"] as const;

/** Beyond rounding and step error. */
const UNPHYSICAL = 1e-4;

/** Whether just one of a solver and the reference has an onset. */
function missesOnset(find: Lookup, solver: string, { radius }: OnsetMetrics): boolean {
  return (find(solver, radius)?.value === null) !== (find(REFERENCE, radius)?.value === null);
}

/** The error is a share of the reference's onset. An onset that has not come lies beyond the last radius. */
function readOnset(find: Lookup, solver: string, { problem, compare }: BulbInputs): Reading | Untested {
  const metrics = decisiveOnset(find, solver);
  const [error, own, reference] = [
    find(solver, metrics.error),
    find(solver, metrics.radius),
    find(REFERENCE, metrics.radius),
  ];
  if (!isSettled(error) || !isSettled(own) || !isSettled(reference)) return {};
  const collective = metrics === COLLECTIVE_ONSET;
  const name = collective ? "collective onset" : "onset";
  const limit = compare.agreement.onset_fraction;
  const base = { limit, unchecked: error.reference_status === "unchecked" };
  const seenKm = own.value ?? reference.value;
  if (seenKm === null) return { ...base, size: 0, uncertainty: 0, finding: `no ${name} in either` };
  const { end_km: endKm } = problem.radii;
  const scale = reference.value ?? endKm;
  if (missesOnset(find, solver, metrics)) {
    const enoughKm = own.value === null ? seenKm * (1 + limit) : seenKm / (1 - limit);
    return {
      ...base,
      size: (endKm - seenKm) / scale,
      uncertainty: (own.uncertainty ?? reference.uncertainty ?? 0) / scale,
      atLeast: true,
      finding:
        own.value === null
          ? `misses the ${name}`
          : `${collective ? "a" : "an"} ${name} that the reference lacks`,
      advice: `only ${own.value === null ? "the reference" : "it"} has its ${name} by the end: raise radii.end_km well beyond ${formatNumber(Math.max(enoughKm, endKm))}`,
    };
  }
  if (error.value === null) return {};
  return {
    ...base,
    size: Math.abs(error.value) / scale,
    uncertainty: (error.uncertainty ?? 0) / scale,
    finding: `${name} ${formatNumber(Math.abs(error.value), 2)} km ${error.value > 0 ? "late" : "early"}`,
  };
}

function readDistance(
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
    finding: say(formatNumber(row.value, 2)),
  };
}

const hasFinalState = (find: Lookup): boolean => isSettled(find(REFERENCE, "final_lum_ratio_nu"));

export const BULB_CRITERIA: Criterion<BulbInputs>[] = [
  {
    topic: "onset",
    read: readOnset,
    // A case that ends within the limit of the onset cannot tell a closure that is a little late from one that never turns.
    ranks(find, { problem, compare }) {
      const row = find(REFERENCE, decisiveOnset(find, REFERENCE).radius);
      return (
        isSettled(row) && (row.value ?? 0) * (1 + compare.agreement.onset_fraction) < problem.radii.end_km
      );
    },
  },
  {
    topic: "luminosity",
    read: (find, solver, { compare }) =>
      readDistance(
        find(solver, "lum_rms_error"),
        compare.agreement.luminosity,
        (size) => `luminosity off by ${size} RMS`,
        "the luminosities were not compared: they share no radius",
      ),
    ranks: hasFinalState,
  },
  {
    topic: "spectra",
    read: (find, solver, { compare }) =>
      readDistance(
        find(solver, "mean_abs_dp"),
        compare.agreement.probability,
        (size) => `spectra off by ${size} in P`,
        "the spectra were not compared: at no energy of the band do the flavours start far enough apart to define P",
      ),
    ranks: (find) =>
      hasFinalState(find) &&
      ["mean_p_nu", "mean_p_nubar"].some((metric) => (find(REFERENCE, metric)?.value ?? null) !== null),
  },
];

/** Findings that do not bear on the verdict. */
export function bulbFlaws(find: Lookup, solver: string): string[] {
  const excess = find(solver, "probability_excess")?.value ?? 0;
  return excess > UNPHYSICAL ? [`P leaves [0, 1] by ${formatNumber(excess, 2)}`] : [];
}

/**
 * The row that stands for a solver in a contest. Where one side has no onset, its value is the least that
 * the error can be, or infinite if the last radius is not given.
 */
export function bulbEntry(
  find: Lookup,
  metric: string,
  solver: string,
  endKm = Number.POSITIVE_INFINITY,
): (Measurement & { atLeast?: boolean }) | undefined {
  if (metric !== FLAVOUR_ONSET.error && metric !== COLLECTIVE_ONSET.error) return find(solver, metric);
  const onset = metric === FLAVOUR_ONSET.error ? decisiveOnset(find, solver) : COLLECTIVE_ONSET;
  const row = find(solver, onset.error);
  if (!row) return undefined;
  const seen = [solver, REFERENCE].map((name) => find(name, onset.radius)).find((at) => at?.value != null);
  if (!seen) return { ...row, value: row.value ?? 0 };
  if (!missesOnset(find, solver, onset)) return row;
  return { ...row, value: endKm - (seen.value as number), uncertainty: seen.uncertainty, atLeast: true };
}
