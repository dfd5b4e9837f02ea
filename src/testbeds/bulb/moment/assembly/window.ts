// AssemblyScript. Moves between all modes and a window's columns: see ../windows.ts. Rows of the modes'
// tables are `n` bytes long. Column k at node j is entry k nodes + j of each row of the columns.
import { both, laneMax, laneSum, madd, mul, sub } from "../../../../numerics/assembly/simd";

/**
 * One step of Gaussian elimination, on the largest entry of the modes' `rows` rows. Writes the pivot's mode
 * to `column` and each mode's multiple of it to `shares`, and subtracts those from the modes.
 */
export function eliminate(column: usize, shares: usize, modes: usize, n: usize, rows: usize): void {
  let largest: f64 = 0;
  let pivotRow = modes;
  for (let row = modes; row < modes + rows * n; row += n) {
    let peak = f64x2.splat(0);
    for (let i: usize = 0; i < n; i += 16) peak = f64x2.pmax(peak, f64x2.abs(v128.load(row + i)));
    if (laneMax(peak) <= largest) continue;
    largest = laneMax(peak);
    pivotRow = row;
  }
  let at: usize = 0;
  while (abs(load<f64>(pivotRow + at)) < largest) at += 8;
  const pivot = f64x2.splat(largest > 0 ? load<f64>(pivotRow + at) : 1);
  for (let i: usize = 0; i < n; i += 16) v128.store(shares + i, f64x2.div(v128.load(pivotRow + i), pivot));
  for (let k: usize = 0; k < rows; k++) {
    const row = modes + k * n;
    const entry = both(row + at);
    store<f64>(column + 8 * k, load<f64>(row + at));
    for (let i: usize = 0; i < n; i += 16)
      v128.store(row + i, sub(v128.load(row + i), mul(entry, v128.load(shares + i))));
  }
  memory.fill(pivotRow, 0, n);
}

/** With p_m = weights_jm shares_m, writes sum(strength p) and the largest |p| for each of an even count of nodes. */
export function gather(
  out: usize,
  weights: usize,
  shares: usize,
  strength: usize,
  n: usize,
  nodes: usize,
): void {
  for (let j: usize = 0; j < nodes; j += 2) {
    const row = weights + j * n;
    let sum = f64x2.splat(0);
    let peak = sum;
    let nextSum = sum;
    let nextPeak = sum;
    for (let i: usize = 0; i < n; i += 16) {
      const part = mul(v128.load(shares + i), v128.load(row + i));
      const nextPart = mul(v128.load(shares + i), v128.load(row + n + i));
      sum = madd(sum, part, v128.load(strength + i));
      nextSum = madd(nextSum, nextPart, v128.load(strength + i));
      peak = f64x2.pmax(peak, f64x2.abs(part));
      nextPeak = f64x2.pmax(nextPeak, f64x2.abs(nextPart));
    }
    v128.store(out + 16 * j, f64x2(laneSum(sum), laneMax(peak)));
    v128.store(out + 16 * j, f64x2(laneSum(nextSum), laneMax(nextPeak)), 16);
  }
}

/**
 * Writes three rows of the modes from three of the columns, each times its scale. Nodes and modes both come in pairs of opposite
 * omega, so the parts that are even and odd in omega fill the two lanes, and serve both helicities.
 * `weights` holds those parts of l_j for each energy, and `folded` is room for those of the columns.
 */
export function spread(
  modes: usize,
  n: usize,
  columns: usize,
  rank: usize,
  nodes: usize,
  shares: usize,
  weights: usize,
  scales: usize,
  folded: usize,
): void {
  let to = folded;
  for (let k: usize = 0; k < rank; k++) {
    for (let j: usize = 0; j < nodes >> 1; j++) {
      const scale = load<f64>(scales + 8 * (k * nodes + j));
      const oppositeScale = load<f64>(scales + 8 * (k * nodes + nodes - 1 - j));
      for (let row: usize = 0; row < 3; row++, to += 16) {
        const first = columns + nodes * 8 * (row * rank + k);
        const here = scale * load<f64>(first + 8 * j);
        const opposite = oppositeScale * load<f64>(first + 8 * (nodes - 1 - j));
        v128.store(to, f64x2(here + opposite, here - opposite));
      }
    }
  }
  const half = n >> 1;
  for (let i: usize = 0; i < half; i += 8) {
    let x = f64x2.splat(0);
    let y = x;
    let z = x;
    let from = folded;
    const own = weights + i * nodes;
    for (let share = shares + i; share < shares + rank * n; share += n) {
      let a = f64x2.splat(0);
      let b = a;
      let c = a;
      for (let at = own; at < own + 8 * nodes; at += 16, from += 48) {
        const weight = v128.load(at);
        a = madd(a, weight, v128.load(from));
        b = madd(b, weight, v128.load(from, 16));
        c = madd(c, weight, v128.load(from, 32));
      }
      const pair = v128.load64_lane(share + half, both(share), 1);
      x = madd(x, pair, inline.always(unfold(a)));
      y = madd(y, pair, inline.always(unfold(b)));
      z = madd(z, pair, inline.always(unfold(c)));
    }
    storePair(modes + i, half, x);
    storePair(modes + n + i, half, y);
    storePair(modes + 2 * n + i, half, z);
  }
}

/** (even, odd) to (even + odd, even - odd). */
function unfold(parts: v128): v128 {
  return madd(f64x2.shuffle(parts, parts, 0, 0), f64x2.shuffle(parts, parts, 1, 1), f64x2(1, -1));
}

function storePair(at: usize, apart: usize, pair: v128): void {
  v128.store64_lane(at, pair, 0);
  v128.store64_lane(at + apart, pair, 1);
}
