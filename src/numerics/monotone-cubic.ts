/**
 * A cubic Hermite interpolant that never leaves the range of two neighbouring values. Slopes are
 * weighted harmonic means of the secants (Fritsch and Butland). `xs` must ascend strictly.
 */
export function monotoneCubic(xs: number[], ys: number[]): (x: number) => number {
  const last = xs.length - 1;
  const secant = (i: number): number => (ys[i + 1] - ys[i]) / (xs[i + 1] - xs[i]);
  const slopes = xs.map((x, i) => {
    if (i === 0) return secant(0);
    if (i === last) return secant(last - 1);
    const [left, right] = [secant(i - 1), secant(i)];
    if (left * right <= 0) return 0;
    const weight = (1 + (xs[i + 1] - x) / (xs[i + 1] - xs[i - 1])) / 3;
    return 1 / (weight / left + (1 - weight) / right);
  });
  return (x) => {
    let low = 0;
    let high = last;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (xs[middle] <= x) low = middle;
      else high = middle;
    }
    const width = xs[high] - xs[low];
    const t = Math.min(1, Math.max(0, (x - xs[low]) / width));
    const rise = ys[high] - ys[low];
    const bend = (1 - t) * (width * slopes[low] - rise) - t * (width * slopes[high] - rise);
    return ys[low] + t * (rise + (1 - t) * bend);
  };
}
