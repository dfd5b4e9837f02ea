import type { Closure } from "../closures/closure.ts";
import type { MomentHooks } from "../solvers/moment/solve.ts";
import { type MultiAngleHooks, solveMultiAngle } from "../solvers/multi-angle/solve.ts";
import type { Solution } from "../solvers/solution.ts";
import type { Job } from "./job.ts";

/** Hands a job to its solver, which is loaded only now. `closure` is a moment job's own, already loaded. */
export async function solveJob(
  job: Job,
  closure: Closure | undefined,
  hooks: MultiAngleHooks & MomentHooks,
): Promise<Solution> {
  switch (job.solver) {
    case "multi-angle":
      return solveMultiAngle(job.problem, job.settings, hooks);
    case "analytic":
      return (await import("../solvers/analytic/solve.ts")).solveAnalytic(job.problem, hooks, job.startKm);
    case "multipole":
      return (await import("../solvers/multipole/solve.ts")).solveMultipole(job.problem, job.settings, hooks);
    case "moments": {
      const { solveMoments } = await import("../solvers/moment/solve.ts");
      return solveMoments(job.problem, closure as Closure, job.closure.params, job.settings, hooks);
    }
  }
}
