import { AppliedClosure } from "../../closures/applied.ts";
import type { Closure, Values } from "../../closures/closure.ts";
import { bisect } from "../../numerics/bisect.ts";
import { cashKarp } from "../../numerics/cash-karp.ts";
import { ExplicitStepper, type VectorStepper } from "../../numerics/explicit-stepper.ts";
import { SolveError } from "../../numerics/failure.ts";
import { ImexStepper } from "../../numerics/imex-stepper.ts";
import { kennedyCarpenter } from "../../numerics/kennedy-carpenter.ts";
import { buildModel, type Model } from "../../physics/model.ts";
import type { Problem } from "../../physics/problem.ts";
import { accumulatedPhase, inwardRate, outwardRate, ratesAlong } from "../../physics/rates.ts";
import { march, type SolveHooks } from "../march.ts";
import type { Solution } from "../solution.ts";
import { MomentEquations } from "./equations.ts";
import { MomentEvolution } from "./evolution.ts";
import { FrequencyStepper } from "./frequency-step.ts";

export interface MomentSettings {
  /** `auto` is Cash-Karp, or IMEX where a scalar two-moment closure makes the system stiff. */
  integrator: "auto" | "cash-karp" | "midpoint" | "imex";
  /** The error allowed in one step. The midpoint method does not use it. */
  tolerance: number;
  /** The midpoint method's step, as a phase of the fastest frequency. */
  step_rad: number;
  max_steps: number;
}

export interface MomentHooks extends SolveHooks {
  /** Gets the radius and energy at which the closure is being asked. */
  watch?: Float64Array;
}

/** An IMEX step costs a few Cash-Karp steps, so it pays when the inward beam is this much faster. */
const STIFFNESS = 8;

/** The integrator that is used. Only a scalar two-moment closure has a stiff part for IMEX to take. */
export function integratorFor(
  model: Model,
  closure: Pick<Closure, "form" | "moments">,
  asked: MomentSettings["integrator"],
): Exclude<MomentSettings["integrator"], "auto"> {
  if (asked === "cash-karp" || asked === "midpoint") return asked;
  if (closure.form !== "scalar" || closure.moments === 1) return "cash-karp";
  const rates = ratesAlong(model, model.problem.radii.start_km, model.problem.radii.end_km);
  const stiff = accumulatedPhase(rates, inwardRate) > STIFFNESS * accumulatedPhase(rates, outwardRate);
  return stiff || asked === "imex" ? "imex" : "cash-karp";
}

function requireApplicable(applied: AppliedClosure, startKm: number): void {
  if (applied.applies(startKm)) return;
  const from = Math.ceil(100 * bisect((r) => applied.applies(r), startKm, 1000 * startKm, 1e-4)) / 100;
  const why =
    "the bulb's flux factor is below the minimum of chi(f)/f, on the branch that never reaches free streaming";
  throw new SolveError("not-applicable", `${why}. The closure applies from ${from} km.`, startKm);
}

/** Evolves F, or F and P, with E from the closure. */
export function solveMoments(
  problem: Problem,
  closure: Closure,
  params: Values,
  settings: MomentSettings,
  hooks: MomentHooks = {},
): Solution {
  const model = buildModel(problem);
  const applied = new AppliedClosure(closure, params, model, hooks.watch);
  requireApplicable(applied, problem.radii.start_km);
  const equations = new MomentEquations(model, applied, settings.tolerance);
  const steppers = {
    "cash-karp": (): VectorStepper => new ExplicitStepper(cashKarp, equations, equations.space),
    imex: (): VectorStepper => new ImexStepper(kennedyCarpenter, equations, equations.space),
    midpoint: (): VectorStepper =>
      new FrequencyStepper(model, equations, settings.step_rad, applied.scalar ? closure.moments : 0),
  };
  const stepper = steppers[integratorFor(model, closure, settings.integrator)]();
  const evolution = new MomentEvolution(model, applied, equations, stepper);
  return march(model, evolution, problem.radii.start_km, settings.max_steps, hooks);
}
