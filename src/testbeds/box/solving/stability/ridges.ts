// The search for a closure's growing waves over all wavevectors. Two frequencies meet on a surface in k, so growth
// lies on sheets. Straight lines from the centre cross those that are closed or lie off it. Circles cross the cones on
// which two signal speeds are equal, which reach to infinite k. The best crossings are then climbed.

import { add3, length3, scale3, type Triple, unit3 } from "../../../../physics/space.ts";
import { ascend, followOutwards, longestAlike, TIED } from "./ascent.ts";
import { islandsBeside } from "./islands.ts";
import { crestsOf, FEW_GROUPS, type Stop, scanPath } from "./resonances.ts";
import { centred, type Region, type Summit } from "./summit.ts";
import type { Sample, WaveMatrix } from "./wave-matrix.ts";

/**
 * What becomes of the growth as the wavelength goes to 0. If `unbounded`, it rises with k: the equations are
 * ill-posed. If `persistent`, it levels off above 0.
 */
export type ShortWaves = "stable" | "persistent" | "unbounded";

export interface Scales extends Omit<Region, "centre"> {
  /** The total potential. Beyond a few of these, frequencies are nearly linear in |k|. */
  potential: number;
  /** Slower growth is not sought. */
  resolution: number;
}

export interface Search extends Region, Scales {
  /** Axes that turn with the state, so that a rotated state is searched at the rotated places. */
  frame: Triple[];
  /** The directions in which the helicities stream. Narrow beams have their waves close to those. */
  beams: Triple[];
}

const LINES = 12;
const ON_HALF_CIRCLE = 10;
/** A line's spacing near the centre, in scales, and further out as a share of the distance. */
const SPACING = { near: 0.35, far: 0.6 };
/** In total potentials: the circles that give climbs their starts, and the least at which short waves' limit is read. */
const RADIUS = { start: 30, limit: 200 };
/** How many crests are climbed in each band of |k|. The first ends at one scale, and each next is three times further. */
const CLIMBS = [6, 6, 2, 2, 2];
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
  const places = Array.from({ length: ON_HALF_CIRCLE + 2 }, (_, i) => (Math.PI * (i - 0.4)) / ON_HALF_CIRCLE);
  return frame.map((first, i) => {
    const path = (t: number): Triple =>
      add3(add3(centre, first, radius * Math.cos(t)), frame[(i + 1) % 3], radius * Math.sin(t));
    return scanPath(matrix, path, places, resolution);
  });
}

/** Signed distances from the centre, which lie ever further apart. A `density` above 1 gives more of them. */
function distancesOf({ scale, potential, reach }: Scales, density = 1): number[] {
  const out = [(SPACING.near * scale) / 2 / density];
  for (let last = out[0]; last < reach; out.push(last)) {
    const step = Math.max(SPACING.near * scale, last * Math.min(30, SPACING.far + last / (3 * potential)));
    last = Math.min(reach, last + step / density);
  }
  return [...out.map((distance) => -distance).reverse(), ...out];
}

