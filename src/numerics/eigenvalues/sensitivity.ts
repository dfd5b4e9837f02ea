// How one eigenvalue of a matrix moves when the matrix does. Complex vectors hold each real part beside its
// imaginary one.

import type { Complex } from "../cauchy.ts";
import { over } from "../complex.ts";
import type { SquareMatrix } from "./hessenberg.ts";

/** An eigenvalue's first and second derivatives along some directions. */
export interface Derivatives {
  first: Complex[];
  second: Complex[][];
}

function dot(a: Float64Array, b: Float64Array): Complex {
  let [re, im] = [0, 0];
  for (let i = 0; i < a.length; i += 2) {
    re += a[i] * b[i] - a[i + 1] * b[i + 1];
    im += a[i] * b[i + 1] + a[i + 1] * b[i];
  }
  return { re, im };
}

/** Takes (re + i im) times a run of `from` away from a run of `to`. */
function subtract(
  to: Float64Array,
  at: number,
  re: number,
  im: number,
  from: Float64Array,
  start: number,
  end: number,
): void {
  for (let i = start, j = at; i < end; i += 2, j += 2) {
    to[j] -= re * from[i] - im * from[i + 1];
    to[j + 1] -= re * from[i + 1] + im * from[i];
  }
}

function multiply(x: Float64Array, at: number, re: number, im: number): void {
  const old = x[at];
  x[at] = re * old - im * x[at + 1];
  x[at + 1] = re * x[at + 1] + im * old;
}

function swap(x: Float64Array, i: number, j: number, count: number): void {
  for (let k = 0; k < count; k++) {
    const kept = x[i + k];
    x[i + k] = x[j + k];
    x[j + k] = kept;
  }
}

function normalise(x: Float64Array): void {
  const size = Math.sqrt(x.reduce((sum, part) => sum + part * part, 0));
  for (let i = 0; i < x.length; i++) x[i] /= size;
}

/** Room for the left and right eigenvectors of one eigenvalue, which come from inverse iteration. */
export class Sensitivity {
  /** L and U of the matrix less its eigenvalue, with the reciprocals of the pivots on the diagonal. */
  private readonly factors: Float64Array;
  private readonly pivots: Int32Array;
  private readonly start: Float64Array;
  private readonly left: Float64Array;
  private readonly right: Float64Array;
  private readonly spare: Float64Array[] = [];

  constructor(private readonly size: number) {
    this.factors = new Float64Array(2 * size * size);
    this.pivots = new Int32Array(size);
    this.start = Float64Array.from({ length: 2 * size }, (_, i) => Math.sin(1 + i * i));
    [this.left, this.right] = [this.start.slice(), this.start.slice()];
  }

  /** Turns to an eigenvalue, and returns its condition: how many times further it moves than the matrix, at most. */
  at(matrix: SquareMatrix, value: Complex): number {
    const { left, right, start } = this;
    this.factor(matrix, value);
    left.set(start);
    right.set(start);
    this.solve(right);
    this.solveTransposed(left);
    normalise(right);
    normalise(left);
    const { re, im } = dot(left, right);
    return 1 / Math.sqrt(re * re + im * im);
  }

