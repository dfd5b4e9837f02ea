// How one solver's curves stand to its earlier ones: point by point where they repeat, and by their envelope throughout.

import { formatNumber } from "../format.ts";
import { apart, LATE_SHARE, last } from "../numerics/series.ts";
import { REFERENCE } from "../suite/case.ts";
import type { Comparator } from "./comparator.ts";
import type { MovedMetric } from "./metric-changes.ts";
import type { CaseRecord, SolverRecord } from "./records.ts";
import type { Curve } from "./thinning.ts";
import { envelopeTolerance, stretchTolerance } from "./tolerance.ts";

/** Thinning keeps up to three points of a bucket, so this many on each side hold the extremes of a point's own bucket. */
const NEIGHBOURS = 3;
/** Another draw of a chaos has its swings elsewhere. They are looked for within this share of the curve's length. */
const CHAOTIC_REACH = 1 / 8;
/** A code may stop a step early or late, so an end may move by one step or by this share of the length. */
const SAME_END = 1e-3;

type Move = Omit<MovedMetric, "change">;

export interface CurveChanges {
  /** Whether they were compared point by point, and by their envelope. */
  pointwise: boolean;
  envelope: boolean;
  /** For each curve that moved, its worst point. */
  moved: Move[];
  /** What fails the check whichever way the metrics went, in sentences. */
  faults: string[];
  /** Whether the curves stay between the earlier ones and the reference's, as better ones would. */
  nearsReference: boolean;
}

/** A curve without its gaps. */
interface Points {
  x: number[];
  y: number[];
}

/** How far along a curve, and how far across it, a point at `x` may be from where it was. */
type Leeway = (x: number) => { reach: number; tolerance: number };

function pointsOf({ x, y }: Curve): Points {
  return { x: x.filter((_, i) => y[i] !== null), y: y.filter((value) => value !== null) };
}

const swingOf = (values: number[]): number => Math.max(...values) - Math.min(...values);

function valuesNear({ x, y }: Points, at: number, reach: number): number[] {
  const next = x.findLastIndex((own) => own < at) + 1;
  return y.filter((_, i) => Math.abs(i - next) <= NEIGHBOURS || Math.abs(x[i] - at) <= reach);
}

/** The points of a curve that lie outside the joint envelope of some others, each with the envelope's nearer edge. */
function strays(
  { x, y }: Points,
  others: Points[],
  leeway: Leeway,
): { at: number; value: number; edge: number; tolerance: number }[] {
  return x.flatMap((at, i) => {
    const { reach, tolerance } = leeway(at);
    const near = others.flatMap((other) => valuesNear(other, at, reach));
    const edge = Math.min(Math.max(y[i], Math.min(...near)), Math.max(...near));
    return Math.abs(y[i] - edge) > tolerance ? [{ at, value: y[i], edge, tolerance }] : [];
  });
}

/** The largest of the moves that are beyond their tolerance, if any is. */
function furthest(moves: Move[]): Move[] {
  const size = ({ before, after }: Move): number => apart(before ?? Number.NaN, after ?? Number.NaN);
  return moves
    .filter((move) => size(move) > move.tolerance)
    .sort((a, b) => size(b) - size(a))
    .slice(0, 1);
}

