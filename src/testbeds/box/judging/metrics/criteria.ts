// What verdicts and scores rest on in the box.

import type { Certificate } from "../../../../compare/certify.ts";
import type { Contestants, Criterion, Lookup, Reading, Untested } from "../../../../compare/criterion.ts";
import { isSettled, readDistance } from "../../../../compare/criterion.ts";
import type { Measurement } from "../../../../compare/metric.ts";
import type { OnsetTest } from "../../../../compare/onset-criterion.ts";
import { onsetContestant, onsetCriterion } from "../../../../compare/onset-criterion.ts";
import { formatNumber } from "../../../../format.ts";
import { REFERENCE } from "../../../../suite/case.ts";
import type { BoxInputs } from "../../case.ts";
import { isOnSphere } from "../../physics/sphere.ts";
import { hasSpectrum } from "./spectra.ts";

export const HEADLINE_ERRORS = [
  "growth_rate_error_per_s",
  "wavenumber_error",
  "onset_error_ns",
  "mean_number_ratio_error",
  "spectrum_error",
] as const;

/** A smaller violation may be an error of the grid or the steps. The bulb has no grid in space, and uses 1e-4. */
const UNPHYSICAL = 0.01;
/** A change in a conserved number counts as a leak above this, which is far beyond single precision's rounding. */
const LEAK = 1e-4;

export const UNSETTLED = "its linear theory or the reference's has not converged";

const growthOf = (find: Lookup, solver: string): number | null =>
  find(solver, "growth_rate_per_s")?.value ?? null;
export const isIllPosed = (find: Lookup, solver: string): boolean =>
  find(solver, "fastest_wavelength_cm")?.value === 0;

/** What an error of linear theory comes to, before it is held against its limit. */
export type Size = Pick<Reading, "size" | "uncertainty" | "finding" | "atLeast">;

/** Where just one side grows, or growth has no bound, the error is at least the whole. */
export const whole = (limit: number, finding: string): Size => ({
  size: Math.max(1, 2 * limit),
  uncertainty: 0,
  atLeast: true,
  finding,
});
export const STABLE: Size = { size: 0, uncertainty: 0, finding: "both are stable" };

export function byShare(share: number, more: string, less: string): string {
  return share >= 1
    ? `${formatNumber(1 + share, 2)} times too ${more}`
    : `${formatNumber(100 * Math.abs(share), 2)}% too ${share > 0 ? more : less}`;
}

/** An error in a growth rate, as a share of the reference's `rate`. */
export const growthSize = ({ value, uncertainty }: Measurement, rate: number): Size => ({
  size: Math.abs(value ?? 0) / rate,
  uncertainty: (uncertainty ?? 0) / rate,
  finding: `growth ${byShare((value ?? 0) / rate, "fast", "slow")}`,
});

/** On the sphere an error in k has no sign, since it is the distance between two vectors. */
export const wavenumberSize = ({ value, uncertainty }: Measurement, isVector = false): Size => ({
  size: Math.abs(value ?? 0),
  uncertainty: uncertainty ?? 0,
  finding: isVector
    ? `wavevector off by ${formatNumber(100 * Math.abs(value ?? 0), 2)}%`
    : `wavenumber ${byShare(value ?? 0, "large", "small")}`,
});

/** A uniform box has no wave but k = 0. */
export const hasWaves = ({ problem }: BoxInputs): boolean => !problem.box.uniform;

/** Where the start moves, linear theory is that of one instant, and says nothing of the run. */
const isSteady = (_: BoxInputs, { unsteady }: Certificate): boolean => !unsteady;

/** A test of the fastest wave. `measure` is asked only where both sides have one. */
function fastestWave(
  topic: string,
  heading: string,
  metric: string,
  limitKey: "growth_fraction" | "wavenumber_fraction",
  measure: (row: Measurement, find: Lookup, solver: string, inputs: BoxInputs) => Size,
): Criterion<BoxInputs> {
  const read = (find: Lookup, solver: string, inputs: BoxInputs): Reading | Untested => {
    const [row, limit] = [find(solver, metric), inputs.compare.agreement[limitKey]];
    if (!isSettled(row)) return { reason: UNSETTLED };
    const base = { limit, unchecked: row.reference_status === "unchecked" };
    if (isIllPosed(find, solver)) return { ...base, ...whole(limit, "it has no fastest wave") };
    const [own, reference] = [solver, REFERENCE].map((name) => growthOf(find, name));
    if (own === null || reference === null) return {};
    if (own > 0 && reference > 0) return { ...base, ...measure(row, find, solver, inputs) };
    const finding = own ? "unstable where the reference is stable" : "stable where the reference is unstable";
    return { ...base, ...(own === reference ? STABLE : whole(limit, finding)) };
  };
  return { topic, heading, isShare: true, read, ranks: hasTheory, appliesTo: isSteady };
}

