// The search for a closure's growing waves over all wavevectors. Two frequencies meet on a surface in k, so growth
// lies on sheets. Straight lines from the centre cross those that are closed or lie off it. Circles cross the cones on
// which two signal speeds are equal, which reach to infinite k. The best crossings are then climbed.

import { add3, length3, scale3, type Triple } from "../../../../physics/space.ts";
import { ascend, centred, followOutwards, type Region, type Summit } from "./ascent.ts";
import type { ClosureStability } from "./closure.ts";
import { crestsOf, type Stop, scanPath } from "./resonances.ts";
import type { Sample, WaveMatrix } from "./wave-matrix.ts";

/** The axes turn with the state, so that a rotated state is searched at the rotated places. */
export interface Search extends Region {
  frame: Triple[];
  /** The total potential. Beyond a few of these, frequencies are nearly linear in |k|. */
  potential: number;
}

export const T = {
  LINES: 13,
  ON_HALF_CIRCLE: 10,
  RESOLUTION: 1e-3,
  CLIMBS: 2,
  LONG: 6,
  FIRST: 0.35,
  RATIO: 0.6,
  BAND: 3,
};
/** In total potentials. The limit of short waves is read no nearer than this. */
const FAR = 200;
const TIED = 1e-5;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** Unit vectors that spread evenly over half the sphere. The first is the frame's third axis. */
export function spreadDirections([x, y, z]: Triple[], count: number): Triple[] {
  return Array.from({ length: count }, (_, i) => {
    const height = 1 - i / count;
    const across = Math.sqrt(1 - height * height);
    const turn = i * GOLDEN_ANGLE;
    return add3(add3(scale3(height, z), x, across * Math.cos(turn)), y, across * Math.sin(turn));
  });
}

/** Scans half of each of three great circles, and a little more. Far out, the other halves have the same growth. */
export function scanCircles(
  matrix: WaveMatrix,
  frame: Triple[],
  centre: Triple,
  radius: number,
  resolution: number,
): Stop[][] {
  const places = Array.from(
    { length: T.ON_HALF_CIRCLE + 2 },
    (_, i) => (Math.PI * (i - 0.4)) / T.ON_HALF_CIRCLE,
  );
  return frame.map((first, i) => {
    const path = (t: number): Triple =>
      add3(add3(centre, first, radius * Math.cos(t)), frame[(i + 1) % 3], radius * Math.sin(t));
    return scanPath(matrix, path, places, resolution);
  });
}

/** Signed distances from the centre, which lie ever further apart. A `density` above 1 gives more of them. */
export function distancesOf({ scale, potential, reach }: Search, density = 1): number[] {
  const out = [(T.FIRST * scale) / 2 / density];
  for (let last = out[0]; last < reach; out.push(last)) {
    const step = Math.max(T.FIRST * scale, last * Math.min(30, T.RATIO + last / (3 * potential)));
    last = Math.min(reach, last + step / density);
  }
  return [...out.map((distance) => -distance).reverse(), ...out];
}

export function scanLine(
  matrix: WaveMatrix,
  search: Search,
  through: Triple,
  along: Triple,
  density = 1,
): Stop[] {
  const path = (t: number): Triple => add3(through, along, t);
  return scanPath(matrix, path, distancesOf(search, density), T.RESOLUTION * search.scale);
}

/** The fastest of some samples that is sure, and that is not. */
function fastestAmong(stops: Stop[]): { sure: Sample; doubted: number } {
  const samples = stops.map(({ sample }) => sample);
  return {
    sure: samples.reduce((best, sample) => (sample.rate > best.rate ? sample : best)),
    doubted: Math.max(...samples.map(({ doubted }) => doubted)),
  };
}

/**
 * What becomes of the growth as the wavelength goes to 0, from the last decade of |k| in which rounding hides none.
 * Growth that dies away falls as 1/k or faster, and growth without bound rises as k^(1/3) or faster.
 */
