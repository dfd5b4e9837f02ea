import type { SquareMatrix } from "./hessenberg.ts";

/**
 * A QR step with the shift x + iy, on rows `top` to `bottom` of a complex Hessenberg matrix. Rotations in two
 * rows at a time chase a bulge down the diagonal.
 */
export function complexSweep(
  matrix: Required<SquareMatrix>,
  top: number,
  bottom: number,
  x: number,
  y: number,
): void {
  const { size: n, re, im } = matrix;
  for (let k = top; k < bottom; k++) {
    // The rotation [[c, s], [-s*, c]], with c real, takes (f, g) to (f length / |f|, 0).
    const at = k * n + Math.max(top, k - 1);
    const fr = re[at] - (k > top ? 0 : x);
    const fi = im[at] - (k > top ? 0 : y);
    const gr = re[at + n];
    const gi = im[at + n];
    const f = Math.sqrt(fr * fr + fi * fi);
    const length = Math.sqrt(f * f + gr * gr + gi * gi);
    if (length === 0) continue;
    const c = f / length;
    const sr = (f ? (fr * gr + fi * gi) / f : gr) / length;
    const si = (f ? (fi * gr - fr * gi) / f : -gi) / length;
    rotate(re, im, c, sr, si, at, k * n + bottom, 1, n);
    if (k > top) re[at + n] = im[at + n] = 0;
    rotate(re, im, c, sr, -si, top * n + k, Math.min(k + 2, bottom) * n + k, n, 1);
  }
}

/** (a, b) becomes (c a + s b, c b - s* a), for each a from `first` to `last` and the b that is `apart` from it. */
function rotate(
  re: Float64Array,
  im: Float64Array,
  c: number,
  sr: number,
  si: number,
  first: number,
  last: number,
  stride: number,
  apart: number,
): void {
  for (let a = first, b = first + apart; a <= last; a += stride, b += stride) {
    const ar = re[a];
    const ai = im[a];
    const br = re[b];
    const bi = im[b];
    re[a] = c * ar + sr * br - si * bi;
    im[a] = c * ai + sr * bi + si * br;
    re[b] = c * br - sr * ar - si * ai;
    im[b] = c * bi - sr * ai + si * ar;
  }
}
