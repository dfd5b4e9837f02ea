// AssemblyScript. One Cash-Karp stage in one pass: the slope, the next stage's state, and the mean
// field of that state. test/twins/plain-stage.ts is its readable twin.
import { add, both, laneMax, laneSum, madd, mul, sub } from "../../../../numerics/assembly/simd";
import {
  BLOCK_PAIRS,
  ERROR_WEIGHTS,
  NODE_OMEGA,
  NODES,
  PAIRS,
  PRIME,
  SLOPE_WEIGHTS,
  SLOTS,
  STAGE_SUM_BYTES,
  SUMS,
  SUMS_X,
  WEIGHT,
} from "../layout";
import { angleRow, cosine, halfX, halfY, square, storeField, toUnit, turnW, turnX, wholeZ } from "./algebra";

/**
 * `s` is a constant at every call, so each stage compiles to a loop of its own. Slot s + 1 holds the
 * stage's state and is overwritten by its slope. The last stage writes the new state over the second
 * slope, which no later formula needs. PRIME only sums the field of the present state.
 */
export function stage(s: i32, block: usize, scratch: usize): void {
  const nodes = load<usize>(NODES);
  const omegas = load<usize>(NODE_OMEGA);
  const weights = load<usize>(WEIGHT);
  const state = load<usize>(SLOTS);
  const k1 = load<usize>(SLOTS + 4);
  const k2 = load<usize>(SLOTS + 8);
  const k3 = load<usize>(SLOTS + 12);
  const k4 = load<usize>(SLOTS + 16);
  const k5 = load<usize>(SLOTS + 20);
  const own = load<usize>(SLOTS + 4 + 4 * s);
  const next = s < 5 ? load<usize>(SLOTS + 8 + 4 * s) : k2;
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  let ex = zero;
  let ey = zero;
  let ez = zero;
  let fx = zero;
  let fy = zero;
  let fz = zero;
  let error = zero;
  let drift = zero;

  const end = min((block + 1) * BLOCK_PAIRS, load<usize>(PAIRS));
  for (let pair = block * BLOCK_PAIRS; pair < end; pair++) {
    const angles = inline.always(angleRow(pair));
    inline.always(storeField(scratch, angles));
    const overV = f64x2.div(one, inline.always(cosine(angles, SUMS_X)));
    let sx = zero;
    let sy = zero;
    let sz = zero;

    for (let node: usize = 0; node < nodes; node++) {
      const at = (pair * nodes + node) << 6;
      const from = (s === 0 || s === PRIME ? state : own) + at;
      let w = v128.load(from);
      let x = v128.load(from, 16);
      let y = v128.load(from, 32);
      let z = v128.load(from, 48);
      if (s !== PRIME) {
        const omega = both(omegas + 8 * node);
        const a = madd(v128.load(scratch), omega, v128.load(scratch, 48));
        const b = v128.load(scratch, 16);
        const c = madd(v128.load(scratch, 32), omega, v128.load(scratch, 64));
        const dw = inline.always(turnW(a, b, c, x, y, z));
        const dx = inline.always(turnX(a, b, c, w, y, z));
        const dy = inline.always(turnX(b, c, a, w, z, x));
        const dz = inline.always(turnX(c, a, b, w, x, y));
        v128.store(own + at, dw);
        v128.store(own + at, dx, 16);
        v128.store(own + at, dy, 32);
        v128.store(own + at, dz, 48);

        let weight = both(SLOPE_WEIGHTS + 8 * s);
        w = madd(v128.load(state + at), weight, dw);
        x = madd(v128.load(state + at, 16), weight, dx);
        y = madd(v128.load(state + at, 32), weight, dy);
        z = madd(v128.load(state + at, 48), weight, dz);
        if (s > 0) {
          weight = both(SLOPE_WEIGHTS);
          w = madd(w, weight, v128.load(k1 + at));
          x = madd(x, weight, v128.load(k1 + at, 16));
          y = madd(y, weight, v128.load(k1 + at, 32));
          z = madd(z, weight, v128.load(k1 + at, 48));
        }
        if (s > 1 && s < 5) {
          weight = both(SLOPE_WEIGHTS + 8);
          w = madd(w, weight, v128.load(k2 + at));
          x = madd(x, weight, v128.load(k2 + at, 16));
          y = madd(y, weight, v128.load(k2 + at, 32));
          z = madd(z, weight, v128.load(k2 + at, 48));
        }
        if (s > 2) {
          weight = both(SLOPE_WEIGHTS + 16);
          w = madd(w, weight, v128.load(k3 + at));
          x = madd(x, weight, v128.load(k3 + at, 16));
          y = madd(y, weight, v128.load(k3 + at, 32));
          z = madd(z, weight, v128.load(k3 + at, 48));
        }
        if (s > 3) {
          weight = both(SLOPE_WEIGHTS + 24);
          w = madd(w, weight, v128.load(k4 + at));
          x = madd(x, weight, v128.load(k4 + at, 16));
          y = madd(y, weight, v128.load(k4 + at, 32));
          z = madd(z, weight, v128.load(k4 + at, 48));
        }
        if (s === 5) {
          const ew = inline.always(errorOf(dw, k1, k3, k4, k5, at));
          const eX = inline.always(errorOf(dx, k1, k3, k4, k5, at + 16));
          const eY = inline.always(errorOf(dy, k1, k3, k4, k5, at + 32));
          const eZ = inline.always(errorOf(dz, k1, k3, k4, k5, at + 48));
          error = f64x2.pmax(error, inline.always(square(ew, eX, eY, eZ)));
          const size = inline.always(square(w, x, y, z));
          drift = f64x2.pmax(drift, f64x2.abs(sub(size, one)));
          const factor = inline.always(toUnit(size));
          w = mul(w, factor);
          x = mul(x, factor);
          y = mul(y, factor);
          z = mul(z, factor);
        }
        v128.store(next + at, w);
        v128.store(next + at, x, 16);
        v128.store(next + at, y, 32);
        v128.store(next + at, z, 48);
      }
      const share = v128.load(weights + (at >> 2));
      sx = madd(sx, share, inline.always(halfX(w, x, y, z)));
      sy = madd(sy, share, inline.always(halfY(w, x, y, z)));
      sz = madd(sz, share, inline.always(wholeZ(w, x, y, z)));
    }
    ex = madd(ex, sx, overV);
    ey = madd(ey, sy, overV);
    ez = madd(ez, sz, overV);
    fx = add(fx, sx);
    fy = add(fy, sy);
    fz = add(fz, sz);
  }

  const sums = load<usize>(SUMS) + block * STAGE_SUM_BYTES;
  store<f64>(sums, 2 * laneSum(ex));
  store<f64>(sums, 2 * laneSum(ey), 8);
  store<f64>(sums, laneSum(ez), 16);
  store<f64>(sums, 2 * laneSum(fx), 24);
  store<f64>(sums, 2 * laneSum(fy), 32);
  store<f64>(sums, laneSum(fz), 40);
  store<f64>(sums, laneMax(error), 48);
  store<f64>(sums, laneMax(drift), 56);
}

function errorOf(k6: v128, k1: usize, k3: usize, k4: usize, k5: usize, at: usize): v128 {
  let sum = mul(both(ERROR_WEIGHTS + 40), k6);
  sum = madd(sum, both(ERROR_WEIGHTS), v128.load(k1 + at));
  sum = madd(sum, both(ERROR_WEIGHTS + 16), v128.load(k3 + at));
  sum = madd(sum, both(ERROR_WEIGHTS + 24), v128.load(k4 + at));
  return madd(sum, both(ERROR_WEIGHTS + 32), v128.load(k5 + at));
}
