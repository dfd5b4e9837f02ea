/** The mean of the straight lines through a series, between two times. */
export function timeMean(timeNs: Float64Array, values: Float64Array, fromNs: number, toNs: number): number {
  let sum = 0;
  for (let i = 1; i < timeNs.length; i++) {
    const [from, to] = [Math.max(fromNs, timeNs[i - 1]), Math.min(toNs, timeNs[i])];
    if (to <= from) continue;
    const middle = ((from + to) / 2 - timeNs[i - 1]) / (timeNs[i] - timeNs[i - 1]);
    sum += (to - from) * (values[i - 1] + middle * (values[i] - values[i - 1]));
  }
  return sum / (toNs - fromNs);
}

export function lateMean(timeNs: Float64Array, values: Float64Array, share: number): number {
  const endNs = timeNs[timeNs.length - 1];
  return timeMean(timeNs, values, (1 - share) * endNs, endNs);
}
