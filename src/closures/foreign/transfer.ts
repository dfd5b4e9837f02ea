// Copies a call's arrays into the memory that another language reads, and its results out again.

import { formatNumber } from "../../format.ts";
import { blankField, type Matrix, type MatrixField, PARTS } from "../../physics/flavour.ts";
import type { CallArray, Column } from "../forms/call.ts";
import { NotHermitian } from "../misbehaviour.ts";

export type Numbers = Float64Array | Int32Array | Uint8Array;

/** Where an array lies. Positions count the elements of `numbers`. */
export interface Place {
  numbers: Numbers;
  /** Where each of its columns starts. */
  starts: number[];
  /** The distance from one mode to the next. */
  stride: number;
  modes: number;
  /** Whether a matrix is four complex numbers by rows, as in NumPy, rather than its trace and vector. */
  isComplex: boolean;
}

/** The lengths of an array's axes, after that of the modes. */
export function innerShape({ shape }: CallArray, flavours: number): number[] {
  return shape.flatMap((axis) => (axis === "n" ? [] : axis === "flavours" ? flavours : axis));
}

/** The index of each entry of a shape, within a C array of the shape `room`. */
export function indicesOf(shape: number[], room: number[] = shape): number[] {
  return shape.reduce(
    (outer, length, k) => outer.flatMap((at) => Array.from({ length }, (_, i) => at * room[k] + i)),
    [0],
  );
}

/** Keeps what has been prepared for the last few sizes of a call. */
export function bySize<Prepared>(
  prepare: (modes: number, flavours: number) => Prepared,
): (modes: number, flavours: number) => Prepared {
  const known = new Map<number, Prepared>();
  return (modes, flavours) => {
    const key = 4 * modes + flavours;
    if (!known.has(key) && known.size >= 32) known.clear();
    if (!known.has(key)) known.set(key, prepare(modes, flavours));
    return known.get(key) as Prepared;
  };
}

/** Copies one column between the solver and a place, in which it starts at `at`. */
type Copy<Kind> = (column: Kind, place: Place, at: number) => void;

const putNumbers: Copy<ArrayLike<number>> = (column, { numbers, stride, modes }, at) => {
  if (stride === 1 && column.length === modes) numbers.set(column, at);
  else for (let m = 0; m < modes; m++, at += stride) numbers[at] = column[m];
};

const takeNumbers: Copy<Float64Array> = (column, { numbers, stride, modes }, at) => {
  for (let m = 0; m < modes; m++, at += stride) column[m] = numbers[at];
};

const putVectors: Copy<MatrixField> = ({ trace, x, y, z }, { numbers: to, stride, modes }, at) => {
  for (let m = 0; m < modes; m++, at += stride) {
    to[at] = trace[m];
    to[at + 1] = x[m];
    to[at + 2] = y[m];
    to[at + 3] = z[m];
  }
};

const takeVectors: Copy<MatrixField> = (column, place, at) => {
  for (const part of PARTS) takeNumbers(column[part], place, at++);
};

/** Writes (trace + v.sigma) / 2 by rows, with each entry as its real and imaginary parts. */
const putComplex: Copy<MatrixField> = ({ trace, x, y, z }, { numbers: to, stride, modes }, at) => {
  for (let m = 0; m < modes; m++, at += stride) {
    const sum = trace[m];
    const difference = z[m];
    const re = x[m] / 2;
    const im = y[m] / 2;
    to[at] = (sum + difference) / 2;
    to[at + 1] = to[at + 7] = 0;
    to[at + 2] = to[at + 4] = re;
    to[at + 3] = -im;
    to[at + 5] = im;
    to[at + 6] = (sum - difference) / 2;
  }
};

/** Single precision leaves an anti-Hermitian part of about 1e-7 of a matrix's size. */
const MOST_ANTI_HERMITIAN = 1e-5;

/** An entry of a tensor may be rounding and no more, so it is measured against the largest number in the tensor. */
function largestBeside({ numbers, starts, stride }: Place, mode: number): number {
  let largest = 0;
  if (starts.length > 1)
    for (let i = mode * stride; i < (mode + 1) * stride; i++)
      largest = Math.max(largest, Math.abs(numbers[i]));
  return largest;
}

/** Refuses a matrix that is not Hermitian, since to drop the rest in silence would hide a lost factor of i. */
const takeComplex: Copy<MatrixField> = ({ trace, x, y, z }, place, at) => {
  const { numbers: from, stride, modes } = place;
  const { abs } = Math;
  for (let m = 0; m < modes; m++, at += stride) {
    const ee = from[at],
      exRe = from[at + 2],
      exIm = from[at + 3],
      xeRe = from[at + 4],
      xeIm = from[at + 5],
      xx = from[at + 6];
    const rest = abs(from[at + 1]) + abs(from[at + 7]) + abs(exRe - xeRe) + abs(exIm + xeIm);
    const size = abs(ee + xx) + abs(exRe + xeRe) + abs(xeIm - exIm) + abs(ee - xx);
    trace[m] = ee + xx;
    x[m] = exRe + xeRe;
    y[m] = xeIm - exIm;
    z[m] = ee - xx;
    if (rest > MOST_ANTI_HERMITIAN * size && rest > MOST_ANTI_HERMITIAN * largestBeside(place, m))
      throw new NotHermitian(formatNumber((100 * rest) / size, 2), m);
  }
};

/** Returns the function that copies an input into its place, or a result out of it. */
export function copierOf({ entry, shape, of, isResult }: CallArray, place: Place): (source: unknown) => void {
  const { numbers, starts, stride, modes, isComplex } = place;
  const [put, take] =
    entry !== "matrix"
      ? [putNumbers, takeNumbers]
      : isComplex
        ? [putComplex, takeComplex]
        : [putVectors, takeVectors];
  const [copy, [first]] = [(isResult ? take : put) as Copy<unknown>, starts];
  if (shape.length === 1) return (source) => copy(of(source), place, first);
  if (shape.length)
    return (source) => (of(source) as Column[]).forEach((each, k) => void copy(each, place, starts[k]));
  // A value that all modes share is written for each mode of the place.
  if (entry !== "matrix")
    return (source) => {
      const value = of(source) as number;
      for (let m = 0; m < modes; m++) numbers[first + m * stride] = value;
    };
  const [one, single] = [blankField(1), { ...place, modes: 1 }];
  return (source) => {
    const value = of(source) as Matrix;
    one.trace[0] = value.trace ?? 0;
    one.x[0] = value.x;
    one.y[0] = value.y;
    one.z[0] = value.z;
    for (let m = 0; m < modes; m++) copy(one, single, first + m * stride);
  };
}