export const hasTheory = (find: Lookup): boolean => isSettled(find(REFERENCE, "growth_rate_per_s"));

function onsetTest({ problem, compare }: BoxInputs): OnsetTest {
  const limit = compare.agreement.onset_fraction;
  return {
    name: "onset",
    value: "onset_time_ns",
    error: "onset_error_ns",
    unit: "ns",
    limit,
    end: problem.times.end_ns,
    endKey: "times.end_ns",
  };
}

export const GROWTH: Criterion<BoxInputs> = fastestWave(
  "growth",
  "growth error",
  "growth_rate_error_per_s",
  "growth_fraction",
  (row, find) => growthSize(row, growthOf(find, REFERENCE) as number),
);

/** Growth at far shorter waves fails this test even if it is not the closure's fastest. */
const WAVENUMBER = fastestWave(
  "wavenumber",
  "k error",
  "wavenumber_error",
  "wavenumber_fraction",
  (row, find, solver, { problem }) => {
    const short = find(solver, "short_wave_ratio");
    if (!short?.value) return wavenumberSize(row, isOnSphere(problem));
    const size = wavenumberSize({ ...short, value: short.value - 1 });
    const finding = `false waves ${formatNumber(short.value, 2)} times shorter than the true ones`;
    return isOnSphere(problem) ? { ...size, finding } : size;
  },
);

/** The tests that need only the curves against time. */
export const CURVE_CRITERIA: Criterion<BoxInputs>[] = [
  onsetCriterion((_find, _solver, inputs) => onsetTest(inputs)),
  {
    topic: "survival",
    heading: "end N error",
    read: (find, solver, { compare }) =>
      readDistance(
        find(solver, "mean_number_ratio_error"),
        compare.agreement.number_ratio,
        (size) => `last quarter's number ratio off by ${size}`,
        "it was not evolved",
      ),
    ranks: (find) => isSettled(find(REFERENCE, "mean_number_ratio_nu")),
  },
];

/** The sums over the groups may be right, and the spectrum wrong. */
export const SPECTRUM: Criterion<BoxInputs> = {
  topic: "spectrum",
  heading: "spectrum error",
  appliesTo: ({ problem }) => hasSpectrum(problem),
  read: (find, solver, { compare }) =>
    readDistance(
      find(solver, "spectrum_error"),
      compare.agreement.number_ratio,
      (size) => `${size} of the electron flavour ends at the wrong energy`,
      "it was not evolved",
    ),
  ranks: (find) => isSettled(find(REFERENCE, "mean_energy_nu_MeV")),
};

/** The topic of that test in a late state. */
export const LATE_SPECTRUM = "late spectrum";

export const CRITERIA: Criterion<BoxInputs>[] = [
  GROWTH,
  {
    ...WAVENUMBER,
    appliesTo: (inputs, certificate) => hasWaves(inputs) && isSteady(inputs, certificate),
  },
  ...CURVE_CRITERIA,
  SPECTRUM,
];

export function contestants(find: Lookup, inputs: BoxInputs): Contestants {
  return (solver, metric) =>
    metric === "onset_error_ns" ? onsetContestant(find, solver, onsetTest(inputs)) : find(solver, metric);
}

export function violations(find: Lookup, solver: string): string[] {
  const worst = find(solver, "realizability_violation")?.value ?? 0;
  const drift = find(solver, "lepton_number_drift")?.value ?? 0;
  return [
    ...(worst > UNPHYSICAL ? [`its moments are unrealizable by ${formatNumber(worst, 2)}`] : []),
    ...(drift > LEAK ? [`it changes the lepton number by ${formatNumber(drift, 2)} of all species`] : []),
  ];
}
