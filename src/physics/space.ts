/** A vector in space, as (x, y, z). A `Vector` is one in flavour. */
export type Triple = [x: number, y: number, z: number];

export const SPACE = [0, 1, 2] as const;
export const AXIS_NAMES = ["x", "y", "z"] as const;
export const ALONG_Z: Triple = [0, 0, 1];

export const tripleOf = (part: (axis: number) => number): Triple => [part(0), part(1), part(2)];

/** The unit vectors along x, y and z. */
export const UNIT_VECTORS: Triple[] = SPACE.map((axis) => tripleOf((i) => Number(i === axis)));

/** The axes of the six entries of a symmetric tensor. */
export const AXIS_PAIRS: [number, number][] = SPACE.flatMap((i) =>
  SPACE.slice(i).map((j): [number, number] => [i, j]),
);

export const dot3 = (a: Triple, b: Triple): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export const length3 = (a: Triple): number => Math.hypot(a[0], a[1], a[2]);

export const scale3 = (factor: number, a: Triple): Triple => [factor * a[0], factor * a[1], factor * a[2]];

/** a + factor b. */
export const add3 = (a: Triple, b: Triple, factor = 1): Triple => [
  a[0] + factor * b[0],
  a[1] + factor * b[1],
  a[2] + factor * b[2],
];

/** The vector with these components along some axes. */
export const fromAxes = (axes: Triple[], [x, y, z]: Triple): Triple =>
  add3(add3(scale3(x, axes[0]), axes[1], y), axes[2], z);

export const cross3 = (a: Triple, b: Triple): Triple => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** The direction of a vector. One of no length is given z. */
export function unit3(a: Triple): Triple {
  const length = length3(a);
  return length > 0 ? tripleOf((i) => a[i] / length) : ALONG_Z;
}

/** Right-handed unit vectors whose third is `along`. For z they are x, y and z. */
export function frameAlong(along: Triple): [Triple, Triple, Triple] {
  const third = unit3(along);
  const first = unit3(cross3(Math.abs(third[1]) < 0.9 ? [0, 1, 0] : [0, 0, 1], third));
  return [first, cross3(third, first), third];
}
