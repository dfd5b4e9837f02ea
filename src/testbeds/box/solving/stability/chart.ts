// A chart parts a plane of wavevectors into cells, and a map gives the growth in each.

import { add3, dot3, length3, scale3, type Triple } from "../../../../physics/space.ts";

/** A plane through k = 0, by two unit vectors at right angles. */
export interface Plane {
  along: Triple;
  across: Triple;
}

/** The centres of the first and the last of some even cells. */
export interface Cells {
  first: number;
  last: number;
  count: number;
}

/** x and y are k along and across, in 1/cm. If `isPolar` they are ln |k|, and the angle from along towards across. */
export interface Chart extends Plane {
  isPolar: boolean;
  x: Cells;
  y: Cells;
}

export interface GrowthMap extends Chart {
  /** The fastest that was found in each cell. That of the cell (i, j) has the index i * y.count + j. */
  growthRatePerS: Float64Array;
}

/** The waves of the reference's own length, and every direction out to far shorter ones. */
export type NearAndFar<Each> = Record<"near" | "far", Each>;

export const centreOf = ({ first, last, count }: Cells, i: number): number =>
  first + ((last - first) * i) / (count - 1);

/** Whole numbers give the centre of a cell. */
export function wavevectorAt({ along, across, isPolar, ...cells }: Chart, i: number, j: number): Triple {
  const [x, y] = [centreOf(cells.x, i), centreOf(cells.y, j)];
  const [a, b] = isPolar ? [Math.exp(x) * Math.cos(y), Math.exp(x) * Math.sin(y)] : [x, y];
  return add3(scale3(a, along), across, b);
}

/** A wave that lies this few radians out of a plane counts as in it. */
const IN_PLANE = 0.02;

/** The parts of a wavevector along and across, and whether they are all of it. */
export function partsIn({ along, across }: Plane, k: Triple): { a: number; b: number; isInside: boolean } {
  const [a, b] = [dot3(k, along), dot3(k, across)];
  return { a, b, isInside: Math.hypot(a, b) >= Math.cos(IN_PLANE) * length3(k) };
}

/** The angle in radians from along, on the turn that starts at `from`. */
export function angleOf(a: number, b: number, from: number): number {
  const angle = Math.atan2(b, a);
  return angle < from ? angle + 2 * Math.PI : angle;
}

/** The index of the cell that a wavevector lies in, if any. */
export function cellOf(chart: Chart, k: Triple): number | undefined {
  const { a, b, isInside } = partsIn(chart, k);
  const place = chart.isPolar ? [Math.log(Math.hypot(a, b)), angleOf(a, b, centreOf(chart.y, -0.5))] : [a, b];
  const [i, j] = [chart.x, chart.y].map(({ first, last, count }, axis) => {
    const index = Math.round(((count - 1) * (place[axis] - first)) / (last - first));
    return index >= 0 && index < count ? index : -1;
  });
  return isInside && i >= 0 && j >= 0 ? i * chart.y.count + j : undefined;
}
