// Reductions over series in which NaN marks what does not exist. With nothing left, they give NaN.
type Series = ArrayLike<number>;

export function mean(series: Series): number {
  let [sum, count] = [0, 0];
  for (let i = 0; i < series.length; i++) {
    if (Number.isNaN(series[i])) continue;
    sum += series[i];
    count++;
  }
  return sum / count;
}

export function rms(series: Series): number {
  return Math.sqrt(mean(Float64Array.from(series, (value) => value * value)));
}

export function largest(series: Series): number {
  let most = Number.NaN;
  for (let i = 0; i < series.length; i++) if (Number.isNaN(most) || series[i] > most) most = series[i];
  return most;
}

export function last(series: Series): number {
  return series[series.length - 1];
}

/** |a - b|, point by point. */
export function gaps(a: Series, b: Series): Float64Array {
  return Float64Array.from(a, (value, i) => Math.abs(value - b[i]));
}

export function orNull(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}
