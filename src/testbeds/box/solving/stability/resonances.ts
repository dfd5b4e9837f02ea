// Waves grow where two frequencies meet, in bands that may be far narrower than any scan's spacing. But the square of
// the gap between the two is nearly a parabola, from well outside the band. So a coarse scan shows where to look.

import type { Triple } from "../../../../physics/space.ts";
import { closeness, type Sample, type WaveMatrix } from "./wave-matrix.ts";

/** A sample at a place `t` on a path. */
export interface Stop {
  t: number;
  sample: Sample;
}

/** A band's top is approached until the rate squared could gain no more than this share. */
const NEAR_TOP = 0.1;
const MOST_ROUNDS = 8;
/** Up to this many groups, every meeting of two frequencies is sought. */
export const FEW_GROUPS = 4;

/** Where the next sample belongs between the outer two of three, if two frequencies come closer there. */
function nextPlace(a: Stop, b: Stop, c: Stop, resolution: number): number | undefined {
  let [best, most] = [undefined as number | undefined, 0];
  for (let pair = 0; pair + 1 < b.sample.modes.length; pair++) {
    const here = closeness(b.sample, pair);
    const rise = (here - closeness(a.sample, pair)) / (b.t - a.t);
    if (!(rise > 0)) continue;
    const fall = (here - closeness(c.sample, pair)) / (c.t - b.t);
    if (!(fall > 0)) continue;
    const bend = (rise + fall) / (c.t - a.t);
    const step = (rise / bend - (b.t - a.t)) / 2;
    const gain = bend * step * step;
    if (gain > Math.max(most, NEAR_TOP * Math.abs(here), resolution ** 2)) [best, most] = [b.t + step, gain];
  }
  return best;
}

/**
 * Samples a path at some ascending places, and then wherever two frequencies meet between them. A band that grows
 * more slowly than `resolution` may be missed.
 */
export function scanPath(
  matrix: WaveMatrix,
  path: (t: number) => Triple,
  places: number[],
  resolution: number,
): Stop[] {
  const stopAt = (t: number): Stop => ({ t, sample: matrix.at(path(t)) });
  const stops = places.map(stopAt);
  const most = MOST_ROUNDS * stops.length;
  // Many groups have more meetings than can be followed, so each stretch of the path gets its share of the samples.
  const share = matrix.groups > FEW_GROUPS ? 1 : MOST_ROUNDS - 1;
  const mayAdd = ({ t }: Stop): boolean =>
    matrix.groups === 1 || stops.length - places.length < share * places.findIndex((place) => place > t);
  for (let i = 1; i + 1 < stops.length && stops.length < most; ) {
    const t = mayAdd(stops[i]) ? nextPlace(stops[i - 1], stops[i], stops[i + 1], resolution) : undefined;
    if (t === undefined || t === stops[i].t) {
      i++;
      continue;
    }
    const isBefore = t < stops[i].t;
    stops.splice(isBefore ? i : i + 1, 0, stopAt(t));
    if (isBefore) i = Math.max(1, i - 1);
  }
  return stops;
}

/** The samples that grow faster than their neighbours on the path. */
export function crestsOf(stops: Stop[]): Sample[] {
  const rateAt = (i: number): number => stops[i]?.sample.rate ?? 0;
  return stops
    .filter((_, i) => rateAt(i) > rateAt(i - 1) && rateAt(i) >= rateAt(i + 1))
    .map(({ sample }) => sample);
}
