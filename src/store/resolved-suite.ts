// sources/suite.json: a suite as it was solved, with its tables read and all that the command chose applied.

import { InputError } from "../errors.ts";
import type { Case, ClosureUse, OutsideSolver, ResultSource, Suite } from "../suite/case.ts";
import { isState } from "../suite/case.ts";
import { FORMAT_VERSION } from "./format-version.ts";
import type { RunSummary } from "./summary.ts";

export const RESOLVED_FORMAT = "bulbcheck-resolved-suite";
/** Stands for the run folder at the start of a path. */
export const RUN_FOLDER = "{run}";

/** A state that is as the case before it, but for its problem. The summary has that, and a survey has very many. */
type Likewise = [id: string, notes?: string[]];

export interface ResolvedSuite
  extends Pick<Suite, "name" | "description" | "narrowed" | "notes" | "leftOut" | "moreLeftOut"> {
  format: typeof RESOLVED_FORMAT;
  format_version: number;
  /** For a verification. With `every_testbed`, a testbed in which the closure cannot run is left out. */
  verify?: { strict: boolean; every_testbed: boolean };
  /** The suite file's folder. */
  folder: string;
  /** For closures that may name files from there: the folder in which the command was given. */
  working_folder?: string;
  /** Those that must exist, even if no kept file is in them. */
  folders: string[];
  /** The absolute paths that kept code names, with their places in the run folder. */
  absolute: Record<string, string>;
  cases: (Case | Likewise)[];
}

type Move = (text: string) => string;

const LISTS: ("sources" | "include" | "flags" | "data")[] = ["sources", "include", "flags", "data"];

/** A closure as it is stored: without its runtime, and with its file and some of its lists passed through `move`. */
export function moveClosure({ runtime: _, ...closure }: ClosureUse, move: Move, keys = LISTS): ClosureUse {
  if (!closure.sourceHash) return closure;
  const lists = keys.flatMap((key) => (closure[key] ? [[key, closure[key].map(move)]] : []));
  return { ...closure, use: move(closure.use), ...Object.fromEntries(lists) };
}

function moveSolver(solver: OutsideSolver, move: Move): OutsideSolver {
  const moved = <Source extends ResultSource>(source: Source): Source => ({
    ...source,
    ...(source.file && { file: move(source.file) }),
    ...(source.command && { command: source.command.map(move) }),
  });
  const { folder, depends, coarser, columns } = solver;
  // A column of an HDF5 table may name another file.
  const named = Object.entries(columns ?? {}).map(([key, own]) => [
    key,
    typeof own === "string" ? move(own) : own,
  ]);
  return {
    ...moved(solver),
    folder: move(folder),
    ...(depends && { depends: depends.map(move) }),
    ...(coarser && { coarser: moved(coarser) }),
    ...(columns && { columns: Object.fromEntries(named) }),
  };
}

/** A case with each text that may name a file passed through `move`. */
export function moveCase(item: Case, move: Move): Case {
  return {
    ...item,
    closures: item.closures.map((closure) => moveClosure(closure, move)),
    ...(item.solvers && { solvers: item.solvers.map((solver) => moveSolver(solver, move)) }),
  };
}

const OWN_KEYS = ["id", "problem", "notes", "sweep"];

function isLikewise(item: Case, before: Case | undefined): boolean {
  const keys = Object.keys({ ...item, ...before }) as (keyof Case)[];
  const isSame = (key: keyof Case): boolean =>
    OWN_KEYS.includes(key) ||
    item[key] === before?.[key] ||
    JSON.stringify(item[key]) === JSON.stringify(before?.[key]);
  return (
    isState(item) && !!before && isState(before) && item.sweep?.of === before.sweep?.of && keys.every(isSame)
  );
}

/** The file's text, with a case to a line. `stored` gives a case as the file should hold it. */
export function encodeSuite(
  head: Omit<ResolvedSuite, "format" | "format_version" | "cases">,
  cases: Case[],
  summary: RunSummary,
  stored: (item: Case) => Case,
): string {
  const solved = new Set(summary.cases.map(({ id }) => id));
  const lines = cases.map((item, i) => {
    const brief: Likewise = item.notes.length ? [item.id, item.notes] : [item.id];
    return JSON.stringify(solved.has(item.id) && isLikewise(item, cases[i - 1]) ? brief : stored(item));
  });
  const top = JSON.stringify({ format: RESOLVED_FORMAT, format_version: FORMAT_VERSION, ...head }, null, 2);
  return `${top.slice(0, -2)},\n  "cases": [\n    ${lines.join(",\n    ")}\n  ]\n}\n`;
}

/** Every case in full. `restored` makes a stored case one that can be solved, and states share its result. */
export async function decodeCases(
  { cases }: ResolvedSuite,
  summary: RunSummary,
  restored: (item: Case) => Promise<Case>,
): Promise<Case[]> {
  const problems = new Map(summary.cases.map(({ id, inputs }) => [id, inputs.problem]));
  const whole: Case[] = [];
  for (const entry of cases) {
    if (!Array.isArray(entry)) whole.push(await restored(entry));
    else {
      const [id, notes = []] = entry;
      const problem = problems.get(id);
      if (!problem)
        throw new InputError(`The run's summary.json has lost the case ${id}. Copy the folder again.`);
      whole.push({ ...whole[whole.length - 1], id, notes, problem });
    }
  }
  return whole;
}
