// The peaks of growth on a line of wavevectors. The waves are counted at wavenumbers that are even in the logarithm of
// |q|. A band can be far narrower than their spacing, where a wave meets the light cone or moves with a shallow
// crossing. So the line is also run along at fixed distances from the cone, and at fixed phase velocities.

import type { Complex } from "../../../../../numerics/cauchy.ts";
import { over, plus } from "../../../../../numerics/complex.ts";
import { approachOf, sampledAlong } from "../../../../../numerics/winding.ts";
import { add3, length3, type Triple } from "../../../../../physics/space.ts";
import { FLAT } from "../dispersion.ts";
import type { Census } from "./census.ts";

/** q = origin + t along, where the origin is across the line. */
export interface Line {
  origin: Triple;
  along: Triple;
}

export interface LineWave {
  t: number;
  omega: Complex;
}

export interface LineTop extends LineWave {
  /** How far t can move before the rate falls by FLAT of itself. */
  flat: number;
  /** How much higher the top may be. */
  shortfall: number;
}

export const qOn = ({ origin, along }: Line, t: number): Triple => add3(origin, along, t);

/** A wave under this share of the fastest is not sought. */
export const WORTH = 0.2;
/** The spacing of the counts, in the logarithm of |q|. */
const SPACING = 0.35;
/** A climb ends when the rate on both sides is within this share. */
const LEVEL = 1e-6;
const [MOST_CLIMBS, MOST_STEPS] = [6, 60];

/** omega = u |q| + offset. */
interface Track {
  u: number;
  offset: Complex;
}

const onTrack = ({ u, offset }: Track, q: Triple): Complex => ({
  re: u * length3(q) + offset.re,
  im: offset.im,
});

/** A wave inside the light cone keeps its phase velocity, and one outside keeps its distance from the cone. */
export function trackOf(q: Triple, omega: Complex): Track {
  const kappa = length3(q);
  const u = Math.max(-1, Math.min(1, omega.re / kappa)) || 0;
  return { u, offset: { re: omega.re - u * kappa, im: omega.im } };
}

/** The wave at some t that continues a track, or else the fastest one there. */
export function waveOn(census: Census, line: Line, track: Track, t: number): LineWave | undefined {
  const q = qOn(line, t);
  const omega = census.modeNear(q, onTrack(track, q)) ?? census.fastestAt(q, WORTH * track.offset.im);
  return omega && { t, omega };
}

/** The top of the fastest band at some t, as a list of one or none. */
export function topAt(census: Census, line: Line, t: number): LineTop[] {
  const omega = census.fastestOfAll(qOn(line, t));
  return omega ? [topAbove(census, line, { t, omega })] : [];
}

/** The place near `from` at which a track comes closest to a wave, by the secant method. */
export function nearestOn(census: Census, line: Line, track: Track, from: number, step: number): number {
  const at = (t: number): Complex => census.at(qOn(line, t))(onTrack(track, qOn(line, t)));
  let [t, value] = [from, at(from)];
  for (let i = 0, move = step; i < 6 && Math.abs(move) > 1e-2 * step; i++) {
    const next = at(t + move);
    [t, move, value] = [t + move, move * over(next, plus(value, next, -1)).re, next];
  }
  return t;
}

/** From a wave to the top of its band. A step doubles while it gains, and else leads to the top of a parabola. */
export function topAbove(census: Census, line: Line, start: LineWave, firstStep?: number): LineTop {
  const size = Math.max(Math.abs(start.t), census.scales.potential);
  let [best, flat, shortfall] = [start, 0, start.omega.im];
  for (let i = 0, step = firstStep ?? size / 20; i < MOST_STEPS && step > 1e-14 * size; i++) {
    const [{ t, omega }, track] = [best, trackOf(qOn(line, best.t), best.omega)];
    const isHigher = (wave?: LineWave): wave is LineWave => Number(wave?.omega.im) > (1 + LEVEL) * omega.im;
    const ahead = waveOn(census, line, track, t + step);
    const behind = isHigher(ahead) ? ahead : waveOn(census, line, track, t - step);
    if (isHigher(behind)) {
      [best, step] = [behind, Math.min(2 * step, size)];
      continue;
    }
    if (ahead && behind) {
      const [right, left] = [ahead, behind].map((wave) => omega.im - wave.omega.im);
      shortfall = Math.max(Math.abs(right), Math.abs(left));
      const isLevel = shortfall <= LEVEL * omega.im;
      const width = Math.min(size, step * Math.sqrt((2 * FLAT * omega.im) / Math.max(0, right + left)));
      if (!isLevel || !flat) flat = width;
      if (isLevel) break;
      const shift = Math.max(-step, Math.min(step, (step * (left - right)) / (2 * (left + right))));
      const top = waveOn(census, line, track, t + shift);
      if (top && top.omega.im > omega.im) best = top;
    }
    step /= 8;
  }
  return { ...best, flat, shortfall };
}