/** Why two records' curves cannot be compared, if so. */
function mismatch(before: SolverRecord, after: SolverRecord, unit: string): string | undefined {
  const [then, now] = [before.curves ?? [], after.curves ?? []];
  if (now.length < then.length || now.some(({ x }) => !x.length)) return "Its curves are lost.";
  const at = (x: number): string => `${formatNumber(x, 4)} ${unit}`;
  for (const [k, old] of then.entries()) {
    const [{ x, y }, [from, to]] = [now[k], [old.x[0], last(old.x)]];
    const near = (to - from) * Math.max(SAME_END, 1 / old.x.length);
    if (Math.abs(x[0] - from) > near || Math.abs(last(x) - to) > near)
      return `Its curves ran from ${at(from)} to ${at(to)}, and now run from ${at(x[0])} to ${at(last(x))}.`;
    // A reference that starts late has no values before that.
    const start = pointsOf(old).x.at(0) ?? Number.POSITIVE_INFINITY;
    const gap = x.find((own, i) => y[i] === null && own >= start);
    if (gap !== undefined && !old.y.some((value, i) => value === null && old.x[i] > start))
      return `Its curves have no finite value at ${at(gap)}.`;
    const [was, is] = [old.x, x].map((own) => Math.max(...own.map((end, i) => end - (own[i - 1] ?? end))));
    if (is > 4 * was)
      return `Its curves' points were at most ${at(was)} apart, and are now up to ${at(is)} apart.`;
  }
  const absent = before.stretch?.x.find((x) => !after.stretch?.x.includes(x));
  return absent === undefined
    ? undefined
    : `Its curves are written at other points than before, and have none at ${at(absent)}. Write them at fixed points.`;
}

/** A code that has stalled repeats its last value, which may lie well within the envelope. */
function hasStalled(then: Points, now: Points, accuracy: number): boolean {
  const from = last(then.x) - LATE_SHARE * (last(then.x) - then.x[0]);
  const [was, is] = [then, now].map(({ x, y }) => swingOf(y.filter((_, i) => x[i] >= from)));
  return was > accuracy && is === 0;
}

export function compareCurves(
  comparator: Comparator,
  old: CaseRecord,
  before: SolverRecord,
  after: SolverRecord,
): CurveChanges {
  const { y: names, unit } = comparator.curves;
  const fault = mismatch(before, after, unit);
  if (fault) return { pointwise: false, envelope: false, moved: [], faults: [fault], nearsReference: false };

  const { accuracy } = old.inputs.reference;
  const reference = old.solvers.find(({ name }) => name === REFERENCE);
  const places = before.stretch?.x ?? [];
  const tolerance = stretchTolerance(before);
  const each = names.map((name, k) => {
    const [then, now, truth] = [before, after, reference].map((record) =>
      pointsOf(record?.curves?.[k] ?? { x: [], y: [] }),
    );
    const label = (x: number): string => `${name} at ${formatNumber(x, 5)} ${unit}`;
    const ofPoints = places.map((x, i): Move => {
      const [was, is] = [before, after].map(({ stretch }) => stretch?.y[k][i] ?? null);
      return { metric: label(x), before: was, after: is, tolerance };
    });
    if (!then.x.length) return { moved: furthest(ofPoints), faults: [], envelope: false, nears: true };

    const reach = CHAOTIC_REACH * (last(then.x) - then.x[0]);
    const wide = envelopeTolerance(comparator, old, swingOf(then.y));
    const leeway: Leeway = (x) =>
      x <= last(places) ? { reach: 0, tolerance: Math.max(accuracy, tolerance) } : { reach, tolerance: wide };
    // Each must lie in the other's envelope, or a curve that has lost its swings would pass.
    const ofEnvelope = [
      ...strays(now, [then], leeway).map((own) => ({ ...own, before: own.edge, after: own.value })),
      ...strays(then, [now], leeway).map((own) => ({ ...own, before: own.value, after: own.edge })),
    ].map(({ at, edge, value, ...move }): Move => ({ metric: `the envelope of ${label(at)}`, ...move }));
    return {
      moved: furthest([...ofPoints, ...ofEnvelope]),
      faults: hasStalled(then, now, accuracy)
        ? [`${name} stands still over its last quarter, where it used to move.`]
        : [],
      envelope: true,
      nears: !strays(now, [then, truth], (x) => ({ ...leeway(x), reach })).length,
    };
  });
  return {
    pointwise: places.length > 0,
    envelope: each.some(({ envelope }) => envelope),
    moved: each.flatMap(({ moved }) => moved),
    faults: each.flatMap(({ faults }) => faults),
    nearsReference: each.every(({ nears }) => nears),
  };
}
