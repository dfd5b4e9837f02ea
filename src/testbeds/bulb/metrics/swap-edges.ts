/** A side of a swap must be at least this far from a 50:50 mixture. */
const MARGIN = 0.25;

/** One way to read the edges from a spectrum. */
export interface EdgeReading {
  /** Multiplies the margin that makes a swap. */
  scale: number;
  /** Where P turns back near 1/2 on its way, put the edge at this end of the stretch near 1/2. */
  wavering?: "lowest" | "highest";
}

/** Readings as good as the usual one. A value that they change is no surer than that. */
export const OTHER_READINGS: EdgeReading[] = [
  { scale: 0.5 },
  { scale: 1.5 },
  { scale: 1, wavering: "lowest" },
  { scale: 1, wavering: "highest" },
];

/**
 * The energies at which P crosses 1/2 on its way from under 1/4 to over 3/4, or back. A mixture that
 * wanders about 1/2 has none.
 */
export function swapEdges(
  energyMeV: ArrayLike<number>,
  probability: ArrayLike<number>,
  { scale, wavering }: EdgeReading = { scale: 1 },
): number[] {
  const edges: number[] = [];
  let crossings: number[] = [];
  let nearHalf: number[] = [];
  let turnedBack = false;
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
    if (Math.abs(now) < MARGIN / 2) nearHalf.push(energyMeV[i]);
    turnedBack ||= Math.abs(then) < MARGIN / 2 && side * (now - then) > 0;
    if (Math.abs(now) <= scale * MARGIN) continue;
    if (side === -Math.sign(now)) {
      const end = wavering === "lowest" ? Math.min : Math.max;
      edges.push(wavering && turnedBack ? end(...nearHalf, ...crossings) : crossings[crossings.length >> 1]);
    }
    [side, crossings, nearHalf, turnedBack] = [Math.sign(now), [], [], false];
  }
  return edges;
}

/**
 * Some edges, and those of a swap that the grid could hide. Where P turns at two points running, it oscillates
 * as fast as the grid can show, and may do anything between them. Vacuum phases go as 1/q, so it oscillates
 * faster still at every lower energy, where aliasing can make it look smooth.
 */
export function withHiddenSwap(energyMeV: Float64Array, p: Float64Array, edges: number[]): number[] {
  const highest = p.findLastIndex((_, i) => {
    const step = p[i] - p[i - 1];
    return Math.abs(step) > MARGIN / 2 && step * (p[i - 1] - p[i - 2]) < 0 && step * (p[i + 1] - p[i]) < 0;
  });
  if (highest < 0) return edges;
  const lowest = p.findIndex((value) => !Number.isNaN(value));
  return [...edges, energyMeV[lowest], energyMeV[highest]].sort((a, b) => a - b);
}
