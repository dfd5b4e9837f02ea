import { type BulbEstimate, total } from "../estimate.ts";
import type { Model } from "../physics/model.ts";
import { outwardRate, type Rates, ratesAlong } from "../physics/rates.ts";
import { trackPoints } from "../solution.ts";
import { MULTIPOLE_VECTORS } from "./equations.ts";
import { beamsByBeta } from "./expansion.ts";
import type { MultipoleSettings } from "./solve.ts";

function vectorCount(model: Model, moments: number): number {
  return moments * [...beamsByBeta(model).values()].flat().length;
}

export function multipoleBytes(model: Model, moments: number): number {
  return 24 * (MULTIPOLE_VECTORS + 2) * vectorCount(model, moments);
}

export function estimateMultipole(
  model: Model,
  { moments, tolerance, start_km }: MultipoleSettings,
): BulbEstimate {
  const { end_km: endKm } = model.problem.radii;
  const stepsPerKm = (at: Rates): number =>
    1.2 * (1e-6 / tolerance) ** 0.2 * outwardRate(at) + 100 / (endKm - start_km);
  const slopeNs = 1000 + vectorCount(model, moments) * (14 + 0.3 * moments);
  return total(
    ratesAlong(model, start_km, endKm),
    stepsPerKm,
    (at) => 6 * slopeNs * stepsPerKm(at),
    2 * slopeNs * trackPoints(model.problem),
    multipoleBytes(model, moments),
  );
}
