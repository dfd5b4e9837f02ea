import { LIGHT_SPEED_CM_S } from "../../../../physics/constants.ts";
import { dot3 } from "../../../../physics/space.ts";
import type { BoxModel } from "../../physics/model.ts";
import { wavenumberScale } from "../../physics/model.ts";
import { LINEAR_TILT } from "../growth.ts";
import type { BoxSolution } from "../solution.ts";
import { LONG_WAVES, sizeOf } from "./bands.ts";
import type { ClosureStability } from "./closure.ts";
import { type Dispersion, FLAT, type GrowthAt, type Wave } from "./dispersion.ts";

/** How a closure's unstable waves stand to the reference's. */
export interface StabilityFinding {
  /**
   * - `ill-posed`: the shorter the wave, the faster it grows, without limit.
   * - `arbitrarily-short`: waves grow however short they are.
   * - `far-shorter`: waves over FAR_SHORTER times shorter than the reference's grow at a rate that matters.
   * - `spurious`: the reference is stable, and the closure is not.
   * - `missed`: the reference is unstable, and the closure is not.
   * - `alike`: both are stable, or they are unstable at like wavelengths, whatever the rates.
   */
  kind: "ill-posed" | "arbitrarily-short" | "far-shorter" | "spurious" | "missed" | "alike";
  /** The fastest of the closure's far shorter waves, if it has any that matter. */
  shortWave?: ShortWave;
}

interface ShortWave {
  growthRatePerS: number;
  wavelengthCm: number;
  timesShorter: number;
  /** On the sphere. */
  wave?: Wave;
}

export const FAR_SHORTER = 10;
/** Growth matters from this share of the reference's fastest. */
export const MATTERS = 0.1;

const shortWaveAt = (growthRatePerS: number, k: number, ownK: number): ShortWave => ({
  growthRatePerS,
  wavelengthCm: (2 * Math.PI) / k,
  timesShorter: k / ownK,
});

/** The fastest wave far beyond the reference's wavenumber `ownK`, if it grows faster than `leastPerS`. */
function farShorterWave(
  { kPerCm: ks, growthRatePerS: rates }: Dispersion,
  ownK: number,
  leastPerS: number,
): StabilityFinding["shortWave"] {
  let far = -1;
  for (const i of ks.keys())
    if (Math.abs(ks[i]) > FAR_SHORTER * ownK && rates[i] > (rates[far] ?? leastPerS)) far = i;
  if (far < 0) return undefined;
  // The rate at the cut is no wave, so a flank is followed up to its peak, unless that is the closure's long wave.
  const inwards = -Math.sign(ks[far]);
  let peak = far;
  while (rates[peak + inwards] > rates[peak]) peak += inwards;
  const i = Math.abs(ks[peak]) > LONG_WAVES * ownK ? peak : far;
  return shortWaveAt(rates[i], Math.abs(ks[i]), ownK);
}

/** On a ridge that is level to this share, the longest waves stand for the rest. */
const LEVEL = 1e-3;

/** The same on the sphere. Growth beyond the cut that is on the flank of a short wave is put down to that wave. */
function farShorterOnSphere(
  peaks: Wave[],
  octaves: Wave[],
  ownK: number,
  leastPerS: number,
): StabilityFinding["shortWave"] {
  const far = [...peaks, ...octaves].filter(
    (wave) => sizeOf(wave) > FAR_SHORTER * ownK && wave.growthRatePerS > leastPerS,
  );
  if (!far.length) return undefined;
  const top = Math.max(...far.map(({ growthRatePerS }) => growthRatePerS));
  const peak = peaks.find(
    (wave) => sizeOf(wave) > LONG_WAVES * ownK && wave.growthRatePerS >= (1 - FLAT) * top,
  );
  const [longest] = far
    .filter(({ growthRatePerS }) => growthRatePerS >= (1 - LEVEL) * top)
    .sort((a, b) => sizeOf(a) - sizeOf(b));
  const isPlaced = peak?.flatPerCm?.every(
    (flat) => Math.abs(dot3(flat, peak.wavevectorPerCm)) < sizeOf(peak) ** 2 / 2,
  );
  const wave = peak && isPlaced ? peak : longest;
  return { ...shortWaveAt(wave.growthRatePerS, sizeOf(wave), ownK), wave };
}

export function stabilityFinding(
  model: BoxModel,
  reference: Dispersion,
  closure: ClosureStability,
): StabilityFinding {
  if (closure.shortWaves === "unbounded") return { kind: "ill-posed" };
  const { growthRatePerS: rate, kPerCm: k } = reference.fastest;
  const [ownK, least] = [wavenumberScale(model, k), MATTERS * rate];
  const shortWave = closure.sphere
    ? farShorterOnSphere(closure.sphere.peaks, closure.octaves ?? [], ownK, least)
    : farShorterWave(closure, ownK, least);
  if (rate === 0) return closure.fastest.growthRatePerS > 0 ? { kind: "spurious" } : { kind: "alike" };
  if (shortWave)
    return { kind: closure.shortWaves === "persistent" ? "arbitrarily-short" : "far-shorter", shortWave };
  return { kind: closure.fastest.growthRatePerS > 0 ? "alike" : "missed" };
}

/** A simulation's strongest wave, against linear theory at that same wavenumber. */
export interface GrowthCheck {
  kPerCm: number;
  simulatedPerS: number;
  theoryPerS: number;
  /** What the measurement cannot tell apart: its spread, and the first nonlinear term. */
  allowancePerS: number;
  /** `undecided` if the allowance is too wide to mean anything. A smaller seed narrows it. */
  verdict: "agrees" | "disagrees" | "undecided";
}

const WIDEST_ALLOWANCE = 0.2;

/** Undefined if the simulation had no linear phase: nothing grew, or the seed was too large. */
export function checkGrowth({ waves }: BoxSolution, theory: GrowthAt): GrowthCheck | undefined {
  if (waves.kPerCm.length === 0) return undefined;
  const [kPerCm, simulatedPerS] = [waves.kPerCm[0], waves.growthRatePerS[0]];
  const theoryPerS = LIGHT_SPEED_CM_S * theory(kPerCm);
  const allowancePerS = waves.uncertaintyPerS[0] + LINEAR_TILT ** 2 * Math.abs(simulatedPerS);
  const decided = allowancePerS < WIDEST_ALLOWANCE * simulatedPerS;
  const agrees = Math.abs(simulatedPerS - theoryPerS) <= allowancePerS;
  const verdict = decided ? (agrees ? "agrees" : "disagrees") : "undecided";
  return { kPerCm, simulatedPerS, theoryPerS, allowancePerS, verdict };
}

/** Whether a simulation grows as theory says, within its allowance and half the accuracy. Undefined if it cannot tell. */
export function meetsTheory(check: GrowthCheck | undefined, accuracy: number): boolean | undefined {
  if (!check || check.verdict === "undecided") return undefined;
  const { simulatedPerS, theoryPerS, allowancePerS } = check;
  return Math.abs(simulatedPerS - theoryPerS) <= allowancePerS + (accuracy / 2) * theoryPerS;
}
