import { eigenvalues, type Spectrum } from "../../../../numerics/eigenvalues/eigenvalues.ts";
import { SolveError } from "../../../../numerics/solve-error.ts";

/** A part of a matrix, by row and column. */
export type Entries = (i: number, j: number) => number;

export function flat(size: number, entry: Entries): Float64Array {
  const entries = new Float64Array(size * size);
  for (let i = 0; i < size; i++)
    for (let j = 0; j < size; j++) {
      const value = entry(i, j);
      if (!Number.isFinite(value)) throw new RangeError("the linearised equations are not finite.");
      entries[i * size + j] = value;
    }
  return entries;
}

export function settled(found: Spectrum | undefined): Spectrum {
  if (found) return found;
  throw new SolveError("stalled", "the eigenvalues of the linearised equations did not converge.");
}

/** The eigenvalues of a real matrix of the linearised equations. */
export function spectrumOf(size: number, entry: Entries): Spectrum {
  return settled(eigenvalues({ size, re: flat(size, entry), im: undefined }));
}

/**
 * The fastest growth under dy/dt = -i (k slope + offset) y, as a function of k: the largest imaginary part among
 * the eigenvalues. Each matrix is given as its real and its imaginary part.
 */
export function fastestGrowth(
  size: number,
  slope: [Entries, Entries],
  offset: [Entries, Entries],
): (k: number) => number {
  const [slopeRe, slopeIm, offsetRe, offsetIm] = [...slope, ...offset].map((part) => flat(size, part));
  const re = new Float64Array(size * size);
  const im = slopeIm.some(Boolean) || offsetIm.some(Boolean) ? new Float64Array(size * size) : undefined;
  const matrix = { size, re, im };
  const found = { re: new Float64Array(size), im: new Float64Array(size) };
  return (k) => {
    for (let at = 0; at < re.length; at++) re[at] = k * slopeRe[at] + offsetRe[at];
    if (im) for (let at = 0; at < im.length; at++) im[at] = k * slopeIm[at] + offsetIm[at];
    settled(eigenvalues(matrix, undefined, found));
    let rate = -Infinity;
    for (let i = 0; i < size; i++) rate = Math.max(rate, found.im[i]);
    return rate;
  };
}
