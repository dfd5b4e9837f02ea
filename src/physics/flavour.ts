/** The vector h of a traceless Hermitian matrix h.sigma / 2. */
export interface Vector {
  x: number;
  y: number;
  z: number;
}

/**
 * The Hermitian matrix (trace + v.sigma) / 2. So ee = (trace + z) / 2, xx = (trace - z) / 2 and
 * ex = (x - iy) / 2, and the commutator -i[H, M] is the cross product h x v.
 */
export interface Matrix extends Vector {
  trace: number;
}

/** One matrix for each mode, by component. */
export interface MatrixField {
  trace: Float64Array;
  x: Float64Array;
  y: Float64Array;
  z: Float64Array;
}

export function dot(a: Vector, b: Vector): number {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

export function norm(a: Vector): number {
  return Math.sqrt(dot(a, a));
}

/** -i[A, B], which has no trace. */
export function cross(a: Vector, b: Vector): Matrix {
  return { trace: 0, x: a.y * b.z - a.z * b.y, y: a.z * b.x - a.x * b.z, z: a.x * b.y - a.y * b.x };
}

export function scale(factor: number, a: Matrix): Matrix {
  return { trace: factor * a.trace, x: factor * a.x, y: factor * a.y, z: factor * a.z };
}

export function add(a: Matrix, b: Matrix): Matrix {
  return { trace: a.trace + b.trace, x: a.x + b.x, y: a.y + b.y, z: a.z + b.z };
}

/** Views the first 4 * modes numbers as traces, then x, y and z. */
export function matrixField(numbers: Float64Array, modes: number): MatrixField {
  const part = (k: number): Float64Array => numbers.subarray(k * modes, (k + 1) * modes);
  return { trace: part(0), x: part(1), y: part(2), z: part(3) };
}

export function matrixAt(field: MatrixField, mode: number): Matrix {
  return { trace: field.trace[mode], x: field.x[mode], y: field.y[mode], z: field.z[mode] };
}

export function setMatrix(field: MatrixField, mode: number, matrix: Matrix): void {
  field.trace[mode] = matrix.trace;
  field.x[mode] = matrix.x;
  field.y[mode] = matrix.y;
  field.z[mode] = matrix.z;
}

/** The sum over modes of weight times vector. */
export function weightedSum(weights: Float64Array, field: MatrixField, factor: number): Vector {
  const { x, y, z } = field;
  let sumX = 0;
  let sumY = 0;
  let sumZ = 0;
  for (let m = 0; m < weights.length; m++) {
    sumX += weights[m] * x[m];
    sumY += weights[m] * y[m];
    sumZ += weights[m] * z[m];
  }
  return { x: factor * sumX, y: factor * sumY, z: factor * sumZ };
}

/** The phase of the off-diagonal element, arg(x - iy). */
export function offDiagonalPhase(a: Vector): number {
  return Math.atan2(-a.y, a.x);
}

/** arg a_ex - arg b_ex, in (-pi, pi]. */
export function phaseDifference(a: Vector, b: Vector): number {
  return Math.atan2(a.x * b.y - a.y * b.x, a.x * b.x + a.y * b.y);
}

/** A scaled moment is at most 1 in any real distribution. A solve in which one passes this has blown up. */
export const BLOWN_UP: number = 100;

export const PARTS = ["trace", "x", "y", "z"] as const;

/** A field of NaN, so that what a closure leaves unset shows. */
export function blankField(modes: number): MatrixField {
  return matrixField(new Float64Array(4 * modes).fill(Number.NaN), modes);
}

/** A copy of a field's numbers, or of those of some modes, as `matrixField` takes them. */
export function numbersOf(field: MatrixField, modes: number[] = [...field.trace.keys()]): Float64Array {
  const numbers = new Float64Array(PARTS.length * modes.length);
  let at = 0;
  for (const part of PARTS) for (const m of modes) numbers[at++] = field[part][m];
  return numbers;
}

/** A matrix's entries, as tables name them. Solvers carry antineutrinos conjugated, and these undo that. */
export const MATRIX_ENTRIES: Record<
  string,
  (field: MatrixField, mode: number, antineutrino: boolean) => number
> = {
  ee: ({ trace, z }, m) => (trace[m] + z[m]) / 2,
  xx: ({ trace, z }, m) => (trace[m] - z[m]) / 2,
  ex_re: ({ x }, m) => x[m] / 2,
  ex_im: ({ y }, m, antineutrino) => (antineutrino ? y[m] : -y[m]) / 2,
};
