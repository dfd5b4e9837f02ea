// AssemblyScript. Between a window's nodes and the modes: see ../windows.ts for the method.
import { add, both, madd, minus, mul, plus, sub } from "../../../../numerics/assembly/simd";
import { FRAME, FRAME_BYTES, GATHER, MODES, NODES, SLOTS, SPREAD, STATE, WEIGHT } from "../layout";
import { halfX, halfY, shareOf, square, toUnit, turnW, turnX, wholeZ } from "./algebra";

/** Writes `share` times the polarization of the quaternion at `q`. */
export function storePolarization(out: usize, q: usize, share: v128): void {
  const w = v128.load(q);
  const x = v128.load(q, 16);
  const y = v128.load(q, 32);
  const z = v128.load(q, 48);
  const twice = add(share, share);
  v128.store(out, mul(twice, inline.always(halfX(w, x, y, z))));
  v128.store(out, mul(twice, inline.always(halfY(w, x, y, z))), 16);
  v128.store(out, mul(share, inline.always(wholeZ(w, x, y, z))), 32);
}

/** Gathers one pair of angles' modes onto the nodes. */
export function open(pair: usize, scratch: usize): void {
  const modes = load<usize>(MODES);
  const nodes = load<usize>(NODES);
  const state = load<usize>(STATE) + ((pair * modes) << 6);
  for (let mode: usize = 0; mode < modes; mode++) {
    const share = inline.always(shareOf(pair, mode));
    inline.always(storePolarization(scratch + 48 * mode, state + (mode << 6), share));
  }

  const zero = f64x2.splat(0);
  let gather = load<usize>(GATHER);
  for (let node: usize = 0; node < nodes; node++) {
    const index = pair * nodes + node;
    const frame = load<usize>(FRAME) + index * FRAME_BYTES;
    let mx = zero;
    let my = zero;
    let mz = zero;
    let at = scratch;
    for (let helicity: usize = 1; helicity <= 2; helicity++) {
      let lx = zero;
      let ly = zero;
      let lz = zero;
      for (const end = at + 24 * modes; at < end; at += 48) {
        const toField = both(gather);
        const toLuminosity = both(gather + 8);
        const x = v128.load(at);
        const y = v128.load(at, 16);
        const z = v128.load(at, 32);
        mx = madd(mx, toField, x);
        my = madd(my, toField, y);
        mz = madd(mz, toField, z);
        lx = madd(lx, toLuminosity, x);
        ly = madd(ly, toLuminosity, y);
        lz = madd(lz, toLuminosity, z);
        gather += 16;
      }
      v128.store(frame + 48 * helicity, lx);
      v128.store(frame + 48 * helicity, ly, 16);
      v128.store(frame + 48 * helicity, lz, 32);
    }

    const slot = load<usize>(SLOTS) + (index << 6);
    v128.store(load<usize>(WEIGHT) + (index << 4), inline.always(startFrom(frame, slot, mx, my, mz)));
  }
}

/**
 * Starts a node as the turn g with m = weight g z g*, and returns the weight. A weight of the sign of mz keeps g
 * away from its pole at -z, and the tiny term makes g the identity where m vanishes.
 */
export function startFrom(frame: usize, state: usize, mx: v128, my: v128, mz: v128): v128 {
  const size = f64x2.sqrt(madd(plus(mx, mx, my, my), mz, mz));
  const sign = v128.and(mz, f64x2.splat(-0.0));
  const lead = add(add(size, f64x2.abs(mz)), f64x2.splat(1e-140));
  const length = f64x2.sqrt(madd(plus(mx, mx, my, my), lead, lead));
  const gw = f64x2.div(lead, length);
  const gx = f64x2.div(v128.xor(f64x2.neg(my), sign), length);
  const gy = f64x2.div(v128.xor(mx, sign), length);
  v128.store(frame, gw);
  v128.store(frame, gx, 16);
  v128.store(frame, gy, 32);
  v128.store(state, gw);
  v128.store(state, gx, 16);
  v128.store(state, gy, 32);
  v128.store(state, f64x2.splat(0), 48);
  return v128.xor(size, sign);
}

