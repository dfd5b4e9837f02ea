import { FOURTH_DIFFERENCE } from "../numerics/series.ts";
import type { Matrix } from "../physics/flavour.ts";
import type { PressureClosure, Values } from "./closure.ts";
import { pressuresOf } from "./pressure-batch.ts";

const FLUX_FACTORS = Array.from({ length: 24 }, (_, i) => 0.7113 + 0.01171 * i);
/** A fourth difference at this spacing leaves nothing of a smooth function, and all of its rounding. */
const SPACING = 1.37e-5;
const DOUBLE = 1e-15;
const SINGLE = 1e-6;

/**
 * How far rounding may move a closure's P. It is 1e-15 in double precision, and about 1e-7 for a network in
 * single. The upper quartile over many states is misled neither by a kink nor by roundings that cancel.
 */
export function pressureNoise(closure: PressureClosure, params: Values): number {
  const points = FOURTH_DIFFERENCE.length;
  const states = Array.from({ length: points * FLUX_FACTORS.length }, (_, m) => {
    const trace = 1 / FLUX_FACTORS[Math.floor(m / points)] + SPACING * (m % points);
    return {
      E: { trace, x: 0, y: 0, z: 0.4 * trace },
      F: { trace: 1, x: 0, y: 0, z: 0.4 },
      antineutrino: false,
    };
  });
  let P: Matrix[];
  try {
    P = pressuresOf(closure, params, states);
  } catch {
    // It may never be asked about these states in earnest, and fails with its place if it is.
    return DOUBLE;
  }
  const sizes = Float64Array.from(FLUX_FACTORS, (_, i) =>
    Math.abs(FOURTH_DIFFERENCE.reduce((sum, weight, k) => sum + weight * P[points * i + k].trace, 0)),
  ).sort();
  return Math.min(SINGLE, Math.max(DOUBLE, sizes[0.75 * sizes.length] || 0));
}
