import { gaps, last, localRms, rms } from "../numerics/series.ts";
import type { Approach } from "./convergence.ts";

/** The solves behind a reference. The checks have the middle rung's count, and are read against it. */
export interface Ladder<O = unknown> {
  approach: Approach;
  /** No value is claimed to better than this share of its range. */
  floor: number;
  rungs: [O, O, O];
  looserSteps: O;
  /** Absent where there is no grid to refine. */
  finerGrid?: O;
  /** The checks along any further axes that the reference alone has. */
  variations?: O[];
  /** Read against the top rung. Absent where the cross-check is not a solve of the same problem. */
  opinion?: O;
}

/** How far one quantity moves between the solves behind it. */
export interface Changes {
  /** From the lowest rung to the middle one, and from that to the top. */
  firstRung: number;
  lastRung: number;
  opinion: number;
  steps: number;
  variations: number[];
  /** Under a closure's own tighter steps. */
  ownSteps: number;
  grid: number;
}

export interface ErrorBar {
  /** The part that two runs need not share: all but the grid and the cross-check. */
  numerical: number;
  uncertainty: number;
}

/** The middle rung, and the same on the finer grid if there is one. */
export const gridPair = <O>({ rungs: [, middle], finerGrid }: Ladder<O>): [O, O] => [
  middle,
  finerGrid ?? middle,
];

/** The changes between the reference's solves on its own grid. */
export function ladderChanges<O, T>(
  ladder: Ladder<O>,
  between: (a: O, b: O) => T,
): Record<"firstRung" | "lastRung" | "opinion" | "steps", T> & { variations: T[] } {
  const [low, middle, high] = ladder.rungs;
  return {
    firstRung: between(low, middle),
    lastRung: between(middle, high),
    opinion: between(high, ladder.opinion ?? high),
    steps: between(middle, ladder.looserSteps),
    variations: (ladder.variations ?? []).map((varied) => between(middle, varied)),
  };
}

/**
 * The one rule for the error bars and bands of a ladder. `scattered` solves are samples of a scatter, and not a sequence. An
 * error of first order is twice the change that halving its cause shows.
 */
export function errorBar(changes: Changes, { approach }: Ladder, scattered: boolean): ErrorBar {
  const { lastRung, opinion, ownSteps, grid } = changes;
  const checks = [changes.steps, ...changes.variations];
  // The lowest rung may lack what all the others have.
  const firstRung = Number.isFinite(changes.firstRung) ? changes.firstRung : 0;
  const withOpinion = (other: number): number => {
    if (scattered) return 2 * (Math.max(firstRung, lastRung, other, ...checks) + ownSteps);
    const angles = Math.max(lastRung, firstRung / approach.fastestFall, other);
    return checks.reduce((sum, change) => sum + change, approach.margin * angles) + 2 * ownSteps;
  };
  const onGrid = withOpinion(opinion);
  const uncertainty = scattered ? Math.max(onGrid, 2 * (grid + ownSteps)) : onGrid + 2 * grid;
  return { numerical: withOpinion(0), uncertainty };
}

/** Two oscillating curves cross, so their distance at one point counts as no less than its RMS this near. */
const NEARBY = 0.05;

export function curveChanges(a: Float64Array, b: Float64Array): Float64Array {
  const apart = gaps(a, b);
  return localRms(apart, Math.ceil(NEARBY * apart.length)).map((near, i) => Math.max(near, apart[i]));
}

/** The last of `curveChanges`. */
export function finalChange(a: Float64Array, b: Float64Array): number {
  const from = Math.max(0, a.length - 1 - Math.ceil(NEARBY * a.length));
  const apart = gaps(a.subarray(from), b.subarray(from));
  return Math.max(rms(apart), last(apart));
}

/** The error bar at each point of a series of the reference. */
export function errorBand<O>(
  ladder: Ladder<O>,
  scattered: boolean,
  changesBetween: (a: O, b: O) => Float64Array,
): Float64Array {
  const { firstRung, lastRung, opinion, steps, variations } = ladderChanges(ladder, changesBetween);
  const grid = changesBetween(...gridPair(ladder));
  return lastRung.map((_, i) => {
    const changes = { firstRung: firstRung[i], lastRung: lastRung[i], opinion: opinion[i], steps: steps[i] };
    const further = { variations: variations.map((own) => own[i]), ownSteps: 0, grid: grid[i] };
    return errorBar({ ...changes, ...further }, ladder, scattered).uncertainty + ladder.floor;
  });
}
