// AssemblyScript. One stage for some cells, where each population has rays of its own. Its twin is the general path of
// test/twins/box-rays.ts, as test/twins/imex-step.ts steps it.
import { add, both, madd, minus, mul, splat } from "../../../../../numerics/assembly/simd";
import * as at from "../layout";
import { findReturned, giveBack, scatters, WEIGHT_BYTES, weigh } from "./group-collisions";
import { tallyGroup } from "./group-summaries";
import {
  addNumber,
  closeMeanField,
  EE,
  FIELD,
  FIELDS,
  groupAt,
  groupCount,
  meanFieldOf,
  openMeanField,
  polarisationOf,
  raysOf,
  sumRays,
  toSum,
  X,
  Y,
} from "./group-sums";
import { raise } from "./mean-field";
import { ON_SPHERE } from "./shape";
import { copyBeyondEnd, copyEnds } from "./transport";

/** In the scratch space: each cell's mean field, with the group's own vacuum term. */
const MEAN_A: usize = 512;
const MEAN_B: usize = 704;
/** A sweep has some 200 cells in hand. If each is larger than this, they no longer fit in the processor's cache. */
const CACHED_BYTES: usize = 50_000;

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

  inline.always(addFields(stage, input + X, toNext, scratch, 0, a0, a1, b0, b1));
  inline.always(addFields(stage, input + EE, toNext, scratch + 16, 16, a2, a3, b2, b3));
}

/**
 * Writes two parts of both cells' output: their slopes and the fields, each with its weight. The second part's weights
 * lie `apart` from the first's. All four parts at once would not fit in the registers.
 */
// biome-ignore format: one line of arguments.
function addFields(
  stage: usize, input: usize, toNext: usize, weights: usize, apart: usize, a0: v128, a1: v128, b0: v128, b1: v128,
): void {
  const stride = load<usize>(at.FIELD_STRIDE);
  const out = input + stride;
  a0 = mul(v128.load(weights), a0);
  b0 = mul(v128.load(weights), b0);
  a1 = mul(v128.load(weights + apart), a1);
  b1 = mul(v128.load(weights + apart), b1);
  let own = weights + WEIGHT_BYTES * (stage + 1);
  do {
    const first = v128.load(own);
    const second = apart ? v128.load(own, 16) : first;
    a0 = madd(a0, first, v128.load(input));
    a1 = madd(a1, second, v128.load(input, 16));
    b0 = madd(b0, first, v128.load(input + toNext));
    b1 = madd(b1, second, v128.load(input + toNext, 16));
    input -= stride;
    own -= WEIGHT_BYTES;
  } while (own !== weights);
  // If there is no next cell, its result goes to this cell's place and is then overwritten.
  v128.store(out + toNext, b0);
  v128.store(out + toNext, b1, 16);
  v128.store(out, a0);
  v128.store(out, a1, 16);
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

/** Adds what scattering returns to a group in one cell of a stage's output, and the group to that cell's mean field. */
function finish(stage: usize, cell: usize, n: usize, scratch: usize): void {
  const group = groupAt(n);
  const out = raysOf(stage + 1, cell, n);
  sumRays(out, group, meanFieldOf(stage + 1, cell));
  if (scatters(group)) {
    findReturned(stage, group, raysOf(0, cell, n) + toSum(), out + toSum(), scratch);
    giveBack(out, scratch);
  }
  addNumber(out + toSum(), group, meanFieldOf(stage + 1, cell));
  if (stage !== at.STAGES - 1) copyBeyondEnd(out, cell);
}

/** Reads once through all that a group's stage needs. In order it comes from memory far faster than as the stage asks for it. */
function fetchRows(stage: usize, from: usize, to: usize, n: usize, scratch: usize): void {
  let sum: u32 = 0;
  for (let field: usize = 0; field <= stage + 1; field++) {
    const reach: usize = field === stage ? at.REACH : 0;
    const end = raysOf(field, to + reach, n);
    for (let i = raysOf(field, from - reach, n); i < end; i += at.ENTRY_BYTES) sum += load<u32>(i);
  }
  // A sum that went nowhere would not be made.
  store<u32>(scratch + MEAN_A, sum);
}

/** Writes a stage's output for the cells from `from` up to `to`. One group is done at a time, so that it stays in the cache. */
export function advanceGroups(stage: usize, from: usize, to: usize, scratch: usize): void {
  for (let cell = from; cell < to; cell++) openMeanField(meanFieldOf(stage + 1, cell));
  for (let n: usize = 0; n < groupCount(); n++) {
    const group = groupAt(n);
    weigh(stage, group, scratch);
    if (groupCount() * load<usize>(at.ROW_STRIDE) > CACHED_BYTES) fetchRows(stage, from, to, n, scratch);
    for (let cell = from; cell < to; cell += 2) {
      const next = min(cell + 1, to - 1);
      addVacuum(meanFieldOf(stage, cell), group, scratch + MEAN_A);
      addVacuum(meanFieldOf(stage, next), group, scratch + MEAN_B);
      advanceRays(stage, raysOf(stage, cell, n), (next - cell) * load<usize>(at.ROW_STRIDE), group, scratch);
      for (let own = cell; own <= next; own++) finish(stage, own, n, scratch);
    }
    if (stage === at.STAGES - 1) tallyGroup(from, to, n, scratch);
  }
  for (let cell = from; cell < to; cell++) closeMeanField(meanFieldOf(stage + 1, cell));
}

export function prepareGroups(): void {
  for (let n: usize = 0; n < groupCount(); n++) copyEnds(n * load<usize>(at.GROUP_STRIDE));
}
