import { type FailureCause, SolveError } from "../../numerics/failure.ts";

/** A solve in the box that stopped short, and when. */
export class BoxSolveError extends SolveError {
  constructor(cause: FailureCause, message: string, timeNs: number) {
    super(cause, message);
    this.failure.time_ns = timeNs;
  }
}
