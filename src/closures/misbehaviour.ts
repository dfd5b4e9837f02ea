import { messageOf } from "../errors.ts";

/** What a closure in another language did wrong, such as "raised ValueError", with its own traceback. */
export class Misbehaviour extends Error {
  constructor(
    what: string,
    readonly traceback?: string,
  ) {
    super(what);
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
