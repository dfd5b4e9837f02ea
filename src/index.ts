// The library's public surface. The command line uses nothing else.

export * from "./closures/api.ts";
export { builtInClosures } from "./closures/built-in/index.ts";
export { builtInInfos } from "./closures/built-in-info.ts";
export type { PropertyResult } from "./closures/properties.ts";
export type { SolverSummary } from "./compare/assess.ts";
export type { Certificate } from "./compare/certify.ts";
export type { ExpectationResult } from "./compare/expectations.ts";
export type { Measurement, Status } from "./compare/metric.ts";
export { COLLECTIVE_ONSET, decisiveOnset } from "./compare/onsets.ts";
export type { Standing } from "./compare/ranking.ts";
export type { Change, Regression, SolverChange } from "./compare/regression.ts";
export { HEADLINE_METRICS, lookupIn, type Verdict } from "./compare/verdict.ts";
export { EnvironmentError, InputError } from "./errors.ts";
export { formatBytes, formatDuration, formatMeasured, formatNumber, plural, shellQuote } from "./format.ts";
export { describeFailure, type Failure } from "./numerics/failure.ts";
export type { Problem } from "./physics/problem.ts";
export { formatHeadline } from "./report/headline.ts";
export { standingsTable } from "./report/standings.ts";
export {
  describeCertificate,
  describeChange,
  describeGuard,
  describeOutcome,
  tallyScores,
  toneOf,
} from "./report/wording.ts";
export { Cache, type CacheEntry, type PruneOptions } from "./run/cache.ts";
export type { RunEvent } from "./run/events.ts";
export type { Forecast } from "./run/forecast.ts";
export type { Shard } from "./run/shard.ts";
export { Detached, pruneBatches, type SlurmOptions } from "./run/slurm/executor.ts";
export { type SolvedSuite, type SolveOptions, solveShard, solveSuite } from "./run/solve-suite.ts";
export { VERSION } from "./run/versions.ts";
export { usableCores } from "./startup/resources.ts";
export type { DataTable } from "./store/arrow.ts";
export { type Baseline, readBaseline } from "./store/baseline.ts";
export { type HistoryRow, readHistory } from "./store/history.ts";
export { type Run, readRun, solverTable, type TableName } from "./store/run-folder.ts";
export type { CaseSummary, RunSummary, Verification } from "./store/summary.ts";
export type { Case, Suite } from "./suite/case.ts";
export { builtInSuites, type LoadOptions, loadSuite } from "./suite/load.ts";
export { suiteJsonSchema } from "./suite/schema-problems.ts";
export type { Gain, Trial, Tuning } from "./tuning/tuning.ts";
export { type Blessing, type BlessOptions, blessSuite } from "./workflows/bless.ts";
export { type CheckOptions, checkSuite } from "./workflows/check.ts";
export { type ComparedRun, compareSolved } from "./workflows/compare.ts";
export { type InitOptions, initProject } from "./workflows/init.ts";
export { type Redrawn, reportRuns } from "./workflows/redraw.ts";
export { type FinishedRun, type RunOptions, runSuite, saveRun } from "./workflows/run.ts";
export { type TuneOptions, tuneClosure } from "./workflows/tune.ts";
export { forecastSuite } from "./workflows/validate.ts";
export { loadForVerify, type VerifyOptions, verifyClosure } from "./workflows/verify.ts";
