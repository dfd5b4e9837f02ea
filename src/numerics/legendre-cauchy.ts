import type { Complex } from "./cauchy.ts";

/**
 * Writes the means over [-1, 1] of P_l(x) / (x - u), for a u above the real axis: -Q_l(u), with real and imaginary
 * parts in turn. They obey P_l's own recurrence, and fall faster the further u is from the interval.
 */
export function legendreCauchy({ re: x, im: y }: Complex, out: Float64Array): void {
  const count = out.length / 2;
  const right = (x - 1) * (x - 1) + y * y;
  const left = (x + 1) * (x + 1) + y * y;
  out[0] = (right < left / 2 ? Math.log(right / left) : Math.log1p((-4 * x) / left)) / 4;
  out[1] = Math.atan2(2 * y, (x - 1) * (x + 1) + y * y) / 2;
  const logFall = Math.acosh(Math.max(1, (Math.sqrt(right) + Math.sqrt(left)) / 2));
  // Upwards, rounding grows as fast as the terms fall.
  if (count * logFall < 9) {
    out[2] = 1 + x * out[0] - y * out[1];
    out[3] = x * out[1] + y * out[0];
    for (let l = 1, i = 2; l + 1 < count; l++, i += 2) {
      const share = l / (l + 1);
      out[i + 2] = (1 + share) * (x * out[i] - y * out[i + 1]) - share * out[i - 2];
      out[i + 3] = (1 + share) * (x * out[i + 1] + y * out[i]) - share * out[i - 1];
    }
    return;
  }
  // Downwards, the ratio of each term to the one before forgets a wrong start.
  let re = 0;
  let im = 0;
  for (let l = count + Math.ceil(7 / logFall); l > 0; l--) {
    const belowRe = (2 * l + 1) * x - (l + 1) * re;
    const belowIm = (2 * l + 1) * y - (l + 1) * im;
    const factor = l / (belowRe * belowRe + belowIm * belowIm);
    re = factor * belowRe;
    im = -factor * belowIm;
    if (l >= count) continue;
    out[2 * l] = re;
    out[2 * l + 1] = im;
  }
  for (let i = 2; i < out.length; i += 2) {
    re = out[i] * out[i - 2] - out[i + 1] * out[i - 1];
    out[i + 1] = out[i] * out[i - 1] + out[i + 1] * out[i - 2];
    out[i] = re;
  }
}