export function limitOf(
  stopsAt: (radius: number) => Stop[],
  { reach, potential }: Search,
): { shortWaves: ClosureStability["shortWaves"]; furthest: Sample } {
  let radius = reach;
  let { sure: furthest, doubted } = fastestAmong(stopsAt(radius));
  while (doubted > 2 * furthest.rate && radius > FAR * potential) {
    radius /= 10;
    ({ sure: furthest, doubted } = fastestAmong(stopsAt(radius)));
  }
  const far = furthest.rate && fastestAmong(stopsAt(radius / 10)).sure.rate;
  if (furthest.rate <= far / 2) return { shortWaves: "stable", furthest };
  return { shortWaves: far > 0 && furthest.rate > 2 * far ? "unbounded" : "persistent", furthest };
}

/** The fastest few in each band of |k|, so that fast short waves do not crowd out the long ones. */
function chosen(crests: Sample[], { scale }: Search): Sample[] {
  const counts: number[] = [];
  return crests
    .sort((a, b) => b.rate - a.rate)
    .filter(({ k }) => {
      const band = Math.min(4, Math.max(0, Math.floor(1 + Math.log(length3(k) / scale) / Math.log(T.BAND))));
      counts[band] = (counts[band] ?? 0) + 1;
      return counts[band] <= (band < 2 ? T.LONG : T.CLIMBS);
    });
}

/** The fastest first, and of those that are equally fast the longest. */
function ranked(peaks: Summit[]): Summit[] {
  const isTied = (a: Summit, b: Summit): boolean => Math.abs(a.sample.rate / b.sample.rate - 1) < TIED;
  return peaks.sort((a, b) => (isTied(a, b) ? a.size - b.size : b.sample.rate - a.sample.rate));
}

export interface Ridges {
  /** The fastest first. Growth that never dies away also counts at its limit. */
  peaks: Summit[];
  shortWaves: ClosureStability["shortWaves"];
  /** The scan along the frame's third axis. */
  cut: Stop[];
}

export function searchRidges(matrix: WaveMatrix, search: Search): Ridges {
  const { frame, centre, scale, potential, reach } = search;
  const lines = spreadDirections(frame, T.LINES).map((along, i) =>
    scanLine(matrix, search, centre, along, i ? 1 : 3),
  );
  const circlesAt = (radius: number): Stop[][] =>
    scanCircles(matrix, frame, centre, radius, T.RESOLUTION * scale);
  const limit = limitOf((radius) => circlesAt(radius).flat(), search);
  const crests = [...lines, ...circlesAt(30 * potential)].flatMap(crestsOf);
  const peaks: Summit[] = [];
  const region = { centre, scale, reach: reach / 10 };
  for (const start of chosen(crests, search)) {
    const peak = ascend(matrix, start, region, peaks);
    if (peak) peaks.push(peak);
  }
  // The circles can miss a ridge on which many frequencies meet, and say nothing of one that dies away.
  let furthest = limit.shortWaves === "persistent" ? centred(matrix, limit.furthest, region) : undefined;
  if (furthest && !peaks.some(({ sample, size }) => size > 10 * scale && sample.rate > limit.furthest.rate)) {
    const peak = ascend(matrix, limit.furthest, { ...region, reach: 1.5 * reach }, peaks);
    if (peak) peaks.push(peak);
  }
  for (const peak of limit.shortWaves === "unbounded" ? [] : peaks) {
    const least = Math.max(2 * (furthest?.sample.rate ?? 0), T.RESOLUTION * scale);
    if (peak.sample.rate > least)
      furthest = followOutwards(matrix, peak, region, ({ rate }) => rate > least) ?? furthest;
  }
  const shortWaves = furthest ? "persistent" : limit.shortWaves;
  const isPeak = ({ size }: Summit): boolean => shortWaves !== "unbounded" || size < region.reach;
  return {
    peaks: ranked([...new Set([...peaks.filter(isPeak), ...(furthest ? [furthest] : [])])]),
    shortWaves,
    cut: lines[0],
  };
}