/** Phase velocities inside the light cone, and heights above each of its edges. */
function tracksAbove({ count, scales }: Census, level: number): Track[] {
  const inside = Math.min(40, 4 + Math.ceil(count / 2));
  const tracks = Array.from({ length: inside }, (_, j) => ({
    u: Math.cos((Math.PI * (j + 0.5)) / inside),
    offset: { re: 0, im: level },
  }));
  for (let im = Math.max(level, 1e-2 * scales.slightest); im < scales.potential / 10; im *= 3)
    tracks.push(...[-1, 1].map((u) => ({ u, offset: { re: 0, im } })));
  return tracks;
}

/** The waves that a track passes close to, on one side of the line's origin. */
function wavesBeside(census: Census, line: Line, track: Track, side: number): LineWave[] {
  const { reach, potential } = census.scales;
  // Nearer to the origin a band is as wide as its |q|, unless the line passes q = 0 at a distance.
  const unit = Math.max(length3(line.origin), 10 * track.offset.im, 1e-2 * potential);
  const placeOf = (x: number): number => side * unit * Math.sinh(x);
  const at = (x: number): Complex => census.at(qOn(line, placeOf(x)))(onTrack(track, qOn(line, placeOf(x))));
  const [from, to] = [length3(line.origin) ? 0 : SPACING, Math.asinh(reach / unit)];
  const sampling = { widest: () => 2 * SPACING, shortest: 1e-13, most: 1000 };
  const samples = (from < to && sampledAlong(at, from, to, sampling)) || [];
  return samples.slice(1).flatMap((b, i) => {
    const [a, { share }] = [samples[i], approachOf(samples[i], b)];
    const width = Math.abs(over(a, plus(a, b, -1)).im) * (b.x - a.x);
    if (!(share > -0.25 && share < 1.25 && width < SPACING)) return [];
    const t = placeOf(a.x + share * (b.x - a.x));
    const omega = census.modeNear(qOn(line, t), onTrack(track, qOn(line, t)));
    return omega ? [{ t, omega }] : [];
  });
}

/** Of the strongest families, so many are paired. */
const PAIRED = 6;

/** Where the light cones of two families touch. If their vacuum frequencies are far apart, growth has a spike there. */
function resonancesOn({ families, scales }: Census, { origin }: Line): number[] {
  const strongest = families.toSorted((a, b) => b.potential - a.potential).slice(0, PAIRED);
  return strongest
    .flatMap((a, i) => strongest.slice(0, i).map((b) => Math.abs(a.vacuum - b.vacuum) / 2))
    .filter((kappa) => kappa > Math.max(scales.potential / 10, length3(origin)))
    .flatMap((kappa) => [-1, 1].map((side) => side * Math.sqrt(kappa ** 2 - length3(origin) ** 2)));
}

/** The fastest first. Waves under `least` are not sought. */
export function topsOn(census: Census, line: Line, least: number): LineTop[] {
  const { slightest, reach } = census.scales;
  let level = least;
  const countAt = (t: number): LineWave | undefined => {
    const omega = census.fastestAt(qOn(line, t), level);
    level = Math.max(level, WORTH * (omega?.im ?? 0));
    return omega && { t, omega };
  };
  // A few counts raise the level, and at a level nothing is finer in q than the level itself.
  for (const share of [0, -0.01, 0.01, -0.03, 0.03]) countAt(share * reach);
  const unit = Math.max(0.1 * slightest, level, length3(line.origin) / 2);
  const steps = Math.ceil(Math.asinh(reach / unit) / SPACING);
  const even = Array.from({ length: 2 * steps + 1 }, (_, i) => unit * Math.sinh(SPACING * (i - steps)));
  const places = [...new Set([...even, ...resonancesOn(census, line)])].sort((a, b) => a - b);
  const counted = places.map(countAt);
  const rateAt = (i: number): number => counted[i]?.omega.im ?? 0;
  const between = tracksAbove(census, level)
    .flatMap((track) => [-1, 1].flatMap((side) => wavesBeside(census, line, track, side)))
    .filter(({ t, omega }) => {
      const i = places.findIndex((place) => place > t);
      return omega.im > Math.max(level, rateAt(i - 1), rateAt(i));
    });
  const starts = counted
    .flatMap((wave, i) => (wave && rateAt(i) >= Math.max(rateAt(i - 1), rateAt(i + 1)) ? [wave] : []))
    .concat(between)
    .sort((a, b) => b.omega.im - a.omega.im);
  const tops: LineTop[] = [];
  // A peak has fallen by a quarter at 50 times its flat width.
  const isKnown = ({ t, omega }: LineWave, widths: number): boolean =>
    tops.some((top) => Math.abs(t - top.t) <= widths * top.flat && omega.im <= (1 + FLAT) * top.omega.im);
  for (let i = 0, climbs = 0; i < starts.length && climbs < MOST_CLIMBS; i++) {
    if (starts[i].omega.im < WORTH * starts[0].omega.im || isKnown(starts[i], 50)) continue;
    const top = topAbove(census, line, starts[i]);
    if (!isKnown(top, 1)) tops.push(top);
    climbs++;
  }
  return tops.sort((a, b) => b.omega.im - a.omega.im);
}
