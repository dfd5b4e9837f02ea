import type { Closure } from "../closures/closure.ts";
import { canonicalJson, sha256 } from "../hash.ts";
import type { Failure } from "../numerics/failure.ts";
import { buildModel, type Model } from "../physics/model.ts";
import type { Problem } from "../physics/problem.ts";
import { type Estimate, estimateAnalytic, estimateMultiAngle, solutionBytes } from "../solvers/estimate.ts";
import { estimateMoments } from "../solvers/moment/estimate.ts";
import type { MomentSettings } from "../solvers/moment/solve.ts";
import type { MultiAngleSettings } from "../solvers/multi-angle/solve.ts";
import { estimateMultipole } from "../solvers/multipole/estimate.ts";
import type { MultipoleSettings } from "../solvers/multipole/solve.ts";
import type { Solution } from "../solvers/solution.ts";
import type { ClosureUse } from "../suite/case.ts";
import { codeHash } from "./versions.ts";

export type Work = { problem: Problem } & (
  | { solver: "multi-angle"; settings: MultiAngleSettings }
  | {
      solver: "moments";
      settings: MomentSettings;
      closure: ClosureUse & Pick<Closure, "form" | "moments">;
      stallS: number;
    }
  | { solver: "multipole"; settings: MultipoleSettings }
  | { solver: "analytic"; startKm: number }
);

/** One solve. Plain JSON, so that it can go to a thread or to another machine. */
export type Job = Work & {
  /** A hash of all that can change the result. Jobs with one key are one job. */
  key: string;
  label: string;
  estimate: Estimate;
  resultBytes: number;
};

export interface Result {
  solution: Solution;
  /** The time that the solve took when it was done. */
  seconds: number;
}

export type Outcome = (Result | { failure: Failure }) & { cached: boolean };

function contentOf(work: Work): unknown {
  if (work.solver !== "moments") return work;
  const { use, sourceHash, behaviourHash, params, runtime } = work.closure;
  return {
    problem: work.problem,
    settings: work.settings,
    closure: [use, sourceHash, behaviourHash, params, runtime?.identity ?? null],
  };
}

export function estimateOf(work: Work, model: Model = buildModel(work.problem)): Estimate {
  switch (work.solver) {
    case "multi-angle":
      return estimateMultiAngle(model, work.settings);
    case "multipole":
      return estimateMultipole(model, work.settings);
    case "moments":
      return estimateMoments(model, work.closure, work.settings);
    case "analytic":
      return estimateAnalytic(model);
  }
}

export function makeJob(label: string, work: Work): Job {
  const model = buildModel(work.problem);
  const estimate = estimateOf(work, model);
  const key = sha256(codeHash(), canonicalJson(contentOf(work))).slice(0, 40);
  return { ...work, key, label, estimate, resultBytes: solutionBytes(model) };
}

/** Each job once, the longest first. */
export function longestFirst(jobs: Job[]): Job[] {
  const distinct = new Map(jobs.toReversed().map((job) => [job.key, job]));
  return [...distinct.values()].sort(
    (a, b) => b.estimate.seconds - a.estimate.seconds || (a.key < b.key ? -1 : 1),
  );
}
