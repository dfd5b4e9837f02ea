import type { AnyClosure, MixingModel } from "../../../closures/closure.ts";
import type { JobHooks, Solvers } from "../../../run/solvers.ts";
import { signOfLife } from "../../../run/tasks.ts";
import { buildBoxModel } from "../physics/model.ts";
import { examine } from "./examine.ts";
import type { BoxRecorded } from "./march.ts";
import type { MomentScheme, TensorScheme } from "./moment/scheme.ts";
import { closureScheme, multipoleScheme } from "./moment/scheme.ts";
import { solveBoxMoments } from "./moment/solve.ts";
import { solveBoxMultiAngle } from "./multi-angle/solve.ts";
import { askerOf, predict, relaxAll } from "./predict.ts";
import { checkGrowth } from "./stability/findings.ts";
import type { BoxAnswer, BoxWork, Scheme } from "./work.ts";

/** The cross-check has other angles than the simulation, and is not kept waiting for very many. */
const opinionAngles = (angles: number): number => (angles < 96 ? 96 : 160);

/** Linear theory is loaded only when it is needed, which spares other solves some start-up. */
async function solve(
  work: BoxWork,
  closure: AnyClosure | undefined,
  hooks: JobHooks<BoxRecorded>,
): Promise<BoxAnswer> {
  const { problem } = work;
  const schemeOf = (given: Scheme): MomentScheme =>
    "expansion" in given
      ? multipoleScheme(given.expansion)
      : closureScheme(closure as AnyClosure, given.closure.params);
  // The closure is asked once, before the scan. This keeps the scan from being taken for a hang in it.
  const onCall = signOfLife(hooks.watch);
  switch (work.solver) {
    case "multi-angle": {
      const evolution = solveBoxMultiAngle(problem, work.settings, hooks);
      if (!work.checksGrowth) return { evolution };
      const { multiAngleGrowth } = await import("./stability/multi-angle.ts");
      return {
        evolution,
        growth: checkGrowth(
          evolution,
          multiAngleGrowth(buildBoxModel(problem), opinionAngles(work.settings.angles)),
        ),
      };
    }
    case "moments":
      return { evolution: solveBoxMoments(problem, schemeOf(work), work.settings, hooks) };
    case "multi-angle theory":
      return {
        theory: (await import("./stability/theories.ts")).referenceTheory(problem, work.angles, work.along),
      };
    case "multi-angle theories":
      return { theories: (await import("./stability/theories.ts")).referenceTheories(work) };
    case "moment theory":
      return {
        theory: (await import("./stability/closure-theory.ts")).closureTheory(
          problem,
          schemeOf(work),
          onCall,
          work.along,
        ),
      };
    case "multi-angle maps":
      return { maps: (await import("./stability/growth-maps.ts")).referenceMaps(work) };
    case "moment maps": {
      const { closureMaps } = await import("./stability/growth-maps.ts");
      return { maps: closureMaps(work, schemeOf(work) as TensorScheme, onCall) };
    }
    case "mixing":
    case "relaxation": {
      const model = closure as MixingModel;
      const ask = askerOf(model, work.closure.params, onCall);
      return work.solver === "mixing"
        ? { predictions: predict(work.starts, model.name, ask) }
        : { relaxations: relaxAll(work.starts, ask) };
    }
    case "moment theories":
      return {
        theories: (await import("./stability/closure-theory.ts")).closureTheories(
          work,
          schemeOf(work),
          onCall,
        ),
      };
  }
}

export const solvers: Solvers<BoxWork> = {
  solve,
  whyCollapsed: ({ problem: { species } }) =>
    species.nux?.number_density_cm3 && species.nuxbar?.number_density_cm3
      ? "The likely cause is a P that jumps or is very steep here, as from a branch, a norm or a division by a small number."
      : "With no heavy flavours E starts singular, so the likely cause is an inverse, a root or a logarithm of E. Add a small multiple of its trace to E first.",
  examine,
};
