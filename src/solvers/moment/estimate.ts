import type { Closure } from "../../closures/closure.ts";
import type { Model } from "../../physics/model.ts";
import { inwardRate, outwardRate, type Rates, ratesAlong } from "../../physics/rates.ts";
import { type Estimate, total } from "../estimate.ts";
import { trackPoints } from "../solution.ts";
import { MOMENT_VECTORS } from "./equations.ts";
import { integratorFor, type MomentSettings } from "./solve.ts";

export function estimateMoments(
  model: Model,
  closure: Pick<Closure, "form" | "moments">,
  settings: MomentSettings,
): Estimate {
  const rates = ratesAlong(model, model.problem.radii.start_km, model.problem.radii.end_km);
  const integrator = integratorFor(model, closure, settings.integrator);
  const stiff = closure.form === "scalar" && closure.moments === 2 && integrator !== "imex";
  const stepsPerRad =
    integrator === "midpoint" ? 1 / settings.step_rad : 2.4 * (1e-7 / settings.tolerance) ** 0.2;
  const stepsPerKm = (at: Rates): number =>
    stepsPerRad * Math.max(outwardRate(at), stiff ? inwardRate(at) / 4 : 0);
  const stages = { midpoint: 2, "cash-karp": 6, imex: 11 }[integrator];
  const perMode = { scalar: 15 * closure.moments, field: 80, quantum: 150 }[closure.form];
  const nsPerKm = (at: Rates): number => stepsPerKm(at) * stages * (1000 + perMode * model.modes);
  return total(
    rates,
    stepsPerKm,
    nsPerKm,
    100 * model.modes * trackPoints(model.problem),
    56 * MOMENT_VECTORS * model.modes,
  );
}
