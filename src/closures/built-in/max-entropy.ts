// The density matrix of greatest entropy for given E and F is exp(A + v B), with A and B Hermitian.
// docs/method/closures.md derives this expansion of it.

import { inverseLangevin } from "../../numerics/langevin.ts";
import { gaussLegendre } from "../../numerics/quadrature.ts";
import { type MatrixField, type PressureClosure, pressureClosure, type TensorField } from "../api.ts";
import { COLUMNS, ROWS, setResponse } from "./coherence-response.ts";
import { alongTrace, borrowedShare } from "./flavour-minerbo.ts";
import { eddingtonFactor, FASTEST, tracedEntropy, within } from "./traced-entropy.ts";

/** Eight nodes give the weight's moments to 1e-6 up to f = 0.8. Beyond Z = 20 they would see one node alone. */
const RULE = gaussLegendre(8);
const NODES = RULE.nodes.map((node) => 2 * node - 1);
const STEEPEST = 20;
const [major, minor] = [new Float64Array(NODES.length), new Float64Array(NODES.length)];

/** Writes a state's distribution at the nodes, and returns its value at v = 0. */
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

/** With rho_ex = (c + d v) L(v), E_ex and F_ex fix c and d. This is then dP_ex / dF_ex. */
function responseToFlux(numberA: number, zA: number, numberB: number, zB: number): number {
  const logRatio = Math.log(spreadOver(major, numberA, zA) / spreadOver(minor, numberB, zB));
  let m0 = 0;
  let m1 = 0;
  let m2 = 0;
  let m3 = 0;
  for (let i = 0; i < NODES.length; i++) {
    const v = NODES[i];
    const gap = logRatio + (zA - zB) * v;
    const logarithmicMean = Math.abs(gap) < 1e-5 ? (major[i] + minor[i]) / 2 : (major[i] - minor[i]) / gap;
    const weight = RULE.weights[i] * logarithmicMean;
    m0 += weight;
    m1 += weight * v;
    m2 += weight * v * v;
    m3 += weight * v * v * v;
  }
  return (m0 * m3 - m1 * m2) / (m0 * m2 - m1 * m1);
}

/** One eigenstate of E on the sphere. */
class Eigenstate {
  readonly flux = new Float64Array(3);
  /** Its Z, which is no longer than on the axis, and its P/E. */
  readonly z = new Float64Array(3);
  readonly shape = new Float64Array(6);

  update(number: number): void {
    const { flux, z, shape } = this;
    const size = Math.sqrt(flux[0] * flux[0] + flux[1] * flux[1] + flux[2] * flux[2]);
    const f = within(FASTEST, size / number);
    const length = inverseLangevin(f);
    const chi = eddingtonFactor(f, length);
    const overSize = size && 1 / size;
    for (let k = 0; k < 3; k++) z[k] = within(STEEPEST, length) * flux[k] * overSize;
    for (let e = 0; e < 6; e++)
      shape[e] =
        ((3 * chi - 1) / 2) * flux[ROWS[e]] * overSize * flux[COLUMNS[e]] * overSize +
        (e < 3 ? (1 - chi) / 2 : 0);
  }
}

const [stateA, stateB] = [new Eigenstate(), new Eigenstate()];
const [axis, across, response] = [3, 9, 18].map((length) => new Float64Array(length));

