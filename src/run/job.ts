import { canonicalJson, sha256 } from "../hash.ts";
import type { Failure } from "../numerics/failure.ts";
import { buildModel } from "../physics/model.ts";
import type { Problem } from "../physics/problem.ts";
import { type Estimate, estimateAnalytic, estimateMultiAngle, solutionBytes } from "../solvers/estimate.ts";
import { estimateMoments } from "../solvers/moment/estimate.ts";
import type { MomentSettings } from "../solvers/moment/solve.ts";
import type { MultiAngleSettings } from "../solvers/multi-angle/solve.ts";
import type { Solution } from "../solvers/solution.ts";
import type { ClosureUse } from "../suite/case.ts";
import { codeHash } from "./versions.ts";

export type Work = { problem: Problem } & (
  | { solver: "multi-angle"; settings: MultiAngleSettings }
  | { solver: "moments"; settings: MomentSettings; closure: ClosureUse; stallS: number }
  | { solver: "analytic" }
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
  const { use, sourceHash, behaviourHash, params } = work.closure;
  return {
    problem: work.problem,
    settings: work.settings,
    closure: [sourceHash || use, behaviourHash, params],
  };
}

export function makeJob(label: string, work: Work): Job {
  const model = buildModel(work.problem);
  const estimate =
    work.solver === "multi-angle"
      ? estimateMultiAngle(model, work.settings)
      : work.solver === "moments"
        ? estimateMoments(model, work.closure, work.settings)
        : estimateAnalytic(model);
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
