// Climbs from a growing wave to a peak over the wavevectors, by Newton's method on the rate squared. A ridge is thin
// and curved, so each step along it is followed by steps back to its crest. Far out the steps are even in 1/|k|, in
// which the growth is smooth: a ridge passes through infinity, and comes back from the opposite side.

import { add3, cross3, dot3, length3, unit3 } from "../../../../physics/space.ts";
import { backToCrest, centred, type Region, type Summit, stepFrom } from "./summit.ts";
import type { Sample, WaveMatrix } from "./wave-matrix.ts";

/** The climb ends when the rate squared could gain no more than this share. */
const SETTLED = 1e-7;
/** Rates within this share are equal. */
export const TIED = 1e-5;
const MOST_STEPS = 40;
/** A stride that leaves the ridge is halved, which finds where the ridge ends. */
const MOST_HALVINGS = 4;
/** A step takes |k| no more than this many times further out. */
const LEAP = 8;

/** Whether a climb has come so near to a known peak that it would end there. */
function leadsTo({ sample, size }: Summit, peak: Summit): boolean {
  const apart = add3(sample.k, peak.sample.k, -1);
  return (
    sample.rate <= peak.sample.rate &&
    sample.rate > 0.97 * peak.sample.rate &&
    dot3(apart, apart) < (0.15 * size) ** 2
  );
}

/** The peak above a growing wave, or the wave at which its ridge leaves the region. Nothing if that peak is known. */
export function ascend(
  matrix: WaveMatrix,
  start: Sample,
  region: Region,
  known: Summit[],
): Summit | undefined {
  let summit = centred(matrix, start, region);
  let share = 0.25;
  for (let i = 0; i < MOST_STEPS && summit.size < region.reach; i++) {
    if (known.some((peak) => leadsTo(summit, peak))) return undefined;
    const { sample, outwards, size } = summit;
    const { step, gain, longest } = stepFrom(summit.axes, share * size);
    const height = sample.rate ** 2;
    if (!(gain > SETTLED * height)) break;
    const out = dot3(outwards, step);
    const stretch = Math.abs(1 - out) > 1 / LEAP ? 1 / (1 - out) : (LEAP - 1) / out;
    const next = backToCrest(matrix, summit, add3(sample.k, step, stretch), height + gain / 2);
    const success = (next.rate ** 2 - height) / gain;
    if (success > 0) summit = centred(matrix, next, region);
    if (success < 0.2) share = longest / size / 3;
    else if (success > 0.6) share = Math.min(2, Math.max(share, (2 * longest) / size));
  }
  return summit;
}

/** On a ridge that is flat and level any point is a peak. This is the longest such wave, if it is another. */
export function longestAlike(
  matrix: WaveMatrix,
  { sample, axes, size }: Summit,
  region: Region,
): Summit | undefined {
  const level = axes.filter(({ bend }) => Math.abs(bend) * size * size < TIED * sample.rate ** 2);
  const k = level.reduce((rest, { axis }) => add3(rest, axis, -dot3(rest, axis)), sample.k);
  if (!(length3(k) < 0.9 * length3(sample.k))) return undefined;
  const there = matrix.at(k);
  return Math.abs(there.rate / sample.rate - 1) < TIED ? centred(matrix, there, region) : undefined;
}

/**
 * Follows a peak's ridge away from the centre, at each distance by its highest way, until its rate is under `least`.
 * If its growth is still level where the region ends, or where rounding begins to hide it, that last wave is returned.
 */
export function followOutwards(
  matrix: WaveMatrix,
  peak: Summit,
  region: Region,
  least: number,
): Summit | undefined {
  const trail = [peak];
  let isHidden = false;
  for (
    let [summit, misses] = [peak, 0];
    summit.size < region.reach && misses < MOST_HALVINGS && trail.length < MOST_STEPS;
  ) {
    const { sample, axes, size } = summit;
    const [across, ...along] = axes;
    const radial = unit3(sample.k);
    // The ridge's flattest axis leads out of a peak at the centre.
    const inPlane = add3(radial, across.axis, -dot3(radial, across.axis));
    const way = length3(inPlane) > 0.1 ? unit3(inPlane) : along[1].axis;
    const stride = (size * Math.min(LEAP, Math.max(0.6, size / region.scale / 30))) / 2 ** misses;
    const side = cross3(across.axis, way);
    const [slope, bend] = [
      along.reduce((sum, own) => sum + own.slope * dot3(own.axis, side), 0),
      along.reduce((sum, own) => sum + own.bend * dot3(own.axis, side) ** 2, 0),
    ];
    const sideways = Math.sign(slope) * Math.min(size / 3, Math.abs(slope) / Math.max(0, -bend)) || 0;
    const k = add3(add3(sample.k, way, stride), side, sideways * (1 + stride / size));
    const next = backToCrest(matrix, summit, k, 0.9 * sample.rate ** 2);
    if (!next.rate || length3(next.k) <= length3(sample.k)) {
      misses++;
      isHidden = next.doubted > sample.rate / 2;
      continue;
    }
    if (next.rate < least) return undefined;
    [summit, misses, isHidden] = [centred(matrix, next, region), 0, false];
    trail.push(summit);
  }
  const end = trail[trail.length - 1];
  const before = trail.findLast(({ size }) => size < end.size / 10) ?? peak;
  const isFar = end.size >= region.reach || (isHidden && end.size > 30 * region.scale);
  return isFar && end.sample.rate > before.sample.rate / 2 ? end : undefined;
}
