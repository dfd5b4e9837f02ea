// AssemblyScript. Between the angle bins and the nodes in angle: see ../angle-windows.ts for the method.
// Bins and nodes are both symmetric about their middle, so sums and differences of mirror images halve the work.
// Threads share the work out by groups of modes, so each sum has one order.
import { add, laneSum, madd, mul, sub } from "../../../../numerics/assembly/simd";
import {
  ANGLE_BYTES,
  ANGLE_NODES,
  BIN_PAIRS,
  BIN_STATE,
  BIN_TABLE,
  BIN_WEIGHTS,
  GROUP_MODES,
  MODES,
  NODE_STARTS,
  NODE_STATE,
  TILE_PAIRS,
} from "../layout";
import { asymmetry, modeRow } from "./algebra";
import { propagate, propagator, startFrom, storePolarization } from "./window";

function swap(a: v128): v128 {
  return v128.shuffle<f64>(a, a, 1, 0);
}

function lanes(a: f64, b: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(a), 1, b);
}

/** Writes a pair of bins' polarization in one mode, times its share and `factor`. */
function polarize(out: usize, pair: usize, mode: usize, factor: v128): void {
  const modes = load<usize>(MODES);
  const q = load<usize>(BIN_STATE) + ((pair * modes + mode) << 6);
  const weights = load<usize>(BIN_TABLE) + pair * ANGLE_BYTES + (mode < modes / 2 ? 16 : 48);
  const share = mul(factor, inline.always(asymmetry(weights, modeRow(mode))));
  inline.always(storePolarization(out, q, share));
}

/** Replaces the vector at `at` by its sum with the mirror image at `at` + 48, and that by their difference. */
function mirror(at: usize): void {
  const own = v128.load(at);
  const image = swap(v128.load(at, 48));
  v128.store(at, add(own, image));
  v128.store(at, sub(own, image), 48);
}

/** Adds some pairs' even and odd parts, from `parts` on, to one pair of nodes' six sums. */
function addTile(sums: usize, parts: usize, end: usize, weights: usize, stride: usize): void {
  let ex = v128.load(sums);
  let ey = v128.load(sums, 16);
  let ez = v128.load(sums, 32);
  let ox = v128.load(sums, 48);
  let oy = v128.load(sums, 64);
  let oz = v128.load(sums, 80);
  for (let at = parts, weight = weights; at < end; at += 96, weight += stride) {
    const even = v128.load(weight);
    const odd = v128.load(weight, 16);
    ex = madd(ex, even, v128.load(at));
    ey = madd(ey, even, v128.load(at, 16));
    ez = madd(ez, even, v128.load(at, 32));
    ox = madd(ox, odd, v128.load(at, 48));
    oy = madd(oy, odd, v128.load(at, 64));
    oz = madd(oz, odd, v128.load(at, 80));
  }
  v128.store(sums, ex);
  v128.store(sums, ey, 16);
  v128.store(sums, ez, 32);
  v128.store(sums, ox, 48);
  v128.store(sums, oy, 64);
  v128.store(sums, oz, 80);
}

/** One component at a node and at its image, from the even and odd sums. */
function unfold(sums: usize): v128 {
  const even = laneSum(v128.load(sums));
  const odd = laneSum(v128.load(sums, 48));
  return lanes(even + odd, even - odd);
}

