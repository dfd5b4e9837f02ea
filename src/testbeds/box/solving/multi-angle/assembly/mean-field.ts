// AssemblyScript. A cell's Hamiltonian is H = hE + v hF, where hE = sum g s and hF = -sum g v s over its angles.
// The scratch space at `mean` holds hE, laid out as one pair of angles is, and then hF. Both are multiplied by the
// weight of the stage's slope, so that the turning term can be added to the stage's output as it is.
import { add, both, madd, mul } from "../../../../../numerics/assembly/simd";
import * as at from "../layout";
import { bytesOfRow, HAS_TAU, PAIR_BYTES } from "./shape";

function total(lanes: v128, weight: v128): v128 {
  return mul(weight, add(lanes, v128.shuffle<f64>(lanes, lanes, 1, 0)));
}

/** Sums three numbers of hE and of hF, or four in three flavours. More would not fit in the registers. */
function sumSome(row: usize, weight: v128, mean: usize): void {
  let e0 = f64x2.splat(0);
  let e1 = e0;
  let e2 = e0;
  let e3 = e0;
  let f0 = e0;
  let f1 = e0;
  let f2 = e0;
  let f3 = e0;
  const end = row + bytesOfRow();
  for (let i = row, angle = load<usize>(at.ANGLE_TABLE); i < end; i += PAIR_BYTES, angle += at.ANGLE_BYTES) {
    const g = v128.load(angle, at.ANGLE_LEPTON);
    const gv = v128.load(angle, at.ANGLE_LEPTON_FLUX);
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
  v128.store(mean, total(e0, weight));
  v128.store(mean, total(e1, weight), 16);
  v128.store(mean, total(e2, weight), 32);
  v128.store(mean + PAIR_BYTES, total(f0, weight));
  v128.store(mean + PAIR_BYTES, total(f1, weight), 16);
  v128.store(mean + PAIR_BYTES, total(f2, weight), 32);
  if (!HAS_TAU) return;
  v128.store(mean, total(e3, weight), 48);
  v128.store(mean + PAIR_BYTES, total(f3, weight), 48);
}

export function raise(address: usize, by: v128): void {
  v128.store(address, add(v128.load(address), by));
}

/** Writes hE and hF of the cell whose angles start at `row`. */
export function sumMeanField(row: usize, slopeWeight: f64, mean: usize): void {
  const weight = f64x2.splat(slopeWeight);
  sumSome(row, weight, mean);
  if (HAS_TAU) sumSome(row + 64, weight, mean + 64);
  // A turning frame adds to every third number: to z, or to the two differences on the diagonal.
  for (let part: usize = 32; part < PAIR_BYTES; part += 48) {
    raise(mean + part, mul(weight, both(at.FRAME)));
    raise(mean + part + PAIR_BYTES, mul(weight, both(at.FRAME + 8)));
  }
}

/** One number of H, for a pair of angles with the velocities `v`. */
export function partOf(mean: usize, v: v128): v128 {
  return madd(v128.load(mean), v, v128.load(mean + PAIR_BYTES));
}
