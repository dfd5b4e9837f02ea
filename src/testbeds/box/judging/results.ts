// What the plans of the box's three questions ask for, and what they give back.

import type { CaseResults, ReferenceResults } from "../../../compare/results.ts";
import type { Triple } from "../../../physics/space.ts";
import type { Requests, Solved, SolveRequest } from "../../../run/requests.ts";
import type { BoxCase } from "../case.ts";
import type { Symmetry } from "../physics/symmetry.ts";
import type { GrowthCheck } from "../solving/stability/findings.ts";
import type { BoxWork } from "../solving/work.ts";
import type { Grid } from "./late/grid.ts";
import type { LateState } from "./late/state.ts";
import type { BoxObservables } from "./metrics/observables.ts";

export type BoxRequests = Requests<BoxCase, BoxWork, BoxObservables>;
export type BoxRequest = SolveRequest<BoxWork>;
export type BoxSolved = Solved<BoxObservables>;

export interface BoxReferenceResults extends ReferenceResults<BoxObservables> {
  /** The count of cells, which is 0 if nothing was evolved. */
  cells: number;
  /** If they were made from spectra, and their count was checked. */
  groups?: number;
  /** Of an evolution on the sphere: the directions in each ring, the box's unit vector, and G's symmetry about it. */
  azimuths?: number;
  direction?: Triple;
  symmetry?: Symmetry["kind"];
  /** The simulated growth against linear theory. Absent if no solve had a linear phase. */
  growth?: GrowthCheck;
  /** What was chosen for a late state. */
  grid?: Grid;
}

export interface BoxResults extends CaseResults<BoxObservables>, BoxReferenceResults {}

export const withLate = (
  solved: BoxSolved,
  late: LateState | undefined,
  more?: Partial<BoxObservables>,
): BoxSolved => ({
  ...solved,
  observables: solved.observables && Object.assign(solved.observables, { late }, more),
});
