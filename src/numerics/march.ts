// The shell that carries any solver from its start to its end, in legs between which it can be saved.
import { SolveError } from "./solve-error.ts";
import { advance, type Cursor, type Stepper } from "./step-control.ts";

/** A solve between two legs. Going on from it gives the same bits as never having stopped. */
export interface Checkpoint<Recorded> {
  cursor: Cursor;
  state: Float64Array;
  /** What the testbed has noted so far. */
  recorded: Recorded;
}

/** How the pool follows a solve. */
export interface MarchHooks<Recorded> {
  onStep?(position: number): void;
  /** Called between legs. The checkpoint is made of views: copy or write it before returning. */
  onLeg?(checkpoint: () => Checkpoint<Recorded>): void;
  resume?: Checkpoint<Recorded>;
}

/** A solver's state and equations. */
export interface Marcher extends Stepper {
  /** Prepares a leg and returns where it ends, which is `limit` at the latest. */
  openLeg?(cursor: Cursor, limit: number): number;
  closeLeg?(): void;
  /** All that lasts from one leg to the next, as a view. A solver without it starts over when stopped. */
  lastingState?(): Float64Array;
}

export interface Route<Recorded> {
  start: Omit<Cursor, "steps">;
  /** Ascending. A leg ends at each. */
  stops: number[];
  maxSteps: number;
  /** Runs after each good attempt, and before it is accepted. */
  onStep(from: number, to: number): void;
  /** Runs again for the stop at which a solve resumes. */
  onStop(position: number, index: number): void;
  recorded(): Recorded;
  /** What to keep of a solve that fails after its first step. Its state is that at `position`. */
  partial?(position: number): unknown;
}

/** Returns the count of steps, rejected ones included. */
export function marchAlong<Recorded>(
  marcher: Marcher,
  route: Route<Recorded>,
  { onStep, onLeg, resume }: MarchHooks<Recorded>,
): number {
  const cursor = resume?.cursor ?? { ...route.start, steps: 0 };
  const lastingState = marcher.lastingState?.bind(marcher);
  if (resume) lastingState?.().set(resume.state);
  const afterAttempt = (from: number, to: number): void => {
    route.onStep(from, to);
    onStep?.(to);
  };
  try {
    for (const [index, stop] of route.stops.entries()) {
      if (stop < cursor.position) continue;
      while (cursor.position < stop) {
        advance(marcher, cursor, marcher.openLeg?.(cursor, stop) ?? stop, route.maxSteps, afterAttempt);
        marcher.closeLeg?.();
        if (lastingState) onLeg?.(() => ({ cursor, state: lastingState(), recorded: route.recorded() }));
      }
      route.onStop(stop, index);
    }
  } catch (error) {
    if (!(error instanceof SolveError)) throw error;
    error.position ??= cursor.position;
    if (cursor.position > route.start.position) error.partial = route.partial?.(cursor.position);
    throw error;
  }
  return cursor.steps;
}
