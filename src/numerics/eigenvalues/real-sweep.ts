import type { SquareMatrix } from "./hessenberg.ts";

/**
 * Francis's QR step on rows `top` to `bottom` of a real Hessenberg matrix, three or more. Its two shifts are
 * x + iy and x - iy, so it stays real. Reflections in three rows at a time chase a bulge down the diagonal.
 */
export function realSweep(
  { size: n, re: h }: SquareMatrix,
  top: number,
  bottom: number,
  x: number,
  y: number,
): void {
  // The first column of (H - x)^2 + y^2. Subtracting x first keeps the digits in which close eigenvalues differ.
  const corner = top * (n + 1);
  let p = (h[corner] - x) ** 2 + y * y + h[corner + 1] * h[corner + n];
  let q = h[corner + n] * (h[corner] - x + (h[corner + n + 1] - x));
  let r = h[corner + n] * h[corner + 2 * n + 1];
  for (let k = top; k < bottom; k++) {
    const three = k + 1 < bottom;
    const bulge = k * n + k - 1;
    if (k > top) {
      p = h[bulge];
      q = h[bulge + n];
      r = three ? h[bulge + 2 * n] : 0;
    }
    const length = (p < 0 ? -1 : 1) * Math.sqrt(p * p + q * q + r * r);
    if (length === 0) continue;
    if (k > top) {
      h[bulge] = -length;
      h[bulge + n] = 0;
      if (three) h[bulge + 2 * n] = 0;
    }
    // 1 - tau w w^T, with w = (1, u, v), takes (p, q, r) to (-length, 0, 0).
    const tau = (p + length) / length;
    const u = q / (p + length);
    const v = r / (p + length);
    // In the last two rows v is 0, and the third entry is the second again.
    const third = three ? 2 : 1;
    for (let at = k * n + k, end = k * n + bottom; at <= end; at++) {
      const along = tau * (h[at] + u * h[at + n] + v * h[at + third * n]);
      h[at] -= along;
      h[at + n] -= along * u;
      h[at + third * n] -= along * v;
    }
    for (let at = top * n + k, end = Math.min(k + 3, bottom) * n + k; at <= end; at += n) {
      const along = tau * (h[at] + u * h[at + 1] + v * h[at + third]);
      h[at] -= along;
      h[at + 1] -= along * u;
      h[at + third] -= along * v;
    }
  }
}
