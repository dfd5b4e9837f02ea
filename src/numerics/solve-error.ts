import type { FailureCause } from "../failure.ts";

/** A solve that stopped short. What its `position` and `detail` measure is the testbed's to say. */
export class SolveError extends Error {
  override name = "SolveError";
  /** The solution as far as it got, in the testbed's own form. */
  partial?: unknown;
  /** The radius from which a closure that does not apply here would apply, if there is one. */
  appliesFromKm?: number;

  constructor(
    override readonly cause: FailureCause,
    message: string,
    public position?: number,
    readonly detail?: number,
  ) {
    super(message);
  }
}

/** Asks a closure once more after its solve has failed. Gives undefined if it fails again. */
export function unlessItFails<Answer>(ask: () => Answer): Answer | undefined {
  try {
    return ask();
  } catch (error) {
    if (error instanceof SolveError) return undefined;
    throw error;
  }
}
