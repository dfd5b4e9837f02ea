// What verdicts and scores rest on in the bulb. verdict.ts and ranking.ts hold the rules.

import type { Contestants } from "../../../compare/criterion.ts";
import { type Criterion, isSettled, type Lookup, readDistance } from "../../../compare/criterion.ts";
import type { OnsetTest } from "../../../compare/onset-criterion.ts";
import { onsetContestant, onsetCriterion } from "../../../compare/onset-criterion.ts";
import { formatNumber } from "../../../format.ts";
import { REFERENCE } from "../../../suite/case.ts";
import type { BulbInputs } from "../case.ts";
import { COLLECTIVE_ONSET, decisiveOnset, FLAVOUR_ONSET } from "./onsets.ts";

/** The three errors that verdicts and the leaderboard rest on. `decisiveOnset` may replace the first. */
export const HEADLINE_METRICS = ["onset_error_km", "lum_rms_error", "mean_abs_dp"] as const;

/** Beyond rounding and step error. */
const UNPHYSICAL = 1e-4;

function onsetTest(find: Lookup, solver: string, { problem, compare }: BulbInputs): OnsetTest {
  const metrics = decisiveOnset(find, solver);
  return {
    name: metrics === COLLECTIVE_ONSET ? "collective onset" : "onset",
    value: metrics.radius,
    error: metrics.error,
    unit: "km",
    limit: compare.agreement.onset_fraction,
    end: problem.radii.end_km,
    endKey: "radii.end_km",
  };
}

const hasFinalState = (find: Lookup): boolean => isSettled(find(REFERENCE, "final_lum_ratio_nu"));

export const CRITERIA: Criterion<BulbInputs>[] = [
  onsetCriterion(onsetTest),
  {
    topic: "luminosity",
    heading: "L RMS error",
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
    heading: "mean |dP|",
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
export function violations(find: Lookup, solver: string): string[] {
  const excess = find(solver, "probability_excess")?.value ?? 0;
  return excess > UNPHYSICAL ? [`P leaves [0, 1] by ${formatNumber(excess, 2)}`] : [];
}

export function contestants(find: Lookup, { problem }: BulbInputs): Contestants {
  return (solver, metric) => {
    if (metric !== FLAVOUR_ONSET.error && metric !== COLLECTIVE_ONSET.error) return find(solver, metric);
    const { radius, error } = metric === FLAVOUR_ONSET.error ? decisiveOnset(find, solver) : COLLECTIVE_ONSET;
    return onsetContestant(find, solver, { value: radius, error, end: problem.radii.end_km });
  };
}
