// AssemblyScript. Short names for arithmetic on two f64 lanes, or on four f32 lanes if the build defines SINGLE.

const IS_SINGLE: bool = isDefined(SINGLE);

export function add(a: v128, b: v128): v128 {
  return IS_SINGLE ? f32x4.add(a, b) : f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return IS_SINGLE ? f32x4.sub(a, b) : f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return IS_SINGLE ? f32x4.mul(a, b) : f64x2.mul(a, b);
}

/** a + bc, in two roundings, so that every processor gives the same bits. */
export function madd(a: v128, b: v128, c: v128): v128 {
  return inline.always(add(a, mul(b, c)));
}

/** ab + cd. */
export function plus(a: v128, b: v128, c: v128, d: v128): v128 {
  return inline.always(add(mul(a, b), mul(c, d)));
}

/** ab - cd. */
export function minus(a: v128, b: v128, c: v128, d: v128): v128 {
  return inline.always(sub(mul(a, b), mul(c, d)));
}

/** The larger of `peak` and |value|. It passes over NaN. */
export function peakOf(peak: v128, value: v128): v128 {
  return IS_SINGLE ? f32x4.pmax(peak, f32x4.abs(value)) : f64x2.pmax(peak, f64x2.abs(value));
}

/** A number in every lane. */
export function splat(value: f64): v128 {
  return IS_SINGLE ? f32x4.splat(f32(value)) : f64x2.splat(value);
}

/** The number at an address, in every lane. */
export function both(at: usize): v128 {
  return IS_SINGLE ? v128.load32_splat(at) : v128.load64_splat(at);
}

/** The sum of the lanes, in every lane. */
export function total(a: v128): v128 {
  const halves = add(a, v128.shuffle<f64>(a, a, 1, 0));
  return IS_SINGLE ? add(halves, v128.shuffle<f32>(halves, halves, 1, 0, 3, 2)) : halves;
}

export function laneSum(a: v128): f64 {
  if (IS_SINGLE) return f32x4.extract_lane(total(a), 0);
  return f64x2.extract_lane(a, 0) + f64x2.extract_lane(a, 1);
}

export function laneMax(a: v128): f64 {
  if (!IS_SINGLE) return max(f64x2.extract_lane(a, 0), f64x2.extract_lane(a, 1));
  const halves = f32x4.max(a, v128.shuffle<f64>(a, a, 1, 0));
  return max(f32x4.extract_lane(halves, 0), f32x4.extract_lane(halves, 1));
}
