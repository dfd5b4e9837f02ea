// From a growing wave to the top of its peak in k, by Newton's method on a parabola fitted to omega.

import type { Complex } from "../../../../../numerics/cauchy.ts";
import { plus, scaled } from "../../../../../numerics/complex.ts";
import {
  add3,
  length3,
  SPACE,
  scale3,
  type Triple,
  tripleOf,
  UNIT_VECTORS,
} from "../../../../../physics/space.ts";
import { FLAT } from "../dispersion.ts";
import { axesOf } from "../summit.ts";
import type { RayWave, Relation } from "./relation.ts";

export interface Top extends RayWave {
  /** How much higher the last parabola put the top. */
  shortfall: number;
  /** As in `Wave`. */
  flatPerCm?: Triple[];
}

/** A climb ends when the top is this share above it. */
const SETTLED = 1e-10;
const MOST_STEPS = 60;

interface Parabola {
  slope: Complex[];
  bend: Complex[][];
}

function parabolaAt(relation: Relation, { k, omega }: RayWave, h: number): Parabola | undefined {
  const rise = (step: Triple, guess: Complex): Complex => {
    const found = relation.modeNear(add3(k, step, h), plus(omega, guess));
    return found ? plus(found, omega, -1) : { re: Number.NaN, im: Number.NaN };
  };
  const ahead = UNIT_VECTORS.map((axis) => rise(axis, { re: 0, im: 0 }));
  const behind = UNIT_VECTORS.map((axis, i) => rise(scale3(-1, axis), scaled(-1, ahead[i])));
  const bend = SPACE.map((i) => SPACE.map(() => scaled(1 / (h * h), plus(ahead[i], behind[i]))));
  for (const i of SPACE) {
    const j = (i + 1) % 3;
    const both = plus(ahead[i], ahead[j]);
    bend[i][j] = bend[j][i] = scaled(
      1 / (h * h),
      plus(rise(add3(UNIT_VECTORS[i], UNIT_VECTORS[j]), both), both, -1),
    );
  }
  const slope = SPACE.map((i) => scaled(1 / (2 * h), plus(ahead[i], behind[i], -1)));
  return bend.flat().every(({ im }) => Number.isFinite(im)) ? { slope, bend } : undefined;
}

function riseOn({ slope, bend }: Parabola, step: Triple): Complex {
  let rise = { re: 0, im: 0 };
  for (const i of SPACE) {
    rise = plus(rise, slope[i], step[i]);
    for (const j of SPACE) rise = plus(rise, bend[i][j], (step[i] * step[j]) / 2);
  }
  return rise;
}

/** `isKnown` ends a climb that has come to a peak already found. Nothing is then returned. */
export function climbFrom(
  relation: Relation,
  start: RayWave,
  isKnown?: (wave: RayWave) => boolean,
): Top | undefined {
  let [wave, shortfall] = [start, 0];
  const size = Math.max(relation.scale, length3(add3(start.k, relation.centre, -1)));
  for (let steps = 0, reach = size / 4; steps < MOST_STEPS; steps++) {
    if (isKnown?.(wave)) return undefined;
    const rate = wave.omega.im;
    const h = 3e-4 * Math.sqrt(rate * size);
    const parabola = parabolaAt(relation, wave, h) ?? parabolaAt(relation, wave, h / 30);
    if (!parabola) return { ...wave, shortfall: rate };
    const axes = axesOf(
      tripleOf((i) => parabola.slope[i].im),
      parabola.bend.map((row) => row.map(({ im }) => im)),
    );
    for (const from = wave; wave === from; ) {
      // Where the growth curves upwards the step is a whole one, even with no slope. That leaves a saddle on a mirror.
      const step = axes.reduce<Triple>(
        (sum, { axis, slope, bend }) =>
          add3(
            sum,
            axis,
            (Math.sign(slope) || 1) * Math.min(reach, bend < 0 ? Math.abs(slope / bend) : reach),
          ),
        [0, 0, 0],
      );
      const rise = riseOn(parabola, step);
      shortfall = rise.im;
      if (!(shortfall > SETTLED * rate)) {
        const flatPerCm = axes.map(({ axis, bend }) =>
          scale3(Math.min(size, Math.sqrt((2 * FLAT * rate) / Math.max(0, -bend))), axis),
        );
        return { ...wave, shortfall: Math.abs(shortfall), flatPerCm };
      }
      const k = add3(wave.k, step);
      const omega = relation.modeNear(k, { re: wave.omega.re + rise.re, im: rate + Math.min(rate, rise.im) });
      const gain = omega ? omega.im - rate : -1;
      if (omega && gain > 0) wave = { k, omega };
      if (gain < shortfall / 4) reach = Math.min(reach, length3(step)) / 3;
      else if (gain > 0.6 * shortfall) reach = Math.min(size, 2 * reach);
    }
  }
  return { ...wave, shortfall: MOST_STEPS * shortfall };
}
