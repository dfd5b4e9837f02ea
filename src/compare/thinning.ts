/**
 * The indices to keep of a long series: the ends, and the lowest and highest point of each bucket, so
 * that the envelope of a fast oscillation survives. A gap keeps one missing point, and stays a gap.
 */
export function envelopeIndices(values: ArrayLike<number>, buckets: number): number[] {
  const { length } = values;
  if (length <= 2 * buckets) return Array.from({ length }, (_, i) => i);
  const kept = new Set([0, length - 1]);
  for (let bucket = 0; bucket < buckets; bucket++) {
    const [from, to] = [bucket, bucket + 1].map((edge) => Math.floor((edge * length) / buckets));
    let [low, high] = [from, from];
    for (let i = from; i < to; i++) {
      if (values[i] < values[low] || Number.isNaN(values[low])) low = i;
      if (values[i] > values[high] || Number.isNaN(values[high])) high = i;
    }
    kept.add(low).add(high);
  }
  return [...kept].sort((a, b) => a - b);
}

/** A curve as JSON holds it. */
export interface Curve {
  x: number[];
  y: (number | null)[];
}

const POWERS = Array.from({ length: 23 }, (_, n) => Number(`1e${n}`));

export function rounded(value: number, digits: number): number | null {
  if (!Number.isFinite(value)) return null;
  // Going through text is slow, and is needed only where the power of ten is not exact.
  const decimals = digits - 1 - Math.floor(Math.log10(Math.abs(value)));
  const power = POWERS[decimals];
  return power ? Math.round(value * power) / power : Number(value.toPrecision(digits));
}

/** The last value that is not finite is kept too, so that a gap shows however short it is. */
export function thinCurve(x: Float64Array, y: Float64Array, buckets: number, digits: number): Curve {
  const gap = y.findLastIndex((value) => !Number.isFinite(value));
  const kept = new Set([...envelopeIndices(y, buckets), ...(gap < 0 ? [] : [gap])]);
  const indices = [...kept].sort((a, b) => a - b);
  return { x: indices.map((i) => rounded(x[i], 7) as number), y: indices.map((i) => rounded(y[i], digits)) };
}
