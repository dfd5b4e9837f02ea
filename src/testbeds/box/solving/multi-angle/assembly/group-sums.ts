// AssemblyScript. The sums that a field of groups holds: each group's over its rays, and the cell's hE and hF.
import { add, both, madd, mul, splat, sub, total } from "../../../../../numerics/assembly/simd";
import * as at from "../layout";
import { raise } from "./mean-field";
import { ON_SPHERE, rowOf } from "./shape";

// The parts of an entry.
export const X: usize = 0;
export const Y: usize = 16;
export const EE: usize = 32;
export const XX: usize = 48;
/** The bytes of hE, and of each part of hF. */
export const FIELD: usize = 48;
export const FIELDS: usize = ON_SPHERE ? 4 : 2;

/** How far a group's sum lies from its first ray. */
export function toSum(): usize {
  return load<usize>(at.RAYS) * at.ENTRY_BYTES;
}

export function meanFieldOf(field: usize, cell: usize): usize {
  return rowOf(field, cell) + toSum() + at.ENTRY_BYTES;
}

export function groupCount(): usize {
  return load<usize>(at.POPULATIONS) / 2;
}

/** The address of the nth group's rays in a cell. */
export function raysOf(field: usize, cell: usize, n: usize): usize {
  return rowOf(field, cell) + n * load<usize>(at.GROUP_STRIDE);
}

/** The nth group's place in the content. */
export function groupAt(n: usize): usize {
  return load<usize>(at.CONTENT) + n * (load<usize>(at.RAYS) * at.REST_BYTES + at.GROUP_BYTES);
}

export function polarisationOf(entry: usize): v128 {
  return sub(v128.load(entry, EE), v128.load(entry, XX));
}

/** Adds a group's flux along one axis to that part of hF, at `field`. With `isFirst` it also writes the group's sum. */
function sumAlong(entries: usize, velocities: usize, potential: v128, field: usize, isFirst: bool): void {
  let x = splat(0);
  let y = x;
  let ee = x;
  let xx = x;
  let fx = x;
  let fy = x;
  let fz = x;
  const end = entries + toSum();
  for (let i = entries, ray = velocities; i < end; i += at.ENTRY_BYTES, ray += at.RAY_BYTES) {
    const v = both(ray);
    fx = madd(fx, v, v128.load(i, X));
    fy = madd(fy, v, v128.load(i, Y));
    fz = madd(fz, v, inline.always(polarisationOf(i)));
    if (!isFirst) continue;
    x = add(x, v128.load(i, X));
    y = add(y, v128.load(i, Y));
    ee = add(ee, v128.load(i, EE));
    xx = add(xx, v128.load(i, XX));
  }
  const weight = f64x2.neg(potential);
  raise(field, mul(weight, fx));
  raise(field + 16, mul(weight, fy));
  raise(field + 32, mul(weight, fz));
  if (!isFirst) return;
  v128.store(end, x, X);
  v128.store(end, y, Y);
  v128.store(end, ee, EE);
  v128.store(end, xx, XX);
}

export function openMeanField(mean: usize): void {
  for (let i: usize = 0; i < FIELDS * FIELD; i += 16) v128.store(mean + i, splat(0));
}

/** Writes the sum of the group whose rays start at `entries`, and adds its flux to hF. */
export function sumRays(entries: usize, group: usize, mean: usize): void {
  const rays = load<usize>(at.ANGLE_TABLE);
  const potential = v128.load(group, at.GROUP_POTENTIAL);
  inline.always(sumAlong(entries, rays, potential, mean + FIELD, true));
  for (let axis: usize = 1; axis < FIELDS - 1; axis++)
    inline.always(sumAlong(entries, rays + 8 * axis, potential, mean + FIELD * (1 + axis), false));
}

/** Adds a group's sum to hE. */
export function addNumber(sum: usize, group: usize, mean: usize): void {
  const potential = v128.load(group, at.GROUP_POTENTIAL);
  raise(mean, mul(potential, v128.load(sum, X)));
  raise(mean + 16, mul(potential, v128.load(sum, Y)));
  raise(mean + 32, mul(potential, polarisationOf(sum)));
}

/** Joins the two helicities, and adds what they give at rest. */
export function closeMeanField(mean: usize): void {
  for (let i: usize = 0; i < FIELDS * FIELD; i += 16) v128.store(mean + i, total(v128.load(mean + i)));
  for (let n: usize = 0; n < FIELDS; n++) raise(mean + n * FIELD + 32, both(at.FIELD_AT_REST + 8 * n));
}

/** All of that, for a cell of the state that no stage has written. */
export function sumCell(cell: usize): void {
  const mean = meanFieldOf(0, cell);
  openMeanField(mean);
  for (let n: usize = 0; n < groupCount(); n++) {
    sumRays(raysOf(0, cell, n), groupAt(n), mean);
    addNumber(raysOf(0, cell, n) + toSum(), groupAt(n), mean);
  }
  closeMeanField(mean);
}
