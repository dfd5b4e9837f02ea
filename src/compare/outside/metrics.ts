// Metrics of an outside solver. The reference is read at that solver's own points, by the same rule, so that
// the sampling cancels in an error. What the rule misses of the reference's own value goes into the error bar.

import { apart, LATE_SHARE, largest, last } from "../../numerics/series.ts";
import { reaches, type Span, startsBy } from "../../tables/extent.ts";
import type { Samples } from "../../tables/results.ts";
import type { Metric, Subject } from "../metric.ts";
import { crossing, departures, meanFrom, resampled, within } from "./samples.ts";

/** What a testbed says of one case, for comparing curves. */
export interface Course<O = unknown> {
  span: Span;
  /** The two ratios, which start at 1. */
  curves: [nu: string, nubar: string];
  onsetThreshold: number;
  partingThreshold: number;
  /** One of the testbed's own solves, at all its evenly spaced points. */
  trackOf(solve: O): Samples;
}

/** A number that is read from one solver's curves. `reach` is how far its points leave it open. */
export interface Estimator {
  of(samples: Samples): number;
  reach?(samples: Samples): number;
  /** The share of that which two solvers do not have in common. Defaults to 1. */
  unshared?(own: Samples, reference: Samples): number;
  /** Whether a result's points can give it at all. `whole` has those beyond the case's ends too. */
  allows(whole: Samples): boolean;
}

export interface SampledMetric {
  /** Of the testbed's metric, whose unit and feature it has. */
  name: string;
  allows(whole: Samples): boolean;
  of(own: Samples, reference: Samples): number;
  /** Given the reference at the solver's points and at all its own. */
  reach?(own: Samples, reference: Samples, track: Samples): number;
}

/** A late mean needs this many points. */
const LATE_POINTS = 4;
/** A measure of the whole curves needs this share of the case, and this many points. */
const [MOST, POINTS] = [0.9, 8];
/** Two departures that differ by this share may be missed by the points in quite different ways. */
const UNLIKE = 0.1;

export function finalValue({ span }: Course, curve: string): Estimator {
  return {
    of: ({ y }) => last(y[curve]),
    allows: (whole) => curve in whole.y && reaches(within(whole, span), span),
  };
}

export function lateMean({ span }: Course, curve: string): Estimator {
  const from = span[1] - LATE_SHARE * (span[1] - span[0]);
  return {
    of: ({ x, y }) => meanFrom(x, y[curve], from),
    allows: (whole) =>
      curve in whole.y &&
      startsBy(whole, from, span) &&
      reaches(whole, span) &&
      within(whole, [from, span[1]]).x.length >= LATE_POINTS,
  };
}

/** Where the departure first reaches a share of the onset's threshold. To say that it never does takes the whole case. */
export function onset({ span, curves, onsetThreshold }: Course, share = 1): Estimator {
  const found = (samples: Samples): ReturnType<typeof crossing> =>
    crossing(samples.x, departures(samples, curves), share * onsetThreshold);
  return {
    of: (samples) => found(samples).at,
    reach: (samples) => found(samples).reach,
    // Curves that are alike at every point up to the crossing are alike between them too.
    unshared(own, reference) {
      const [mine, theirs] = [own, reference].map((samples) => departures(samples, curves));
      const level = share * onsetThreshold;
      const past = mine.findIndex((size, i) => Math.min(size, theirs[i]) >= level);
      const gaps = mine.map((size, i) => Math.abs(size - theirs[i]) / Math.max(level / 10, theirs[i]));
      return past < 0 ? 1 : Math.min(1, largest(gaps.subarray(0, past + 1)) / UNLIKE);
    },
    allows(whole) {
      const own = within(whole, span);
      const { at, reach } = found(own);
      return Number.isNaN(at)
        ? startsBy(whole, span[0], span) && reaches(whole, span) && own.x.length >= POINTS
        : Number.isFinite(reach);
    },
  };
}

