import { isNoisy } from "../../../closures/precision.ts";
import { SolveError } from "../../../numerics/solve-error.ts";
import { cross, matrixField, norm, type Vector } from "../../../physics/flavour.ts";
import type { Model } from "../physics/model.ts";
import type { MomentEquations } from "./equations.ts";

/**
 * How a closure's E answers to F and P, across each mode's axis A. Near one state it is about aF + bP, which
 * makes two beams with E : F : P = g^2 : g : 1, where g^2 = a g + b. A beam turns about hF + gA.
 */
export interface Response {
  a: Float64Array;
  b: Float64Array;
  /** A move u of the inward beam adds kappa (A/|A|) x u to E, besides g^2 u. Below 0, this damps the beam. */
  kappa: Float64Array;
  /** The most that this leaves unexplained of E, over u. */
  unexplained: number;
  /** The share of its error that a Newton step on the inward beam leaves. */
  contraction: number;
  /** The fastest turn of an inward beam, and its fastest growth, in 1/km. */
  turnRate: number;
  growthRate: number;
}

/** The square root of the rounding error, which balances it against the closure's curvature. */
const DOUBLE_NUDGE = 1e-8;
/** A measured derivative below this many nudges may be rounding alone. */
const FLAT = 30;
const AXES = ["x", "y", "z"] as const;

function unit(v: Vector): Vector {
  const size = norm(v);
  return size > 0 ? { x: v.x / size, y: v.y / size, z: v.z / size } : { x: 0, y: 0, z: 1 };
}

/** Signs under which the modes' strengths nearly cancel, so that nudging all at once spares the mean field. */
function cancellingSigns(strength: Float64Array): Float64Array {
  const signs = new Float64Array(strength.length);
  let sum = 0;
  for (const m of [...strength.keys()].sort((i, j) => Math.abs(strength[j]) - Math.abs(strength[i]))) {
    signs[m] = sum * strength[m] > 0 ? -1 : 1;
    sum += signs[m] * strength[m];
  }
  return signs;
}

/** Measures a two-moment closure's response by finite differences, in five calls of all modes. */
export class Probe {
  private readonly signs: Float64Array;
  private readonly nudged: Float64Array;

  constructor(
    private readonly model: Model,
    private readonly equations: MomentEquations,
  ) {
    this.signs = cancellingSigns(model.strength);
    this.nudged = new Float64Array(7 * model.modes);
  }

  /** At a state whose slope was the last one taken. Undefined if the closure refuses a nudged state. */
  measure(radiusKm: number, state: Float64Array): Response | undefined {
    try {
      return this.differences(radiusKm, state);
    } catch (error) {
      if (error instanceof SolveError) return undefined;
      throw error;
    }
  }

  private differences(radiusKm: number, state: Float64Array): Response {
    const { equations, signs, nudged } = this;
    const { modes, omega, strength, vacuumDirection: vacuum } = this.model;
    const { outer, hF, noise } = equations;
    const nudge = isNoisy(noise) ? Math.sqrt(noise) : DOUBLE_NUDGE;
    const A = Array.from(omega, (w) => ({
      x: outer.x + w * vacuum.x,
      y: outer.y,
      z: outer.z + w * vacuum.z,
    }));
    const along = A.map(unit);
    const first = along.map((n) =>
      unit(cross(Math.abs(n.y) < 0.7 ? { x: 0, y: 1, z: 0 } : { x: 1, y: 0, z: 0 }, n)),
    );
    const second = along.map((n, m) => cross(n, first[m]));

    const E = matrixField(new Float64Array(4 * modes), modes);
    /** The change of E along `first`, `second` and A, as F and P move along `direction` by these amounts. */
    const answer = (
      direction: Vector[],
      ofF: Float64Array | undefined,
      ofP: Float64Array | undefined,
    ): number[][] => {
      nudged.set(state);
      AXES.forEach((axis, k) => {
        for (let m = 0; m < modes; m++) {
          if (ofF) nudged[k * modes + m] += nudge * ofF[m] * direction[m][axis];
          if (ofP) nudged[(k + 3) * modes + m] += nudge * ofP[m] * direction[m][axis];
        }
      });
      equations.energyDensity(radiusKm, nudged, E);
      const { x, y, z } = equations.E;
      return [first, second, along].map((frame) =>
        frame.map(
          (e, m) =>
            (e.x * (E.x[m] - x[m]) + e.y * (E.y[m] - y[m]) + e.z * (E.z[m] - z[m])) /
            (nudge * (ofP ?? signs)[m]),
        ),
      );
    };
    const [F1, F2] = [first, second].map((direction) => answer(direction, signs, undefined));
    const [P1, P2] = [first, second].map((direction) => answer(direction, undefined, signs));
    const a = signs.map((_, m) => (F1[0][m] + F2[1][m]) / 2);
    const b = signs.map((_, m) => (P1[0][m] + P2[1][m]) / 2);
    // The fast beam is the one whose g is further from 1. Above 1 it is not inward but slow, and is treated alike.
    const gap = a.map((_, m) => (a[m] > 2 ? -1 : 1) * Math.sqrt(a[m] ** 2 + 4 * b[m]));
    const inward = a.map((_, m) => (a[m] - gap[m]) / 2 || 0);
    // With all nudges adding up in the mean field, a closure that reads it shows how much.
    const adding = strength.map((own) => Math.sign(own) || 1);
    const together = answer(
      first,
      inward.map((g, m) => g * adding[m]),
      adding,
    );

    const kappa = new Float64Array(modes);
    let [unexplained, contraction, turnRate, growthRate] = [0, 0, 0, 0];
    for (let m = 0; m < modes; m++) {
      const g = inward[m];
      const twist = (g * (F1[1][m] - F2[0][m]) + P1[1][m] - P2[0][m]) / 2;
      kappa[m] = Math.abs(twist) > FLAT * nudge ? twist : 0;
      const left = Math.max(
        Math.hypot(
          g * F1[0][m] + P1[0][m] - g * g,
          g * F1[1][m] + P1[1][m] - kappa[m],
          g * F1[2][m] + P1[2][m],
        ),
        Math.abs(g * F2[2][m] + P2[2][m]),
        Math.hypot(together[0][m] - g * g, together[1][m] - kappa[m], together[2][m]),
      );
      const turn = norm({ x: hF.x + g * A[m].x, y: hF.y + g * A[m].y, z: hF.z + g * A[m].z });
      const drive = norm(A[m]) / gap[m];
      unexplained = Math.max(unexplained, left);
      contraction = Math.max(contraction, (left * Math.abs(drive)) / Math.hypot(turn, kappa[m] * drive));
      turnRate = Math.max(turnRate, turn);
      growthRate = Math.max(growthRate, kappa[m] * drive);
    }
    return { a, b, kappa, unexplained, contraction, turnRate, growthRate };
  }
}
