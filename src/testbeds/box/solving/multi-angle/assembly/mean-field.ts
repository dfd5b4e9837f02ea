// AssemblyScript. A cell's Hamiltonian is H = hE + v hF, where hE = sum g s and hF = -sum g v s over its angles.
// The scratch space at `mean` holds hE, laid out as one pair of angles is, and then hF. Both are multiplied by the
// weight of the stage's slope, so that the turning term can be added to the stage's output as it is. On the sphere,
// v hF is a sum over three axes, and the two parts of hF across the box come last.
import { add, both, madd, mul, splat, total } from "../../../../../numerics/assembly/simd";
import * as at from "../layout";
import { ANGLE_BYTES, bytesOfRow, HAS_TAU, ON_SPHERE, PAIR_BYTES } from "./shape";

/**
 * Sums three numbers of two fields, or four in three flavours. More would not fit in the registers. The two fields'
 * factors lie side by side in the angle table, from `factors` on.
 */
function sumSome(row: usize, factors: usize, weight: v128, mean: usize): void {
  let e0 = splat(0);
  let e1 = e0;
  let e2 = e0;
  let e3 = e0;
  let f0 = e0;
  let f1 = e0;
  let f2 = e0;
  let f3 = e0;
  const end = row + bytesOfRow();
  for (let i = row, angle = factors; i < end; i += PAIR_BYTES, angle += ANGLE_BYTES) {
    const g = v128.load(angle);
    const gv = v128.load(angle, 16);
    e0 = madd(e0, g, v128.load(i));
    f0 = madd(f0, gv, v128.load(i));
    e1 = madd(e1, g, v128.load(i, 16));
    f1 = madd(f1, gv, v128.load(i, 16));
    e2 = madd(e2, g, v128.load(i, 32));
    f2 = madd(f2, gv, v128.load(i, 32));
    if (!HAS_TAU) continue;
    e3 = madd(e3, g, v128.load(i, 48));
    f3 = madd(f3, gv, v128.load(i, 48));
  }
  v128.store(mean, mul(weight, total(e0)));
  v128.store(mean, mul(weight, total(e1)), 16);
  v128.store(mean, mul(weight, total(e2)), 32);
  v128.store(mean + PAIR_BYTES, mul(weight, total(f0)));
  v128.store(mean + PAIR_BYTES, mul(weight, total(f1)), 16);
  v128.store(mean + PAIR_BYTES, mul(weight, total(f2)), 32);
  if (!HAS_TAU) return;
  v128.store(mean, mul(weight, total(e3)), 48);
  v128.store(mean + PAIR_BYTES, mul(weight, total(f3)), 48);
}

export function raise(address: usize, by: v128): void {
  v128.store(address, add(v128.load(address), by));
}

/** Writes hE and hF of the cell whose angles start at `row`. */
export function sumMeanField(row: usize, weight: v128, mean: usize): void {
  const table = load<usize>(at.ANGLE_TABLE);
  sumSome(row, table + at.ANGLE_LEPTON, weight, mean);
  if (HAS_TAU) sumSome(row + 64, table + at.ANGLE_LEPTON, weight, mean + 64);
  if (ON_SPHERE) {
    const across = mean + 2 * PAIR_BYTES;
    sumSome(row, table + at.ANGLE_LEPTON_ACROSS, weight, across);
    if (HAS_TAU) sumSome(row + 64, table + at.ANGLE_LEPTON_ACROSS, weight, across + 64);
  }
  // A turning frame adds to every third number: to z, or to the two differences on the diagonal.
  for (let part: usize = 32; part < PAIR_BYTES; part += 48) {
    raise(mean + part, mul(weight, both(at.FRAME)));
    raise(mean + part + PAIR_BYTES, mul(weight, both(at.FRAME + 8)));
  }
}

/** Adds what the fluxes across the box give to one number of H, for the pair whose entry is at `angle`. */
export function withAcross(h: v128, mean: usize, angle: usize): v128 {
  if (!ON_SPHERE) return h;
  const first = madd(h, v128.load(angle, at.ANGLE_ACROSS), v128.load(mean, 2 * PAIR_BYTES));
  return madd(first, v128.load(angle, at.ANGLE_ACROSS + 16), v128.load(mean, 3 * PAIR_BYTES));
}

/** One number of H, for a pair of angles with the velocities `v` along the box. */
export function partOf(mean: usize, v: v128, angle: usize): v128 {
  return inline.always(withAcross(madd(v128.load(mean), v, v128.load(mean + PAIR_BYTES)), mean, angle));
}
