import type { ClosureInfo } from "../closures/inspect.ts";
import { InputError } from "../errors.ts";
import type { Path } from "./document.ts";
import type { Complain } from "./schema-problems.ts";
import { KeyNeeded } from "./tables/columns.ts";
import type { TableSource } from "./tables/curve.ts";

/** What resolving one case needs from the suite around it. */
export interface Context {
  /** The suite file's folder. */
  folder: string;
  complain: Complain;
  /** Takes a problem that already names its place. */
  relay(problem: string): void;
  note(text: string): void;
  /** A note on how an input was read, which a run also prints. */
  reading(text: string): void;
  table: TableSource;
  inspect(file: string): Promise<ClosureInfo>;
}

/** Runs a step that reads a table, and turns what it throws into complaints about the key at `path`. */
export function attempt<T>(context: Context, path: Path, step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    if (error instanceof KeyNeeded) context.complain([...path, ...error.path], error.message);
    else if (!(error instanceof InputError)) throw error;
    else if (/^[^\n]*?:\d+ {2}/.test(error.message)) error.problems.forEach(context.relay);
    else context.complain(path, `names a table that cannot be used: ${error.message.replace("  ", " ")}`);
    return undefined;
  }
}
