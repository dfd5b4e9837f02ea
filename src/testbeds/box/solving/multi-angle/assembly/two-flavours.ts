// AssemblyScript. The turning term of (d/dt + v d/dz) s = H x s, for a flavour vector s on each angle.
// Its twin is test/twins/box-rays.ts.
import { madd, minus } from "../../../../../numerics/assembly/simd";
import * as at from "../layout";
import { raise, sumMeanField, withAcross } from "./mean-field";
import { ANGLE_BYTES, bytesOfRow, PAIR_BYTES } from "./shape";

/** Adds H x s of the cell at `row`, times `weight`, to the row at `out`. */
export function turn(row: usize, out: usize, weight: v128, mean: usize): void {
  sumMeanField(row, weight, mean);
  const ex = v128.load(mean, 0);
  const ey = v128.load(mean, 16);
  const ez = v128.load(mean, 32);
  const fx = v128.load(mean, 48);
  const fy = v128.load(mean, 64);
  const fz = v128.load(mean, 80);
  const end = row + bytesOfRow();
  let angle = load<usize>(at.ANGLE_TABLE);
  for (let i = row; i < end; i += PAIR_BYTES, out += PAIR_BYTES, angle += ANGLE_BYTES) {
    const v = v128.load(angle, at.ANGLE_V);
    const hx = inline.always(withAcross(madd(ex, v, fx), mean, angle));
    const hy = inline.always(withAcross(madd(ey, v, fy), mean + 16, angle));
    const hz = inline.always(withAcross(madd(ez, v, fz), mean + 32, angle));
    const x = v128.load(i);
    const y = v128.load(i, 16);
    const z = v128.load(i, 32);
    raise(out, minus(hy, z, hz, y));
    raise(out + 16, minus(hz, x, hx, z));
    raise(out + 32, minus(hx, y, hy, x));
  }
}
