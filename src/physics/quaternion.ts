import type { Vector } from "./flavour.ts";

/** The unit 4-vector (w, x, y, z) of the SU(2) matrix w - i (x, y, z).sigma. */
export type Quaternion = [number, number, number, number];

export function multiply([aw, ax, ay, az]: Quaternion, [bw, bx, by, bz]: Quaternion): Quaternion {
  return [
    aw * bw - ax * bx - ay * by - az * bz,
    aw * bx + ax * bw + ay * bz - az * by,
    aw * by + ay * bw + az * bx - ax * bz,
    aw * bz + az * bw + ax * by - ay * bx,
  ];
}

/** The vector of S sigma_z S^dagger: where an electron neutrino has got to. */
export function polarization([w, x, y, z]: Quaternion): Vector {
  return { x: 2 * (x * z + w * y), y: 2 * (y * z - w * x), z: w * w + z * z - x * x - y * y };
}

/** The vector of S (v.sigma) S^dagger. */
export function rotate(q: Quaternion, v: Vector): Vector {
  const [, x, y, z] = multiply(multiply(q, [0, v.x, v.y, v.z]), [q[0], -q[1], -q[2], -q[3]]);
  return { x, y, z };
}
