import type { CaseInputs } from "../suite/case.ts";
import type { SolverSummary } from "./assess.ts";
import type { Certificate } from "./certify.ts";
import type { Measurement, Status } from "./metric.ts";
import type { Curve } from "./thinning.ts";
/** Points of a solve's curves, from the part that its step check repeats. */
export interface Stretch {
  x: number[];
  /** One list for each curve. */
  y: (number | null)[][];
  /** How much of the curves' length they span. */
  share: number;
}

export interface SolverRecord extends Pick<SolverSummary, "name" | "state" | "failure" | "scatter"> {
  /** What its checks of angles and steps say. The grid is left out, since two runs share it. */
  status: Status;
  /** For the reference, its certificate's status. Absent from older baselines. */
  certified?: Status;
  /** The thinned curves, nu and nubar. */
  curves: Curve[] | null;
  /** Absent from older baselines, and without a solve. */
  stretch?: Stretch;
  /** For the reference, as in its certificate. */
  method?: Certificate["method"];
}

/** As much of one case's results as a later comparison needs. */
export interface CaseRecord {
  id: string;
  /** With each long column of a table replaced by its hash. */
  inputs: CaseInputs;
  /** The largest value that each curve can physically take, or null if there is none. Absent from older baselines. */
  ratio_ceilings?: (number | null)[];
  solvers: SolverRecord[];
  metrics: Measurement[];
}
