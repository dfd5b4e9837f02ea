// AssemblyScript. The streaming term, with the operator of ../../operator.ts.
import { madd } from "../../../../../numerics/assembly/simd";
import * as at from "../layout";
import { bytesOfRow, HAS_TAU, PAIR_BYTES } from "./shape";

/**
 * Applies the stencil to two or three of a pair's numbers, for a cell and the next. Their stencils share all their
 * rows but one, and the first row is at the offset `first`. Only a stencil near an end of the box `wraps`.
 */
// biome-ignore format: one line of addresses.
function stencils(
  wraps: bool, hasThird: bool, out: usize, nextOut: usize, angle: usize, field: usize, first: usize, rowBytes: usize, fieldBytes: usize,
): void {
  let x = f64x2.splat(0);
  let y = x;
  let z = x;
  let nextX = x;
  let nextY = x;
  let nextZ = x;
  let k = angle;
  let row = field + first;
  do {
    if (wraps && row >= field + fieldBytes) row -= fieldBytes;
    const nextWeight = v128.load(k, at.ANGLE_STENCIL);
    const weight = v128.load(k, at.ANGLE_STENCIL + 16);
    const sx = v128.load(row);
    const sy = v128.load(row, 16);
    x = madd(x, weight, sx);
    y = madd(y, weight, sy);
    nextX = madd(nextX, nextWeight, sx);
    nextY = madd(nextY, nextWeight, sy);
    if (hasThird) {
      const sz = v128.load(row, 32);
      z = madd(z, weight, sz);
      nextZ = madd(nextZ, nextWeight, sz);
    }
    row += rowBytes;
    k += 16;
  } while (k !== angle + 192);
  v128.store(nextOut, nextX);
  v128.store(nextOut, nextY, 16);
  if (hasThird) v128.store(nextOut, nextZ, 32);
  v128.store(out, x);
  v128.store(out, y, 16);
  if (hasThird) v128.store(out, z, 32);
}

function transportPairs(wraps: bool, cell: usize, count: usize, slopes: usize): void {
  const cells = load<usize>(at.CELLS);
  const rowBytes = bytesOfRow();
  const input = load<usize>(at.INPUT);
  const size = cells * rowBytes;
  const first = (cell + cells - 5) * rowBytes - (wraps ? 0 : size);
  const out = slopes + cell * rowBytes;
  // If there is no next cell, its result goes to this cell's place and is then overwritten.
  const next = out + (count - 1) * rowBytes;
  let angle = load<usize>(at.ANGLE_TABLE);
  for (let i: usize = 0; i < rowBytes; i += PAIR_BYTES, angle += at.ANGLE_BYTES) {
    inline.always(stencils(wraps, true, out + i, next + i, angle, input + i, first, rowBytes, size));
    if (!HAS_TAU) continue;
    const j = i + 48;
    const k = i + 96;
    inline.always(stencils(wraps, true, out + j, next + j, angle, input + j, first, rowBytes, size));
    inline.always(stencils(wraps, false, out + k, next + k, angle, input + k, first, rowBytes, size));
  }
}

/** Writes -v D s + Q s into `slopes`, for every angle of one cell or two. */
export function transport(cell: usize, count: usize, slopes: usize): void {
  if (cell >= 5 && cell + 6 < load<usize>(at.CELLS))
    inline.always(transportPairs(false, cell, count, slopes));
  else inline.always(transportPairs(true, cell, count, slopes));
}
