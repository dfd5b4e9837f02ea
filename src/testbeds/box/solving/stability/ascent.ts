// Climbs from a growing wave to a peak over the wavevectors, by Newton's method on the rate squared. A ridge is thin
// and curved, so each step along it is followed by steps back to its crest. Far out the steps are even in 1/|k|, in
// which the growth is smooth: a ridge passes through infinity, and comes back from the opposite side.

import { principalAxes } from "../../../../numerics/eigenvalues/principal-axes.ts";
import {
  add3,
  cross3,
  dot3,
  length3,
  SPACE,
  scale3,
  type Triple,
  tripleOf,
  unit3,
} from "../../../../physics/space.ts";
import { FLAT } from "./dispersion.ts";
import { closeness, type Sample, type WaveMatrix } from "./wave-matrix.ts";

/** Where the waves lie: about `centre`, with features of size `scale` there, and out to `reach`. */
export interface Region {
  centre: Triple;
  scale: number;
  reach: number;
}

/** The rate squared near a sample, as a parabola along each of three axes. The first is across the ridge. */
export interface Summit {
  sample: Sample;
  axes: { axis: Triple; slope: number; bend: number }[];
  /** The gradient of the real frequency. */
  velocity: Triple;
  /** A step d leads to k + d / (1 - outwards . d). */
  outwards: Triple;
  /** The distance from the centre, or near it the scale. */
  size: number;
}

/** The climb ends when the rate squared could gain no more than this share. */
const SETTLED = 1e-7;
const MOST_STEPS = 40;
const MOST_RETURNS = 5;
/** A step takes |k| no more than this many times further out. */
const LEAP = 8;

function summitAt(matrix: WaveMatrix, sample: Sample, { centre, scale }: Region): Summit {
  const { first, second } = matrix.derivatives(sample);
  const q = add3(sample.k, centre, -1);
  const squared = dot3(q, q) + scale * scale;
  const outwards = scale3(1 / squared, q);
  const slope = tripleOf((i) => 2 * sample.rate * first[i].im);
  const bends = SPACE.map((i) =>
    SPACE.map(
      (j) =>
        2 * (first[i].im * first[j].im + sample.rate * second[i][j].im) +
        slope[i] * outwards[j] +
        slope[j] * outwards[i],
    ),
  );
  const axes = principalAxes(bends).map(({ value, axis }) => ({
    axis: axis as Triple,
    slope: dot3(slope, axis as Triple),
    bend: value,
  }));
  return { sample, axes, velocity: tripleOf((i) => first[i].re), outwards, size: Math.sqrt(squared) };
}

/** The best step that goes no further than `radius` along any axis, and what it should gain. */
function stepFrom({ axes }: Summit, radius: number): { step: Triple; gain: number; longest: number } {
  let [step, gain, longest] = [[0, 0, 0] as Triple, 0, 0];
  for (const { axis, slope, bend } of axes) {
    const length = Math.abs(slope) < -bend * radius ? -slope / bend : slope < 0 ? -radius : radius;
    step = add3(step, axis, length);
    gain += length * (slope + (bend * length) / 2);
    longest = Math.max(longest, Math.abs(length));
  }
  return { step, gain, longest };
}

/** The closeness of the two neighbouring frequencies that lie nearest to one that is expected. */
function closenessNear(sample: Sample, frequency: number): number {
  const { modes } = sample;
  let [nearest, least] = [0, Infinity];
  for (let i = 0; i + 1 < modes.length; i++) {
    const off = Math.abs(modes[i].re - frequency) + Math.abs(modes[i + 1].re - frequency);
    if (off < least) [nearest, least] = [i, off];
  }
  return closeness(sample, nearest);
}

/** From a wavevector beside the ridge of `from`, across it to the crest. */
function backToCrest(matrix: WaveMatrix, from: Summit, k: Triple, hoped: number): Sample {
  const [{ axis, bend }] = from.axes;
  const { sample: last, velocity } = from;
  const stopAt = (t: number): { t: number; sample: Sample; height: number } => {
    const sample = matrix.at(add3(k, axis, t));
    // This is exact to first order, and also along a ridge through infinity.
    const frequency = last.frequency + dot3(velocity, add3(sample.k, last.k, -1));
    return { t, sample, height: closenessNear(sample, frequency) };
  };
  let best = stopAt(0);
  if (!(bend < 0) || best.sample.rate ** 2 > hoped) return best.sample;
  const width = last.rate / Math.sqrt(-bend / 2);
  let other = stopAt(width / 2);
  for (let i = 0; i < MOST_RETURNS; i++) {
    const t = (best.t + other.t) / 2 - (other.height - best.height) / (other.t - best.t) / bend;
    if (other.height > best.height) best = other;
    if (!(Math.abs(t - best.t) > width / 30 && Math.abs(t) < from.size)) break;
    other = stopAt(t);
  }
  return (other.height > best.height ? other : best).sample;
}

/** Off the crest, the ridge's own curve would be taken for a bend in its height. */
export function centred(matrix: WaveMatrix, sample: Sample, region: Region): Summit {
  let summit = summitAt(matrix, sample, region);
  for (let i = 0; i < MOST_RETURNS; i++) {
    const [{ axis, slope, bend }] = summit.axes;
    if (!(bend < 0 && Math.abs(slope) * summit.size > summit.sample.rate ** 2)) break;
    const next = matrix.at(add3(summit.sample.k, axis, -slope / bend));
    if (!(next.rate > summit.sample.rate)) break;
    summit = summitAt(matrix, next, region);
  }
  return summit;
}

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
    const { step, gain, longest } = stepFrom(summit, share * size);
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

/**
 * Follows a peak's ridge away from the centre, at each distance by its highest way, for as long as `matters` says.
 * If its growth is still level where the region ends, or where rounding begins to hide it, that last wave is returned.
 */
export function followOutwards(
  matrix: WaveMatrix,
  peak: Summit,
  region: Region,
  matters: (sample: Sample) => boolean,
): Summit | undefined {
  const trail = [peak];
  let isHidden = false;
  for (
    let [summit, misses] = [peak, 0];
    summit.size < region.reach && misses < 2 && trail.length < MOST_STEPS;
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
    if (!matters(next)) return undefined;
    [summit, misses, isHidden] = [centred(matrix, next, region), 0, false];
    trail.push(summit);
  }
  const end = trail[trail.length - 1];
  const before = trail.findLast(({ size }) => size < end.size / 10) ?? peak;
  const isFar = end.size >= region.reach || (isHidden && end.size > 30 * region.scale);
  return isFar && end.sample.rate > before.sample.rate / 2 ? end : undefined;
}

/** How far a peak stays flat along each of its axes. On a ring or a level ridge that is as far as its own size. */
export function flatAbout({ axes, sample, size }: Summit): Triple[] {
  return axes.map(({ axis, bend }) =>
    scale3(Math.min(size, 2 * sample.rate * Math.sqrt(FLAT / Math.max(0, -bend))), axis),
  );
}
