import type { AnyClosure } from "../../closures/closure.ts";
import type { JobHooks, Solvers } from "../../run/solvers.ts";
import type { Checkpoint } from "./march.ts";
import { solveMultiAngle } from "./multi-angle/solve.ts";
import type { Problem } from "./physics/problem.ts";
import type { Solution } from "./solution.ts";
import type { BulbWork } from "./work.ts";

/** Each solver is loaded only when it is needed. */
async function solve(
  job: BulbWork,
  closure: AnyClosure | undefined,
  hooks: JobHooks<Checkpoint>,
): Promise<Solution> {
  switch (job.solver) {
    case "multi-angle":
      return solveMultiAngle(job.problem, job.settings, hooks);
    case "analytic":
      return (await import("./analytic/solve.ts")).solveAnalytic(job.problem, hooks, job.startKm);
    case "multipole":
      return (await import("./multipole/solve.ts")).solveMultipole(job.problem, job.settings, hooks);
    case "moments": {
      const { solveMoments } = await import("./moment/solve.ts");
      return solveMoments(job.problem, closure as AnyClosure, job.closure.params, job.settings, hooks);
    }
  }
}

export const solvers: Solvers<BulbWork> = {
  solve,
  async examine({ problem, reference }: { problem: Problem; reference: Solution }, closure, params, watch) {
    const { mapClosure } = await import("./closures/closure-map.ts");
    return mapClosure(problem, reference, closure, params, watch);
  },
};