/** The same steps as on the axis, below. */
function entropyTensor(field: TensorField, P: MatrixField[][]): void {
  const { modes, E, F } = field;
  tracedEntropy.tensor?.(field, P, {});
  const radial = alongTrace(field);
  const vectorOf = ({ x, y, z }: MatrixField): Float64Array[] => [x, y, z];
  const [ofE, ofF] = [vectorOf(E), F.map(vectorOf)];
  const [upper, lower] = [
    ROWS.map((i, e) => vectorOf(P[i][COLUMNS[e]])),
    ROWS.map((i, e) => vectorOf(P[COLUMNS[e]][i])),
  ];
  for (let m = 0; m < modes; m++) {
    const size = Math.sqrt(E.x[m] * E.x[m] + E.y[m] * E.y[m] + E.z[m] * E.z[m]);
    if (size === 0) continue;
    for (let a = 0; a < 3; a++) axis[a] = ofE[a][m] / size;
    const own = 1 / 2 + borrowedShare(E, radial, m);
    let acrossSquared = 0;
    for (let k = 0; k < 3; k++) {
      const along = F[k].x[m] * axis[0] + F[k].y[m] * axis[1] + F[k].z[m] * axis[2];
      stateA.flux[k] = own * F[k].trace[m] + along / 2;
      stateB.flux[k] = own * F[k].trace[m] - along / 2;
      for (let a = 0; a < 3; a++) {
        across[3 * a + k] = ofF[k][a][m] - along * axis[a];
        acrossSquared += across[3 * a + k] ** 2;
      }
    }
    const numberA = own * E.trace[m] + size / 2;
    const numberB = Math.abs(own * E.trace[m] - size / 2);
    stateA.update(numberA);
    stateB.update(numberB);
    setResponse(response, numberA / numberB, stateA.z, stateB.z);

    const trust = size ** 2 / (size ** 2 + 3 * acrossSquared);
    for (let e = 0; e < 6; e++) {
      const gap = (stateA.shape[e] * (E.trace[m] + size) - stateB.shape[e] * (E.trace[m] - size)) / 2;
      for (let a = 0; a < 3; a++) {
        let value = gap * axis[a];
        for (let k = 0; k < 3; k++) value += response[3 * e + k] * across[3 * a + k];
        lower[e][a][m] = upper[e][a][m] += trust * (value - upper[e][a][m]);
      }
    }
  }
}

/**
 * In the basis in which E is diagonal, each of the two states is exp(a + Z v). To first order in what is left
 * of the coherence, the off-diagonal is (c + d v) L(v), where L is their logarithmic mean. Where F lies too far
 * across E for that, and E's direction means little, the result gives way to traced-entropy's.
 *
 * The trace keeps traced-entropy's value. Flavour then cannot move neutrinos about, as it cannot in the reference.
 * With the two states' own sum in its place, cells are emptied soon after saturation.
 */
export const maxEntropy: PressureClosure = pressureClosure({
  name: "max-entropy",
  description: "Maximum entropy for each eigenstate of E, and to first order in the coherence between them",
  pressures(field, P) {
    const { modes, E, F } = field;
    tracedEntropy.rule(field, P, {});
    for (let m = 0; m < modes; m++) {
      const size = Math.sqrt(E.x[m] * E.x[m] + E.y[m] * E.y[m] + E.z[m] * E.z[m]);
      if (size === 0) continue;
      const nx = E.x[m] / size;
      const ny = E.y[m] / size;
      const nz = E.z[m] / size;
      const along = F.x[m] * nx + F.y[m] * ny + F.z[m] * nz;
      const acrossX = F.x[m] - along * nx;
      const acrossY = F.y[m] - along * ny;
      const acrossZ = F.z[m] - along * nz;

      const own = 1 / 2 + borrowedShare(E, F, m);
      const numberA = own * E.trace[m] + size / 2;
      const numberB = Math.abs(own * E.trace[m] - size / 2);
      const fA = within(FASTEST, (own * F.trace[m] + along / 2) / numberA);
      const fB = within(FASTEST, (own * F.trace[m] - along / 2) / numberB);
      const zA = inverseLangevin(fA);
      const zB = inverseLangevin(fB);
      const pressureA = (eddingtonFactor(fA, zA) * (E.trace[m] + size)) / 2;
      const pressureB = (eddingtonFactor(fB, zB) * (E.trace[m] - size)) / 2;
      const ofF = responseToFlux(numberA, within(STEEPEST, zA), numberB, within(STEEPEST, zB));

      // The series E + 3 F v has the mean square E^2 + 3 F^2.
      const trust = size ** 2 / (size ** 2 + 3 * (acrossX ** 2 + acrossY ** 2 + acrossZ ** 2));
      P.x[m] += trust * ((pressureA - pressureB) * nx + ofF * acrossX - P.x[m]);
      P.y[m] += trust * ((pressureA - pressureB) * ny + ofF * acrossY - P.y[m]);
      P.z[m] += trust * ((pressureA - pressureB) * nz + ofF * acrossZ - P.z[m]);
    }
  },
  pressures3d: entropyTensor,
});
