import { DOUBLE_NOISE } from "../../../closures/precision.ts";

/** P/F as a function of the flux factor: chi(f) / f. */
export type PressureRatio = (f: number) => number;

/** A range of f over which P/F is monotone, so that it can be inverted. */
export interface Branch {
  from: number;
  to: number;
  rising: boolean;
}

const SMALLEST_F = 0.01;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** A minimum is flat, so a closure's noise hides its place to about this. */
export function branchSlack(noise: number): number {
  return Math.max(1e-6, Math.sqrt(noise));
}

/**
 * chi(f) / f falls to a minimum and rises to 1 at free streaming. Only the rising branch leads there.
 * A factor that depends mostly on geometry falls all the way, and has just the one branch.
 */
export function outwardBranch(ratio: PressureRatio, noise: number = DOUBLE_NOISE): Branch {
  let [low, high] = [SMALLEST_F, 1];
  while (high - low > 1e-9) {
    const inset = (1 - GOLDEN) * (high - low);
    if (ratio(low + inset) < ratio(high - inset)) high -= inset;
    else low += inset;
  }
  return low < 1 - branchSlack(noise)
    ? { from: low, to: 1, rising: true }
    : { from: SMALLEST_F, to: 1, rising: false };
}

/**
 * The f on a branch at which P/F takes a value, or the branch's nearer end if there is none. Secant
 * steps from a guess, inside a bracket that bisection falls back on.
 */
export function invert(ratio: PressureRatio, target: number, branch: Branch, guess: number): number {
  const miss = (f: number): number => (branch.rising ? 1 : -1) * (ratio(f) - target);
  let { from: low, to: high } = branch;
  let f = Math.min(high, Math.max(low, guess));
  let previous = f > (low + high) / 2 ? f - 1e-6 : f + 1e-6;
  let previousMiss = miss(previous);
  for (let iteration = 0; iteration < 100 && high - low > 1e-15; iteration++) {
    const now = miss(f);
    if (Math.abs(now) < 3e-16) break;
    if (now < 0) low = f;
    else high = f;
    const secant = f - (now * (f - previous)) / (now - previousMiss);
    [previous, previousMiss] = [f, now];
    f = secant > low && secant < high ? secant : (low + high) / 2;
    if (Math.abs(f - previous) < 2e-16) break;
  }
  return f;
}
