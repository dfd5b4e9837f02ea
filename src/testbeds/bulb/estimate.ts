import type { Estimate } from "../../run/job.ts";
import { analyticPanels } from "./analytic/solve.ts";
import { nextAngleWindow } from "./multi-angle/angle-windows.ts";
import { kernelShape, type MultiAngleSettings, multiAngleBytes } from "./multi-angle/solve.ts";
import { nextWindow, STEP_COST } from "./multi-angle/windows.ts";
import type { Model } from "./physics/model.ts";
import { accumulatedPhase, outwardRate, type Rates, ratesAlong } from "./physics/rates.ts";
import { CHANNELS, SNAPSHOTS, trackPoints } from "./solution.ts";

/** What a solve will take on one 2.4 GHz core. Times are good to a factor of about two. */
export interface BulbEstimate extends Omit<Estimate, "milestones"> {
  /** Ascending radii that divide the work evenly. */
  milestonesKm: number[];
}

const NS = 1e-9;
const MILESTONES = 50;
/** What a step costs outside the kernel, in ns. */
const LEADER_COST = 3000;

/** The size of a finished solution. */
export function solutionBytes(model: Model): number {
  return 8 * (SNAPSHOTS * 12 * model.modes + (CHANNELS.length + 1) * trackPoints(model.problem));
}

/** Adds up a solve's cost along its radii. `nsPerKm` is the cost of stepping, and `fixedNs` that of writing the output. */
export function total(
  rates: Rates[],
  stepsPerKm: (at: Rates) => number,
  nsPerKm: (at: Rates) => number,
  fixedNs: number,
  bytes: number,
): BulbEstimate {
  let sum = 0;
  const running = rates.map((at) => {
    sum += nsPerKm(at) * at.widthKm + fixedNs / rates.length;
    return sum;
  });
  const milestonesKm = Array.from({ length: MILESTONES }, (_, i) => {
    const reached = running.findIndex((ns) => ns >= (sum * (i + 0.5)) / MILESTONES);
    return rates[Math.max(0, reached)].radiusKm;
  });
  return { steps: Math.round(accumulatedPhase(rates, stepsPerKm)), seconds: sum * NS, bytes, milestonesKm };
}

export function estimateMultiAngle(model: Model, settings: MultiAngleSettings): BulbEstimate {
  const { angles, tolerance } = settings;
  const { end_km: endKm, start_km: startKm } = model.problem.radii;
  const rates = ratesAlong(model, settings.start_km, endKm, 2 * MILESTONES);
  const stepsPerKm = (at: Rates): number =>
    2.1 * (1e-6 / tolerance) ** 0.2 * outwardRate(at) + 100 / (endKm - startKm);
  const samples = trackPoints(model.problem);
  const rays = angles * model.modes;
  const bytes = multiAngleBytes(model, settings);
  if (settings.parameterization === "angles") {
    return total(rates, stepsPerKm, (at) => 1500 * rays * stepsPerKm(at), 300 * rays * samples, bytes);
  }
  const shape = kernelShape(model, settings, 1);
  const samplesPerKm = samples / (endKm - startKm);
  const nsPerKm = (at: Rates): number => {
    if (!shape.windowed)
      return 1.3 * STEP_COST * rays * stepsPerKm(at) + 20 * angles * (model.modes + 4) * samplesPerKm;
    const { radiusKm } = at;
    const stepKm = 1 / stepsPerKm(at);
    const limitKm = radiusKm + (endKm - startKm) / (SNAPSHOTS - 1);
    const cursor = { position: radiusKm, step: stepKm, steps: 0 };
    const angleCost = nextWindow(model, tolerance, cursor, limitKm).cost;
    const outlook = { radiusKm, stepKm, angleCost, field: at.vacuum + at.matter + at.unsuppressed };
    const { nodes, cost } = shape.angleNodes
      ? nextAngleWindow(model, angles, tolerance, outlook)
      : { nodes: 0, cost: angles * angleCost };
    return cost + LEADER_COST / stepKm + 320 * (nodes || angles) * samplesPerKm;
  };
  return total(rates, stepsPerKm, nsPerKm, 0, bytes);
}

export function estimateAnalytic(model: Model): BulbEstimate {
  const rates = ratesAlong(model);
  const nodes = 12 * (analyticPanels(model) + 7);
  const noSteps = (): number => 0;
  return total(rates, noSteps, noSteps, 80 * nodes * model.modes * trackPoints(model.problem), 64 * nodes);
}
