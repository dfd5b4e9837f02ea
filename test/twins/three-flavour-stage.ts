import type { BoxAngles } from "../../src/testbeds/box/physics/lepton-number.ts";
import { plainTransport } from "../../src/testbeds/box/solving/operator.ts";

/** A complex 3 by 3 matrix: the real parts by rows, and then the imaginary ones. */
type Matrix3 = number[];

const ENTRIES = Array.from({ length: 18 }, (_, n) => n);

function product(a: Matrix3, b: Matrix3): Matrix3 {
  const out = ENTRIES.map(() => 0);
  for (let i = 0; i < 3; i++)
    for (let j = 0; j < 3; j++)
      for (let k = 0; k < 3; k++) {
        const [left, right] = [3 * i + k, 3 * k + j];
        out[3 * i + j] += a[left] * b[right] - a[9 + left] * b[9 + right];
        out[9 + 3 * i + j] += a[left] * b[9 + right] + a[9 + left] * b[right];
      }
  return out;
}

/** The kernel's readable twin: dS/dt = -v dS/dz - i [H, S], with H the sum of g' (1 - v v') S', for S[cell][ray]. */
export function plainMatrixSlopes(
  { v, leptonPerCm: g }: BoxAngles,
  cellCm: number,
  S: Matrix3[][],
): Matrix3[][] {
  return S.map((here, cell) =>
    here.map((own, j) => {
      const H = ENTRIES.map((n) =>
        here.reduce((sum, other, k) => sum + g[k] * (1 - v[j] * v[k]) * other[n], 0),
      );
      const [HS, SH] = [product(H, own), product(own, H)];
      return ENTRIES.map((n) => {
        const near = (k: number): number => S[(cell + k + S.length) % S.length][j][n];
        const turning = n < 9 ? HS[n + 9] - SH[n + 9] : SH[n - 9] - HS[n - 9];
        return turning + plainTransport(cellCm, near, (k) => v[j] * near(k));
      });
    }),
  );
}