/** A value, and under a second name its error. */
export function estimated(estimator: Estimator, value: string, error?: string): SampledMetric[] {
  const { of, reach = (): number => 0, unshared = (): number => 1, allows } = estimator;
  // An event that the points miss in the reference, they may miss in the solver too.
  const missed = (reference: Samples, track: Samples): number => apart(of(reference), of(track));
  const own: SampledMetric = {
    name: value,
    allows,
    of,
    reach: (mine, reference, track) => reach(mine) + missed(reference, track),
  };
  const ofError = (name: string): SampledMetric => ({
    name,
    allows,
    of: (mine, reference) => of(mine) - of(reference),
    reach: (mine, reference, track) => (own.reach?.(mine, reference, track) ?? 0) * unshared(mine, reference),
  });
  return error ? [own, ofError(error)] : [own];
}

/** The largest in size of some errors. */
export function largestOf(name: string, errors: SampledMetric[]): SampledMetric {
  return {
    name,
    allows: (whole) => errors.every(({ allows }) => allows(whole)),
    of: (...both) => largest(errors.map(({ of }) => Math.abs(of(...both)))),
    reach: (...all) => largest(errors.map(({ reach }) => reach?.(...all) ?? 0)),
  };
}

const longestStep = (x: Float64Array): number => largest(x.map((at, i) => at - (x[i - 1] ?? at)));

/** A measure of how far some curves are from the reference's, from the gap in each at each point. */
export function distance(
  { span }: Course,
  name: string,
  curves: string[],
  measure: (x: Float64Array, gaps: Float64Array[]) => number,
): SampledMetric {
  return {
    name,
    allows(whole) {
      const { x } = within(whole, span);
      return (
        x.length >= POINTS &&
        last(x) - x[0] >= MOST * (span[1] - span[0]) &&
        longestStep(x) <= LATE_SHARE * (span[1] - span[0])
      );
    },
    of: (own, reference) =>
      measure(
        own.x,
        curves.map((curve) => own.y[curve].map((value, i) => Math.abs(value - reference.y[curve][i]))),
      ),
  };
}

export const widest = ([first, ...others]: Float64Array[]): Float64Array =>
  first.map((gap, i) => largest([gap, ...others.map((other) => other[i])]));

export const rmsOver = (x: Float64Array, gaps: Float64Array): number =>
  Math.sqrt(
    meanFrom(
      x,
      gaps.map((gap) => gap * gap),
    ),
  );

export function parting(course: Course, name: string): SampledMetric {
  const first = (x: Float64Array, gaps: Float64Array[]): number =>
    x[widest(gaps).findIndex((gap) => gap > course.partingThreshold)] ?? Number.NaN;
  return { ...distance(course, name, course.curves, first), reach: ({ x }) => longestStep(x) };
}

const isSamples = (solve: unknown): solve is Samples => "x" in (solve as object);

/** Each metric asks for the same readings of the reference, many times. */
const readings = new WeakMap<Samples, Map<unknown, Partial<Record<number, Samples>>>>();

function readAt(own: Samples, course: Course, solve: unknown, nodes: 2 | 4): Samples {
  const bySolve = readings.get(own) ?? new Map<unknown, Partial<Record<number, Samples>>>();
  const byNodes = bySolve.get(solve) ?? {};
  readings.set(own, bySolve.set(solve, byNodes));
  byNodes[nodes] ??= resampled(course.trackOf(solve), own.x, nodes);
  return byNodes[nodes];
}

/** As a metric of the testbed's, whose own solver is `Samples`. `top` is the reference itself. */
export function asMetric(sampled: SampledMetric, like: Metric, course: Course, top: unknown): Metric {
  const { name, unit, kind, feature, gap } = like;
  const read = ({ own, reference }: Subject, nodes: 2 | 4): [Samples, Samples] => {
    // An error bar also holds the reference's solves against each other.
    const mine = isSamples(own) ? own : course.trackOf(own);
    return [mine, readAt(mine, course, kind === "error" ? reference : top, nodes)];
  };
  return {
    name,
    unit,
    kind,
    feature,
    of: (subject) => sampled.of(...read(subject, 4)),
    gap: (a, b) => (isSamples(a) ? 0 : (gap?.(a, b) ?? 0)),
    resolution: (subject, value) =>
      (sampled.reach?.(...read(subject, 4), course.trackOf(top)) ?? 0) +
      // Straight lines through the reference err by several times as much as the cubics that are used.
      (Math.abs(sampled.of(...read(subject, 2)) - value) / 2 || 0),
  };
}
