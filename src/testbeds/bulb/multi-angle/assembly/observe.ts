// AssemblyScript. Reads the state without changing it.
import { add, both, laneSum, madd, minus, mul, plus } from "../../../../numerics/assembly/simd";
import {
  BLOCK_PAIRS,
  FRAME,
  FRAME_BYTES,
  MODES,
  MOMENT_BYTES,
  MOMENTS,
  NODE_OMEGA,
  NODES,
  OBSERVE_SUM_BYTES,
  PAIRS,
  PROBE,
  SLOPE_WEIGHTS,
  SLOTS,
  STATE,
  SUMS,
  SUMS_X,
  WEIGHT,
} from "../layout";
import {
  angleRow,
  cosine,
  halfX,
  halfY,
  modeRow,
  shareOf,
  square,
  storeField,
  toUnit,
  turnW,
  turnX,
  wholeZ,
} from "./algebra";
import { fold, propagator, spread } from "./window";

/** Cash-Karp's continuous extension, for one component. `end` is the slope at the end of the step. */
function inside(end: v128, at: usize): v128 {
  let sum = madd(v128.load(load<usize>(SLOTS) + at), both(SLOPE_WEIGHTS + 48), end);
  sum = madd(sum, both(SLOPE_WEIGHTS), v128.load(load<usize>(SLOTS + 4) + at));
  sum = madd(sum, both(SLOPE_WEIGHTS + 16), v128.load(load<usize>(SLOTS + 12) + at));
  sum = madd(sum, both(SLOPE_WEIGHTS + 24), v128.load(load<usize>(SLOTS + 16) + at));
  return madd(sum, both(SLOPE_WEIGHTS + 40), v128.load(load<usize>(SLOTS + 24) + at));
}

/** Writes one pair of angles' quaternions, part way through the step, to `out`. */
function interpolate(pair: usize, out: usize): void {
  const nodes = load<usize>(NODES);
  const field = out + (nodes << 6);
  inline.always(storeField(field, angleRow(pair)));
  for (let node: usize = 0; node < nodes; node++) {
    const at = (pair * nodes + node) << 6;
    const omega = both(load<usize>(NODE_OMEGA) + 8 * node);
    const a = madd(v128.load(field), omega, v128.load(field, 48));
    const b = v128.load(field, 16);
    const c = madd(v128.load(field, 32), omega, v128.load(field, 64));
    const end = load<usize>(SLOTS + 8) + at;
    const ew = v128.load(end);
    const ex = v128.load(end, 16);
    const ey = v128.load(end, 32);
    const ez = v128.load(end, 48);
    const w = inline.always(inside(inline.always(turnW(a, b, c, ex, ey, ez)), at));
    const x = inline.always(inside(inline.always(turnX(a, b, c, ew, ey, ez)), at + 16));
    const y = inline.always(inside(inline.always(turnX(b, c, a, ew, ez, ex)), at + 32));
    const z = inline.always(inside(inline.always(turnX(c, a, b, ew, ex, ey)), at + 48));
    const factor = inline.always(toUnit(inline.always(square(w, x, y, z))));
    v128.store(out + (node << 6), mul(w, factor));
    v128.store(out + (node << 6), mul(x, factor), 16);
    v128.store(out + (node << 6), mul(y, factor), 32);
    v128.store(out + (node << 6), mul(z, factor), 48);
  }
}

function dotAt(at: usize, x: v128, y: v128, z: v128): v128 {
  return madd(plus(x, v128.load(at), y, v128.load(at, 16)), z, v128.load(at, 32));
}

function accumulate(at: usize, value: v128): void {
  store<f64>(at, load<f64>(at) + laneSum(value));
}

/** Adds weight times the polarization of the quaternion at `q` to the three sums at `at`. */
function accumulatePolarization(at: usize, weight: v128, q: usize): void {
  const w = v128.load(q);
  const x = v128.load(q, 16);
  const y = v128.load(q, 32);
  const z = v128.load(q, 48);
  inline.always(accumulate(at, mul(add(weight, weight), inline.always(halfX(w, x, y, z)))));
  inline.always(accumulate(at + 8, mul(add(weight, weight), inline.always(halfY(w, x, y, z)))));
  inline.always(accumulate(at + 16, mul(weight, inline.always(wholeZ(w, x, y, z)))));
}

