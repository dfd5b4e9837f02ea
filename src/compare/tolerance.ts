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
 * How far an average of a chaotic solve may be off by the later run's own account. A rare sample lies far from
 * the baseline and from its own checks too, whereas a bug moves a solve and its checks together.
 */
export function ownScatter(later: Measurement, metric: Metric, earlier: CaseRecord): number {
  const chaotic = solversBehind(later, metric, earlier).some((solver) => isSample(solver, earlier));
  return chaotic && metric.feature === "average" ? (later.numerical ?? 0) : 0;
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
