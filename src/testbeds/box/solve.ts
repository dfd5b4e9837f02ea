import type { AnyClosure } from "../../closures/closure.ts";
import { SolveError } from "../../numerics/failure.ts";
import type { JobHooks, Solvers } from "../../run/solvers.ts";
import type { BoxCheckpoint } from "./march.ts";
import { buildBoxModel } from "./model.ts";
import type { MomentScheme } from "./moment/scheme.ts";
import { closureScheme, multipoleScheme } from "./moment/scheme.ts";
import { solveBoxMoments } from "./moment/solve.ts";
import { solveBoxRays } from "./multi-angle/solve.ts";
import type { BoxProblem } from "./problem.ts";
import { checkGrowth } from "./stability/findings.ts";
import { linearise } from "./stability/linearise.ts";
import type { BoxAnswer, BoxWork, Scheme } from "./work.ts";

/** The second opinion has other rays than the simulation, and is not kept waiting for very many. */
const opinionAngles = (angles: number): number => (angles < 96 ? 96 : 160);

/** Linear theory is loaded only when it is needed, since its library is slow to load. */
async function solve(
  work: BoxWork,
  closure: AnyClosure | undefined,
  hooks: JobHooks<BoxCheckpoint>,
): Promise<BoxAnswer> {
  const { problem } = work;
  const schemeOf = (given: Scheme): MomentScheme =>
    "expansion" in given
      ? multipoleScheme(given.expansion)
      : closureScheme(closure as AnyClosure, given.closure.params);
  switch (work.solver) {
    case "multi-angle": {
      const evolution = solveBoxRays(problem, work.settings, hooks);
      if (!work.checksGrowth) return { evolution };
      const { rayGrowth } = await import("./stability/rays.ts");
      return {
        evolution,
        growth: checkGrowth(
          evolution,
          rayGrowth(buildBoxModel(problem), opinionAngles(work.settings.angles)),
        ),
      };
    }
    case "moments":
      return { evolution: solveBoxMoments(problem, schemeOf(work), work.settings, hooks) };
    case "multi-angle theory":
      return { theory: (await import("./stability/rays.ts")).rayStability(problem, work.angles) };
    case "moment theory": {
      const { closureStability } = await import("./stability/closure.ts");
      // The closure is asked once, before the scan. A sign of life keeps the scan from being taken for a hang in it.
      const onWavenumber = (): void => {
        hooks.watch[1] = (hooks.watch[1] || 0) + 1;
      };
      return { theory: closureStability(problem, schemeOf(work), onWavenumber) };
    }
  }
}

export const solvers: Solvers<BoxWork> = {
  solve,
  /** Why the closure cannot run from the start of a problem, or null. Its faults are left for its solves to report. */
  async examine(problem: BoxProblem, closure, params) {
    try {
      linearise(buildBoxModel(problem), closureScheme(closure, params));
    } catch (error) {
      if (!(error instanceof SolveError)) throw error;
      if (error.failure.cause === "not-applicable") return error.message;
    }
    return null;
  },
};