/** One block's sums for the first 18 channels of the track, in their order. */
export function observe(windowed: bool, block: usize, scratch: usize): void {
  const nodes = load<usize>(NODES);
  const modes = load<usize>(MODES);
  const probe = load<usize>(PROBE);
  const sums = load<usize>(SUMS) + block * OBSERVE_SUM_BYTES;
  const zero = f64x2.splat(0);
  for (let at: usize = 0; at < usize(OBSERVE_SUM_BYTES); at += 16) v128.store(sums + at, zero);

  const end = min((block + 1) * BLOCK_PAIRS, load<usize>(PAIRS));
  for (let pair = block * BLOCK_PAIRS; pair < end; pair++) {
    const angles = angleRow(pair);
    interpolate(pair, scratch);
    let nu = zero;
    let nubar = zero;
    let nuX = zero;
    let nubarX = zero;
    let sx = zero;
    let sy = zero;
    let sz = zero;
    for (let node: usize = 0; node < nodes; node++) {
      const q = scratch + (node << 6);
      let w = v128.load(q);
      let x = v128.load(q, 16);
      let y = v128.load(q, 32);
      let z = v128.load(q, 48);
      const weight = v128.load(load<usize>(WEIGHT) + ((pair * nodes + node) << 4));
      const nz = inline.always(wholeZ(w, x, y, z));
      sx = madd(sx, weight, inline.always(halfX(w, x, y, z)));
      sy = madd(sy, weight, inline.always(halfY(w, x, y, z)));
      sz = madd(sz, weight, nz);
      if (windowed) {
        const frame = load<usize>(FRAME) + (pair * nodes + node) * FRAME_BYTES;
        inline.always(propagator(q, frame, q));
        w = v128.load(q);
        x = v128.load(q, 16);
        y = v128.load(q, 32);
        z = v128.load(q, 48);
        // The third row of the propagator's rotation matrix, and then the first.
        const two = f64x2.splat(2);
        let rx = mul(two, minus(x, z, w, y));
        let ry = mul(two, plus(y, z, w, x));
        let rz = inline.always(wholeZ(w, x, y, z));
        nu = add(nu, inline.always(dotAt(frame + 48, rx, ry, rz)));
        nubar = add(nubar, inline.always(dotAt(frame + 96, rx, ry, rz)));
        rx = inline.always(wholeZ(w, y, z, x));
        ry = mul(two, minus(x, y, w, z));
        rz = mul(two, plus(x, z, w, y));
        nuX = add(nuX, inline.always(dotAt(frame + 48, rx, ry, rz)));
        nubarX = add(nubarX, inline.always(dotAt(frame + 96, rx, ry, rz)));
      } else {
        const row = modeRow(node);
        const light = mul(both(row + 24), inline.always(shareOf(pair, node)));
        const nx = mul(f64x2.splat(2), inline.always(halfX(w, x, y, z)));
        if (node < modes / 2) {
          nu = madd(nu, light, nz);
          nuX = madd(nuX, light, nx);
        } else {
          nubar = madd(nubar, light, nz);
          nubarX = madd(nubarX, light, nx);
        }
      }
    }

    const v = inline.always(cosine(angles, SUMS_X));
    const overV = f64x2.div(f64x2.splat(1), v);
    inline.always(accumulate(sums, nu));
    inline.always(accumulate(sums + 8, nubar));
    inline.always(accumulate(sums + 128, nuX));
    inline.always(accumulate(sums + 136, nubarX));
    inline.always(accumulate(sums + 16, mul(add(sx, sx), overV)));
    inline.always(accumulate(sums + 24, mul(add(sy, sy), overV)));
    inline.always(accumulate(sums + 32, mul(sz, overV)));
    inline.always(accumulate(sums + 40, add(sx, sx)));
    inline.always(accumulate(sums + 48, add(sy, sy)));
    inline.always(accumulate(sums + 56, sz));

    const q = scratch + ((windowed ? nodes : probe) << 6);
    const qBar = q + (windowed ? 64 : modes << 5);
    if (windowed) {
      fold(scratch);
      spread(scratch, probe, load<usize>(STATE) + ((pair * modes) << 6), q, qBar);
    }
    const row = modeRow(probe);
    const share = inline.always(shareOf(pair, probe));
    inline.always(accumulatePolarization(sums + 64, share, q));
    inline.always(
      accumulate(
        sums + 88,
        mul(v, plus(both(row), v128.load(angles, 16), both(row + 8), v128.load(angles, 32))),
      ),
    );
    inline.always(accumulatePolarization(sums + 96, mul(share, v), q));
    const barZ = inline.always(
      wholeZ(v128.load(qBar), v128.load(qBar, 16), v128.load(qBar, 32), v128.load(qBar, 48)),
    );
    inline.always(accumulate(sums + 120, mul(barZ, inline.always(shareOf(pair, probe + modes / 2)))));
  }
}

function accumulateVector(at: usize, weight: v128, x: v128, y: v128, z: v128): void {
  v128.store(at, madd(v128.load(at), weight, x));
  v128.store(at, madd(v128.load(at, 16), weight, y), 16);
  v128.store(at, madd(v128.load(at, 32), weight, z), 32);
}

/** The vectors of E, F and P of some modes. Threads share this out by mode, so each sum has one order. */
export function snapshot(from: usize, to: usize, scratch: usize): void {
  const modes = load<usize>(MODES);
  const moments = load<usize>(MOMENTS);
  memory.fill(moments + from * MOMENT_BYTES, 0, (to - from) * MOMENT_BYTES);
  for (let pair: usize = 0; pair < load<usize>(PAIRS); pair++) {
    const angles = angleRow(pair);
    const v = inline.always(cosine(angles, SUMS_X));
    v128.store(scratch, v);
    v128.store(scratch, f64x2.div(f64x2.splat(1), v), 16);
    for (let mode = from; mode < to; mode++) {
      const q = load<usize>(STATE) + ((pair * modes + mode) << 6);
      const w = v128.load(q);
      const x = v128.load(q, 16);
      const y = v128.load(q, 32);
      const z = v128.load(q, 48);
      const share = inline.always(shareOf(pair, mode));
      const nx = mul(f64x2.splat(2), inline.always(halfX(w, x, y, z)));
      const ny = mul(f64x2.splat(2), inline.always(halfY(w, x, y, z)));
      const nz = inline.always(wholeZ(w, x, y, z));
      const at = moments + mode * MOMENT_BYTES;
      inline.always(accumulateVector(at, mul(share, v128.load(scratch, 16)), nx, ny, nz));
      inline.always(accumulateVector(at + 48, share, nx, ny, nz));
      inline.always(accumulateVector(at + 96, mul(share, v128.load(scratch)), nx, ny, nz));
    }
  }
}
