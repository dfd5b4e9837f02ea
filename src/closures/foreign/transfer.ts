// Copies a call's arrays into the memory that another language reads, and its results out again.

import { formatNumber } from "../../format.ts";
import { type Matrix, type MatrixField, PARTS } from "../../physics/flavour.ts";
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
  isComplex?: boolean;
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

/** The matrix is (trace + v.sigma) / 2. */
function putMatrix(place: Place, at: number, trace: number, x: number, y: number, z: number): void {
  const to = place.numbers as Float64Array;
  if (place.isComplex) {
    to[at] = (trace + z) / 2;
    to[at + 1] = to[at + 7] = 0;
    to[at + 2] = to[at + 4] = x / 2;
    to[at + 3] = -y / 2;
    to[at + 5] = y / 2;
    to[at + 6] = (trace - z) / 2;
  } else {
    to[at] = trace;
    to[at + 1] = x;
    to[at + 2] = y;
    to[at + 3] = z;
  }
}

function putColumn(column: Column, place: Place, at: number): void {
  const { numbers, stride, modes } = place;
  if ("trace" in column) {
    const { trace, x, y, z } = column;
    for (let m = 0; m < modes; m++, at += stride) putMatrix(place, at, trace[m], x[m], y[m], z[m]);
  } else for (let m = 0; m < modes; m++, at += stride) numbers[at] = column[m];
}

/** Writes an input. A value that all modes share is written for each mode of the place. */
export function put({ entry, shape, of }: CallArray, given: unknown, place: Place): void {
  const { numbers, starts, stride, modes } = place;
  const value = of(given);
  if (shape.length === 1) putColumn(value as Column, place, starts[0]);
  else if (shape.length)
    for (const [k, column] of (value as Column[]).entries()) putColumn(column, place, starts[k]);
  else if (entry === "matrix") {
    const { trace = 0, x, y, z } = value as Matrix;
    for (let m = 0; m < modes; m++) putMatrix(place, starts[0] + m * stride, trace, x, y, z);
  } else for (let m = 0; m < modes; m++) numbers[starts[0] + m * stride] = value as number;
}

/** Single precision leaves an anti-Hermitian part of about 1e-7 of a matrix's size. */
const MOST_ANTI_HERMITIAN = 1e-5;

/** Refuses a matrix that is not Hermitian, since to drop the rest in silence would hide a lost factor of i. */
function takeComplex({ trace, x, y, z }: MatrixField, { numbers, stride, modes }: Place, at: number): void {
  const [from, { abs }] = [numbers as Float64Array, Math];
  for (let m = 0; m < modes; m++, at += stride) {
    trace[m] = from[at] + from[at + 6];
    x[m] = from[at + 2] + from[at + 4];
    y[m] = from[at + 5] - from[at + 3];
    z[m] = from[at] - from[at + 6];
    const rest =
      abs(from[at + 1]) +
      abs(from[at + 7]) +
      abs(from[at + 2] - from[at + 4]) +
      abs(from[at + 3] + from[at + 5]);
    const size = abs(trace[m]) + abs(x[m]) + abs(y[m]) + abs(z[m]);
    if (rest > MOST_ANTI_HERMITIAN * size) throw new NotHermitian(formatNumber((100 * rest) / size, 2), m);
  }
}

function takeColumn(column: Column, place: Place, at: number): void {
  const { numbers, stride, modes } = place;
  if (!("trace" in column))
    for (let m = 0; m < modes; m++, at += stride) (column as Float64Array)[m] = numbers[at];
  else if (place.isComplex) takeComplex(column, place, at);
  else for (const part of PARTS) takeColumn(column[part], place, at++);
}

/** Reads a result into the columns that its description finds in `answer`. */
export function take({ shape, of }: CallArray, answer: unknown, place: Place): void {
  const value = of(answer);
  if (shape.length === 1) takeColumn(value as Column, place, place.starts[0]);
  else for (const [k, column] of (value as Column[]).entries()) takeColumn(column, place, place.starts[k]);
}
