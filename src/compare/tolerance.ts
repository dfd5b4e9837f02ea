// How far a result may move from its baseline: more than rounding can move it, and no more than that needs.

import { REFERENCE } from "../suite/case.ts";
import type { Comparator } from "./comparator.ts";
import { REPEATABLE } from "./convergence.ts";
import type { Measurement, Metric } from "./metric.ts";
import type { CaseRecord, SolverRecord } from "./records.ts";

/** The least change that counts, as a share of a metric's range, where the step error was measured. */
const SHARP_FLOOR = 1e-5;
/** The same where it was not, and for metrics that turn on a threshold at every point of a curve. */
const BLUNT_FLOOR = 1e-4;
/** Other rounding picks other steps, and so another step error of about the measured size. */
const MARGIN = 3;
/** Noise grows exponentially where a solve turns chaotic, so the last part before that is left out. */
const SAFE_SHARE = 0.8;
/** A number that has grown by this factor has not done so by rounding, even in a chaotic solve. */
const GROSS = 10;
/**
 * How far the envelopes of two draws of a chaos may differ, as a share of all that the curve spans. In boxes of 8 and
 * 24 cm, runs from different noise differed by up to 0.27 of it. Rounding alone made 0.06 in the bulb's splits case.
 */
const ENVELOPE_SHARE = 1 / 3;

/** A tolerance of half the range lets a value in the middle go anywhere. */
export function spansRange(
  comparator: Comparator,
  tolerance: number,
  metric: Metric,
  { inputs }: CaseRecord,
): boolean {
  return metric.kind !== "cost" && tolerance >= comparator.rangeOf(metric, inputs) / 2;
}

/**
 * Whether a solve and its checks are samples of a chaos, which other rounding draws afresh. Curves that the
 * step check parted are, even if their last values agree by chance.
 */
export function isSample({ status, scatter }: SolverRecord, { inputs }: CaseRecord): boolean {
  return status === "statistical" || status === "unconverged" || (scatter ?? 0) > inputs.reference.accuracy;
}

function solversBehind(row: Measurement, metric: Metric, { solvers }: CaseRecord): SolverRecord[] {
  return solvers.filter(({ name }) => name === row.solver || (metric.kind === "error" && name === REFERENCE));
}

/**
 * A rare sample of a chaos lies far from the baseline and from its own checks too, whereas a bug moves a solve and
 * its checks together. So an average may be off by the later run's own bar, but never by over twice its `tolerance`.
 */
export function chaoticTolerance(
  tolerance: number,
  later: Measurement,
  metric: Metric,
  earlier: CaseRecord,
): number {
  const chaotic = solversBehind(later, metric, earlier).some((solver) => isSample(solver, earlier));
  const own = chaotic && metric.feature === "average" ? (later.numerical ?? 0) : 0;
  return Math.max(tolerance, Math.min(own, 2 * tolerance));
}

/** The limit for a metric that has no tolerance. Such a metric may wander, but must not blow up. */
export function grossTolerance({ value }: Measurement, range: number): number {
  return GROSS * Math.max(range, Math.abs(value ?? 0));
}

/** The most that a metric's error bar may grow to. One that stays far below the accuracy hides nothing. */
export function widestBar(
  { value, uncertainty }: Measurement,
  tolerance: number,
  range: number,
  { inputs }: CaseRecord,
): number {
  if (value === null) return Number.POSITIVE_INFINITY;
  return Math.max(
    GROSS * (uncertainty ?? 0),
    MARGIN * tolerance,
    (inputs.reference.accuracy * range) / GROSS,
  );
}

function defaultTolerance(
  comparator: Comparator,
  row: Measurement,
  metric: Metric,
  record: CaseRecord,
): number | null {
  if (metric.kind === "cost") return null;
  const involved = solversBehind(row, metric, record);
  const numerical = MARGIN * (row.numerical ?? 0);
  // A violation at the level of step error moves with every step. It counts once it has grown several-fold.
  if (metric.kind === "violation") return Math.max(numerical, MARGIN * Math.abs(row.value ?? 0), SHARP_FLOOR);
  // Whether a metric on the edge of existing does so is no news.
  if (row.numerical === null && row.reference_status === "unconverged") return null;
  // A baseline from before stretches were kept is held to the floor that it was blessed under.
  const sharp =
    row.numerical !== null &&
    metric.feature !== "curve" &&
    involved.every(({ stretch, curves }) => stretch || !curves);
  const floor = sharp ? SHARP_FLOOR : BLUNT_FLOOR;
  const range = comparator.rangeOf(metric, record.inputs);
  if (metric.feature === "onset" || metric.ownBar) return Math.max(numerical, floor * range);
  const scatter = involved.reduce((sum, solver) => sum + (solver.scatter ?? 0), 0);
  if (!involved.some((solver) => isSample(solver, record)))
    return Math.max(numerical, Math.max(floor, scatter) * range);
  // A few solves may agree on an average by coincidence, so it may move as far as their curves were seen to.
  return metric.feature === "average"
    ? Math.max(numerical, 2 * scatter, comparator.usualScatter(metric, record.inputs))
    : null;
}

/** Null for a metric that is not guarded: a cost, a point of a chaotic curve, or one that could go anywhere. */
export function toleranceOf(
  comparator: Comparator,
  row: Measurement,
  record: CaseRecord,
  overrides: Record<string, number> = {},
): number | null {
  const metric = comparator.metrics.get(row.metric);
  if (!metric) return null;
  if (Object.hasOwn(overrides, row.metric)) return overrides[row.metric];
  const tolerance = defaultTolerance(comparator, row, metric, record);
  return tolerance === null || spansRange(comparator, tolerance, metric, record) ? null : tolerance;
}

/** How far along a solve's curves are guarded point by point, given where its step check parted from it. */
export function guardedEnd(start: number, end: number, repeatableTo: number | null): number {
  return repeatableTo === null ? end : start + SAFE_SHARE * (repeatableTo - start);
}

/** On the guarded stretch the step check moved no point by more than `REPEATABLE`, nor than the scatter. */
export function stretchTolerance({ scatter }: SolverRecord): number {
  return Math.max(SHARP_FLOOR, MARGIN * Math.min(scatter ?? REPEATABLE, REPEATABLE));
}

function usualRatioScatter(comparator: Comparator, { inputs }: CaseRecord): number {
  return comparator.usualScatter(comparator.metrics.get(`mean_${comparator.curves.y[0]}`) as Metric, inputs);
}

/**
 * How far a curve's envelope may move where its points do not repeat. `swing` is all that the curve spans. The
 * solve's own scatter is no guide: it is point by point, and so mostly measures swings that are out of phase.
 */
export function envelopeTolerance(comparator: Comparator, record: CaseRecord, swing: number): number {
  return Math.max(usualRatioScatter(comparator, record), ENVELOPE_SHARE * swing);
}

/** How far a ratio may be outside its physical range, given how far it was. */
export function excessTolerance(comparator: Comparator, record: CaseRecord, excess: number): number {
  return Math.max(usualRatioScatter(comparator, record), MARGIN * excess);
}
