// Reductions over series in which NaN marks what does not exist. With nothing left, they give NaN.
type Series = ArrayLike<number>;

/** Without `weights`, all points count alike. */
export function mean(series: Series, weights?: Series): number {
  let [sum, total] = [0, 0];
  for (let i = 0; i < series.length; i++) {
    if (Number.isNaN(series[i])) continue;
    const weight = weights ? weights[i] : 1;
    sum += weight * series[i];
    total += weight;
  }
  return sum / total;
}

/** At each point, the RMS over the points within `reach` of it. */
export function localRms(series: Series, reach: number): Float64Array {
  const [sums, counts] = [0, 1].map(() => new Float64Array(series.length + 1));
  for (let i = 0; i < series.length; i++) {
    sums[i + 1] = sums[i] + (series[i] ** 2 || 0);
    counts[i + 1] = counts[i] + Number(!Number.isNaN(series[i]));
  }
  const local = new Float64Array(series.length);
  for (let i = 0; i < series.length; i++) {
    const from = Math.max(0, i - reach);
    const to = Math.min(series.length, i + reach + 1);
    local[i] = Math.sqrt((sums[to] - sums[from]) / (counts[to] - counts[from]));
  }
  return local;
}

export function rms(series: Series): number {
  let [sum, count] = [0, 0];
  for (let i = 0; i < series.length; i++) {
    if (Number.isNaN(series[i])) continue;
    sum += series[i] * series[i];
    count++;
  }
  return Math.sqrt(sum / count);
}

export function largest(series: Series): number {
  let most = Number.NaN;
  for (let i = 0; i < series.length; i++) if (Number.isNaN(most) || series[i] > most) most = series[i];
  return most;
}

export function last(series: Series): number {
  return series[series.length - 1];
}

export function everyNth(series: Series, stride: number): Float64Array {
  const kept = new Float64Array(Math.ceil(series.length / stride));
  for (let i = 0; i < kept.length; i++) kept[i] = series[i * stride];
  return kept;
}

/** |a - b|, point by point. */
export function gaps(a: Series, b: Series): Float64Array {
  const apart = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) apart[i] = Math.abs(a[i] - b[i]);
  return apart;
}

export function orNull(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

/** Equal where both are NaN, and infinitely far where only one is. */
export function apart(a: number, b: number): number {
  if (Number.isNaN(a) || Number.isNaN(b))
    return Number.isNaN(a) && Number.isNaN(b) ? 0 : Number.POSITIVE_INFINITY;
  return Math.abs(a - b);
}

/** How far a value that rests on a threshold moves when that is scaled down and up by a share. */
export function thresholdReach(value: number, share: number, withScale: (scale: number) => number): number {
  return Math.max(...[1 - share, 1 + share].map((scale) => apart(value, withScale(scale))));
}

/** A curve that turns back within this share of a threshold grazes it. */
export const GRAZING: number = 0.05;

/** The value below which a share of the values lie, between neighbours in a straight line. NaN if there are none. */
export function quantile(values: number[], share: number): number {
  const sorted = Float64Array.from(values).sort();
  const at = share * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(at)], sorted[Math.ceil(at)]];
  return below + (above - below) * (at % 1);
}

/** A threshold that a curve passes, other than the onset's, is grazed within this share of it. */
export const THRESHOLD_SHARE: number = 0.15;

/** Late means are over this last share of a case, in both testbeds and for an outside solver. */
export const LATE_SHARE: number = 0.25;

export const FOURTH_DIFFERENCE: number[] = [1, -4, 6, -4, 1];

/** The ends of so many equal steps. The last is exactly `to`. */
export const evenSteps = (from: number, to: number, steps: number): number[] =>
  Array.from({ length: steps + 1 }, (_, i) => (i === steps ? to : from + ((to - from) * i) / steps));
