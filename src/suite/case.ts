import type { AnyClosureInfo } from "../closures/built-in-info.ts";
import type { Values } from "../closures/closure.ts";
import type { FactorTable } from "../closures/factor-table.ts";
import type { BuildSettings } from "../closures/foreign/languages.ts";
import { groupsOf } from "../group-by.ts";
import type { TableKeys } from "../tables/columns.ts";
import type { Origins } from "./origins.ts";

/** A suite with its defaults merged, its sweeps expanded and its files read. Plain JSON, but for a case's `states`. */
export interface Suite {
  name: string;
  description?: string;
  file: string;
  builtIn: boolean;
  /** Whether cases or closures were chosen from outside the file. */
  narrowed: boolean;
  cases: Case[];
  /** How its tables of states were read. */
  notes?: string[];
  /** The rows of those that could not be used, each with its place and the cause. */
  leftOut?: string[];
  /** How many more there are. With `keep: summary` only the first are named. */
  moreLeftOut?: number;
  /** The files that it was resolved from, which its run folder keeps. */
  origins?: Origins;
}

/** Whatever belongs to a testbed: a case, its stored inputs, its certificate. */
export interface OfTestbed {
  /** Absent for the default testbed, as in all that was stored before there were two. */
  testbed?: string;
}

/** Finds the part of a testbed that one layer of the harness needs. */
export type Testbeds<Part> = (of: OfTestbed) => Part;

/** What a testbed makes of its own keys. These are the parts that the harness reads: each testbed adds its own. */
export interface CaseSettings {
  problem: object;
  reference: { certify: boolean; accuracy: number; tolerance: number; max_steps: number };
  moments: { max_steps: number; stall_s: number };
  compare: { agreement: Record<string, number>; twin?: string; published?: string };
}

export interface Case extends OfTestbed, CaseSettings {
  id: string;
  description?: string;
  closures: ClosureUse[];
  solvers?: OutsideSolver[];
  expect: Expectation[];
  /** For `check`, by metric. */
  tolerances: Record<string, number>;
  /** For a case that a sweep made: the id it came from, and the values it took. A state from a table took none. */
  sweep?: { of: string; values: Record<string, number> };
  /** What was understood from files, and what a reader of the results should know. */
  notes: string[];
  /** Those of the notes that say how an input was read, or doubt it. A run prints them as it starts. */
  readings?: string[];
  /** With `keep: summary`, the case stands for all the states of its table, and its `problem` is that of the first. */
  states?: States;
}

/** The states of a case with `keep: summary`. */
export interface States {
  count: number;
  /** Makes each as a case of its own, when it is asked for. `table` is the case that holds them. */
  cases(table: Case, isWanted?: (name: string, index: number) => boolean): Generator<Case>;
}

/** Whether a case is one row of a table of states. */
export function isState({ sweep }: { sweep?: Case["sweep"] | null }): boolean {
  return Boolean(sweep && !Object.keys(sweep.values).length);
}

export interface ClosureUse extends Omit<AnyClosureInfo, "parameters" | "files">, BuildSettings {
  /** The ids of the cases that it was tuned on, if the suite says. */
  tuned_on?: string[];
  /** The files and folders that it reads, by their absolute paths. */
  data?: string[];
  /** A built-in's name, or an absolute path. */
  use: string;
  params: Values;
  /** In a job: the samples that stand in for it. */
  table?: FactorTable;
}

/** Where one table comes from: a file or a command. */
export interface ResultSource extends Pick<TableKeys, "units" | "lines"> {
  file?: string;
  command?: string[];
}

/** Another code. Its paths are relative to `folder`, the suite's, in which its command runs. */
export interface OutsideSolver extends ResultSource, TableKeys {
  name: string;
  folder: string;
  depends?: string[];
  timeout_s?: number;
  /** Whether its table may lie far from the case, so that only the part that they share is compared. */
  partial_overlap?: boolean;
  /** In the box: `axis` for a code that knows only z. */
  geometry?: "sphere" | "axis";
  /** The same at a lower resolution. */
  coarser?: ResultSource;
}

export interface Expectation {
  solver: string;
  metric: string;
  min?: number;
  max?: number;
}

/** A resolved case's inputs, as they are stored. Closure files are named relative to the suite file. */
export type CaseInputs<C extends Case = Case> = Pick<
  C,
  "testbed" | keyof CaseSettings | "closures" | "tolerances"
> & { solvers?: Omit<OutsideSolver, "folder">[] };

export type SolverKind = "reference" | "analytic" | "closure" | "outside";

export const REFERENCE = "multi-angle";
export const ANALYTIC = "analytic";
/** In `expect`, stands for each closure. */
export const EVERY_CLOSURE = "closures";

/** Stored cases, in a group for each testbed that has any. */
export function byTestbed<Item extends { inputs: OfTestbed }>(cases: Item[]): Item[][] {
  return groupsOf(cases, ({ inputs }) => inputs.testbed);
}
