// AssemblyScript. Vectors are whole multiples of 64 bytes.
import { both, laneMax, madd } from "./simd";

/** out = base + sum(weight_k vector_k). Each of the `terms` entries at `list` is an f64 and an address. */
export function combine(out: usize, base: usize, bytes: usize, list: usize, terms: usize): void {
  for (let i: usize = 0; i < bytes; i += 64) {
    let a = v128.load(base + i);
    let b = v128.load(base + i, 16);
    let c = v128.load(base + i, 32);
    let d = v128.load(base + i, 48);
    for (let entry = list; entry < list + 16 * terms; entry += 16) {
      const weight = both(entry);
      const from = load<usize>(entry, 8) + i;
      a = madd(a, weight, v128.load(from));
      b = madd(b, weight, v128.load(from, 16));
      c = madd(c, weight, v128.load(from, 32));
      d = madd(d, weight, v128.load(from, 48));
    }
    v128.store(out + i, a);
    v128.store(out + i, b, 16);
    v128.store(out + i, c, 32);
    v128.store(out + i, d, 48);
  }
}

/** The largest magnitude in an even count of numbers, or NaN if one is not finite. */
export function largest(from: usize, count: usize): f64 {
  let peak = f64x2.splat(0);
  let poison = peak;
  for (let at = from; at < from + 8 * count; at += 16) {
    const value = v128.load(at);
    peak = f64x2.pmax(peak, f64x2.abs(value));
    poison = f64x2.add(poison, f64x2.sub(value, value));
  }
  return laneMax(f64x2.add(peak, poison));
}
