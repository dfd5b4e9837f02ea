import type { PropertyResult } from "../closures/property.ts";
import type { Assessment } from "../compare/assess.ts";
import type { Contest, Standing } from "../compare/ranking.ts";
import type { Regression } from "../compare/regression.ts";
import type { Failure } from "../failure.ts";
import type { Versions } from "../run/versions.ts";
import type { Case, CaseInputs } from "../suite/case.ts";
import type { Published } from "../suite/published.ts";
import type { KeptSources } from "./kept-sources.ts";

export interface CaseSummary extends Assessment {
  id: string;
  description: string | null;
  inputs: CaseInputs;
  sweep: Case["sweep"] | null;
  notes: string[];
  published: Published | null;
}

export interface Score {
  case: string;
  metric: string;
  /** Against each of its built-in rivals. */
  against: Record<string, Contest>;
}

/** A closure on a reference's own moments. The errors are the testbed's. */
export interface AloneRow<Errors = object> {
  case: string;
  solver: string;
  errors: Errors | null;
  failure: Failure | null;
}

export interface Verification {
  closure: string;
  properties: PropertyResult[];
  alone: AloneRow[];
  /** Whether a limit counts in the exit code as a defect does. It does in a run that does not say. */
  strict?: boolean;
  /** The testbeds that were left out, since the closure cannot run in them. */
  skipped?: { testbed: string; reason: string }[];
  scores: Score[];
}

/** What a summary or a baseline says of the Arrow file of a case with `keep: summary`. */
export interface StatesFile {
  /** Of the case. */
  id: string;
  states: number;
  /** Those of the first state. The others differ only in what the table's columns give. */
  inputs: CaseInputs;
  /** From the folder of the JSON file. */
  path: string;
  /** The id of the run that wrote it. */
  run: string;
}

/** States that are alike in every status and verdict. */
export interface StateGroup {
  states: number;
  /** How many of the run's `cases` come before their table in the suite. */
  after: number;
  /** The first of them, in full. */
  example: CaseSummary;
  /** The first few, each with its place among all the run's states. */
  first: [id: string, place: number][];
}

/** What a run keeps of its cases with `keep: summary`. They are not among its `cases`. */
export interface Summarised {
  tables: StatesFile[];
  groups: StateGroup[];
  /** The report's surveys, which cannot be worked out again from the summary. */
  surveys: object[];
}

/** summary.json. */
export interface RunSummary {
  format: "bulbcheck-run";
  format_version: number;
  id: string;
  created: string;
  suite: {
    name: string;
    description: string | null;
    narrowed: boolean;
    notes?: string[];
    left_out?: string[];
    /** How many more rows were left out than are named. */
    more_left_out?: number;
  };
  versions: Versions;
  timings: { wall_s: number; solve_s: number; jobs: number; cached: number };
  exit_code: 0 | 1 | 3;
  leaderboard: Standing[];
  cases: CaseSummary[];
  summarised?: Summarised;
  verification?: Verification;
  regression?: Regression;
  /** Null if they were left out, and absent from older runs. */
  sources?: KeptSources | null;
}

type Cases = Pick<RunSummary, "cases" | "summarised">;

export const countLeftOut = ({ left_out = [], more_left_out = 0 }: RunSummary["suite"]): number =>
  left_out.length + more_left_out;

/**
 * An entry for every case and every state, for counting statuses and verdicts and for naming the first few that have
 * one. A group's example stands in for each of its states, so their numbers must not be read from here.
 */
export function census({ cases, summarised }: Cases): CaseSummary[] {
  if (!summarised) return cases;
  const named = summarised.groups
    .flatMap(({ example, first, after }) =>
      first.map(([id, place]) => ({ place, after, item: { ...example, id } })),
    )
    .sort((a, b) => a.place - b.place);
  const all = inSuiteOrder(cases, named);
  for (const { example, first, states } of summarised.groups)
    for (let i = first.length; i < states; i++) all.push(example);
  return all;
}

/** The cases, and each group's example under a name that says how many more states are like it. */
export function withExamples({ cases, summarised }: Cases): CaseSummary[] {
  const examples = (summarised?.groups ?? []).map(({ example, states, after }) => ({
    after,
    item: states > 1 ? { ...example, id: `${example.id} (and ${states - 1} more like it)` } : example,
  }));
  return inSuiteOrder(cases, examples);
}

function inSuiteOrder(cases: CaseSummary[], states: { after: number; item: CaseSummary }[]): CaseSummary[] {
  return [...states, ...cases.map((item, after) => ({ after, item }))]
    .sort((a, b) => a.after - b.after)
    .map(({ item }) => item);
}

/** The properties whose failure gives exit 1. */
export function faultsOf({ properties, strict = true }: Verification): PropertyResult[] {
  return properties.filter(({ holds, kind }) => !holds && (strict || kind !== "limit"));
}

/** 3 if anything failed to run, else 1 if anything that was checked did not hold. */
export function exitCodeOf({
  verification,
  regression,
  ...rest
}: Cases & Pick<RunSummary, "verification" | "regression">): 0 | 1 | 3 {
  const cases = withExamples(rest);
  if (cases.some(({ solvers }) => solvers.some(({ state }) => state === "failed"))) return 3;
  if (verification?.alone.some(({ failure }) => failure && failure.cause !== "not-applicable")) return 3;
  const held = cases.every(({ expectations }) => expectations.every(({ outcome }) => outcome === "held"));
  return held && !(verification && faultsOf(verification).length) && (regression?.passed ?? true) ? 0 : 1;
}
