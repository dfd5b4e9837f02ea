// A closure's linear theory in words.

import { formatNumber } from "../../../format.ts";
import type { Dispersion } from "../solving/stability/dispersion.ts";
import type { BoxObservables } from "./metrics/observables.ts";
import { findingOf } from "./metrics/observables.ts";

/** The operator gives a wave of fewer cells the wrong speed, by 1% and more, and damps it. */
const CELLS_TO_RESOLVE = 5;

export const perNs = (ratePerS: number): string => `${formatNumber(1e-9 * ratePerS, 3)}/ns`;

export function describeFastest({
  fastest,
  uncertaintyPerS,
  crossingDepth,
}: Dispersion & { uncertaintyPerS?: number; crossingDepth?: number }): string {
  const { growthRatePerS, wavelengthCm } = fastest;
  if (growthRatePerS === 0)
    return uncertaintyPerS
      ? `${crossingDepth ? "has a crossing" : "may be unstable"}, but no growing wave was found`
      : "is stable";
  if (wavelengthCm === 0) return "is ill-posed";
  return `grows at ${perNs(growthRatePerS)} ${Number.isFinite(wavelengthCm) ? `in waves of ${formatNumber(wavelengthCm, 3)} cm` : "uniformly"}`;
}

/** A box on the sphere holds only the waves along it. */
const held = (own: BoxObservables): BoxObservables => (own.alongBox ? { ...own, theory: own.alongBox } : own);

type ShortWaves = { text: string; brief: string; hidden: boolean };

/** False short waves that the box does not hold. They leave its evolution sound, and still count in the verdict. */
function offTheBox(own: BoxObservables, reference?: BoxObservables): ShortWaves | undefined {
  const { kind, shortWave } = findingOf(own, reference) ?? {};
  if (!shortWave?.wave) return undefined;
  const length =
    kind === "arbitrarily-short"
      ? "arbitrarily short waves"
      : `waves of ${formatNumber(shortWave.wavelengthCm, 2)} cm`;
  return {
    text: `false instability in ${length}, growing at up to ${perNs(shortWave.growthRatePerS)}; they lie off the box's line, so its evolution does not show them`,
    brief: "false instability off the box's line",
    hidden: false,
  };
}

/** What is wrong with a closure's short waves, and whether a grid hides them. Nothing if they are in order. */
export function judgeShortWaves(
  own: BoxObservables,
  reference: BoxObservables | undefined,
  cells: number,
): ShortWaves | undefined {
  const { theory, model } = held(own);
  if (!theory || model.problem.box.uniform) return undefined;
  if (own.theory?.fastest.wavelengthCm === 0 || theory.fastest.wavelengthCm === 0)
    return {
      text: "ill-posed: the shorter a wave, the faster it grows, without limit, so it was not evolved",
      brief: "ill-posed",
      hidden: true,
    };
  const { kind, shortWave } = findingOf(held(own), reference && held(reference)) ?? {};
  const { wavelengthCm, growthRatePerS } = shortWave ?? theory.fastest;
  const needed = Math.ceil((CELLS_TO_RESOLVE * model.problem.box.length_cm) / wavelengthCm);
  const hidden = kind === "arbitrarily-short" || needed > cells;
  if (!shortWave && !hidden) return own.alongBox && offTheBox(own, reference);
  const length = `${formatNumber(wavelengthCm, 2)} cm${own.alongBox ? " along the box" : ""}`;
  const what = shortWave
    ? `false instability at ${length}, ${formatNumber(shortWave.timesShorter, 2)} times shorter than the reference's, growing at ${perNs(growthRatePerS)}`
    : `its fastest growth is in waves of ${length}`;
  const remedy =
    kind === "arbitrarily-short"
      ? "arbitrarily short waves grow too, and no grid resolves them"
      : `it takes ${needed} cells to resolve it`;
  return {
    text: hidden ? `${what}; ${remedy}, so its evolution on ${cells} cells is unconverged` : what,
    brief: `${shortWave || kind === "spurious" ? "false instability" : "grid too coarse for its waves"} at ${length}`,
    hidden,
  };
}

/** A box is too short if its own waves all grow at less than this share of the fastest rate. */
const TOO_SLOW = 0.1;

/** Says so if no unstable wave fits in the box, so that its evolution shows nothing of the instability. */
export function describeShortBox(own: BoxObservables): string | undefined {
  const { theory, model, evolution } = held(own);
  if (!theory || model.problem.box.uniform || !Number.isNaN(evolution?.onsetNs ?? Number.NaN))
    return undefined;
  const { kPerCm: ks, growthRatePerS: rates, fastest } = theory;
  const { length_cm } = model.problem.box;
  const order = (k: number): number => (k * length_cm) / (2 * Math.PI);
  const fits = rates.some(
    (rate, i) =>
      i > 0 &&
      Math.min(rate, rates[i - 1]) > TOO_SLOW * fastest.growthRatePerS &&
      Math.ceil(order(ks[i - 1])) <= order(ks[i]),
  );
  if (fits || !(fastest.growthRatePerS > 0)) return undefined;
  return `The box is too short: no unstable wave fits in its ${length_cm} cm, so no evolution is judged. Make box.length_cm several times the fastest wave's ${formatNumber(fastest.wavelengthCm, 3)} cm.`;
}

export const NO_WAVE_ON_SPHERE =
  "It has a crossing, so some wave grows, but none was found. It may be very slow.";
export const NO_WAVE =
  "It has a crossing, but no growing wave was found among those that are symmetric about z.";