export function scanLine(
  matrix: WaveMatrix,
  search: Scales,
  through: Triple,
  along: Triple,
  density = 1,
): Stop[] {
  const path = (t: number): Triple => add3(through, along, t);
  return scanPath(matrix, path, distancesOf(search, density), search.resolution);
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
 * Growth that dies away falls as 1/k or faster. Growth without bound rises as k^(1/3) or faster, and has by then
 * passed the potential.
 */
export function limitOf(
  stopsAt: (radius: number) => Stop[],
  { reach, potential }: Scales,
): { shortWaves: ShortWaves; furthest: Sample } {
  let radius = reach;
  let { sure: furthest, doubted } = fastestAmong(stopsAt(radius));
  while (doubted > 2 * furthest.rate && radius > RADIUS.limit * potential) {
    radius /= 10;
    ({ sure: furthest, doubted } = fastestAmong(stopsAt(radius)));
  }
  const far = furthest.rate && fastestAmong(stopsAt(radius / 10)).sure.rate;
  if (furthest.rate <= far / 2) return { shortWaves: "stable", furthest };
  return { shortWaves: furthest.rate > Math.max(2 * far, potential) ? "unbounded" : "persistent", furthest };
}

/** The fastest few in each band of |k|, so that fast short waves do not crowd out the long ones. */
function chosen(crests: Sample[], { scale }: Search): Sample[] {
  const counts = CLIMBS.map(() => 0);
  return crests
    .sort((a, b) => b.rate - a.rate)
    .filter(({ k }) => {
      const band = Math.min(
        CLIMBS.length - 1,
        Math.max(0, Math.ceil(Math.log(length3(k) / scale) / Math.log(3))),
      );
      return counts[band]++ < CLIMBS[band];
    });
}

const isTied = (a: Summit, b: Summit): boolean => Math.abs(a.sample.rate / b.sample.rate - 1) < TIED;

/** The fastest first, and of those that are equally fast the longest. */
function ranked(peaks: Summit[]): Summit[] {
  return peaks.sort((a, b) => (isTied(a, b) ? a.size - b.size : b.sample.rate - a.sample.rate));
}

export interface Ridges {
  /** The fastest first. Growth that never dies away also counts at its limit. */
  peaks: Summit[];
  shortWaves: ShortWaves;
  /** The scan along the frame's third axis. */
  cut: Stop[];
}

/** `hints` are wavevectors at which growth is expected. */
export function searchRidges(matrix: WaveMatrix, search: Search, hints: Triple[] = []): Ridges {
  const { frame, centre, scale, potential, reach, resolution } = search;
  const lines = [...spreadDirections(frame, LINES), ...search.beams].map((along, i) =>
    scanLine(matrix, search, centre, along, i ? 1 : 3),
  );
  const circlesAt = (radius: number): Stop[][] => scanCircles(matrix, frame, centre, radius, resolution);
  const limit = limitOf((radius) => circlesAt(radius).flat(), search);
  const farCrests = circlesAt(RADIUS.start * potential).flatMap(crestsOf);
  if (limit.shortWaves === "persistent") farCrests.push(limit.furthest);

  const peaks: Summit[] = [];
  const climbFrom = (scans: Stop[][], more: Sample[]): void => {
    const islands = (matrix.groups > FEW_GROUPS ? [] : scans).flatMap((line) =>
      islandsBeside(matrix, line, search, resolution),
    );
    for (const starts of [[...scans.flatMap(crestsOf), ...more], islands])
      for (const start of chosen(starts, search)) {
        const peak = ascend(matrix, start, { centre, scale, reach: 2 * reach }, peaks);
        if (!peak) continue;
        const longest = longestAlike(matrix, peak, search);
        const isNew =
          longest && !peaks.some((known) => isTied(known, longest) && known.size < 1.01 * longest.size);
        peaks.push(peak, ...(isNew ? [longest] : []));
      }
  };
  climbFrom(lines, [...farCrests, ...hints.map((k) => matrix.at(k)).filter(({ rate }) => rate)]);
  // A direction that has one peak often has others, on either side of the centre.
  const [inner] = ranked(peaks.filter(({ size }) => size < RADIUS.start * scale));
  if (inner) climbFrom([scanLine(matrix, search, centre, unit3(inner.outwards))], []);

  const [cut, within] = [lines[0], { centre, scale, reach: reach / 10 }];
  if (limit.shortWaves === "unbounded")
    return { peaks: ranked(peaks.filter(({ size }) => size < within.reach)), shortWaves: "unbounded", cut };

  // The circles can miss a ridge on which many frequencies meet, and say nothing of one that dies away.
  let furthest = limit.shortWaves === "persistent" ? centred(matrix, limit.furthest, search) : undefined;
  for (const peak of ranked(peaks)) {
    const least = Math.max(2 * (furthest?.sample.rate ?? 0), resolution);
    if (peak.sample.rate > least) furthest = followOutwards(matrix, peak, within, least) ?? furthest;
  }
  const hasLimit = peaks.some(
    ({ sample, size }) => size > RADIUS.start * scale && sample.rate >= (furthest?.sample.rate ?? 0),
  );
  if (furthest && !hasLimit) peaks.push(furthest);
  return { peaks: ranked(peaks), shortWaves: furthest ? "persistent" : "stable", cut };
}
