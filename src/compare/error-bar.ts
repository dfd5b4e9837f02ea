import type { Ladder } from "./certify.ts";
import { FASTEST_FALL } from "./convergence.ts";
import type { Digest } from "./digest.ts";
import { gaps, localRms } from "./series.ts";

/** How far one quantity moves between the solves behind it. */
export interface Changes {
  /** From the lowest rung to the middle one, and from that to the top. */
  firstRung: number;
  lastRung: number;
  opinion: number;
  steps: number;
  /** Under a closure's own tighter steps. */
  ownSteps: number;
  energies: number;
}

export interface ErrorBar {
  /** The part that two runs need not share: all but the energy grid and the second opinion. */
  numerical: number;
  uncertainty: number;
}

/** The pairs of the reference's solves that give each change. */
export function ladderPairs(ladder: Ladder): Record<Exclude<keyof Changes, "ownSteps">, [Digest, Digest]> {
  const [low, middle, high] = ladder.rungs;
  return {
    firstRung: [low, middle],
    lastRung: [middle, high],
    opinion: [high, ladder.opinion],
    steps: [middle, ladder.looserSteps],
    energies: [middle, ladder.finerEnergies ?? middle],
  };
}

/**
 * The one rule for every error bar and band. `scattered` solves are samples of a scatter, and not a sequence. An
 * error of first order is twice the change that halving its cause shows.
 */
export function errorBar(changes: Changes, { method }: Ladder, scattered: boolean): ErrorBar {
  const { lastRung, opinion, steps, ownSteps, energies } = changes;
  // The lowest rung may lack what all the others have.
  const firstRung = Number.isFinite(changes.firstRung) ? changes.firstRung : 0;
  const withOpinion = (other: number): number => {
    if (scattered) return 2 * (Math.max(firstRung, lastRung, other, steps) + ownSteps);
    const angles = Math.max(lastRung, firstRung / FASTEST_FALL[method], other);
    return (method === "multipole" ? 2 : 1) * angles + steps + 2 * ownSteps;
  };
  const onGrid = withOpinion(opinion);
  const uncertainty = scattered ? Math.max(onGrid, 2 * (energies + ownSteps)) : onGrid + 2 * energies;
  return { numerical: withOpinion(0), uncertainty };
}

/** Two oscillating curves cross, so their distance at one point counts as no less than its RMS this near. */
const NEARBY = 0.05;

export function curveChanges(a: Float64Array, b: Float64Array): Float64Array {
  const apart = gaps(a, b);
  return localRms(apart, Math.ceil(NEARBY * apart.length)).map((near, i) => Math.max(near, apart[i]));
}

/** The error bar at each point of a series of the reference. */
export function errorBand(
  ladder: Ladder,
  scattered: boolean,
  changesBetween: (a: Digest, b: Digest) => Float64Array,
): Float64Array {
  const [firstRung, lastRung, opinion, steps, energies] = Object.values(ladderPairs(ladder)).map(([a, b]) =>
    changesBetween(a, b),
  );
  return lastRung.map((_, i) => {
    const changes = { firstRung: firstRung[i], lastRung: lastRung[i], opinion: opinion[i], steps: steps[i] };
    return errorBar({ ...changes, ownSteps: 0, energies: energies[i] }, ladder, scattered).uncertainty;
  });
}
