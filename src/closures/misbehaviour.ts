import { messageOf } from "../errors.ts";

/** What a closure did wrong, such as "raised ValueError", with the traceback of its own language. */
export class Misbehaviour extends Error {
  constructor(
    what: string,
    readonly traceback?: string,
  ) {
    super(what);
  }
}

/** It ran to its end, and returned something of the wrong kind or shape. */
export class WrongAnswer extends Misbehaviour {}

/** A matrix from Python whose anti-Hermitian part is too large to be rounding. */
export class NotHermitian extends Misbehaviour {
  constructor(
    percent: string,
    readonly mode: number,
  ) {
    super(`returned a matrix that is not Hermitian, by ${percent}% of its size`);
  }
}

/** The sentence that follows a closure's name when its rule has thrown. `where` goes before the full stop. */
export function describeThrown(error: unknown, where = ""): string {
  if (!(error instanceof Misbehaviour)) return `threw "${messageOf(error)}"${where}.`;
  return `${error.message}${where}.${error.traceback ? `\n${error.traceback}` : ""}`;
}

/** For a table's cell, or for a hash, which must not hold this machine's paths. */
export function withoutTraceback(message: string): string {
  return message.split("\nTraceback")[0];
}
