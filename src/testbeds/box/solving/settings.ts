/** What both solvers need besides the problem. */
export interface GridSettings {
  cells: number;
  /** The error allowed in one step. For the off-diagonals it is relative to the largest in the box. */
  tolerance: number;
  max_steps: number;
  /** For a solve that keeps E, F and P. */
  table?: MomentSampling;
  /** For a solve on the way to a late state. It keeps no pictures or waves, and its survival is a late mean. */
  meansOnly?: boolean;
}

/** The most times and cells at which E, F and P are kept. */
export interface MomentSampling {
  times: number;
  cells: number;
  /** Every this many of a solve's samples is one that the suite asked for. */
  stride: number;
}
