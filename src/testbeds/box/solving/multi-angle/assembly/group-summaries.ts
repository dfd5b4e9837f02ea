// AssemblyScript. What the rest of the program reads of a cell of groups: the tallies of a step, and the moments.
import {
  add,
  both,
  laneMax,
  madd,
  mul,
  peakOf,
  plus,
  splat,
  sub,
} from "../../../../../numerics/assembly/simd";
import * as at from "../layout";
import { findReturned, RETURNED, WEIGHT_BYTES, weigh } from "./group-collisions";
import { afterGroup, EE, polarisationOf, toMeanField, toSum, X, XX, Y } from "./group-sums";
import { rowOf } from "./shape";

/** What collisions damp for long enough would end among the smallest doubles, on which some processors are very slow. */
function flushed(address: usize): v128 {
  const value = sub(add(v128.load(address), splat(1e-130)), splat(1e-130));
  v128.store(address, value);
  return value;
}

/** In the scratch space: the error of one entry. */
const ERROR: usize = RETURNED + at.ENTRY_BYTES;

/** Writes the error of an entry, which gets `share` of what scattering returns. */
function findError(entry: usize, share: v128, scratch: usize): void {
  let x = mul(share, v128.load(scratch, RETURNED + X));
  let y = mul(share, v128.load(scratch, RETURNED + Y));
  let ee = mul(share, v128.load(scratch, RETURNED + EE));
  let xx = mul(share, v128.load(scratch, RETURNED + XX));
  const stride = load<usize>(at.FIELD_STRIDE);
  for (
    let weights = scratch + WEIGHT_BYTES;
    weights < scratch + RETURNED;
    weights += WEIGHT_BYTES, entry += stride
  ) {
    x = madd(x, v128.load(weights), v128.load(entry, X));
    y = madd(y, v128.load(weights), v128.load(entry, Y));
    ee = madd(ee, v128.load(weights, 16), v128.load(entry, EE));
    xx = madd(xx, v128.load(weights, 32), v128.load(entry, XX));
  }
  v128.store(scratch, x, ERROR + X);
  v128.store(scratch, y, ERROR + Y);
  v128.store(scratch, ee, ERROR + EE);
  v128.store(scratch, xx, ERROR + XX);
}

/** Notes a cell's largest errors, its largest tilt, and how far each helicity's 2 ee is from rest. NaN shows in the last. */
export function tallyGroups(cell: usize, scratch: usize): void {
  const stride = load<usize>(at.FIELD_STRIDE);
  const error = scratch + ERROR;
  let across = splat(0);
  let along = across;
  let tilt = across;
  let electrons = across;
  let group = load<usize>(at.CONTENT);
  for (
    let i = rowOf(0, cell), end = i + toMeanField();
    i < end;
    i += at.ENTRY_BYTES, group = afterGroup(group)
  ) {
    const sum = i + toSum();
    weigh(at.STAGES, group, scratch);
    // What an earlier step left there may be NaN.
    memory.fill(scratch + RETURNED, 0, at.ENTRY_BYTES);
    findError(sum, splat(0), scratch);
    findReturned(at.STAGES, group, sum, error, scratch);
    let ray = load<usize>(at.ANGLE_TABLE);
    for (
      let rest = group + at.GROUP_BYTES;
      i < sum;
      i += at.ENTRY_BYTES, ray += at.RAY_BYTES, rest += at.REST_BYTES
    ) {
      inline.always(findError(i, both(ray + at.RAY_WEIGHT), scratch));
      const scale = v128.load(rest, at.REST_SCALE);
      across = peakOf(peakOf(across, mul(scale, v128.load(error, X))), mul(scale, v128.load(error, Y)));
      along = peakOf(
        along,
        mul(scale, add(f64x2.abs(v128.load(error, EE)), f64x2.abs(v128.load(error, XX)))),
      );
      const next = i + at.STAGES * stride;
      const x = mul(scale, inline.always(flushed(next + X)));
      const y = mul(scale, inline.always(flushed(next + Y)));
      inline.always(flushed(next + EE));
      inline.always(flushed(next + XX));
      tilt = peakOf(tilt, plus(x, x, y, y));
    }
    electrons = madd(electrons, v128.load(group, at.GROUP_SHARE), v128.load(sum + at.STAGES * stride, EE));
  }
  const out = load<usize>(at.TALLIES) + cell * at.TALLY_BYTES;
  store<f64>(out, laneMax(across), at.ERROR_ACROSS);
  store<f64>(out, laneMax(along), at.ERROR_ALONG);
  store<f64>(out, sqrt(laneMax(tilt)), at.TILT);
  v128.store(out, add(electrons, electrons), at.Z_NU);
}

/** The trace, x, y or z of an entry. */
function partOf(entry: usize, part: usize): v128 {
  if (part === 0) return add(v128.load(entry, EE), v128.load(entry, XX));
  return part === 3 ? polarisationOf(entry) : v128.load(entry + 16 * (part - 1));
}

/** Writes how far a cell's E, F and P are from rest, laid out as physics/layout.ts describes. */
export function observeGroups(cell: usize): void {
  const cellBytes = load<usize>(at.POPULATIONS) * 8;
  const partBytes = cellBytes * load<usize>(at.CELLS);
  let entries = rowOf(0, cell);
  for (let lanes: usize = 0; lanes < cellBytes; lanes += 16, entries += toSum() + at.ENTRY_BYTES)
    for (let part: usize = 0; part < 4; part++) {
      let e = splat(0);
      let f = e;
      let p = e;
      let ray = load<usize>(at.ANGLE_TABLE);
      for (let i = entries, end = i + toSum(); i < end; i += at.ENTRY_BYTES, ray += at.RAY_BYTES) {
        const v = both(ray);
        const amount = inline.always(partOf(i, part));
        e = add(e, amount);
        f = madd(f, v, amount);
        p = madd(p, mul(v, v), amount);
      }
      const out = load<usize>(at.MOMENTS) + part * partBytes + cell * cellBytes + lanes;
      v128.store(out, e);
      v128.store(out + 4 * partBytes, f);
      v128.store(out + 8 * partBytes, p);
    }
}
