// How the pressure of the coherence between two states of greatest entropy follows from its flux, on the sphere.
//
// The coherence is (c + d.v) L(v), where L is the logarithmic mean of the two distributions. That is the mean over s
// of a^s b^(1 - s), and each of those is again exp(Z.v), whose moments are known. So no sum over directions is needed.

import { gaussLegendre } from "../../numerics/quadrature.ts";

const { nodes: SHARES, weights: WEIGHTS } = gaussLegendre(8);

/** The entries of a symmetric tensor are kept as xx, yy, zz, xy, xz and yz. These are their indices. */
export const ROWS: number[] = [0, 1, 2, 0, 0, 1];
export const COLUMNS: number[] = [0, 1, 2, 1, 2, 2];

/** The logarithm of the mean of exp(Z.v). */
const logMean = (z: number): number => (z < 1e-8 ? 0 : z + Math.log(-Math.expm1(-2 * z) / (2 * z)));
const lengthOf = (a: Float64Array): number => Math.sqrt(a[0] * a[0] + a[1] * a[1] + a[2] * a[2]);

const [Z, mean, second, third, inverse] = [3, 3, 6, 18, 9].map((length) => new Float64Array(length));

/** Adds the moments of exp(Z.v), up to the third, with a weight. */
function addMoments(weight: number, z: number): void {
  // <v_i> = a Z_i, <v_i v_j> = a delta_ij + b Z_i Z_j, and <v_i v_j v_k> = b (delta_ij Z_k + ...) + c Z_i Z_j Z_k.
  // Since v.v = 1, 3a + b Z^2 = 1 and 5b + c Z^2 = a. For a small Z these are solved from a continued fraction.
  const q = z * z;
  let a: number;
  let b: number;
  let c: number;
  if (z < 0.3) {
    const last = 1 / (7 + q / (9 + q / (11 + q / 13)));
    const middle = 1 / (5 + q * last);
    a = 1 / (3 + q * middle);
    b = a * middle;
    c = b * last;
  } else {
    a = (1 / Math.tanh(z) - 1 / z) / z;
    b = (1 - 3 * a) / q;
    c = (a - 5 * b) / q;
  }
  for (let k = 0; k < 3; k++) mean[k] += weight * a * Z[k];
  for (let e = 0; e < 6; e++) {
    const i = ROWS[e];
    const j = COLUMNS[e];
    const product = Z[i] * Z[j];
    second[e] += weight * (b * product + (i === j ? a : 0));
    const ofZ = weight * (c * product + (i === j ? b : 0));
    for (let k = 0; k < 3; k++) third[3 * e + k] += ofZ * Z[k];
    third[3 * e + i] += weight * b * Z[j];
    third[3 * e + j] += weight * b * Z[i];
  }
}

/** Inverts the covariance of v under L. */
function invertCovariance(): void {
  const entry = (e: number): number => second[e] - mean[ROWS[e]] * mean[COLUMNS[e]];
  const xx = entry(0),
    yy = entry(1),
    zz = entry(2),
    xy = entry(3),
    xz = entry(4),
    yz = entry(5);
  inverse[0] = yy * zz - yz * yz;
  inverse[4] = xx * zz - xz * xz;
  inverse[8] = xx * yy - xy * xy;
  inverse[1] = inverse[3] = xz * yz - xy * zz;
  inverse[2] = inverse[6] = xy * yz - xz * yy;
  inverse[5] = inverse[7] = xy * xz - xx * yz;
  const determinant = xx * inverse[0] + xy * inverse[1] + xz * inverse[2];
  for (let k = 0; k < 9; k++) inverse[k] /= determinant;
}

/** Sets out[3 e + k] to dP_e / dF_k, for a coherence with no number. `ratio` is that of the two states' numbers. */
export function setResponse(out: Float64Array, ratio: number, zA: Float64Array, zB: Float64Array): void {
  const logRatio = Math.log(ratio) - logMean(lengthOf(zA)) + logMean(lengthOf(zB));
  mean.fill(0);
  second.fill(0);
  third.fill(0);
  let total = 0;
  for (let node = 0; node < SHARES.length; node++) {
    const s = SHARES[node];
    for (let k = 0; k < 3; k++) Z[k] = s * zA[k] + (1 - s) * zB[k];
    const z = lengthOf(Z);
    const weight = WEIGHTS[node] * Math.exp(s * logRatio + logMean(z));
    total += weight;
    addMoments(weight, z);
  }
  for (let k = 0; k < 3; k++) mean[k] /= total;
  for (let e = 0; e < 6; e++) second[e] /= total;
  invertCovariance();
  out.fill(0);
  for (let e = 0; e < 6; e++)
    for (let l = 0; l < 3; l++) {
      const withV = third[3 * e + l] / total - second[e] * mean[l];
      for (let k = 0; k < 3; k++) out[3 * e + k] += withV * inverse[3 * l + k];
    }
}
