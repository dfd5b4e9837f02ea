// The growth that a simulation shows, wave by wave. It is read off while the tilt is small, at moments that
// the tilt itself picks, so that it does not depend on the sample times.

import { LIGHT_SPEED_CM_S } from "../../../physics/constants.ts";
import type { BoxMoments, Layout } from "../physics/layout.ts";
import { offDiagonalPower, wavenumberAt } from "./fourier.ts";
import type { GrownWaves } from "./solution.ts";
import { noWaves } from "./solution.ts";

/** The off-diagonals of E and F when the tilt had doubled once more. */
export interface GrowthMark {
  timeCm: number;
  tilt: number;
  /** The x and y of each moment and population, along the box. */
  fields: [x: Float64Array, y: Float64Array][];
}

/** Up to this tilt the equations are linear to its square, 0.4%. */
export const LINEAR_TILT = 0.06;
const MARKS = 4;
const MAX_WAVES = 128;
/** Weaker waves, in power, are driven by the strongest and do not grow at their own rate. */
const WEAKEST = 1e-3;

/** Keeps the last few doublings of the linear phase. */
export function markGrowth(
  marks: GrowthMark[],
  timeCm: number,
  tilt: number,
  layout: Layout,
  moments: () => BoxMoments,
): void {
  if (!(tilt > 2 * (marks.at(-1)?.tilt ?? 0) && tilt <= LINEAR_TILT)) return;
  const { E, F } = moments();
  const fields = [E, F].flatMap(({ x, y }): GrowthMark["fields"] =>
    Array.from({ length: layout.populations }, (_, p) => [layout.along(x, p), layout.along(y, p)]),
  );
  marks.push({ timeCm, tilt, fields });
  if (marks.length > MARKS) marks.shift();
}

/** The strongest waves, strongest first. There are none unless the tilt doubled twice while it was small. */
export function grownWaves(marks: GrowthMark[], lengthCm: number): GrownWaves {
  if (marks.length < 3) return noWaves();
  const powers = marks.map(({ fields }) =>
    fields
      .map(([x, y]) => offDiagonalPower(x, y))
      .reduce((sum, power) => sum.map((value, i) => value + power[i])),
  );
  const last = powers[powers.length - 1];
  const byPower = [...last.keys()].sort((a, b) => last[b] - last[a]);
  const strongest = byPower.slice(0, MAX_WAVES).filter((i) => last[i] > WEAKEST * last[byPower[0]]);
  const rates = strongest.map((i) =>
    marks.slice(1).map(({ timeCm }, m) => {
      const eFolds = Math.log(powers[m + 1][i] / powers[m][i]) / 2;
      return (LIGHT_SPEED_CM_S * eFolds) / (timeCm - marks[m].timeCm);
    }),
  );
  return {
    kPerCm: Float64Array.from(strongest, (i) => wavenumberAt(i, last.length, lengthCm)),
    growthRatePerS: Float64Array.from(rates, (each) => each[each.length - 1]),
    uncertaintyPerS: Float64Array.from(rates, (each) => Math.max(...each) - Math.min(...each)),
  };
}
