// AssemblyScript. What the rest of the program reads of a cell: the tallies of a step, and the moments.
import {
  add,
  both,
  laneMax,
  laneSum,
  madd,
  mul,
  peakOf,
  plus,
  splat,
} from "../../../../../numerics/assembly/simd";
import * as at from "../layout";
import { ANGLE_BYTES, bytesOfRow, HAS_TAU, PAIR_BYTES, rowOf, weightsOf } from "./shape";
import { blockPart, polarisation } from "./three-flavours";

function squared(at: usize): v128 {
  return plus(v128.load(at), v128.load(at), v128.load(at, 16), v128.load(at, 16));
}

/** Notes a cell's largest errors, its largest tilt and its polarisations, at the end of a step. NaN shows in the last. */
export function tally(cell: usize): void {
  const rowBytes = bytesOfRow();
  const state = rowOf(0, cell);
  const next = rowOf(at.STAGES, cell);
  const stride = load<usize>(at.FIELD_STRIDE);
  let across = splat(0);
  let along = across;
  let tilt = across;
  let nu = across;
  let nubar = across;
  let angle = load<usize>(at.ANGLE_TABLE);
  for (let i: usize = 0; i < rowBytes; i += PAIR_BYTES, angle += ANGLE_BYTES) {
    // The error is a weighted sum of the seven fields. Every third number lies on the diagonal.
    for (let part: usize = 0; part < PAIR_BYTES; part += 48) {
      let from = state + i + part;
      let w = both(weightsOf(at.STAGES));
      let x = mul(w, v128.load(from));
      let y = mul(w, v128.load(from, 16));
      let z = mul(w, v128.load(from, 32));
      for (let k: usize = 8; k < usize(at.SLOPE_WEIGHT); k += 8) {
        from += stride;
        w = both(weightsOf(at.STAGES) + k);
        x = madd(x, w, v128.load(from));
        y = madd(y, w, v128.load(from, 16));
        z = madd(z, w, v128.load(from, 32));
      }
      across = peakOf(peakOf(across, x), y);
      if (part + 32 < PAIR_BYTES) along = peakOf(along, z);
    }
    tilt = peakOf(tilt, HAS_TAU ? add(squared(next + i), squared(next + i + 48)) : squared(next + i));
    const z = HAS_TAU ? polarisation(next + i) : v128.load(next + i, 32);
    nu = madd(nu, v128.load(angle, at.ANGLE_NU), z);
    nubar = madd(nubar, v128.load(angle, at.ANGLE_NUBAR), z);
  }
  // An off-diagonal entry of a matrix is half of the x and y of a flavour vector.
  const scale: f64 = HAS_TAU ? 2 : 1;
  const out = load<usize>(at.TALLIES) + cell * at.TALLY_BYTES;
  store<f64>(out, scale * laneMax(across), at.ERROR_ACROSS);
  store<f64>(out, laneMax(along), at.ERROR_ALONG);
  store<f64>(out, scale * sqrt(laneMax(tilt)), at.TILT);
  store<f64>(out, laneSum(nu), at.Z_NU);
  store<f64>(out, laneSum(nubar), at.Z_NUBAR);
}

/**
 * Writes a cell's E, F and P, laid out as physics/layout.ts describes. Three flavours give their e and mu block,
 * with the change of its trace since the start. The trace of two flavours never changes, so it is not written.
 */
export function observe(cell: usize): void {
  const rowBytes = bytesOfRow();
  const row = rowOf(0, cell);
  const populations = load<usize>(at.POPULATIONS);
  const partBytes = 8 * populations * load<usize>(at.CELLS);
  for (let population: usize = 0; population < populations; population++) {
    for (let part: usize = HAS_TAU ? 0 : 1; part < 4; part++) {
      let e = splat(0);
      let f = e;
      let p = e;
      let angle = load<usize>(at.ANGLE_TABLE);
      let content = load<usize>(at.CONTENT) + 16 * load<usize>(at.PAIRS) * population;
      for (let i = row; i < row + rowBytes; i += PAIR_BYTES, angle += ANGLE_BYTES, content += 16) {
        const v = v128.load(angle, at.ANGLE_V);
        const value = HAS_TAU ? blockPart(i, part) : v128.load(i + 16 * (part - 1));
        const amount = mul(v128.load(content), value);
        e = add(e, amount);
        f = madd(f, v, amount);
        p = madd(p, mul(v, v), amount);
      }
      const out = load<usize>(at.MOMENTS) + part * partBytes + 8 * (cell * populations + population);
      store<f64>(out, laneSum(e));
      store<f64>(out + 4 * partBytes, laneSum(f));
      store<f64>(out + 8 * partBytes, laneSum(p));
    }
  }
}
