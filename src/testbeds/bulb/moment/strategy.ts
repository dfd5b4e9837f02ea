import type { MomentClosure } from "../../../closures/closure.ts";
import { BulbMoments } from "../physics/bulb-moments.ts";
import type { Model } from "../physics/model.ts";
import { accumulatedPhase, inwardRate, outwardRate, type Rates, ratesAlong } from "../physics/rates.ts";
import { trackPoints } from "../solution.ts";
import { cheapestWindows } from "./windows.ts";

export interface MomentSettings {
  /** `auto` is Cash-Karp, or IMEX where a two-moment closure makes the system stiff. */
  integrator: "auto" | "cash-karp" | "midpoint" | "imex";
  /** The error allowed in one step. The midpoint method does not use it. */
  tolerance: number;
  /** The midpoint method's step, as a phase of the fastest frequency. */
  step_rad: number;
  max_steps: number;
  /** Where the solve begins, in pure flavour states. Defaults to the start of the problem. */
  start_km?: number;
  /** `direct` steps every mode. By default a scalar closure is windowed in omega where that is faster. */
  method?: "windowed" | "direct";
}

type Kind = Pick<MomentClosure, "form" | "moments">;

/** How a closure is solved on a model. It depends on the inputs alone, never on a clock. */
export interface Strategy {
  /** `probing` moves between Cash-Karp and IMEX, by what it finds the closure to do. */
  integrator: "cash-karp" | "midpoint" | "imex" | "probing";
  /** In each window, or 0 if every mode is stepped. */
  nodes: number;
  rates: Rates[];
  stepsPerKm(at: Rates): number;
  /** The expected time of one step. */
  stepNs: number;
}

/** An IMEX step costs a few Cash-Karp steps, so it pays when the inward beam is this much faster. */
export const STIFFNESS: number = 8;

/** Measured costs in ns: of a stage, and of each mode in it. An IMEX step costs as much as 11 stages. */
const STAGES = { midpoint: 2, "cash-karp": 6, imex: 11, probing: 8 };
const STAGE_COST = 500;
const MODE_COST = { scalar: 15, field: 80, quantum: 150, pressure: 400 };

function integratorFor(
  rates: Rates[],
  closure: Kind,
  asked: MomentSettings["integrator"],
): Strategy["integrator"] {
  if (asked === "cash-karp" || asked === "midpoint") return asked;
  if (closure.moments === 1) return "cash-karp";
  const stiff = accumulatedPhase(rates, inwardRate) > STIFFNESS * accumulatedPhase(rates, outwardRate);
  if (!stiff && asked === "auto") return "cash-karp";
  return closure.form === "scalar" ? "imex" : "probing";
}

export function strategyFor(model: Model, closure: Kind, settings: MomentSettings): Strategy {
  const { tolerance } = settings;
  const { start_km, end_km } = model.problem.radii;
  const rates = ratesAlong(model, settings.start_km ?? start_km, end_km);
  const integrator = integratorFor(rates, closure, settings.integrator);
  const scalar = closure.form === "scalar";
  const followsInward = scalar && closure.moments === 2 && integrator !== "imex";
  const stepsPerRad = integrator === "midpoint" ? 1 / settings.step_rad : 2.4 * (1e-7 / tolerance) ** 0.2;
  const stepsPerKm = (at: Rates): number =>
    stepsPerRad * Math.max(outwardRate(at), followsInward ? inwardRate(at) / 4 : 0);
  const steps = accumulatedPhase(rates, stepsPerKm);
  const modeNs = STAGES[integrator] * MODE_COST[closure.form] * (scalar ? closure.moments : 1);
  const fixedNs = STAGES[integrator] * STAGE_COST;
  const direct = { integrator, nodes: 0, rates, stepsPerKm, stepNs: fixedNs + modeNs * model.modes };
  // Modes differ in more than omega if the species' betas do.
  const alike = scalar && new BulbMoments(model).run === model.modes;
  if (!alike || integrator === "midpoint" || settings.method === "direct") return direct;
  const phaseRad = accumulatedPhase(rates, (at) => at.vacuum);
  const work = { phaseRad, steps, stepNs: modeNs, observations: trackPoints(model.problem) };
  const { nodes, ns } = cheapestWindows(model, closure.moments, tolerance, work);
  return nodes ? { ...direct, nodes, stepNs: fixedNs + ns / steps } : direct;
}
