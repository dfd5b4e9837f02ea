// The density matrix of greatest entropy for given E and F is exp(A + v B), with A and B Hermitian.
// docs/box.md derives these two expansions of it.
import { gaussLegendre } from "../../../numerics/quadrature.ts";
import { inverseLangevin } from "../langevin.ts";
import { EMPTY_SHARE, flavourFluxFactor, setDiagonal } from "./each-flavour.ts";
import { type PressureClosure, pressureClosure } from "./pressure.ts";

/** A beam has no finite Z. */
const FASTEST = 0.999;

/** The mean of v^2 under exp(Z v). */
function eddingtonFactor(f: number, z: number): number {
  return z === 0 ? 1 / 3 : 1 - (2 * f) / z;
}

/** P = chi E + slope (F - f E) for every part of the matrix, with f, chi and the slope from the trace. */
export const tracedEntropy: PressureClosure = pressureClosure({
  name: "traced-entropy",
  description: "Maximum entropy, to first order in how the flavours differ from their sum",
  pressures({ modes, E, F }, P) {
    // Traces are often the same from place to place, so each of two modes in turn is remembered.
    const known = [0, 1].map(() => ({ f: Number.NaN, chi: 0, slope: 0 }));
    for (let m = 0; m < modes; m++) {
      const f = Math.max(-FASTEST, Math.min(FASTEST, F.trace[m] / E.trace[m]));
      const shape = known[m & 1];
      if (shape.f !== f) {
        const z = inverseLangevin(f);
        shape.f = f;
        shape.chi = eddingtonFactor(f, z);
        // d chi / df, where df / dZ is the variance of v.
        shape.slope = Math.abs(f) < 1e-3 ? 0.8 * f : (2 / z) * (f / z / (shape.chi - f * f) - 1);
      }
      const { chi, slope } = shape;
      P.trace[m] = chi * E.trace[m];
      P.x[m] = chi * E.x[m] + slope * (F.x[m] - f * E.x[m]);
      P.y[m] = chi * E.y[m] + slope * (F.y[m] - f * E.y[m]);
      P.z[m] = chi * E.z[m] + slope * (F.z[m] - f * E.z[m]);
    }
  },
});

/** Eight nodes give the weight's moments to 1e-6 up to f = 0.8. Beyond Z = 20 they would see one node alone. */
const RULE = gaussLegendre(8);
const NODES = RULE.nodes.map((node) => 2 * node - 1);
const STEEPEST = 20;
const [electron, heavy] = [new Float64Array(NODES.length), new Float64Array(NODES.length)];

/** Writes a flavour's distribution at the nodes, and returns its value at v = 0. */
function spreadOver(out: Float64Array, number: number, z: number): number {
  let total = 0;
  for (let i = 0, j = NODES.length - 1; i < j; i++, j--) {
    out[i] = Math.exp(z * NODES[i]);
    out[j] = 1 / out[i];
    total += RULE.weights[i] * (out[i] + out[j]);
  }
  const middle = number / total;
  for (let i = 0; i < NODES.length; i++) out[i] *= middle;
  return middle;
}

/**
 * Each flavour is exp(a + Z v). To first order in the coherence, the off-diagonal is (c + d v) L(v), where L is
 * the logarithmic mean of the two flavours. E_ex and F_ex fix c and d, and so P_ex.
 */
export const maxEntropy: PressureClosure = pressureClosure({
  name: "max-entropy",
  description: "Maximum entropy for each flavour, and to first order in the coherence between them",
  pressures({ modes, E, F }, P) {
    for (let m = 0; m < modes; m++) {
      const fE = flavourFluxFactor(E, F, m, 1, FASTEST);
      const fX = flavourFluxFactor(E, F, m, -1, FASTEST);
      let zE = inverseLangevin(fE);
      let zX = inverseLangevin(fX);
      setDiagonal(P, E, m, eddingtonFactor(fE, zE), eddingtonFactor(fX, zX));
      zE = Math.max(-STEEPEST, Math.min(STEEPEST, zE));
      zX = Math.max(-STEEPEST, Math.min(STEEPEST, zX));
      const share = E.z[m] / E.trace[m];
      const logRatio = Math.log(
        spreadOver(electron, Math.abs(1 + share) / 2 + EMPTY_SHARE, zE) /
          spreadOver(heavy, Math.abs(1 - share) / 2 + EMPTY_SHARE, zX),
      );
      let m0 = 0;
      let m1 = 0;
      let m2 = 0;
      let m3 = 0;
      for (let i = 0; i < NODES.length; i++) {
        const v = NODES[i];
        const gap = logRatio + (zE - zX) * v;
        const mean = Math.abs(gap) < 1e-5 ? (electron[i] + heavy[i]) / 2 : (electron[i] - heavy[i]) / gap;
        const weight = RULE.weights[i] * mean;
        m0 += weight;
        m1 += weight * v;
        m2 += weight * v * v;
        m3 += weight * v * v * v;
      }
      const ofF = (m0 * m3 - m1 * m2) / (m0 * m2 - m1 * m1);
      const ofE = (m2 - ofF * m1) / m0;
      P.x[m] = ofE * E.x[m] + ofF * F.x[m];
      P.y[m] = ofE * E.y[m] + ofF * F.y[m];
    }
  },
});
