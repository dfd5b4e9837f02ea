// The shifted QR iteration, for eigenvalues alone. It is bounded by a count of sweeps, so the same matrix always
// gives the same bits.
import { complexSweep } from "./complex-sweep.ts";
import { reduceToHessenberg, type SquareMatrix } from "./hessenberg.ts";
import { realSweep } from "./real-sweep.ts";

/** Eigenvalues, in no order. Those of a real matrix are exactly real, or exact conjugate pairs. */
export interface Spectrum {
  re: Float64Array;
  im: Float64Array;
}

/** An eigenvalue takes two or three sweeps, and a defective one some tens. */
const MOST_SWEEPS = 300;
/** The usual shift can leave a matrix as it is, as it does a cyclic permutation. So after this many it is moved. */
const STUCK = 10;

/**
 * Writes the eigenvalues of the 2 by 2 block that ends at a row, in that row of `found` and the one before. The
 * former is the nearer to the row's diagonal entry.
 */
function cornerPair({ size: n, re, im }: SquareMatrix, row: number, found: Spectrum): void {
  const d = row * (n + 1);
  const c = d - 1;
  const b = d - n;
  const a = b - 1;
  // They are d + h -+ w, with h = (a - d) / 2 and w^2 = h^2 + b c.
  const hr = (re[a] - re[d]) / 2;
  const hi = im ? (im[a] - im[d]) / 2 : 0;
  const zr = hr * hr - hi * hi + re[b] * re[c] - (im ? im[b] * im[c] : 0);
  const zi = im ? 2 * hr * hi + re[b] * im[c] + im[b] * re[c] : 0;
  const larger = Math.sqrt((Math.sqrt(zr * zr + zi * zi) + Math.abs(zr)) / 2);
  const smaller = larger && zi / (2 * larger);
  const wr = zr >= 0 ? larger : smaller;
  const wi = zr >= 0 ? smaller : larger;
  const sign = wr * hr + wi * hi < 0 ? -1 : 1;
  found.re[row] = re[d] + hr - sign * wr;
  found.im[row] = (im ? im[d] : 0) + hi - sign * wi;
  found.re[row - 1] = re[d] + hr + sign * wr;
  found.im[row - 1] = (im ? im[d] : 0) + hi + sign * wi;
}

function magnitude({ re, im }: SquareMatrix, at: number): number {
  return Math.abs(re[at]) + (im ? Math.abs(im[at]) : 0);
}

function multiply(part: Float64Array | undefined, factor: number): void {
  if (part) for (let at = 0; at < part.length; at++) part[at] *= factor;
}

/**
 * The eigenvalues of a matrix that differs from the given one by rounding in its largest entry. Nothing is returned if
 * one does not settle. The matrix must be finite, and is overwritten. A scan can use one `found` throughout.
 */
export function eigenvalues(
  matrix: SquareMatrix,
  mostSweeps: number = MOST_SWEEPS,
  found: Spectrum = { re: new Float64Array(matrix.size), im: new Float64Array(matrix.size) },
): Spectrum | undefined {
  const { size: n, re, im } = matrix;
  let largest = 0;
  for (let at = 0; at < n * n; at++) largest = Math.max(largest, magnitude(matrix, at));
  // In this unit no square overflows. A power of two changes no digit.
  const unit = largest ? 2 ** Math.max(-1022, Math.floor(Math.log2(largest))) : 1;
  multiply(re, 1 / unit);
  multiply(im, 1 / unit);
  reduceToHessenberg(matrix);

  for (let bottom = n - 1, sweeps = 0; bottom >= 0; ) {
    let top = bottom;
    let corner = top * (n + 1);
    for (; top > 0; top--, corner -= n + 1)
      if (!(magnitude(matrix, corner - 1) > Number.EPSILON * (1 + magnitude(matrix, corner)))) break;
    if (top < bottom) cornerPair(matrix, bottom, found);
    else {
      found.re[top] = re[corner];
      found.im[top] = im ? im[corner] : 0;
    }
    if (bottom - top < 2) {
      bottom = top - 1;
      sweeps = 0;
      continue;
    }
    if (++sweeps > mostSweeps) return undefined;
    // The sweep leaves out the rows above, so they must stay cut off.
    if (top > 0) re[corner - 1] = 0;
    if (top > 0 && im) im[corner - 1] = 0;
    const last = bottom * (n + 1) - 1;
    const aside = sweeps % STUCK ? 0 : magnitude(matrix, last) + magnitude(matrix, last - n - 1);
    const x = found.re[bottom] + 0.8 * aside;
    const y = found.im[bottom] + 0.6 * aside;
    if (im) complexSweep(matrix as Required<SquareMatrix>, top, bottom, x, y);
    else realSweep(matrix, top, bottom, x, y);
  }
  multiply(found.re, unit);
  multiply(found.im, unit);
  return found;
}
