// AssemblyScript. Quaternions (w, x, y, z) by component, as functions cannot return several values.
import { add, both, madd, minus, mul, plus, sub } from "../../../../numerics/assembly/simd";
import {
  ANGLE_BYTES,
  ANGLE_NODES,
  ANGLE_TABLE,
  FIELD_E,
  FIELD_F,
  HALF_STEP,
  MODE_BYTES,
  MODE_TABLE,
  MODES,
  NODE_STARTS,
  SLOPE_X,
  VACUUM_X,
  VACUUM_Z,
} from "../layout";

// The product (0, a, b, c) q, which is the slope of q in the field 2 (a, b, c).
export function turnW(a: v128, b: v128, c: v128, x: v128, y: v128, z: v128): v128 {
  return f64x2.neg(madd(plus(a, x, b, y), c, z));
}

/** The x component. The y and z components follow by cycling the arguments. */
export function turnX(a: v128, b: v128, c: v128, w: v128, y: v128, z: v128): v128 {
  return madd(minus(b, z, c, y), a, w);
}

// Half of the polarization q z q*.
export function halfX(w: v128, x: v128, y: v128, z: v128): v128 {
  return plus(x, z, w, y);
}

export function halfY(w: v128, x: v128, y: v128, z: v128): v128 {
  return minus(y, z, w, x);
}

/** The whole z component. */
export function wholeZ(w: v128, x: v128, y: v128, z: v128): v128 {
  return sub(plus(w, w, z, z), plus(x, x, y, y));
}

export function square(w: v128, x: v128, y: v128, z: v128): v128 {
  return add(plus(w, w, z, z), plus(x, x, y, y));
}

/** One Newton step towards 1 / sqrt(s), which is exact to rounding for the s near 1 that arise. */
export function toUnit(s: v128): v128 {
  return sub(f64x2.splat(1.5), mul(f64x2.splat(0.5), s));
}

export function angleRow(pair: usize): usize {
  return load<usize>(ANGLE_TABLE) + pair * ANGLE_BYTES;
}

export function modeRow(mode: usize): usize {
  return load<usize>(MODE_TABLE) + mode * MODE_BYTES;
}

/** v = sqrt(1 - u R^2 / r^2), with R^2 / r^2 at the address `x`. */
export function cosine(angles: usize, x: usize): v128 {
  return f64x2.sqrt(sub(f64x2.splat(1), mul(v128.load(angles), both(x))));
}

/** A ray's share of its mode's ee - xx. `weights` is the helicity's place in the angle's row. */
export function asymmetry(weights: usize, mode: usize): v128 {
  return minus(both(mode), v128.load(weights), both(mode + 8), v128.load(weights, 16));
}

/** The same of a pair of the angles that are stepped. A node's is set when its window opens. */
export function shareOf(pair: usize, mode: usize): v128 {
  const modes = load<usize>(MODES);
  if (load<usize>(ANGLE_NODES)) return v128.load(load<usize>(NODE_STARTS) + ((pair * modes + mode) << 6), 48);
  return inline.always(asymmetry(angleRow(pair) + (mode < modes / 2 ? 16 : 48), modeRow(mode)));
}

/**
 * Stores h/2 times the field (omega vacuum + lambda z + hE) / v + hF: its x, y and z at omega = 0, then
 * the x and z that go with omega. Were they locals, V8 would move the square root into the inner loop.
 */
export function storeField(out: usize, angles: usize): void {
  const half = both(HALF_STEP);
  const path = f64x2.div(half, inline.always(cosine(angles, SLOPE_X)));
  v128.store(out, plus(path, both(FIELD_E), half, both(FIELD_F)));
  v128.store(out, plus(path, both(FIELD_E + 8), half, both(FIELD_F + 8)), 16);
  v128.store(out, plus(path, both(FIELD_E + 16), half, both(FIELD_F + 16)), 32);
  v128.store(out, mul(path, both(VACUUM_X)), 48);
  v128.store(out, mul(path, both(VACUUM_Z)), 64);
}
