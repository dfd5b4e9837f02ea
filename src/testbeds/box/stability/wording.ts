// A closure's linear theory in words.

import { formatNumber } from "../../../format.ts";
import type { BoxObservables } from "../metrics/observables.ts";
import { findingOf } from "../metrics/observables.ts";
import type { Dispersion } from "./dispersion.ts";

/** The operator gives a wave of fewer cells the wrong speed, by 1% and more, and damps it. */
const CELLS_TO_RESOLVE = 5;

export const perNs = (ratePerS: number): string => `${formatNumber(1e-9 * ratePerS, 3)}/ns`;

export function describeFastest({ fastest: { growthRatePerS, wavelengthCm } }: Dispersion): string {
  if (growthRatePerS === 0) return "is stable";
  if (wavelengthCm === 0) return "is ill-posed";
  return `grows at ${perNs(growthRatePerS)} ${Number.isFinite(wavelengthCm) ? `in waves of ${formatNumber(wavelengthCm, 3)} cm` : "uniformly"}`;
}

/** What is wrong with a closure's short waves, and whether a grid hides them. Nothing if they are in order. */
export function judgeShortWaves(
  own: BoxObservables,
  reference: BoxObservables | undefined,
  cells: number,
): { text: string; hidden: boolean } | undefined {
  const { theory, model } = own;
  if (!theory) return undefined;
  if (theory.fastest.wavelengthCm === 0)
    return {
      text: "ill-posed: the shorter a wave, the faster it grows, without limit, so it was not evolved",
      hidden: true,
    };
  const { kind, shortWave } = findingOf(own, reference) ?? {};
  const { wavelengthCm, growthRatePerS } = shortWave ?? theory.fastest;
  const needed = Math.ceil((CELLS_TO_RESOLVE * model.problem.box.length_cm) / wavelengthCm);
  const hidden = kind === "arbitrarily-short" || needed > cells;
  if (!shortWave && !hidden) return undefined;
  const waves = `waves of ${formatNumber(wavelengthCm, 2)} cm`;
  const what = shortWave
    ? `unstable at far shorter wavelengths than the reference: ${waves}, ${formatNumber(shortWave.timesShorter, 2)} times shorter, grow at ${perNs(growthRatePerS)}`
    : `its fastest growth is in ${waves}`;
  const remedy =
    kind === "arbitrarily-short"
      ? "so do waves however short, which no grid resolves"
      : `it takes ${needed} cells to resolve them`;
  return {
    text: hidden ? `${what}, and ${remedy}, so its evolution holds for these ${cells} cells alone` : what,
    hidden,
  };
}
