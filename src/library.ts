// The harness handles cases of any testbed alike. A program that knows which it has gets that testbed's types.

import type * as Comparison from "./compare/records.ts";
import type { CaseResults } from "./compare/results.ts";
import type * as Jobs from "./run/job.ts";
import type { CasePlan } from "./run/plan.ts";
import type * as Solving from "./run/solve-suite.ts";
import type * as Baselines from "./store/baseline.ts";
import type * as Folders from "./store/run-folder.ts";
import type * as Summaries from "./store/summary.ts";
import type * as Cases from "./suite/case.ts";
import type { LoadOptions } from "./suite/load.ts";
import type { BoxCase } from "./testbeds/box/case.ts";
import type { BoxSummary } from "./testbeds/box/judging/comparator.ts";
import type { PressureErrors } from "./testbeds/box/judging/pressure-errors.ts";
import type { BoxResults } from "./testbeds/box/judging/results.ts";
import type { BoxTableName } from "./testbeds/box/presenting/tables.ts";
import type { BoxAnswer, BoxWork } from "./testbeds/box/solving/work.ts";
import type { BulbCase } from "./testbeds/bulb/case.ts";
import type { ClosureMapSummary } from "./testbeds/bulb/closures/closure-map.ts";
import type { BulbSummary } from "./testbeds/bulb/comparator.ts";
import type { BulbEstimate } from "./testbeds/bulb/estimate.ts";
import type { BulbResults } from "./testbeds/bulb/ladder/released-names.ts";
import type { Solution } from "./testbeds/bulb/solution.ts";
import type { BulbTableName } from "./testbeds/bulb/tables.ts";
import type { BulbWork } from "./testbeds/bulb/work.ts";
import * as blessing from "./workflows/bless.ts";
import * as checking from "./workflows/check.ts";
import * as comparing from "./workflows/compare.ts";
import type { KeepOptions } from "./workflows/keep-sources.ts";
import * as opening from "./workflows/open.ts";
import * as redrawing from "./workflows/redraw.ts";
import * as repeating from "./workflows/repeat.ts";
import * as running from "./workflows/run.ts";
import * as solving from "./workflows/solve.ts";
import * as verifying from "./workflows/verify.ts";

interface Types {
  bulb: {
    case: BulbCase;
    summary: BulbSummary;
    job: Jobs.Job<BulbWork> & { estimate: BulbEstimate };
    solution: Solution;
    results: BulbResults;
    table: BulbTableName;
    alone: ClosureMapSummary;
  };
  box: {
    case: BoxCase;
    summary: BoxSummary;
    job: Jobs.Job<BoxWork>;
    solution: BoxAnswer;
    results: BoxResults;
    table: BoxTableName;
    alone: PressureErrors;
  };
}

export type TestbedName = keyof Types;

export type Case<T extends TestbedName = "bulb"> = Types[T]["case"];
export type Problem<T extends TestbedName = "bulb"> = Case<T>["problem"];
export type CaseSummary<T extends TestbedName = "bulb"> = Types[T]["summary"];
export type Certificate<T extends TestbedName = "bulb"> = CaseSummary<T>["certificate"];
export type SolverSummary<T extends TestbedName = "bulb"> = CaseSummary<T>["solvers"][number];
/** The tables of a finished solve. `solverTable` also takes the `last-…` tables, which a failed solve adds. */
export type TableName<T extends TestbedName = "bulb"> = Types[T]["table"];

export interface Suite<T extends TestbedName = "bulb"> extends Cases.Suite {
  cases: Case<T>[];
}

interface Plan<T extends TestbedName> extends CasePlan<CaseResults> {
  readonly item: Case<T>;
  referenceJobs(): Types[T]["job"][];
  otherJobs(): Types[T]["job"][];
  jobs(): Types[T]["job"][];
  results(): Types[T]["results"];
}

export interface SolvedSuite<T extends TestbedName = "bulb"> extends Solving.SolvedSuite<CaseResults> {
  suite: Suite<T>;
  plans: Plan<T>[];
  outcomes: Map<string, Jobs.Outcome<Types[T]["solution"]>>;
}

export interface Verification<T extends TestbedName = "bulb"> extends Summaries.Verification {
  alone: Summaries.AloneRow<Types[T]["alone"]>[];
}

export interface RunSummary<T extends TestbedName = "bulb"> extends Summaries.RunSummary {
  cases: CaseSummary<T>[];
  verification?: Verification<T>;
}

