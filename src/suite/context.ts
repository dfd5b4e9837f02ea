import type { BuildSettings } from "../closures/foreign/languages.ts";
import type { ClosureInfo } from "../closures/inspect.ts";
import { InputError } from "../errors.ts";
import { KeyNeeded } from "../tables/key-needed.ts";
import type { Table } from "../tables/rows.ts";
import { LineError } from "../tables/rows.ts";
import { chooseSnapshot, type When } from "../tables/snapshots.ts";
import type { TableSource } from "../tables/source.ts";
import type { Path } from "./document.ts";
import type { Complain } from "./schema-problems.ts";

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
  /** The same of a whole table of states. */
  suiteNote(text: string): void;
  /** Names the rows of such a table that are not used, and counts any `more` of them. */
  leaveOut(named: string[], more: number): void;
  /** Hears of every row of such a table in turn, with the fault of one that is not used. */
  onRow?(row: { name: string; line: number; fault?: string }): void;
  table: TableSource;
  /** The case's `time_s`, and whether any file has been read at it. */
  time?: { s: number; used: boolean };
  inspect(file: string, build?: BuildSettings): Promise<ClosureInfo>;
}

/** Turns what the reader of a table has thrown into complaints about the key at `path`. */
export function complainOf(context: Context, path: Path, error: unknown): void {
  if (error instanceof AggregateError) for (const each of error.errors) complainOf(context, path, each);
  else if (error instanceof KeyNeeded) {
    context.complain([...path, ...error.path], error.message);
    if (error.contents) context.relay(error.contents);
  } else if (!(error instanceof InputError)) throw error;
  else if (error instanceof LineError) error.problems.forEach(context.relay);
  else context.complain(path, `names a table that cannot be used: ${error.message.replace("  ", " ")}`);
}

/** Runs a step that reads a table, and turns what it throws into complaints about the key at `path`. */
export function attempt<T>(context: Context, path: Path, step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    complainOf(context, path, error);
    return undefined;
  }
}

/** The snapshot of a table that its own keys ask for, or else the case's time. */
export function snapshotAt(
  { time }: Context,
  table: Table,
  x: number,
  own: When,
): { table: Table; described?: string } {
  const chosen = chooseSnapshot(table, x, { time_s: own.time_s, snapshot: own.snapshot, caseTimeS: time?.s });
  if (time && chosen.timed) time.used = true;
  return chosen;
}
