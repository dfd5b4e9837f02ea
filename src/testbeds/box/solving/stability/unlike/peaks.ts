// The peaks of growth over all wavevectors. Some lines through q = 0 are searched, and the best of them are turned
// until their tops rise no more. A thin band is a curved shell about q = 0, which a climb in k itself would leave.

import { principalAxes } from "../../../../../numerics/eigenvalues/principal-axes.ts";
import { add3, dot3, frameAlong, length3, scale3, type Triple, unit3 } from "../../../../../physics/space.ts";
import { folded, type OwnFrame, sumToward } from "../../../physics/sphere-lepton.ts";
import { sphereDirectionsOf } from "../../../physics/state.ts";
import { FLAT } from "../dispersion.ts";
import type { Top } from "../rays/climb.ts";
import { stepFrom } from "../summit.ts";
import type { Census } from "./census.ts";
import { type Line, type LineTop, nearestOn, topAbove, topsOn, trackOf, WORTH, waveOn } from "./line.ts";

/** In radians: no direction is further than this from a line that is searched, and a climb probes this far. */
const [APART, PROBE] = [0.4, 0.02];
/** A climb ends when it could gain no more than this share. */
const SETTLED = 2e-6;
const [MOST_PEAKS, MOST_CLIMBS, MOST_STEPS] = [5, 12, 40];
/** A line's top under this share of the fastest peak is not turned. */
const WORTH_TURNING = 0.4;

/** A top on a line through q = 0. */
export interface Aimed extends LineTop {
  along: Triple;
}

export type Peak = Aimed & Top;

export const through = (along: Triple): Line => ({ origin: [0, 0, 0], along });
const qOf = ({ t, along }: Aimed): Triple => scale3(t, along);

/** Those that are given, the one in which the families most nearly cancel, and then ever more between them. */
export function linesToSearch({ families }: Census, frame: OwnFrame, given: Triple[]): Triple[] {
  const pool = sphereDirectionsOf(12, 24, frame.axes[2]).map(({ velocity }) => {
    const n = folded(frame, velocity as Triple);
    const shares = families.map(({ parts }) => sumToward(parts, n));
    const net = Math.abs(shares.reduce((a, b) => a + b, 0)) / shares.reduce((a, b) => a + Math.abs(b), 0);
    return { n, net, near: 0 };
  });
  const chosen: Triple[] = [];
  const choose = (n: Triple): void => {
    const nearness = (other: Triple): number =>
      Math.max(dot3(other, n), dot3(other, folded(frame, scale3(-1, n))));
    if (chosen.some((other) => nearness(other) > Math.cos(PROBE))) return;
    for (const own of pool) own.near = Math.max(own.near, nearness(own.n));
    chosen.push(n);
  };
  for (const n of [...given, frame.axes[2], pool.reduce((a, b) => (b.net < a.net ? b : a)).n])
    choose(folded(frame, n));
  for (;;) {
    const furthest = pool.reduce((a, b) => (b.near < a.near ? b : a));
    if (furthest.near > Math.cos(APART)) return chosen;
    choose(furthest.n);
  }
}

/** The top of the same band on another line. A thin band has moved in |q|, and a broad one has not. */
function turned(census: Census, from: Aimed, turn: Triple): Aimed | undefined {
  const along = unit3(add3(from.along, turn));
  const [line, track] = [through(along), trackOf(qOf(from), from.omega)];
  const moved = nearestOn(census, line, track, from.t, from.flat);
  const isThin = 100 * from.flat < Math.abs(from.t) / 4 && Math.abs(moved - from.t) < Math.abs(from.t) / 2;
  const start = waveOn(census, line, track, isThin ? moved : from.t);
  return start && { ...topAbove(census, line, start, 4 * from.flat || undefined), along };
}

