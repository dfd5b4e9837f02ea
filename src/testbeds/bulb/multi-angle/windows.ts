import { chebyshevNodes, interpolationReach, lagrangeWeights } from "../../../numerics/chebyshev.ts";
import type { Cursor } from "../../../numerics/step-control.ts";
import { equalLeg } from "../march.ts";
import { fastestOmega, type Model } from "../physics/model.ts";

// Rays of one angle feel the same mean field and differ only in omega. Over a path s their propagator
// U(omega) has an n-th derivative of at most (s/2)^n, however strong that field is. So for a short
// window of radius a few Chebyshev nodes in omega stand for all energies of both helicities:
//
//     U(omega) = sum_j l_j(omega) U(omega_j)
//     sum_m weight_m U_m n_m U_m* = sum_j U_j M_j U_j*,   M_j = sum_m l_j(omega_m) weight_m n_m
//
// Only the nodes are stepped. The modes are touched twice a window, not six times a step.

const NODE_COUNTS = [4, 6, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40, 48];
export const MAX_NODES: number = Math.max(...NODE_COUNTS);
/** Measured costs in ns: a node in one step, and a mode in one window, fixed and for each node. */
export const STEP_COST: number = 55;
const MODE_COST = 8;
const MODE_NODE_COST = 1.5;

/** Windows pay only where there are more modes than nodes. */
export function windowsPay(model: Model): boolean {
  return model.modes >= 24 && fastestOmega(model) > 0;
}

export interface Window {
  nodes: number;
  endKm: number;
  /** In ns for one angle and one km. */
  cost: number;
}

/** The cheapest next window whose interpolation errs no more than one step may. It depends on the cursor alone, never on a clock. */
export function nextWindow(model: Model, tolerance: number, cursor: Cursor, limitKm: number): Window {
  const { position: r, step: stepKm } = cursor;
  const R = model.problem.bulb_radius_km;
  const windows = NODE_COUNTS.map((nodes) => {
    // Polarizations turn at omega, twice as fast as the propagator. The tangent ray has the longest path.
    const pathKm = interpolationReach(nodes, tolerance) / fastestOmega(model);
    const reachKm = Math.hypot(Math.sqrt(r * r - R * R) + pathKm, R) - r;
    const endKm = equalLeg(r, limitKm, reachKm);
    const length = endKm - r;
    const stepping = nodes * STEP_COST * (length / stepKm + 1);
    return { nodes, endKm, cost: (stepping + model.modes * (MODE_COST + MODE_NODE_COST * nodes)) / length };
  });
  return windows.reduce((best, window) => (window.cost < best.cost ? window : best));
}

/** The kernel's tables for one count of nodes: see NODE_OMEGA, GATHER and SPREAD in layout.ts. */
export interface NodeTables {
  omega: Float64Array;
  gather: Float64Array;
  spread: Float64Array;
}

export function nodeTables(model: Model, count: number): NodeTables {
  const { modes, energies } = model;
  const nodes = chebyshevNodes(count);
  const gather = new Float64Array(2 * count * modes);
  const spread = new Float64Array(count * energies);
  for (let m = 0; m < modes; m++) {
    const weights = lagrangeWeights(nodes, model.omega[m] / fastestOmega(model));
    for (let j = 0; j < count; j++) {
      gather[2 * (j * modes + m)] = weights[j] * model.strength[m];
      gather[2 * (j * modes + m) + 1] = weights[j] * model.luminosityWeight[m];
    }
    for (let j = 0; m < energies && 2 * j < count; j++) {
      spread[m * count + 2 * j] = (weights[j] + weights[count - 1 - j]) / 2;
      spread[m * count + 2 * j + 1] = (weights[j] - weights[count - 1 - j]) / 2;
    }
  }
  return { omega: nodes.map((x) => x * fastestOmega(model)), gather, spread };
}
