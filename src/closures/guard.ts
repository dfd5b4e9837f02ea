// Turns what a closure does wrong in a solve into a SolveError that says where. Both testbeds call closures through it.

import { SolveError } from "../numerics/solve-error.ts";
import { type Matrix, type MatrixField, PARTS } from "../physics/flavour.ts";
import { describeThrown, type Misbehaviour, WrongAnswer } from "./misbehaviour.ts";

/** The end of a solve whose closure has thrown. */
export class ClosureFault extends SolveError {
  constructor(
    readonly thrown: unknown,
    position: number,
    detail?: number,
    where?: string,
  ) {
    super("closure", describeThrown(thrown, where), position, detail);
  }
}

/** Makes a call of a closure, at a radius or a time. A rule of our own may throw a SolveError, which is passed on. */
export function guarded<Answer>(call: () => Answer, position: number, detail?: number): Answer {
  try {
    return call();
  } catch (error) {
    throw error instanceof SolveError ? error : new ClosureFault(error, position, detail);
  }
}

function describeValue(value: unknown): string {
  if (value instanceof Promise) return "a promise (a closure cannot be async)";
  if (Array.isArray(value)) return `an array of ${value.length}`;
  if (typeof value === "object" && value !== null)
    return `an object with { ${Object.keys(value).join(", ")} }`;
  return typeof value === "string" ? JSON.stringify(value.slice(0, 40)) : String(value);
}

/** The error for a closure that returned `value` in place of what is wanted, such as "a positive number". */
export function wrongValue(value: unknown, wanted: string): Misbehaviour {
  return new WrongAnswer(`returned ${describeValue(value)} where ${wanted} belongs`);
}

/** Checks an answer from plain JavaScript, which no type has held to being a matrix. */
export function asMatrix(value: Matrix): Matrix {
  if (
    typeof value?.trace !== "number" ||
    typeof value.x !== "number" ||
    typeof value.y !== "number" ||
    typeof value.z !== "number"
  )
    throw wrongValue(value, "a matrix { trace, x, y, z }");
  return value;
}

/** Says which part of a mode's answer is not finite, if one is. An answer is all NaN until the closure sets it. */
export function describeNotFinite(name: string, answer: MatrixField, mode: number): string | undefined {
  const part = PARTS.find((each) => !Number.isFinite(answer[each][mode]));
  return part && `gave ${answer[part][mode]} for ${name}.${part}, or left it unset`;
}
