// Where a case begins and ends, and whether another code's points reach that far.

import { last } from "../numerics/series.ts";

export type Span = [from: number, to: number];

/** What the reader of an outside solver's table needs to know of the case. */
export interface Extent {
  /** In ns or km. */
  from: number;
  /** Absent for a late state, whose end is the solver's own. */
  to?: number;
  /** mu = sqrt2 GF n(nue), for a time that is given in 1/mu. */
  muPerCm?: number;
  /** The case's starting values, by the key of their column. Densities are in 1/cm3, and luminosities in erg/s. */
  starts: Record<string, number>;
}

/** An end always counts as reached within this share of the case's length, since codes stop a step early or late. */
const NEAR = 1e-3;
/** Many codes write no row for their first or last step. One missing row is allowed for, up to this share. */
const ONE_ROW = 0.02;

function slack(spacing: number, [from, to]: Span): number {
  return NEAR * (to - from) + Math.min(spacing || 0, ONE_ROW * (to - from));
}

export const reaches = ({ x }: { x: Float64Array }, span: Span): boolean =>
  last(x) >= span[1] - slack(last(x) - x[x.length - 2], span);

export const startsBy = ({ x }: { x: Float64Array }, at: number, span: Span): boolean =>
  x[0] <= at + slack(x[1] - x[0], span);
