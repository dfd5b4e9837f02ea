import type { MatrixCheck } from "./dispersion.ts";

/** How well the reference's fastest rate is known. */
export interface Certainty {
  /**
   * How far the fastest rate moved when the angles were last doubled, or on the sphere with fewer terms. If G crosses zero and no growth was found,
   * it is the rate that the crossing might have, so it is 0 with a rate of 0 only if there is no crossing.
   */
  uncertaintyPerS: number;
  /** The angles behind `fastest`, or on the sphere the terms of its series. It is 0 for the theory in unlike/. */
  angles: number;
  /** The cross-check by a matrix, if one could be made. On the axis, a state that is evolved has none. */
  matrix?: MatrixCheck;
  /** If the groups come from spectra: the fastest rate with more of them. Its change is part of the uncertainty. */
  moreGroups?: { count: number; ratePerS: number };
}
