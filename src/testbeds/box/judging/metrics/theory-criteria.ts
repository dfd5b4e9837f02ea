// What verdicts and scores rest on in a case that is not evolved. Long and short waves are judged apart, so that
// closures with the same false short waves can still be told apart.

import {
  type Criterion,
  isSettled,
  type Lookup,
  type Reading,
  type Untested,
} from "../../../../compare/criterion.ts";
import type { Measurement } from "../../../../compare/metric.ts";
import { formatNumber } from "../../../../format.ts";
import { REFERENCE } from "../../../../suite/case.ts";
import type { BoxInputs } from "../../case.ts";
import { isOnSphere } from "../../physics/sphere.ts";
import { MATTERS } from "../../solving/stability/findings.ts";
import {
  growthSize,
  hasTheory,
  hasWaves,
  isIllPosed,
  type Size,
  STABLE,
  UNSETTLED,
  wavenumberSize,
  whole,
} from "./criteria.ts";
import { LONG_RATE, SHORT_RATE } from "./linear.ts";

export const THEORY_ALONE = "linear theory";
const ON_THE_SPHERE = "linear theory on the sphere";

/** The sphere is a harder test than the axis, so it is ranked apart. */
export const theoryDivision = (problem: BoxInputs["problem"]): string =>
  isOnSphere(problem) ? ON_THE_SPHERE : THEORY_ALONE;

const sizeOf = (find: Lookup, solver: string, metric: string): number => find(solver, metric)?.value ?? 0;

function criterion(
  topic: string,
  heading: string,
  metric: string,
  limitOf: (inputs: BoxInputs) => number,
  measure: (find: Lookup, solver: string, row: Measurement, limit: number) => Size,
): Criterion<BoxInputs> {
  const read = (find: Lookup, solver: string, inputs: BoxInputs): Reading | Untested => {
    const [row, limit] = [find(solver, metric), limitOf(inputs)];
    if (!isSettled(row) || !hasTheory(find)) return { reason: UNSETTLED };
    return { ...measure(find, solver, row, limit), limit, unchecked: row.reference_status === "unchecked" };
  };
  return { topic, heading, isShare: true, division: THEORY_ALONE, read, ranks: hasTheory };
}

/** Whether a solver's long waves grow, but only on the way to a peak among the short ones. */
export const lacksPeak = (find: Lookup, solver: string): boolean => find(solver, LONG_RATE)?.value === null;

/** The error where only one side has a growing long wave. A closure with no peak scores as one that misses the wave. */
function unlessBothGrow(find: Lookup, solver: string, limit: number): Size | undefined {
  const [own, reference] = [solver, REFERENCE].map((name) => sizeOf(find, name, LONG_RATE));
  const isRising = lacksPeak(find, solver);
  if (!reference) return own || isRising ? whole(limit, "unstable where the reference is stable") : STABLE;
  if (own) return undefined;
  return whole(limit, isRising ? "its growth has no peak among the long waves" : "it misses the instability");
}

export const LONG_WAVE_GROWTH: Criterion<BoxInputs> = criterion(
  "long-wave growth",
  "growth error",
  "long_wave_growth_rate_error_per_s",
  ({ compare }) => compare.agreement.growth_fraction,
  (find, solver, row, limit) =>
    unlessBothGrow(find, solver, limit) ?? growthSize(row, sizeOf(find, REFERENCE, LONG_RATE)),
);

const longWaveK = (isVector: boolean): Criterion<BoxInputs> =>
  criterion(
    "long-wave k",
    "k error",
    "long_wave_wavenumber_error",
    ({ compare }) => compare.agreement.wavenumber_fraction,
    (find, solver, row, limit) => unlessBothGrow(find, solver, limit) ?? wavenumberSize(row, isVector),
  );

/** The growth that the closure has at its highest short peak beyond the reference's, as a share of the reference's fastest. */
export const SHORT_WAVES: Criterion<BoxInputs> = criterion(
  "short waves",
  "false short waves",
  SHORT_RATE,
  () => MATTERS,
  (find, solver, { value, uncertainty }, limit) => {
    if (isIllPosed(find, solver)) return whole(limit, "ill-posed");
    const rate = sizeOf(find, REFERENCE, LONG_RATE);
    if (!rate) return value ? whole(limit, "unstable where the reference is stable") : STABLE;
    const size = Math.max(0, (value ?? 0) - sizeOf(find, REFERENCE, SHORT_RATE)) / rate;
    // Growth can reach far shorter waves on the flank of a long one. It must not pass for want of a peak there.
    if (size <= limit && sizeOf(find, solver, "short_wave_ratio"))
      return whole(limit, "false short waves, with no peak");
    return {
      size,
      uncertainty: size && ((uncertainty ?? 0) + (find(REFERENCE, SHORT_RATE)?.uncertainty ?? 0)) / rate,
      finding: `false short waves, ${formatNumber(size, 2)} times as fast as the true ones`,
    };
  },
);

const theoryCriteria = (isVector: boolean): Criterion<BoxInputs>[] => [
  LONG_WAVE_GROWTH,
  ...[longWaveK(isVector), SHORT_WAVES].map((own) => ({ ...own, appliesTo: hasWaves })),
];

export const THEORY_CRITERIA: Criterion<BoxInputs>[] = theoryCriteria(false);

export const SPHERE_THEORY_CRITERIA: Criterion<BoxInputs>[] = theoryCriteria(true).map((own) => ({
  ...own,
  division: ON_THE_SPHERE,
}));
