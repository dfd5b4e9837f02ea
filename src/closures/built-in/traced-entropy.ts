// The classical distribution of greatest entropy, linearised about the trace. docs/method/closures.md derives it.

import { inverseLangevin } from "../../numerics/langevin.ts";
import { PARTS } from "../../physics/flavour.ts";
import { type MatrixField, type PressureClosure, pressureClosure, type TensorField } from "../api.ts";

/** A beam has no finite Z. */
export const FASTEST: number = 1 - 1e-12;

export function within(limit: number, value: number): number {
  return Math.max(-limit, Math.min(limit, value));
}

/** The mean of v^2 under exp(Z v). */
export function eddingtonFactor(f: number, z: number): number {
  return z === 0 ? 1 / 3 : 1 - (2 * f) / z;
}

/** d chi / df, where df / dZ is the variance of v. Beyond Z = 20 that is lost to rounding, and |f| = 1 - 1/|Z|. */
function eddingtonSlope(f: number, z: number, chi: number): number {
  if (Math.abs(f) < 1e-3) return 0.8 * f;
  return Math.abs(z) > 20 ? 4 * f - 2 * Math.sign(f) : (2 / z) * (f / z / (chi - f * f) - 1);
}

/**
 * The classical tensor, (1 - chi)/2 delta_ij + (3 chi - 1)/2 n_i n_j, linearised about the trace. The part of
 * F - f E that lies along n changes chi, and the part across it turns n.
 */
function tracedTensor({ modes, E, F }: TensorField, P: MatrixField[][]): void {
  const [nx, ny, nz, fs, chis, slopes, turns] = scratch(modes);
  const [traceX, traceY, traceZ] = F.map(({ trace }) => trace);
  for (let m = 0; m < modes; m++) {
    const size = Math.sqrt(traceX[m] * traceX[m] + traceY[m] * traceY[m] + traceZ[m] * traceZ[m]);
    nx[m] = size && traceX[m] / size;
    ny[m] = size && traceY[m] / size;
    nz[m] = size && traceZ[m] / size;
    const f = within(FASTEST, size / E.trace[m]);
    const z = inverseLangevin(f);
    fs[m] = f;
    chis[m] = eddingtonFactor(f, z);
    slopes[m] = eddingtonSlope(f, z, chis[m]);
    turns[m] = Math.abs(f) < 1e-3 ? 0.6 * f : (3 * chis[m] - 1) / (2 * f);
  }
  for (const part of PARTS) {
    const [e, [fx, fy, fz]] = [E[part], F.map((flux) => flux[part])];
    const [[xx, xy, xz], [yx, yy, yz], [zx, zy, zz]] = P.map((row) => row.map((entry) => entry[part]));
    for (let m = 0; m < modes; m++) {
      const along = nx[m] * fx[m] + ny[m] * fy[m] + nz[m] * fz[m];
      const radial = chis[m] * e[m] + (part === "trace" ? 0 : slopes[m] * (along - fs[m] * e[m]));
      const across = (e[m] - radial) / 2;
      // P_ij = across delta_ij + u_i n_j + n_i u_j.
      const ofN = (radial - across) / 2 - turns[m] * along;
      const ux = ofN * nx[m] + turns[m] * fx[m];
      const uy = ofN * ny[m] + turns[m] * fy[m];
      const uz = ofN * nz[m] + turns[m] * fz[m];
      xx[m] = across + 2 * ux * nx[m];
      yy[m] = across + 2 * uy * ny[m];
      zz[m] = across + 2 * uz * nz[m];
      xy[m] = yx[m] = ux * ny[m] + uy * nx[m];
      xz[m] = zx[m] = ux * nz[m] + uz * nx[m];
      yz[m] = zy[m] = uy * nz[m] + uz * ny[m];
    }
  }
}

let kept: Float64Array[] = [];

/** Seven arrays, which are reused from call to call. */
function scratch(modes: number): Float64Array[] {
  if (kept[0]?.length !== modes) kept = Array.from({ length: 7 }, () => new Float64Array(modes));
  return kept;
}

/** P = chi E + slope (F - f E) for every part of the matrix, with f, chi and the slope from the trace. */
export const tracedEntropy: PressureClosure = pressureClosure({
  name: "traced-entropy",
  description: "Maximum entropy, to first order in how the flavours differ from their sum",
  pressures({ modes, E, F }, P) {
    // Traces are often the same from place to place, so each of two modes in turn is remembered.
    const known = [0, 1].map(() => ({ f: Number.NaN, chi: 0, slope: 0 }));
    for (let m = 0; m < modes; m++) {
      const f = within(FASTEST, F.trace[m] / E.trace[m]);
      const shape = known[m & 1];
      if (shape.f !== f) {
        const z = inverseLangevin(f);
        shape.f = f;
        shape.chi = eddingtonFactor(f, z);
        shape.slope = eddingtonSlope(f, z, shape.chi);
      }
      const { chi, slope } = shape;
      P.trace[m] = chi * E.trace[m];
      P.x[m] = chi * E.x[m] + slope * (F.x[m] - f * E.x[m]);
      P.y[m] = chi * E.y[m] + slope * (F.y[m] - f * E.y[m]);
      P.z[m] = chi * E.z[m] + slope * (F.z[m] - f * E.z[m]);
    }
  },
  pressures3d: tracedTensor,
});