/** Gathers the angle bins onto the nodes, for the modes from `first` to `end`. */
export function gatherBins(first: usize, end: usize, scratch: usize): void {
  const modes = load<usize>(MODES);
  const pairs = load<usize>(BIN_PAIRS);
  const nodePairs = load<usize>(ANGLE_NODES) / 2;
  const sums = scratch + 96 * GROUP_MODES * TILE_PAIRS;
  memory.fill(sums, 0, 96 * GROUP_MODES * nodePairs);
  for (let tile: usize = 0; tile * 2 < pairs; tile += TILE_PAIRS) {
    const count = min(usize(TILE_PAIRS), (pairs + 1) / 2 - tile);
    for (let pair = tile; pair < tile + count; pair++) {
      const image = pairs - 1 - pair;
      // The middle pair is its own image.
      const factor = f64x2.splat(image === pair ? 0.5 : 1);
      for (let mode = first; mode < end; mode++) {
        const at = scratch + 96 * ((mode - first) * TILE_PAIRS + pair - tile);
        inline.always(polarize(at, pair, mode, factor));
        inline.always(polarize(at + 48, image, mode, factor));
        inline.always(mirror(at));
        inline.always(mirror(at + 16));
        inline.always(mirror(at + 32));
      }
    }
    const weights = load<usize>(BIN_WEIGHTS) + 32 * tile * nodePairs;
    for (let node: usize = 0; node < nodePairs; node++) {
      for (let k: usize = 0; k < end - first; k++) {
        const parts = scratch + 96 * k * TILE_PAIRS;
        const own = sums + 96 * (k * nodePairs + node);
        inline.always(addTile(own, parts, parts + 96 * count, weights + 32 * node, 32 * nodePairs));
      }
    }
  }

  for (let mode = first; mode < end; mode++) {
    for (let node: usize = 0; node < nodePairs; node++) {
      const own = sums + 96 * ((mode - first) * nodePairs + node);
      const at = (node * modes + mode) << 6;
      const start = load<usize>(NODE_STARTS) + at;
      const state = load<usize>(NODE_STATE) + at;
      v128.store(start, startFrom(start, state, unfold(own), unfold(own + 16), unfold(own + 32)), 48);
    }
  }
}

/** Carries the angle bins to the end of the window, for the modes from `first` to `end`. */
export function spreadToBins(first: usize, end: usize, scratch: usize): void {
  const modes = load<usize>(MODES);
  const pairs = load<usize>(BIN_PAIRS);
  const nodePairs = load<usize>(ANGLE_NODES) / 2;
  for (let mode = first; mode < end; mode++) {
    for (let node: usize = 0; node < nodePairs; node++) {
      const at = (node * modes + mode) << 6;
      const q = load<usize>(NODE_STATE) + at;
      const out = scratch + (((mode - first) * nodePairs + node) << 6);
      const start = load<usize>(NODE_STARTS) + at;
      inline.always(propagator(out, start, q));
      for (let part = out; part < out + 64; part += 16) {
        const own = load<f64>(part);
        const image = load<f64>(part, 8);
        v128.store(part, lanes(own + image, own - image));
      }
    }
  }

  const zero = f64x2.splat(0);
  for (let pair: usize = 0; pair * 2 < pairs; pair++) {
    const image = pairs - 1 - pair;
    for (let mode = first; mode < end; mode++) {
      let ew = zero;
      let ex = zero;
      let ey = zero;
      let ez = zero;
      let ow = zero;
      let ox = zero;
      let oy = zero;
      let oz = zero;
      const weights = load<usize>(BIN_WEIGHTS) + 32 * pair * nodePairs;
      const from = scratch + (((mode - first) * nodePairs) << 6);
      const stop = from + (nodePairs << 6);
      // One loop for both parts would run out of registers.
      for (let at = from, weight = weights; at < stop; at += 64, weight += 32) {
        const even = v128.load(weight);
        ew = madd(ew, even, v128.load64_splat(at));
        ex = madd(ex, even, v128.load64_splat(at, 16));
        ey = madd(ey, even, v128.load64_splat(at, 32));
        ez = madd(ez, even, v128.load64_splat(at, 48));
      }
      for (let at = from, weight = weights; at < stop; at += 64, weight += 32) {
        const odd = v128.load(weight, 16);
        ow = madd(ow, odd, v128.load64_splat(at, 8));
        ox = madd(ox, odd, v128.load64_splat(at, 24));
        oy = madd(oy, odd, v128.load64_splat(at, 40));
        oz = madd(oz, odd, v128.load64_splat(at, 56));
      }
      const own = load<usize>(BIN_STATE) + ((pair * modes + mode) << 6);
      inline.always(propagate(own, own, add(ew, ow), add(ex, ox), add(ey, oy), add(ez, oz)));
      if (image === pair) continue;
      const other = load<usize>(BIN_STATE) + ((image * modes + mode) << 6);
      inline.always(
        propagate(other, other, swap(sub(ew, ow)), swap(sub(ex, ox)), swap(sub(ey, oy)), swap(sub(ez, oz))),
      );
    }
  }
}
