// AssemblyScript. One stage for two cells, where each population has rays of its own. Its twin is the general path of
// test/twins/box-rays.ts, as test/twins/imex-step.ts steps it.
import { add, both, madd, minus, mul, splat } from "../../../../../numerics/assembly/simd";
import * as at from "../layout";
import { findReturned, giveBack, scatters, WEIGHT_BYTES, weigh } from "./group-collisions";
import {
  addNumber,
  afterGroup,
  closeMeanField,
  EE,
  FIELD,
  FIELDS,
  openMeanField,
  polarisationOf,
  sumRays,
  toMeanField,
  toSum,
  X,
  XX,
  Y,
} from "./group-sums";
import { raise } from "./mean-field";
import { ON_SPHERE, rowOf } from "./shape";

/** In the scratch space: each cell's mean field, with the group's own vacuum term. */
const MEAN_A: usize = 512;
const MEAN_B: usize = 704;

function addVacuum(mean: usize, group: usize, to: usize): void {
  for (let i: usize = 0; i < FIELDS * FIELD; i += 16) v128.store(to + i, v128.load(mean + i));
  raise(to, v128.load(group, at.GROUP_VACUUM_X));
  raise(to + 32, v128.load(group, at.GROUP_VACUUM_Z));
}

/** One number of H on a ray. */
function partOf(mean: usize, ray: usize): v128 {
  const h = madd(v128.load(mean), both(ray), v128.load(mean, FIELD));
  if (!ON_SPHERE) return h;
  return madd(madd(h, both(ray + 8), v128.load(mean, 2 * FIELD)), both(ray + 16), v128.load(mean, 3 * FIELD));
}

/**
 * Does one ray of a group, in a cell (a) and the next (b), which is `toNext` bytes on. The slope is the turning and the
 * stencil, and the two cells' stencils share all rows but one.
 */
function advanceRay(
  stage: usize,
  input: usize,
  toNext: usize,
  ray: usize,
  rest: usize,
  scratch: usize,
): void {
  let hx = inline.always(partOf(scratch + MEAN_A, ray));
  let hy = inline.always(partOf(scratch + MEAN_A + 16, ray));
  let hz = inline.always(partOf(scratch + MEAN_A + 32, ray));
  let z = add(inline.always(polarisationOf(input)), v128.load(rest));
  let a0 = minus(hy, z, hz, v128.load(input, Y));
  let a1 = minus(hz, v128.load(input, X), hx, z);
  let a2 = mul(splat(0.5), minus(hx, v128.load(input, Y), hy, v128.load(input, X)));
  const next = input + toNext;
  hx = inline.always(partOf(scratch + MEAN_B, ray));
  hy = inline.always(partOf(scratch + MEAN_B + 16, ray));
  hz = inline.always(partOf(scratch + MEAN_B + 32, ray));
  z = add(inline.always(polarisationOf(next)), v128.load(rest));
  let b0 = minus(hy, z, hz, v128.load(next, Y));
  let b1 = minus(hz, v128.load(next, X), hx, z);
  let b2 = mul(splat(0.5), minus(hx, v128.load(next, Y), hy, v128.load(next, X)));
  let a3 = f64x2.neg(a2);
  let b3 = f64x2.neg(b2);

  if (load<usize>(at.CELLS) > 1) {
    const rowStride = load<usize>(at.ROW_STRIDE);
    let row = input - at.REACH * rowStride;
    let forA = both(ray + at.RAY_STENCIL);
    a0 = madd(a0, forA, v128.load(row));
    a1 = madd(a1, forA, v128.load(row, 16));
    a2 = madd(a2, forA, v128.load(row, 32));
    a3 = madd(a3, forA, v128.load(row, 48));
    let stencil = ray;
    const end = ray + 16 * at.REACH;
    do {
      row += rowStride;
      const forB = forA;
      stencil += 8;
      forA = v128.load64_splat(stencil, at.RAY_STENCIL);
      a0 = madd(a0, forA, v128.load(row));
      b0 = madd(b0, forB, v128.load(row));
      a1 = madd(a1, forA, v128.load(row, 16));
      b1 = madd(b1, forB, v128.load(row, 16));
      a2 = madd(a2, forA, v128.load(row, 32));
      b2 = madd(b2, forB, v128.load(row, 32));
      a3 = madd(a3, forA, v128.load(row, 48));
      b3 = madd(b3, forB, v128.load(row, 48));
    } while (stencil !== end);
    row += rowStride;
    b0 = madd(b0, forA, v128.load(row));
    b1 = madd(b1, forA, v128.load(row, 16));
    b2 = madd(b2, forA, v128.load(row, 32));
    b3 = madd(b3, forA, v128.load(row, 48));
  }

  let weight = v128.load(scratch);
  a0 = mul(weight, a0);
  a1 = mul(weight, a1);
  b0 = mul(weight, b0);
  b1 = mul(weight, b1);
  weight = v128.load(scratch, 16);
  a2 = mul(weight, a2);
  b2 = mul(weight, b2);
  weight = v128.load(scratch, 32);
  a3 = mul(weight, a3);
  b3 = mul(weight, b3);
  const stride = load<usize>(at.FIELD_STRIDE);
  const out = input + stride;
  let weights = scratch + WEIGHT_BYTES * (stage + 1);
  do {
    weight = v128.load(weights);
    a0 = madd(a0, weight, v128.load(input));
    a1 = madd(a1, weight, v128.load(input, 16));
    b0 = madd(b0, weight, v128.load(input + toNext));
    b1 = madd(b1, weight, v128.load(input + toNext, 16));
    weight = v128.load(weights, 16);
    a2 = madd(a2, weight, v128.load(input, 32));
    b2 = madd(b2, weight, v128.load(input + toNext, 32));
    weight = v128.load(weights, 32);
    a3 = madd(a3, weight, v128.load(input, 48));
    b3 = madd(b3, weight, v128.load(input + toNext, 48));
    input -= stride;
    weights -= WEIGHT_BYTES;
  } while (weights !== scratch);
  // If there is no next cell, its result goes to this cell's place and is then overwritten.
  v128.store(out + toNext, b0, X);
  v128.store(out + toNext, b1, Y);
  v128.store(out + toNext, b2, EE);
  v128.store(out + toNext, b3, XX);
  v128.store(out, a0, X);
  v128.store(out, a1, Y);
  v128.store(out, a2, EE);
  v128.store(out, a3, XX);
}

