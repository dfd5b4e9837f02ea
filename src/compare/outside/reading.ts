// What a testbed makes of an outside solver's table.

import { formatNumber } from "../../format.ts";
import { last } from "../../numerics/series.ts";
import { reaches, startsBy } from "../../tables/extent.ts";
import type { ResultTable, Samples } from "../../tables/results.ts";
import type { Criterion, Lookup } from "../criterion.ts";
import type { Metric, Metrics } from "../metric.ts";
import { asMetric, type Course, onset, type SampledMetric } from "./metrics.ts";
import { departures, resampled, within } from "./samples.ts";

/** One metric of an outside solver. Without `own`, its table does not allow that metric. */
export interface Entry {
  metric: Metric;
  own?: unknown;
  coarser?: unknown;
}

export interface OutsideReading<Inputs> {
  entries: Entry[];
  /** What is amiss with where its points lie. */
  faults: string[];
  /** What its points blur, without changing the verdict. */
  blurs?: string[];
  /** The tests that curves can take, in the place of the testbed's own with the same topics. */
  criteria(find: Lookup): Criterion<Inputs>[];
}

/** A first row further from 1 than this is not of this case's start. The largest usual seed moves it by less. */
const AT_START = 3e-3;

export function faultsOf(
  whole: Samples,
  { span, curves }: Pick<Course, "span" | "curves">,
  unit: string,
): string[] {
  const at = (x: number): string => `${formatNumber(x, 4)} ${unit}`;
  const [offset] = departures(whole, curves);
  const [from, to] = span;
  return [
    !startsBy(whole, from, span) && `it starts at ${at(whole.x[0])}, after the case's start at ${at(from)}`,
    whole.x[0] < from - 0.01 * (to - from) &&
      `it starts at ${at(whole.x[0])}, before the case's start at ${at(from)}`,
    startsBy(whole, from, span) &&
      offset > AT_START &&
      `its ratios start ${formatNumber(offset, 2)} away from 1`,
    !reaches(whole, span) && `it ends at ${at(last(whole.x))}, before the case's end at ${at(to)}`,
  ].filter((fault) => typeof fault === "string");
}

/** Growth is measured from departures of a few times this, so a larger error in a starting value would show in it. */
const UNCHANGED = 1e-4;

/** Says so if the reference, whose curves are `track`, has already changed at the row by which a table was divided. */
export function lateDivisor(
  { x, isDivided }: ResultTable,
  track: Samples,
  curves: string[],
  unit: string,
): string[] {
  if (!isDivided || !(x[0] > track.x[0])) return [];
  const [moved] = departures(resampled(track, x.subarray(0, 1), 4), curves);
  return moved > UNCHANGED
    ? [
        `it was divided by its first row, at ${formatNumber(x[0], 4)} ${unit}, where the reference has already changed by ${formatNumber(moved, 2)}, so it needs a row at the case's start`,
      ]
    : [];
}

/** An onset that the sampling moves by more than this share of itself would be taken for a difference between codes. */
const BLURRED = 0.01;

/** Says so if a solver's points would misplace the onset of the reference, which is `top`. They then misplace its own too. */
export function blurredOnset(whole: Samples, course: Course, top: unknown, unit: string): string[] {
  const track = course.trackOf(top);
  const [own, read] = [track, resampled(track, within(whole, course.span).x, 4)].map(onset(course).of);
  return Math.abs(read - own) > BLURRED * own
    ? [`its onset is rough, since at its points the reference's would read ${formatNumber(read, 4)} ${unit}`]
    : [];
}

/** The entries of curves that are compared point by point. `top` is the reference. */
export function sampledEntries(
  sampled: SampledMetric[],
  like: Metrics,
  course: Course,
  top: unknown,
  tables: [own: Samples, coarser?: Samples],
): Entry[] {
  const parts = tables.map((whole) => whole && within(whole, course.span));
  return sampled.map((each) => {
    const [own, coarser] = tables.map((whole, k) => (whole && each.allows(whole) ? parts[k] : undefined));
    // A coarser result that cannot give this metric would leave its error out of the bar unseen.
    return {
      metric: asMetric(each, like.get(each.name) as Metric, course, top),
      own: tables[1] && !coarser ? undefined : own,
      coarser,
    };
  });
}
