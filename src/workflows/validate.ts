import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { InputError } from "../errors.ts";
import { SolveError } from "../numerics/solve-error.ts";
import { type Forecast, forecast } from "../run/forecast.ts";
import { estimatedSeconds } from "../run/job.ts";
import { resultIn, resultKeys } from "../run/outside/table.ts";
import { type CasePlan, expectedJobsOf, planCases } from "../run/plan.ts";
import type { Case, Suite } from "../suite/case.ts";
import { testbedOf } from "../testbeds/index.ts";
import { withoutTables } from "./solve.ts";

/** How many of a table's states are planned, for an estimate of them all. */
const SAMPLED = 500;

/** For a case with `keep: summary`, from an even sample of its states. */
function forecastStates(table: Case): Forecast {
  const count = table.states?.count ?? 0;
  const sample = [...(table.states?.cases(table, (_, i) => i % Math.ceil(count / SAMPLED) === 0) ?? [])];
  const plans = planCases(sample, new Map(), testbedOf);
  const jobs = expectedJobsOf(plans);
  const scale = count / sample.length;
  const seconds = scale * estimatedSeconds(jobs);
  return { ...forecast(plans[0]), jobs: Math.round(scale * jobs.length), seconds, warning: null };
}

/** What a suite will cost on one core with nothing cached. The total counts a shared solve once. */
export function forecastSuite(suite: Suite): { cases: Forecast[]; seconds: number } {
  const plans = planCases(withoutTables(suite).cases, new Map(), testbedOf);
  const inTurn = plans.values();
  const cases = suite.cases.map((item) =>
    item.states ? forecastStates(item) : forecast(inTurn.next().value as CasePlan),
  );
  const ofTables = cases
    .filter((_, i) => suite.cases[i].states)
    .reduce((sum, { seconds }) => sum + seconds, 0);
  return { cases, seconds: estimatedSeconds(expectedJobsOf(plans)) + ofTables };
}

/** One file of an outside solver's results. */
export interface SolverFile {
  case: string;
  solver: string;
  coarser: boolean;
  file: string;
  /** How it is read. Null if it has not been written yet. */
  reading: string | null;
}

/** Reads the outside solvers' files as a run would. An InputError has the questions that a run would ask. */
export function readSolverFiles(suite: Suite): SolverFile[] {
  const problems: string[] = [];
  const files = suite.cases.flatMap((item) =>
    (item.solvers ?? []).flatMap((solver) =>
      [solver, solver.coarser].flatMap((source): SolverFile[] => {
        if (!source?.file) return [];
        const [testbed, file] = [testbedOf(item), source.file];
        const own = { case: item.id, solver: solver.name, coarser: source !== solver, file };
        if (!existsSync(resolve(solver.folder, file))) return [{ ...own, reading: null }];
        try {
          const keys = resultKeys(solver, source, testbed.extentOf(item));
          return [{ ...own, reading: resultIn(solver.folder, file, testbed.name, keys).described }];
        } catch (error) {
          if (!(error instanceof SolveError)) throw error;
          problems.push(`${item.id}: ${solver.name}: ${error.message}`);
          return [];
        }
      }),
    ),
  );
  if (problems.length) throw new InputError(problems);
  return files;
}