function advanceRays(stage: usize, entries: usize, toNext: usize, group: usize, scratch: usize): void {
  let ray = load<usize>(at.ANGLE_TABLE);
  let rest = group + at.GROUP_BYTES;
  for (
    let i = entries, end = i + toSum();
    i < end;
    i += at.ENTRY_BYTES, ray += at.RAY_BYTES, rest += at.REST_BYTES
  )
    inline.always(advanceRay(stage, i, toNext, ray, rest, scratch));
}

/** Writes a stage's output for `count` cells from `first` on, with all its sums. The count is 1 or 2. */
export function advanceGroups(stage: usize, first: usize, count: usize, scratch: usize): void {
  const input = rowOf(stage, first);
  const toNext = (count - 1) * load<usize>(at.ROW_STRIDE);
  const mean = toMeanField();
  for (let cell = first; cell < first + count; cell++) openMeanField(rowOf(stage + 1, cell) + mean);
  let group = load<usize>(at.CONTENT);
  for (let i: usize = 0; i < mean; i += toSum() + at.ENTRY_BYTES, group = afterGroup(group)) {
    weigh(stage, group, scratch);
    addVacuum(input + mean, group, scratch + MEAN_A);
    addVacuum(input + toNext + mean, group, scratch + MEAN_B);
    advanceRays(stage, input + i, toNext, group, scratch);
    for (let cell = first; cell < first + count; cell++) {
      const out = rowOf(stage + 1, cell);
      sumRays(out + i, group, out + mean);
      if (scatters(group)) {
        findReturned(stage, group, rowOf(0, cell) + i + toSum(), out + i + toSum(), scratch);
        giveBack(out + i, scratch);
      }
      addNumber(out + i + toSum(), group, out + mean);
    }
  }
  for (let cell = first; cell < first + count; cell++) closeMeanField(rowOf(stage + 1, cell) + mean);
}
