/** A square matrix, row by row. A real one has no `im`. */
export interface SquareMatrix {
  size: number;
  re: Float64Array;
  im?: Float64Array;
}

/** Adds (a + ib) times one run of entries to another. The stride is 1 along a row, and `size` down a column. */
function addMultiple(
  { re, im }: SquareMatrix,
  a: number,
  b: number,
  from: number,
  to: number,
  stride: number,
  count: number,
): void {
  const end = from + stride * count;
  if (!im) for (let i = from, j = to; i < end; i += stride, j += stride) re[j] += a * re[i];
  else
    for (let i = from, j = to; i < end; i += stride, j += stride) {
      re[j] += a * re[i] - b * im[i];
      im[j] += a * im[i] + b * re[i];
    }
}

function swap(part: Float64Array, i: number, j: number): void {
  const kept = part[i];
  part[i] = part[j];
  part[j] = kept;
}

/** Exchanges two rows, and the same two columns. */
function exchange(part: Float64Array, n: number, first: number, second: number): void {
  for (let i = 0; i < n; i++) swap(part, first * n + i, second * n + i);
  for (let i = 0; i < n; i++) swap(part, i * n + first, i * n + second);
}

function squared({ re, im }: SquareMatrix, at: number): number {
  return re[at] * re[at] + (im ? im[at] * im[at] : 0);
}

/**
 * Clears all below the subdiagonal in place, by Gaussian elimination with pivoting. Each operation on the rows
 * is undone on the columns, which keeps the eigenvalues.
 */
export function reduceToHessenberg(matrix: SquareMatrix): void {
  const { size: n, re, im } = matrix;
  for (let row = 1; row < n - 1; row++) {
    const column = row - 1;
    let largest = row;
    for (let i = row + 1; i < n; i++)
      if (squared(matrix, i * n + column) > squared(matrix, largest * n + column)) largest = i;
    if (largest > row) exchange(re, n, row, largest);
    if (largest > row && im) exchange(im, n, row, largest);
    const pivot = row * n + column;
    const pr = re[pivot];
    const pi = im ? im[pivot] : 0;
    const scale = squared(matrix, pivot);
    for (let i = row + 1; i < n; i++) {
      const at = i * n + column;
      const x = re[at];
      const y = im ? im[at] : 0;
      re[at] = 0;
      if (im) im[at] = 0;
      if (!scale || !(x || y)) continue;
      const a = (x * pr + y * pi) / scale;
      const b = (y * pr - x * pi) / scale;
      addMultiple(matrix, -a, -b, pivot + 1, at + 1, 1, n - row);
      addMultiple(matrix, a, b, i, row, n, n);
    }
  }
}
