// The shape of the growth near one wave, and the way from beside a ridge to its crest.

import { principalAxes } from "../../../../numerics/eigenvalues/principal-axes.ts";
import { add3, dot3, SPACE, scale3, type Triple, tripleOf } from "../../../../physics/space.ts";
import { FLAT } from "./dispersion.ts";
import { closeness, type Sample, type WaveMatrix } from "./wave-matrix.ts";

/** Where the waves lie: about `centre`, with features of size `scale` there, and out to `reach`. */
export interface Region {
  centre: Triple;
  scale: number;
  reach: number;
}

interface Parabola {
  axis: Triple;
  slope: number;
  bend: number;
}

/** The rate squared near a sample, as a parabola along each of three axes. The first is across the ridge. */
export interface Summit {
  sample: Sample;
  axes: Parabola[];
  /** The gradient of the real frequency. */
  velocity: Triple;
  /** A step d leads to k + d / (1 - outwards . d). */
  outwards: Triple;
  /** The distance from the centre, or near it the scale. */
  size: number;
}

const MOST_RETURNS = 5;

/** A function along the principal axes of its second derivatives. It bends down most along the first. */
export const axesOf = (slope: Triple, bends: number[][]): Parabola[] =>
  principalAxes(bends).map(({ value, axis }) => ({
    axis: axis as Triple,
    slope: dot3(slope, axis as Triple),
    bend: value,
  }));

/** The best step that goes no further than `radius` along any axis, and what it should gain. */
export function stepFrom(axes: Parabola[], radius: number): { step: Triple; gain: number; longest: number } {
  let [step, gain, longest] = [[0, 0, 0] as Triple, 0, 0];
  for (const { axis, slope, bend } of axes) {
    const length = Math.abs(slope) < -bend * radius ? -slope / bend : slope < 0 ? -radius : radius;
    step = add3(step, axis, length);
    gain += length * (slope + (bend * length) / 2);
    longest = Math.max(longest, Math.abs(length));
  }
  return { step, gain, longest };
}

function summitAt(matrix: WaveMatrix, sample: Sample, { centre, scale }: Region): Summit {
  const { first, second } = matrix.derivatives(sample.k, { re: sample.frequency, im: sample.rate });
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
  const axes = axesOf(slope, bends);
  return { sample, axes, velocity: tripleOf((i) => first[i].re), outwards, size: Math.sqrt(squared) };
}

/** The first of the two neighbouring frequencies that lie nearest to one that is expected. */
export function nearestPair(sample: Sample, frequency: number): number {
  const { modes } = sample;
  let [nearest, least] = [0, Infinity];
  for (let i = 0; i + 1 < modes.length; i++) {
    const off = Math.abs(modes[i].re - frequency) + Math.abs(modes[i + 1].re - frequency);
    if (off < least) [nearest, least] = [i, off];
  }
  return nearest;
}

/** From a wavevector beside the ridge of `from`, across it to the crest, unless the rate squared is already as `hoped`. */
export function backToCrest(matrix: WaveMatrix, from: Summit, k: Triple, hoped: number): Sample {
  const [{ axis, bend }] = from.axes;
  const { sample: last, velocity } = from;
  const stopAt = (t: number): { t: number; sample: Sample; height: number } => {
    const sample = matrix.at(add3(k, axis, t));
    // This is exact to first order, and also along a ridge through infinity.
    const frequency = last.frequency + dot3(velocity, add3(sample.k, last.k, -1));
    const near = closeness(sample, nearestPair(sample, frequency));
    return { t, sample, height: matrix.hasTwins ? near : sample.rate ** 2 || Math.min(0, near) };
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

/** How far a peak stays flat along each of its axes. On a ring or a level ridge that is as far as its own size. */
export function flatAbout({ axes, sample, size }: Summit): Triple[] {
  return axes.map(({ axis, bend }) =>
    scale3(Math.min(size, 2 * sample.rate * Math.sqrt(FLAT / Math.max(0, -bend))), axis),
  );
}