/** Newton's method in the two angles. `isKnown` ends a climb that has come to a peak already found. */
function peakAbove(
  census: Census,
  start: Aimed,
  isKnown: (top: Aimed) => boolean,
): Omit<Peak, "k"> | undefined {
  let [top, gain] = [start, start.omega.im];
  for (let i = 0, radius = APART / 2; i < MOST_STEPS && radius > 1e-6; i++) {
    if (isKnown(top)) return undefined;
    const [from, rate, h, [a, b]] = [top, top.omega.im, Math.min(PROBE, radius / 2), frameAlong(top.along)];
    const across = (x: number, y: number): Triple => add3(scale3(x, a), b, y);
    const probes = [across(h, 0), across(-h, 0), across(0, h), across(0, -h), across(h, h)].flatMap(
      (turn) => turned(census, from, turn) ?? [],
    );
    if (probes.length < 5) {
      radius = h / 2;
      continue;
    }
    const [east, west, north, south, both] = probes.map(({ omega }) => omega.im - rate);
    const mixed = both - east - north;
    const axes = principalAxes([
      [east + west, mixed],
      [mixed, north + south],
    ]).map(({ value, axis: [x, y] }) => ({
      axis: across(x, y),
      slope: (x * (east - west) + y * (north - south)) / (2 * h),
      bend: value / (h * h),
    }));
    const planned = stepFrom(axes, radius);
    gain = planned.gain;
    if (gain <= SETTLED * rate) {
      // Across the line the crest also moves in |q|. A peak at q = 0 is as flat in one direction as in another.
      const outwards = across((probes[0].t - probes[1].t) / (2 * h), (probes[2].t - probes[3].t) / (2 * h));
      const sideways = axes.map(({ axis, bend }) => {
        const angle = Math.min(1, Math.sqrt((2 * FLAT * rate) / Math.max(0, -bend)));
        return Math.abs(from.t) < from.flat
          ? scale3(from.flat, axis)
          : scale3(angle, add3(scale3(from.t, axis), from.along, dot3(outwards, axis)));
      });
      return {
        ...top,
        shortfall: top.shortfall + gain,
        flatPerCm: [scale3(top.flat, top.along), ...sideways],
      };
    }
    const next = turned(census, from, planned.step);
    const success = ((next?.omega.im ?? 0) - rate) / gain;
    if (next && success > 0) top = next;
    if (success < 0.25) radius = planned.longest / 3;
    else if (success > 0.6) radius = Math.min(APART, 2 * radius);
  }
  return { ...top, shortfall: top.shortfall + MOST_STEPS * gain };
}

/** The tops on some lines. Waves under `least` are not sought. */
export function topsAlong(census: Census, lines: Triple[], least: number): Aimed[] {
  const tops: Aimed[] = [];
  for (const along of lines) {
    const level = Math.max(least, ...tops.map(({ omega }) => WORTH * omega.im));
    tops.push(...topsOn(census, through(along), level).map((top) => ({ ...top, along })));
  }
  return tops;
}

/** The fastest first. A mirror pair or a ring is given once. */
export function peaksAbove(census: Census, frame: OwnFrame, starts: Aimed[]): Peak[] {
  const peaks: Omit<Peak, "k">[] = [];
  const isKnown = (top: Aimed): boolean =>
    peaks.some(
      (peak) =>
        top.omega.im <= (1 + FLAT) * peak.omega.im &&
        length3(add3(folded(frame, qOf(top)), folded(frame, qOf(peak)), -1)) <
          0.1 * Math.abs(peak.t) + peak.flat,
    );
  let climbs = 0;
  for (const start of starts.sort((a, b) => b.omega.im - a.omega.im)) {
    if (start.omega.im < WORTH_TURNING * starts[0].omega.im || peaks.length === MOST_PEAKS) break;
    if (isKnown(start) || climbs++ >= MOST_CLIMBS) continue;
    const peak = peakAbove(census, start, isKnown);
    if (peak) peaks.push(peak);
  }
  return peaks
    .sort((a, b) => b.omega.im - a.omega.im)
    .map((peak) => ({ ...peak, k: add3(census.centre, qOf(peak)) }));
}