  /** For a matrix that changes linearly, with these slopes. */
  derivatives(slopes: SquareMatrix[]): Derivatives {
    const { left, right, size: n, spare } = this;
    while (spare.length < 2 * slopes.length) spare.push(new Float64Array(2 * n));
    const overlap = dot(left, right);
    const first = slopes.map(({ re, im }, s) => {
      const [column, row] = [spare[2 * s].fill(0), spare[2 * s + 1].fill(0)];
      for (let i = 0, at = 0; i < 2 * n; i += 2)
        for (let j = 0; j < 2 * n; j += 2, at++) {
          const a = re[at];
          const b = im ? im[at] : 0;
          if (a === 0 && b === 0) continue;
          column[i] += a * right[j] - b * right[j + 1];
          column[i + 1] += a * right[j + 1] + b * right[j];
          row[j] += a * left[i] - b * left[i + 1];
          row[j + 1] += a * left[i + 1] + b * left[i];
        }
      const slope = over(dot(left, column), overlap);
      subtract(column, 0, slope.re, slope.im, right, 0, 2 * n);
      subtract(row, 0, slope.re, slope.im, left, 0, 2 * n);
      // This is minus the eigenvector's derivative, up to a multiple of itself which `row` does not see.
      this.solve(column);
      return slope;
    });
    const half = slopes.map((_, i) =>
      slopes.map((_, j) => over(dot(spare[2 * i + 1], spare[2 * j]), overlap)),
    );
    const second = half.map((row, i) =>
      row.map(({ re, im }, j) => ({ re: -re - half[j][i].re, im: -im - half[j][i].im })),
    );
    return { first, second };
  }

  private factor({ re, im }: SquareMatrix, value: Complex): void {
    const { factors: a, pivots, size: n } = this;
    const width = 2 * n;
    let largest = Number.MIN_VALUE ** 0.25;
    for (let at = 0; at < n * n; at++) {
      a[2 * at] = re[at];
      a[2 * at + 1] = im ? im[at] : 0;
      largest = Math.max(largest, Math.abs(re[at]) + Math.abs(a[2 * at + 1]));
    }
    for (let at = 0; at < a.length; at += width + 2) {
      a[at] -= value.re;
      a[at + 1] -= value.im;
    }
    for (let k = 0; k < n; k++) {
      const corner = k * (width + 2);
      let most = -1;
      for (let i = k, at = corner; i < n; i++, at += width) {
        const size = Math.abs(a[at]) + Math.abs(a[at + 1]);
        if (size <= most) continue;
        most = size;
        pivots[k] = i;
      }
      if (pivots[k] > k) swap(a, k * width, pivots[k] * width, width);
      if (most < Number.EPSILON * largest) a[corner] = Number.EPSILON * largest;
      const squared = a[corner] ** 2 + a[corner + 1] ** 2;
      a[corner] /= squared;
      a[corner + 1] /= -squared;
      for (let at = corner + width; at < a.length; at += width) {
        multiply(a, at, a[corner], a[corner + 1]);
        subtract(a, at + 2, a[at], a[at + 1], a, corner + 2, (k + 1) * width);
      }
    }
  }

  private solve(x: Float64Array): void {
    const { factors: a, pivots, size: n } = this;
    const reduce = (i: number, from: number, to: number): void => {
      for (let j = 2 * from, at = 2 * (i * n + from); j < 2 * to; j += 2, at += 2) {
        x[2 * i] -= a[at] * x[j] - a[at + 1] * x[j + 1];
        x[2 * i + 1] -= a[at] * x[j + 1] + a[at + 1] * x[j];
      }
    };
    for (let i = 0; i < n; i++) swap(x, 2 * i, 2 * pivots[i], 2);
    for (let i = 1; i < n; i++) reduce(i, 0, i);
    for (let i = n - 1; i >= 0; i--) {
      reduce(i, i + 1, n);
      multiply(x, 2 * i, a[2 * i * (n + 1)], a[2 * i * (n + 1) + 1]);
    }
  }

  private solveTransposed(x: Float64Array): void {
    const { factors: a, pivots, size: n } = this;
    for (let i = 0; i < n; i++) {
      const corner = 2 * i * (n + 1);
      multiply(x, 2 * i, a[corner], a[corner + 1]);
      subtract(x, 2 * i + 2, x[2 * i], x[2 * i + 1], a, corner + 2, 2 * n * (i + 1));
    }
    for (let i = n - 1; i > 0; i--) subtract(x, 0, x[2 * i], x[2 * i + 1], a, 2 * n * i, 2 * i * (n + 1));
    for (let i = n - 1; i >= 0; i--) swap(x, 2 * i, 2 * pivots[i], 2);
  }
}
