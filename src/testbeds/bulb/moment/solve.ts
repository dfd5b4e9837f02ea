import type { MomentClosure, Values } from "../../../closures/closure.ts";
import { bisect } from "../../../numerics/bisect.ts";
import { cashKarp } from "../../../numerics/cash-karp.ts";
import { ExplicitStepper, type VectorStepper } from "../../../numerics/explicit-stepper.ts";
import { ImexStepper } from "../../../numerics/imex-stepper.ts";
import { kennedyCarpenter } from "../../../numerics/kennedy-carpenter.ts";
import { SolveError } from "../../../numerics/solve-error.ts";
import { AppliedClosure } from "../closures/applied.ts";
import { march, type SolveHooks } from "../march.ts";
import { buildModel } from "../physics/model.ts";
import type { Problem } from "../physics/problem.ts";
import type { Solution } from "../solution.ts";
import { MomentEquations } from "./equations.ts";
import { MomentEvolution } from "./evolution.ts";
import { FrequencyStepper } from "./frequency-step.ts";
import { ProbingStepper } from "./probing-stepper.ts";
import { type MomentSettings, STIFFNESS, strategyFor } from "./strategy.ts";
import { WindowedStepper } from "./windows.ts";

export type { MomentSettings };

export interface MomentHooks extends SolveHooks {
  /** Gets the radius and energy at which the closure is being asked. */
  watch?: Float64Array;
}

function requireApplicable(applied: AppliedClosure, startKm: number): void {
  const why = applied.obstacle(startKm);
  if (!why) return;
  const applies = (r: number): boolean => applied.applies(r);
  const beyondKm = [2, 4, 10, 1000].map((times) => times * startKm).find(applies);
  const from = beyondKm && Math.ceil(100 * bisect(applies, startKm, beyondKm, 1e-4)) / 100;
  const remedy = from ? ` The closure applies from ${from} km.` : "";
  throw Object.assign(new SolveError("not-applicable", `${why}.${remedy}`, startKm), { appliesFromKm: from });
}

/** Evolves F, or F and P, with E from the closure. */
export function solveMoments(
  problem: Problem,
  closure: MomentClosure,
  params: Values,
  settings: MomentSettings,
  hooks: MomentHooks = {},
): Solution {
  const model = buildModel(problem);
  const applied = new AppliedClosure(closure, params, model, hooks.watch);
  const startKm = settings.start_km ?? problem.radii.start_km;
  requireApplicable(applied, startKm);
  const { integrator, nodes } = strategyFor(model, closure, settings);
  const rank = 3 * closure.moments;
  const equations = new MomentEquations(model, applied, settings.tolerance, rank * nodes || model.modes);
  const steppers = {
    "cash-karp": (): VectorStepper => new ExplicitStepper(cashKarp, equations, equations.space),
    imex: (): VectorStepper => new ImexStepper(kennedyCarpenter, equations, equations.space),
    probing: (): VectorStepper =>
      new ProbingStepper(model, applied.bulb, equations, settings.integrator === "imex" ? 0 : STIFFNESS),
    midpoint: (): VectorStepper =>
      new FrequencyStepper(model, equations, settings.step_rad, applied.scalar ? closure.moments : 0),
  };
  const inner = steppers[integrator]();
  const stepper = nodes ? new WindowedStepper(model, equations, inner, rank, settings.tolerance) : inner;
  const evolution = new MomentEvolution(model, applied, equations, stepper, startKm);
  const solution = march(model, evolution, startKm, settings.max_steps, hooks);
  const implicit = inner instanceof ProbingStepper ? inner.wasImplicit : integrator === "imex";
  return Object.assign(solution, { implicit });
}
