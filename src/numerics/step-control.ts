import { SolveError } from "./solve-error.ts";

export interface Stepper {
  readonly order: number;
  /** Tries a step and returns its error over the tolerance. The state is unchanged until `accept`. */
  attempt(position: number, step: number): number;
  accept(): void;
  /** A ceiling on the next step. */
  maxStep?(position: number): number;
  /** Whether the stepper must be prepared anew before it can take this step. */
  mustPause?(position: number, step: number): boolean;
}

/** How far an integration has come. With the state, this is all it needs to go on. */
export interface Cursor {
  position: number;
  /** The step to try next. */
  step: number;
  /** Rejected ones included. */
  steps: number;
}

const SAFETY = 0.9;
const MAX_GROWTH = 5;
const SMALLEST_RELATIVE_STEP = 1e-14;

/** The error that makes `advance` reject a step and try half of it. */
export function errorThatHalves(order: number): number {
  return (2 * SAFETY) ** order;
}

/**
 * Whether an attempt's error leaves the next step as a smaller error would, where no step can be over `longest`.
 * If every attempt's does, any looser tolerance takes the very same steps.
 */
export function leavesStepFree(order: number, error: number, step: number, longest: number): boolean {
  const factor = SAFETY * error ** (-1 / order);
  return error <= 1 && (factor >= MAX_GROWTH || step * factor > 1.001 * longest);
}

/**
 * Steps exactly to `to`, unless the stepper must pause. `onStep` runs after each good attempt and before it is
 * accepted, so it can read the state anywhere inside the step.
 */
export function advance(
  stepper: Stepper,
  cursor: Cursor,
  to: number,
  maxSteps: number,
  onStep: (from: number, to: number) => void,
): void {
  while (cursor.position < to) {
    const r = cursor.position;
    if (stepper.mustPause?.(r, cursor.step)) return;
    if (cursor.steps++ >= maxSteps) {
      throw new SolveError(
        "step-budget",
        `${maxSteps} steps were not enough. Raise max_steps, loosen the tolerance, or shorten the case.`,
        r,
      );
    }
    const wanted = Math.min(cursor.step, stepper.maxStep?.(r) ?? Number.POSITIVE_INFINITY);
    // Equal steps to the end, so that no sliver is left over.
    const count = Math.ceil((to - r) / wanted);
    const end = count <= 1 ? to : r + (to - r) / count;
    const h = end - r;
    const error = h > 0 ? stepper.attempt(r, h) : Number.POSITIVE_INFINITY;
    const factor = SAFETY * error ** (-1 / stepper.order);
    if (error <= 1) {
      onStep(r, end);
      stepper.accept();
      cursor.position = end;
      cursor.step = factor < MAX_GROWTH ? h * factor : Math.max(h * MAX_GROWTH, wanted);
      continue;
    }
    cursor.step = h * Math.max(factor || 0, 1 / MAX_GROWTH);
    if (cursor.step > SMALLEST_RELATIVE_STEP * r) continue;
    throw Number.isNaN(error)
      ? new SolveError("not-finite", "the state became NaN or infinite. Check the size of the inputs.", r)
      : new SolveError(
          "step-underflow",
          "the step shrank to nothing: the equations are singular here, or the tolerance is too tight.",
          r,
        );
  }
}