/** Writes q g*, the node's propagator since the window opened. `out` may be `q`. */
export function propagator(out: usize, frame: usize, q: usize): void {
  const w = v128.load(q);
  const x = v128.load(q, 16);
  const y = v128.load(q, 32);
  const z = v128.load(q, 48);
  const gw = v128.load(frame);
  const gx = v128.load(frame, 16);
  const gy = v128.load(frame, 32);
  v128.store(out, madd(plus(w, gw, x, gx), y, gy));
  v128.store(out, madd(minus(x, gw, w, gx), z, gy), 16);
  v128.store(out, sub(minus(y, gw, w, gy), mul(z, gx)), 32);
  v128.store(out, madd(minus(z, gw, x, gy), y, gx), 48);
}

/** Writes (uw, a, b, c) times the quaternion at `from`, at unit length. */
export function propagate(out: usize, from: usize, uw: v128, a: v128, b: v128, c: v128): void {
  const w = v128.load(from);
  const x = v128.load(from, 16);
  const y = v128.load(from, 32);
  const z = v128.load(from, 48);
  const nw = madd(inline.always(turnW(a, b, c, x, y, z)), uw, w);
  const nx = madd(inline.always(turnX(a, b, c, w, y, z)), uw, x);
  const ny = madd(inline.always(turnX(b, c, a, w, z, x)), uw, y);
  const nz = madd(inline.always(turnX(c, a, b, w, x, y)), uw, z);
  const factor = inline.always(toUnit(inline.always(square(nw, nx, ny, nz))));
  v128.store(out, mul(nw, factor));
  v128.store(out, mul(nx, factor), 16);
  v128.store(out, mul(ny, factor), 32);
  v128.store(out, mul(nz, factor), 48);
}

/**
 * Interpolates the nodes' propagators at `scratch` to one energy, and applies them to its neutrino and
 * antineutrino. Their omegas are opposite and the nodes symmetric, so the sums and differences of
 * mirrored nodes, made by `fold`, serve both at half the cost.
 */
export function spread(scratch: usize, energy: usize, state: usize, out: usize, outBar: usize): void {
  const nodes = load<usize>(NODES);
  const zero = f64x2.splat(0);
  let ew = zero;
  let ex = zero;
  let ey = zero;
  let ez = zero;
  let ow = zero;
  let ox = zero;
  let oy = zero;
  let oz = zero;
  let weights = load<usize>(SPREAD) + 8 * energy * nodes;
  let odd = scratch + ((nodes - 1) << 6);
  for (let even = scratch; even < odd; even += 64) {
    const toEven = both(weights);
    const toOdd = both(weights + 8);
    ew = madd(ew, toEven, v128.load(even));
    ex = madd(ex, toEven, v128.load(even, 16));
    ey = madd(ey, toEven, v128.load(even, 32));
    ez = madd(ez, toEven, v128.load(even, 48));
    ow = madd(ow, toOdd, v128.load(odd));
    ox = madd(ox, toOdd, v128.load(odd, 16));
    oy = madd(oy, toOdd, v128.load(odd, 32));
    oz = madd(oz, toOdd, v128.load(odd, 48));
    weights += 16;
    odd -= 64;
  }
  const from = state + (energy << 6);
  inline.always(propagate(out, from, add(ew, ow), add(ex, ox), add(ey, oy), add(ez, oz)));
  const fromBar = from + (load<usize>(MODES) << 5);
  inline.always(propagate(outBar, fromBar, sub(ew, ow), sub(ex, ox), sub(ey, oy), sub(ez, oz)));
}

/** Replaces each node by its sum with its mirror image, and the image by their difference. */
export function fold(scratch: usize): void {
  let high = scratch + ((load<usize>(NODES) - 1) << 6);
  for (let low = scratch; low < high; low += 64) {
    for (let part: usize = 0; part < 64; part += 16) {
      const a = v128.load(low + part);
      const b = v128.load(high + part);
      v128.store(low + part, add(a, b));
      v128.store(high + part, sub(a, b));
    }
    high -= 64;
  }
}

/** Carries one pair of angles' modes to the end of the window. */
export function close(pair: usize, scratch: usize): void {
  const modes = load<usize>(MODES);
  const nodes = load<usize>(NODES);
  for (let node: usize = 0; node < nodes; node++) {
    const index = pair * nodes + node;
    const q = load<usize>(SLOTS) + (index << 6);
    const frame = load<usize>(FRAME) + index * FRAME_BYTES;
    inline.always(propagator(scratch + (node << 6), frame, q));
  }
  fold(scratch);
  const state = load<usize>(STATE) + ((pair * modes) << 6);
  for (let energy: usize = 0; energy < modes / 2; energy++) {
    const at = state + (energy << 6);
    inline.always(spread(scratch, energy, state, at, at + (modes << 5)));
  }
}
