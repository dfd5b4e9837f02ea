import type { FailureCause } from "../failure.ts";

/** A solve that stopped short. What its `position` and `detail` measure is the testbed's to say. */
export class SolveError extends Error {
  override name = "SolveError";

  constructor(
    override readonly cause: FailureCause,
    message: string,
    public position?: number,
    readonly detail?: number,
  ) {
    super(message);
  }
}
