// What can be read from curves at another code's own points. Nothing is extrapolated.

import { largest, last } from "../../numerics/series.ts";
import type { Span } from "../../tables/extent.ts";
import type { Samples } from "../../tables/results.ts";

/** The points that lie in a span. One a rounding beyond an end is moved onto it. */
export function within(samples: Samples, [from, to]: Span): Samples {
  const slack = 1e-5 * (to - from);
  const isKept = (_: number, i: number): boolean =>
    samples.x[i] >= from - slack && samples.x[i] <= to + slack;
  return {
    x: samples.x.filter(isKept).map((x) => Math.max(from, Math.min(to, x))),
    y: Object.fromEntries(Object.entries(samples.y).map(([name, values]) => [name, values.filter(isKept)])),
  };
}

/** An evenly spaced track at other points, by the polynomial through so many of its own. */
export function resampled(track: Samples, at: Float64Array, nodes: 2 | 4): Samples {
  const { length } = track.x;
  const curve = (values: Float64Array): Float64Array => {
    // A reference that starts late has no values before that.
    const first = Math.max(0, values.findIndex(Number.isFinite));
    return at.map((x) => {
      const place = ((x - track.x[0]) / (last(track.x) - track.x[0])) * (length - 1);
      if (place < first - 1e-6) return Number.NaN;
      const low = Math.max(first, Math.min(length - nodes, Math.floor(place) + 1 - nodes / 2));
      let sum = 0;
      for (let i = low; i < low + nodes; i++) {
        let weight = 1;
        for (let j = low; j < low + nodes; j++) if (j !== i) weight *= (place - j) / (i - j);
        sum += weight * values[i];
      }
      return sum;
    });
  };
  return {
    x: at,
    y: Object.fromEntries(Object.entries(track.y).map(([name, values]) => [name, curve(values)])),
  };
}

/** The mean of the straight lines through the points from `from` on, so that crowded points count no more than sparse ones. */
export function meanFrom(x: Float64Array, values: Float64Array, from = Number.NEGATIVE_INFINITY): number {
  let [sum, length] = [0, 0];
  for (let i = 1; i < x.length; i++) {
    const start = Math.max(from, x[i - 1]);
    const middle = ((start + x[i]) / 2 - x[i - 1]) / (x[i] - x[i - 1]);
    const value = values[i - 1] + middle * (values[i] - values[i - 1]);
    if (!(x[i] > start) || Number.isNaN(value)) continue;
    sum += (x[i] - start) * value;
    length += x[i] - start;
  }
  return sum / length;
}

/** The largest of some curves' distances from 1, at each point. */
export function departures({ x, y }: Samples, curves: string[]): Float64Array {
  return x.map((_, i) => largest(curves.map((name) => Math.abs(y[name][i] - 1))));
}

/** A step that changes a departure by more than this factor does not show how it rose. */
const STEEP = 30;

/** Where a departure first reaches a level, and how far its points leave that open. It is NaN if it never does. */
export function crossing(x: Float64Array, sizes: Float64Array, level: number): { at: number; reach: number } {
  const i = sizes.findIndex((size) => size >= level);
  if (i < 0) return { at: Number.NaN, reach: 0 };
  if (i === 0) return { at: x[0], reach: Number.POSITIVE_INFINITY };
  const [before, after, step] = [sizes[i - 1], sizes[i], x[i] - x[i - 1]];
  // The departure grows exponentially, so its logarithm is the straighter.
  const share = before > 0 ? Math.log(level / before) / Math.log(after / before) : level / after;
  return { at: x[i - 1] + share * step, reach: step * (after < STEEP * before ? 0.05 : 1) };
}
