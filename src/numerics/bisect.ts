/** Where a condition that is false at `low` and true at `high` turns true, to within `precision` above. */
export function bisect(holds: (x: number) => boolean, low: number, high: number, precision: number): number {
  let [below, above] = [low, high];
  for (let halvings = Math.log2((high - low) / precision); halvings > 0; halvings--) {
    const middle = (below + above) / 2;
    if (holds(middle)) above = middle;
    else below = middle;
  }
  return above;
}
