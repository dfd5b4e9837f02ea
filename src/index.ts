// The library's public surface. The command line uses nothing else.
// Its types name some of Node's. The next line loads those for a user, who has them through apache-arrow.
/// <reference types="node" preserve="true" />

export * from "./closures/api.ts";
export { builtInClosures, builtInMixingModels, builtInPressureClosures } from "./closures/built-in/index.ts";
export { builtInInfos, takesFluxVectors } from "./closures/built-in-info.ts";
export type { BuildSettings } from "./closures/foreign/languages.ts";
export { isCompiled } from "./closures/foreign/languages.ts";
export type { PropertyResult } from "./closures/property.ts";
export { briefOf, type SolverSummary as AnySolverSummary } from "./compare/assess.ts";
export { otherMethod } from "./compare/certify.ts";
export type { ExpectationResult } from "./compare/expectations.ts";
export type { Measurement, Status } from "./compare/metric.ts";
export type { Standing } from "./compare/ranking.ts";
export type { Change, Regression, SolverChange } from "./compare/regression.ts";
export { lookupIn, type Verdict } from "./compare/verdict.ts";
export { EnvironmentError, InputError } from "./errors.ts";
export { describeFailure, type Failure } from "./failure.ts";
export {
  firstOf,
  formatBytes,
  formatDuration,
  formatMeasured,
  formatNumber,
  plural,
  shellQuote,
  shellWord,
} from "./format.ts";
export * from "./library.ts";
export { type Answer, splitTraceback } from "./report/answer.ts";
export { NO_RULE, NOT_ALONE } from "./report/sections/verification.ts";
export { isSurveyed, type SurveyOfRun } from "./report/survey.ts";
export type { VerdictSheet } from "./report/verdict-sheet.ts";
export {
  describeChange,
  describeGuard,
  propertyWord,
  shownChanges,
  tallyScores,
  toneOf,
} from "./report/wording.ts";
export { Cache, type CacheEntry, type PruneOptions } from "./run/cache.ts";
export type { RunEvent } from "./run/events.ts";
export type { Forecast } from "./run/forecast.ts";
export type { Shard } from "./run/shard.ts";
export { pruneBatches } from "./run/slurm/batch.ts";
export { Detached, type SlurmOptions } from "./run/slurm/executor.ts";
export type { SolveOptions } from "./run/solve-suite.ts";
export { VERSION } from "./run/versions.ts";
export { usableCores } from "./startup/resources.ts";
export type { DataTable } from "./store/arrow.ts";
export { type HistoryRow, readHistory } from "./store/history.ts";
export type { KeptSources } from "./store/kept-sources.ts";
export type { CaseSummary as AnyCaseSummary } from "./store/summary.ts";
export { readTrainingSet } from "./store/training-files.ts";
export { type Case as AnyCase, isState } from "./suite/case.ts";
export { builtInSuites, type LoadOptions } from "./suite/load.ts";
export { suiteJsonSchema } from "./suite/schema-problems.ts";
export type { BoxGroup, BoxSpecies, Spectra } from "./testbeds/box/physics/problem.ts";
export { HEADLINE_METRICS } from "./testbeds/bulb/metrics/criteria.ts";
export { COLLECTIVE_ONSET, decisiveOnset } from "./testbeds/bulb/metrics/onsets.ts";
export type { Gain, Scored, Trial, Tuning } from "./tuning/tuning.ts";
export type { BlessOptions } from "./workflows/bless.ts";
export type { CheckOptions } from "./workflows/check.ts";

export * from "./workflows/describe.ts";
export { exportSuite } from "./workflows/export.ts";
export { requireTable, solverTable } from "./workflows/find-table.ts";
export { type InitOptions, initProject } from "./workflows/init.ts";
export type { RunComparison } from "./workflows/redraw.ts";
export type { RepeatOptions } from "./workflows/repeat.ts";
export type { RunOptions } from "./workflows/run.ts";
export { solveShard } from "./workflows/solve.ts";
export type { TrainingCost } from "./workflows/training/cost.ts";
export {
  forecastTrainingSet,
  makeTrainingSet,
  type TrainingOptions,
  type TrainingSet,
} from "./workflows/training/make.ts";
export { type TuneOptions, tuneClosure } from "./workflows/tune.ts";
export { forecastSuite, readSolverFiles, type SolverFile } from "./workflows/validate.ts";
export type { VerifyOptions } from "./workflows/verify.ts";
