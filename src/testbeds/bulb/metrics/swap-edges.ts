/** A side of a swap must be at least this far from a 50:50 mixture. */
const MARGIN = 0.25;

/**
 * The energies at which P crosses 1/2 on its way from under 1/4 to over 3/4, or back. A mixture that
 * wanders about 1/2 has none.
 */
export function swapEdges(
  energyMeV: ArrayLike<number>,
  probability: ArrayLike<number>,
  marginScale = 1,
): number[] {
  const edges: number[] = [];
  let crossings: number[] = [];
  let side = 0;
  let before = -1;
  for (let i = 0; i < probability.length; i++) {
    const now = probability[i] - 0.5;
    if (Number.isNaN(now)) continue;
    const then = probability[before] - 0.5;
    if (before >= 0 && then < 0 !== now < 0) {
      crossings.push(energyMeV[before] + ((energyMeV[i] - energyMeV[before]) * then) / (then - now));
    }
    before = i;
    if (Math.abs(now) <= marginScale * MARGIN) continue;
    if (side === -Math.sign(now)) edges.push(crossings[crossings.length >> 1]);
    [side, crossings] = [Math.sign(now), []];
  }
  return edges;
}
