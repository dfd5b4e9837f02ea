import type { PropertyResult } from "../closures/properties.ts";
import type { Assessment } from "../compare/assess.ts";
import type { ClosureMapSummary } from "../compare/closure-map.ts";
import type { Published } from "../compare/published.ts";
import type { Contest, Standing } from "../compare/ranking.ts";
import type { Regression } from "../compare/regression.ts";
import type { Failure } from "../numerics/failure.ts";
import type { Case } from "../suite/case.ts";

/** Of run folders, baselines and histories. A later version must still open this one. */
export const FORMAT_VERSION = 1;

export interface Versions {
  bulbcheck: string;
  /** A hash of the solvers' and the built-in closures' code. */
  code: string;
  /** The git commit of the suite's folder, with `+` if it has uncommitted changes. */
  commit: string | null;
  node: string;
}

/** A resolved case's inputs. Closure files are named relative to the suite file. */
export type CaseInputs = Pick<
  Case,
  "problem" | "reference" | "moments" | "closures" | "compare" | "tolerances"
>;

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
  /** Against each of the paper's closures. */
  against: Record<string, Contest>;
}

export interface Verification {
  closure: string;
  properties: PropertyResult[];
  /** The closure on the reference's own moments, with the paper's two-moment closure beside it. */
  alone: { case: string; solver: string; errors: ClosureMapSummary | null; failure: Failure | null }[];
  scores: Score[];
}

/** summary.json. */
export interface RunSummary {
  format: "bulbcheck-run";
  format_version: number;
  id: string;
  created: string;
  suite: { name: string; description: string | null; narrowed: boolean };
  versions: Versions;
  timings: { wall_s: number; solve_s: number; jobs: number; cached: number };
  exit_code: 0 | 1 | 3;
  leaderboard: Standing[];
  cases: CaseSummary[];
  verification?: Verification;
  regression?: Regression;
}

/** 3 if anything failed to run, else 1 if anything that was checked did not hold. */
export function exitCodeOf({
  cases,
  verification,
  regression,
}: Pick<RunSummary, "cases" | "verification" | "regression">): 0 | 1 | 3 {
  if (cases.some(({ solvers }) => solvers.some(({ state }) => state === "failed"))) return 3;
  if (verification?.alone.some(({ failure }) => failure)) return 3;
  const held = cases.every(({ expectations }) => expectations.every(({ outcome }) => outcome === "held"));
  return held &&
    (verification?.properties.every(({ holds }) => holds) ?? true) &&
    (regression?.passed ?? true)
    ? 0
    : 1;
}
