// The results of a case's outside solvers: a job for each command, and the files as they are.

import { failureOf } from "../../failure.ts";
import { SolveError } from "../../numerics/solve-error.ts";
import type { Case, OutsideSolver, ResultSource } from "../../suite/case.ts";
import type { Extent } from "../../tables/extent.ts";
import type { ResultTable } from "../../tables/results.ts";
import { type CommandWork, type Costing, type Job, makeJob, type Outcome } from "../job.ts";
import type { Outcomes, Solved } from "../requests.ts";
import { sourcesOf } from "./sources.ts";
import { resultIn, resultKeys } from "./table.ts";

/** What an outside solver needs of a testbed. */
export interface Exporter<C extends Case = Case> {
  /** All that another code needs to solve a case, as docs/reference/problems.md describes it. */
  exportProblem(item: C): object;
  /** What the reader of that code's table needs to know of the case. */
  extentOf(item: C): Extent;
}

export function problemOf(item: Case, testbed: Exporter & { name: string }): object {
  return {
    format: "bulbcheck-problem",
    format_version: 1,
    case: item.id,
    testbed: testbed.name,
    ...testbed.exportProblem(item),
  };
}

export interface OutsideResult extends Solved<ResultTable> {
  /** Of a command. */
  seconds?: number;
}

export interface OutsideResults {
  main: OutsideResult;
  coarser?: OutsideResult;
}

const TIMEOUT_S = 3600;
const COST = { estimate: { steps: 0, seconds: 1, bytes: 0, milestones: [] }, resultBytes: 1e5 };

export class OutsidePlan {
  private readonly commands = new Map<ResultSource, Job>();

  constructor(
    private readonly item: Case,
    private readonly testbed: Exporter & Costing,
  ) {
    const costing = { name: testbed.name, coordinates: testbed.coordinates, costOf: () => COST };
    let problem: object | undefined;
    for (const solver of item.solvers ?? [])
      for (const source of [solver, solver.coarser]) {
        if (!source?.command) continue;
        problem ??= problemOf(item, testbed);
        const { name, folder, depends, timeout_s: timeoutS = TIMEOUT_S } = solver;
        const run = { command: source.command, folder, depends };
        const keys = resultKeys(solver, source, testbed.extentOf(item));
        const work: CommandWork = {
          solver: "command",
          problem,
          ...run,
          timeoutS,
          keys,
          sources: sourcesOf(run),
        };
        const label = `${item.id}: ${name}${source === solver ? "" : ", coarser"}`;
        this.commands.set(source, makeJob(label, work, costing));
      }
  }

  get jobs(): Job[] {
    return [...this.commands.values()];
  }

  results(outcomes: Outcomes): Map<string, OutsideResults> {
    const resultOf = (solver: OutsideSolver, source: ResultSource): OutsideResult => {
      const [label, job] = [solver.name, this.commands.get(source)];
      if (job) {
        const { solution, ...outcome } = outcomes.get(job.key) as Outcome & { solution?: ResultTable };
        return { label, observables: solution, ...outcome };
      }
      const keys = resultKeys(solver, source, this.testbed.extentOf(this.item));
      try {
        const observables = resultIn(solver.folder, source.file as string, this.testbed.name, keys);
        return { label, observables, cached: false };
      } catch (error) {
        if (!(error instanceof SolveError)) throw error;
        return { label, failure: failureOf(error), cached: false };
      }
    };
    return new Map(
      this.item.solvers?.map((solver) => [
        solver.name,
        { main: resultOf(solver, solver), coarser: solver.coarser && resultOf(solver, solver.coarser) },
      ]),
    );
  }
}
