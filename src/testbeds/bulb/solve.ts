import type { MomentClosure } from "../../closures/closure.ts";
import type { GeometryAlong } from "../../closures/factor-table.ts";
import type { JobHooks, Solvers } from "../../run/solvers.ts";
import type { Recorded } from "./march.ts";
import { solveMultiAngle } from "./multi-angle/solve.ts";
import { BulbMoments } from "./physics/bulb-moments.ts";
import { buildModel } from "./physics/model.ts";
import type { Problem } from "./physics/problem.ts";
import type { Solution } from "./solution.ts";
import type { BulbWork } from "./work.ts";

/** Each solver is loaded only when it is needed. */
async function solve(
  job: BulbWork,
  closure: MomentClosure | undefined,
  hooks: JobHooks<Recorded>,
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
      return solveMoments(job.problem, closure as MomentClosure, job.closure.params, job.settings, hooks);
    }
  }
}

/** The bulb's geometry against radius. It is undefined if the species' betas differ, since each mode then has its own. */
function geometryOf(problem: Problem): GeometryAlong | undefined {
  const model = buildModel(problem);
  const bulb = new BulbMoments(model);
  if (bulb.run < model.modes) return undefined;
  return {
    bulbRadiusKm: problem.bulb_radius_km,
    fromKm: problem.radii.start_km,
    toKm: problem.radii.end_km,
    at(radiusKm) {
      bulb.moveTo(radiusKm);
      const { cosThetaMax } = bulb;
      return {
        radiusKm,
        cosThetaMax,
        bulbFluxFactor: bulb.fluxFactor(0),
        bulbEddingtonFactor: bulb.eddingtonFactor(0),
      };
    },
  };
}

export const solvers: Solvers<BulbWork> = {
  solve,
  geometryOf,
  checks: async () => ({
    properties: (await import("./closures/properties.ts")).checkProperties,
    behaviour: (await import("./closures/behaviour.ts")).behaviourOf,
  }),
  whyCollapsed(work) {
    // An explicit method must follow the inward beam of a matrix closure, which no estimate can foresee.
    const isExplicit =
      work.solver === "moments" && ["cash-karp", "midpoint"].includes(work.settings.integrator);
    if (isExplicit && work.closure.form !== "scalar" && work.closure.moments === 2) return undefined;
    return "The likely cause is an answer that jumps or is very steep here, as from a branch, a norm or a division by a small number.";
  },
  async examine({ problem, reference }: { problem: Problem; reference: Solution }, closure, params, watch) {
    const { mapClosure } = await import("./closures/closure-map.ts");
    return mapClosure(problem, reference, closure as MomentClosure, params, watch);
  },
};