/** One of the harness's results, with its summary typed for a testbed. */
type WithSummary<Result, T extends TestbedName> = Omit<Result, "summary"> & { summary: RunSummary<T> };
export type Run<T extends TestbedName = "bulb"> = WithSummary<Folders.Run, T>;
export type ComparedRun<T extends TestbedName = "bulb"> = WithSummary<comparing.ComparedRun, T>;
export type FinishedRun<T extends TestbedName = "bulb"> = WithSummary<running.FinishedRun, T>;
export type RepeatedRun<T extends TestbedName = "bulb"> = WithSummary<repeating.RepeatedRun, T>;
export type Blessing<T extends TestbedName = "bulb"> = WithSummary<blessing.Blessing, T>;
export type Redrawn<T extends TestbedName = "bulb"> = WithSummary<redrawing.Redrawn, T>;
interface CaseRecord<T extends TestbedName> extends Comparison.CaseRecord {
  inputs: CaseSummary<T>["inputs"];
}

export interface Baseline<T extends TestbedName = "bulb"> extends Baselines.Baseline {
  cases: CaseRecord<T>[];
}

export interface Library<T extends TestbedName> {
  /** Reads a suite file, or a built-in suite by name. Throws an InputError that lists every problem. */
  loadSuite(source: string, options?: LoadOptions): Promise<Suite<T>>;
  /** Does every solve that a suite needs, or finds it in the cache. A solve that fails is an outcome, not an error. */
  solveSuite(suite: Suite<T>, options?: Solving.SolveOptions): Promise<SolvedSuite<T>>;
  /** Certifies, measures and judges. Nothing is written. */
  compareSolved(solved: SolvedSuite<T>): Promise<ComparedRun<T>>;
  /** Writes a compared run's tables, summary and report, and its sources if they are still as they were run. */
  saveRun(run: ComparedRun<T>, folder: string, options?: KeepOptions): FinishedRun<T>;
  /** Solves a suite, compares, and writes the run folder. */
  runSuite(suite: Suite<T>, options?: running.RunOptions): Promise<FinishedRun<T>>;
  /** The suite that `verifyClosure` solves. */
  loadForVerify(closure: string, setup?: verifying.VerifySetup): Promise<Suite<T>>;
  /** Checks a closure's properties, applies it alone to the reference's moments, and scores its full evolution. */
  verifyClosure(closure: string, options?: verifying.VerifyOptions): Promise<FinishedRun<T>>;
  /** Makes a suite's results the baseline that `checkSuite` compares with. */
  blessSuite(suite: Suite<T>, options: blessing.BlessOptions): Promise<Blessing<T>>;
  /** Runs a suite, compares it with its blessed baseline, and adds it to the history. */
  checkSuite(suite: Suite<T>, options?: checking.CheckOptions): Promise<FinishedRun<T>>;
  /** Solves a run again from the sources that its folder keeps, and compares the numbers. This runs that code. */
  repeatRun(folder: string, options?: repeating.RepeatOptions): Promise<RepeatedRun<T>>;
  /** Draws a report from run folders alone. One is redrawn in place. Several are put side by side. */
  reportRuns(folders: string[], out?: string): Redrawn<T>;
  /** Opens a run folder. Tables are read when they are asked for. */
  readRun(folder: string): Run<T>;
  readBaseline(location: string): Baseline<T>;
}

const functions = {
  loadSuite: opening.loadSuite,
  solveSuite: solving.solveSuite,
  compareSolved: comparing.compareSolved,
  saveRun: running.saveRun,
  runSuite: running.runSuite,
  loadForVerify: verifying.loadForVerify,
  verifyClosure: verifying.verifyClosure,
  blessSuite: blessing.blessSuite,
  checkSuite: checking.checkSuite,
  repeatRun: repeating.repeatRun,
  reportRuns: redrawing.reportRuns,
  readRun: opening.readRun,
  readBaseline: opening.readBaseline,
};

/** The package's own functions, typed for the suites of a testbed. It is the caller's word: nothing is checked. */
export function library<T extends TestbedName>(): Library<T> {
  return functions as unknown as Library<T>;
}

export const {
  loadSuite,
  solveSuite,
  compareSolved,
  saveRun,
  runSuite,
  loadForVerify,
  verifyClosure,
  blessSuite,
  checkSuite,
  repeatRun,
  reportRuns,
  readRun,
  readBaseline,
}: Library<"bulb"> = library();
