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
import { findReturned, RETURNED, scatters, WEIGHT_BYTES, weigh } from "./group-collisions";
import { EE, groupAt, groupCount, polarisationOf, raysOf, toSum, X, XX, Y } from "./group-sums";
import { raise } from "./mean-field";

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

function keepLarger(address: usize, value: f64): void {
  store<f64>(address, max(load<f64>(address), value));
}

/** Brings the nth group into a cell's largest errors, its largest tilt, and how far each helicity's 2 ee is from rest. NaN shows in the last. */
function tallyCell(cell: usize, n: usize, scratch: usize): void {
  const toNext = load<usize>(at.FIELD_STRIDE) * at.STAGES;
  const group = groupAt(n);
  const sum = raysOf(0, cell, n) + toSum();
  const error = scratch + ERROR;
  // What an earlier step left there may be NaN.
  for (let part: usize = 0; part <= XX; part += 16) v128.store(scratch + part, splat(0), RETURNED);
  if (scatters(group)) {
    findError(sum, splat(0), scratch);
    findReturned(at.STAGES, group, sum, error, scratch);
  }
  let across = splat(0);
  let along = across;
  let tilt = across;
  let ray = load<usize>(at.ANGLE_TABLE);
  let rest = group + at.GROUP_BYTES;
  for (let i = sum - toSum(); i < sum; i += at.ENTRY_BYTES, ray += at.RAY_BYTES, rest += at.REST_BYTES) {
    inline.always(findError(i, both(ray + at.RAY_WEIGHT), scratch));
    const scale = v128.load(rest, at.REST_SCALE);
    across = peakOf(peakOf(across, mul(scale, v128.load(error, X))), mul(scale, v128.load(error, Y)));
    along = peakOf(along, mul(scale, add(f64x2.abs(v128.load(error, EE)), f64x2.abs(v128.load(error, XX)))));
    const x = mul(scale, inline.always(flushed(i + toNext + X)));
    const y = mul(scale, inline.always(flushed(i + toNext + Y)));
    inline.always(flushed(i + toNext + EE));
    inline.always(flushed(i + toNext + XX));
    tilt = peakOf(tilt, plus(x, x, y, y));
  }
  const out = load<usize>(at.TALLIES) + cell * at.TALLY_BYTES;
  if (!n) for (let i: usize = 0; i < usize(at.TALLY_BYTES); i += 8) store<f64>(out + i, 0);
  keepLarger(out + at.ERROR_ACROSS, laneMax(across));
  keepLarger(out + at.ERROR_ALONG, laneMax(along));
  keepLarger(out + at.TILT, sqrt(laneMax(tilt)));
  const electrons = mul(v128.load(group, at.GROUP_SHARE), v128.load(sum + toNext, EE));
  raise(out + at.Z_NU, add(electrons, electrons));
}

export function tallyGroup(from: usize, to: usize, n: usize, scratch: usize): void {
  weigh(at.STAGES, groupAt(n), scratch);
  for (let cell = from; cell < to; cell++) tallyCell(cell, n, scratch);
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
  for (let n: usize = 0; n < groupCount(); n++)
    for (let part: usize = 0; part < 4; part++) {
      let e = splat(0);
      let f = e;
      let p = e;
      let ray = load<usize>(at.ANGLE_TABLE);
      for (let i = raysOf(0, cell, n), end = i + toSum(); i < end; i += at.ENTRY_BYTES, ray += at.RAY_BYTES) {
        const v = both(ray);
        const amount = inline.always(partOf(i, part));
        e = add(e, amount);
        f = madd(f, v, amount);
        p = madd(p, mul(v, v), amount);
      }
      const out = load<usize>(at.MOMENTS) + part * partBytes + cell * cellBytes + n * 16;
      v128.store(out, e);
      v128.store(out + 4 * partBytes, f);
      v128.store(out + 8 * partBytes, p);
    }
}
