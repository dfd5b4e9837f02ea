// What verdicts and scores rest on in the box.

import type { Contestants, Criterion, Lookup, Reading, Untested } from "../../../../compare/criterion.ts";
import { isSettled, readDistance } from "../../../../compare/criterion.ts";
import type { Measurement } from "../../../../compare/metric.ts";
import type { OnsetTest } from "../../../../compare/onset-criterion.ts";
import { onsetContestant, onsetCriterion } from "../../../../compare/onset-criterion.ts";
import { formatNumber } from "../../../../format.ts";
import { REFERENCE } from "../../../../suite/case.ts";
import type { BoxInputs } from "../../case.ts";

export const HEADLINE_ERRORS = [
  "growth_rate_error_per_s",
  "wavenumber_error",
  "onset_error_ns",
  "mean_number_ratio_error",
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

/** Reads an error of linear theory. Where just one side grows, or growth has no bound, the error is at least the whole. */
function readLinear(
  find: Lookup,
  solver: string,
  metric: string,
  limit: number,
  read: (row: Measurement) => Pick<Reading, "size" | "uncertainty" | "finding">,
): Reading | Untested {
  const row = find(solver, metric);
  if (!isSettled(row)) return { reason: UNSETTLED };
  const base = { limit, unchecked: row.reference_status === "unchecked" };
  const whole = (finding: string): Reading => ({
    ...base,
    size: Math.max(1, 2 * limit),
    uncertainty: 0,
    atLeast: true,
    finding,
  });
  if (isIllPosed(find, solver)) return whole("it has no fastest wave");
  const [own, reference] = [solver, REFERENCE].map((name) => growthOf(find, name));
  if (own === null || reference === null) return {};
  if (own > 0 && reference > 0) return { ...base, ...read(row) };
  if (own === reference) return { ...base, size: 0, uncertainty: 0, finding: "both are stable" };
  return whole(own ? "unstable where the reference is stable" : "stable where the reference is unstable");
}

export function byShare(share: number, more: string, less: string): string {
  return share >= 1
    ? `${formatNumber(1 + share, 2)} times too ${more}`
    : `${formatNumber(100 * Math.abs(share), 2)}% too ${share > 0 ? more : less}`;
}

function readGrowth(find: Lookup, solver: string, { compare }: BoxInputs): Reading | Untested {
  return readLinear(
    find,
    solver,
    "growth_rate_error_per_s",
    compare.agreement.growth_fraction,
    ({ value, uncertainty }) => {
      const rate = growthOf(find, REFERENCE) as number;
      const share = (value as number) / rate;
      return {
        size: Math.abs(share),
        uncertainty: (uncertainty ?? 0) / rate,
        finding: `growth ${byShare(share, "fast", "slow")}`,
      };
    },
  );
}

/** Tests the fastest wavenumber. Growth at far shorter waves fails the test even if it is not the closure's fastest. */
function readWavenumber(find: Lookup, solver: string, { compare }: BoxInputs): Reading | Untested {
  return readLinear(
    find,
    solver,
    "wavenumber_error",
    compare.agreement.wavenumber_fraction,
    ({ value, uncertainty }) => {
      const short = find(solver, "short_wave_ratio");
      const [share, bar] = short?.value
        ? [short.value - 1, short.uncertainty]
        : [value as number, uncertainty];
      return {
        size: Math.abs(share),
        uncertainty: bar ?? 0,
        finding: `wavenumber ${byShare(share, "large", "small")}`,
      };
    },
  );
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

export const GROWTH: Criterion<BoxInputs> = {
  topic: "growth",
  heading: "growth error",
  isShare: true,
  read: readGrowth,
  ranks: hasTheory,
};
const WAVENUMBER: Criterion<BoxInputs> = {
  topic: "wavenumber",
  heading: "k error",
  isShare: true,
  read: readWavenumber,
  ranks: hasTheory,
};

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

export const CRITERIA: Criterion<BoxInputs>[] = [GROWTH, WAVENUMBER, ...CURVE_CRITERIA];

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
