import type { Model } from "../physics/model.ts";

// Rays of one energy differ only in the 1/v that multiplies A = h0 + hE. So over a window their propagator is
// analytic in u, and on a Bernstein ellipse of radius rho it is at most exp(growth), where
//
//     growth = integral of |A| max |Im 1/v| dr
//
// Interpolation from n Chebyshev nodes in u then errs by at most 4 exp(growth) rho^-n / (1 - 1/rho). The nodes
// are stepped as if they were bins, and the bins are touched twice a window. A is known only as the solve goes,
// so a window has no set end: it lasts until it has used up the growth that its error allows.

const NODE_COUNTS = [8, 12, 16, 20, 24, 32, 40, 48, 64];
/** Measured costs in ns of one mode of one bin in one window, fixed and for each node. */
const BIN_COST = 9;
const BIN_NODE_COST = 0.7;
/** A window must have room for this many steps. */
export const FEWEST_STEPS: number = 2;

/** The most nodes that are worth using in place of so many bins, or 0. */
export function mostAngleNodes(angles: number): number {
  return NODE_COUNTS.findLast((nodes) => 2 * nodes <= angles) ?? 0;
}

/** The middle and half width of the range of u. It is that of whole pairs of bins, so that pairs mirror pairs. */
export function spanOf(angles: number): { middle: number; half: number } {
  const middle = Math.ceil(angles / 2) / angles;
  return { middle, half: middle - 0.5 / angles };
}

export interface AngleWindow {
  /** 0 if the angle bins themselves are stepped. */
  nodes: number;
  /** The growth allowed. */
  room: number;
  /** Times |A| / r^2, this bounds the growth in one km. */
  spreadKm2: number;
  /** In ns for one km. */
  cost: number;
}

/** The room and the largest |Im 1/v| on one ellipse, where x is R^2 / r^2. */
function onEllipse(angles: number, x: number, nodes: number, rho: number, tolerance: number): number[] {
  const { middle, half } = spanOf(angles);
  // Along the ellipse, v^2 = 1 - ux has the real part centre - swing cos(phi), and |Im 1/v| <= x |Im u| / 2 Re(v^2)^1.5.
  const centre = 1 - middle * x;
  const swing = (half * x * (rho + 1 / rho)) / 2;
  const cos = (3 * swing) / (centre + Math.sqrt(centre * centre + 3 * swing * swing));
  const height = (half * x * (rho - 1 / rho)) / 2;
  const imaginary = (height * Math.sqrt(1 - cos * cos)) / (2 * (centre - swing * cos) ** 1.5);
  // The sums for E interpolate the propagator over v.
  const room = nodes * Math.log(rho) + Math.log((tolerance / 4) * (1 - 1 / rho) * Math.sqrt(centre - swing));
  return [room, imaginary];
}

export interface Outlook {
  radiusKm: number;
  stepKm: number;
  /** |A| of the fastest mode, in rad/km. */
  field: number;
  /** What stepping one angle for one km costs, in ns. */
  angleCost: number;
}

/** The cheapest next window whose interpolation errs no more than one step may. */
export function nextAngleWindow(
  model: Model,
  angles: number,
  tolerance: number,
  { radiusKm: r, stepKm, field, angleCost }: Outlook,
): AngleWindow {
  const x = (model.problem.bulb_radius_km / r) ** 2;
  const { middle, half } = spanOf(angles);
  // 1/v has a branch point at u = 1/x, which the ellipse must keep clear of.
  const clear = Math.acosh((1 / x - middle) / half);
  let best = { nodes: 0, room: 0, spreadKm2: 0, cost: angles * angleCost };
  const most = clear > 0 ? mostAngleNodes(angles) : 0;
  for (const nodes of NODE_COUNTS.filter((count) => count <= most)) {
    const widest = Math.min(0.9 + Math.log(4 / tolerance) / nodes, 0.95 * clear);
    for (const share of [1, 0.85, 0.7]) {
      const [room, imaginary] = onEllipse(angles, x, nodes, Math.exp(share * widest), tolerance);
      const reachKm = room / (field * imaginary);
      if (!(reachKm > FEWEST_STEPS * stepKm)) continue;
      const touching = angles * model.modes * (BIN_COST + BIN_NODE_COST * nodes);
      const cost = nodes * angleCost + touching / Math.min(reachKm, model.problem.radii.end_km - r);
      if (cost < best.cost) best = { nodes, room, spreadKm2: imaginary * r * r, cost };
    }
  }
  return best;
}
