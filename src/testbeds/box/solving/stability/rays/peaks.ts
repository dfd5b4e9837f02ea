// The peaks of the rays' growth over all wavevectors: scans along some directions, and climbs from the best they find.

import { plus, sizeOf } from "../../../../../numerics/complex.ts";
import { add3, dot3, length3, scale3, type Triple, unit3 } from "../../../../../physics/space.ts";
import { folded, type OwnFrame, type Part, sharpnessOf, sumToward } from "../../../physics/sphere-lepton.ts";
import { sphereDirectionsOf } from "../../../physics/state.ts";
import { NOISE } from "../angle-modes.ts";
import { climbFrom, type Top } from "./climb.ts";
import type { RayWave, Relation } from "./relation.ts";
import type { DirectionScan } from "./scan.ts";

/** How many directions are scanned where G has its lesser sign, where it has its greater, and anywhere. */
const DIRECTIONS = { lesser: 8, greater: 4, any: 6 };
/** Of a direction's guesses, so many are tried, and so many different waves are kept. */
const [TRIED, KEPT] = [8, 3];
const MOST_CLIMBS = 14;
/** A wave under this share of the fastest peak is not climbed. */
const WORTH_CLIMBING = 0.1;
/** Peaks whose rates differ by less than this share are equal. */
const TIE = 1e-6;

/**
 * A shallow crossing grows only if q points into it or near it. So the first direction is the deepest, and each of the
 * rest is far from those before it and, unless it may be anywhere, holds much of G.
 */
export function directionsToScan(parts: Part[], frame: OwnFrame, deepest: Triple): Triple[] {
  const rings = 12 + 3 * Math.ceil(sharpnessOf(parts));
  const sign = Math.sign(sumToward(parts, deepest));
  const pool = sphereDirectionsOf(rings, 2 * rings, deepest).map(({ velocity }) => {
    const n = folded(frame, velocity as Triple);
    const G = sign * sumToward(parts, n);
    const size = Math.sqrt(Math.abs(G));
    return { n, apart: 1, lesser: G > 0 ? size : 0, greater: G > 0 ? 0 : size, any: 1 };
  });
  const chosen: Triple[] = [];
  const choose = (n: Triple): void => {
    const opposite = folded(frame, scale3(-1, n));
    for (const own of pool) own.apart = Math.min(own.apart, 1 - dot3(own.n, n), 1 - dot3(own.n, opposite));
    chosen.push(n);
  };
  choose(folded(frame, deepest));
  for (const side of ["lesser", "greater", "any"] as const)
    for (let i = 0; i < DIRECTIONS[side]; i++) {
      const best = pool.reduce((a, b) => (b[side] * b.apart > a[side] * a.apart ? b : a));
      if (best[side] && best.apart > 1e-4) choose(best.n);
    }
  return chosen;
}

/** Whether two waves are within a share of each other, in k and in omega. */
function isNear({ centre, scale }: Relation, a: RayWave, b: RayWave, share: number): boolean {
  const size = share * Math.max(scale, length3(add3(a.k, centre, -1)));
  return length3(add3(a.k, b.k, -1)) < size && sizeOf(plus(a.omega, b.omega, -1)) < size;
}

/** The fastest few waves of a direction that lie apart. */
function startsAlong(relation: Relation, guesses: RayWave[]): RayWave[] {
  const waves: RayWave[] = [];
  for (let i = 0, tries = 0; i < guesses.length && tries < TRIED && waves.length < KEPT; i++) {
    if (waves.some((wave) => isNear(relation, wave, guesses[i], 0.3))) continue;
    const omega = relation.modeNear(guesses[i].k, guesses[i].omega);
    if (omega && omega.im > NOISE * relation.scale) waves.push({ k: guesses[i].k, omega });
    tries++;
  }
  return waves;
}

/** A top that is on a line or a plane of symmetry but for rounding is put there exactly, since a box is laid along it. */
function aligned(relation: Relation, { axes, symmetry }: OwnFrame, top: Top): Top {
  const onLine = (line: Triple): Triple => scale3(dot3(top.k, line), line);
  const places = [
    onLine(symmetry === "axial" ? axes[2] : unit3(relation.centre)),
    ...(symmetry === "mirror" ? [add3(top.k, onLine(axes[1]), -1)] : []),
  ];
  for (const k of places.filter((place) => isNear(relation, top, { ...top, k: place }, 1e-3))) {
    const omega = relation.modeNear(k, top.omega);
    if (omega && omega.im > (1 - TIE) * top.omega.im) return { ...top, k, omega };
  }
  return top;
}

/**
 * The fastest first. A mirror pair or a ring is given once, by its member towards the state's own axes, and those axes
 * also order equal peaks. The search is made on `rough`, and its tops are climbed again on `exact`.
 */
export function peaksOf(
  [rough, exact]: [Relation, Relation],
  scan: DirectionScan,
  frame: OwnFrame,
  directions: Triple[],
): Top[] {
  const fold = <Own extends RayWave>(wave: Own): Own => ({ ...wave, k: folded(frame, wave.k) });
  const isAmong = (tops: Top[], wave: RayWave, share: number): boolean =>
    tops.some((top) => wave.omega.im <= (1 + TIE) * top.omega.im && isNear(rough, top, fold(wave), share));
  const starts = directions
    .flatMap((n) => startsAlong(rough, scan(n)))
    .sort((a, b) => b.omega.im - a.omega.im);
  const tops: Top[] = [];
  for (const start of starts.slice(0, MOST_CLIMBS)) {
    if (tops.some(({ omega }) => start.omega.im < WORTH_CLIMBING * omega.im)) break;
    const top = climbFrom(rough, start, (wave) => isAmong(tops, wave, 0.02));
    if (top) tops.push(fold(top));
  }
  const peaks: Top[] = [];
  for (const { k, omega: guess } of tops.sort((a, b) => b.omega.im - a.omega.im)) {
    const omega = exact.modeNear(k, guess);
    const top = omega && climbFrom(exact, { k, omega }, (wave) => isAmong(peaks, wave, 0.02));
    if (top && top.omega.im > NOISE * exact.scale) peaks.push(aligned(exact, frame, fold(top)));
  }
  const rank = ({ k }: Top): number =>
    dot3(k, frame.axes[2]) + 0.3 * dot3(k, frame.axes[0]) + 0.1 * dot3(k, frame.axes[1]);
  return peaks.sort((a, b) =>
    Math.abs(a.omega.im - b.omega.im) > TIE * a.omega.im ? b.omega.im - a.omega.im : rank(b) - rank(a),
  );
}
