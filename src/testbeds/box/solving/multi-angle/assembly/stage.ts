// AssemblyScript. The kernel's entry point: one stage of a Runge-Kutta step, for some of the cells.
import { add, both, madd, mul } from "../../../../../numerics/assembly/simd";
import * as at from "../layout";
import { bytesOfRow, HAS_TAU } from "./shape";
import { observe, tally } from "./summaries";
import * as three from "./three-flavours";
import { transport } from "./transport";
import * as two from "./two-flavours";

function slopesOf(stage: i32): usize {
  return load<usize>(at.SLOPES + 4 * stage);
}

/**
 * Writes the weighted sum of this stage's slope and those before it, plus the state if it `advances`. The last
 * stage has no use for the second slope.
 */
function combine(index: i32, advances: bool, from: usize, to: usize): void {
  const weights: usize = advances ? at.STAGE_WEIGHTS : at.ERROR_WEIGHTS;
  const latest = slopesOf(index);
  const out = advances ? load<usize>(at.OUTPUT) : latest;
  const state = load<usize>(at.STATE);
  const s0 = slopesOf(0);
  const s1 = slopesOf(1);
  const s2 = slopesOf(2);
  const s3 = slopesOf(3);
  const s4 = slopesOf(4);
  const w = both(weights + 8 * index);
  const w0 = both(weights);
  const w1 = both(weights + 8);
  const w2 = both(weights + 16);
  const w3 = both(weights + 24);
  const w4 = both(weights + 32);
  let i = from;
  do {
    let sum = mul(w, v128.load(latest + i));
    if (index > 0) sum = madd(sum, w0, v128.load(s0 + i));
    if (index > 1 && index < at.LAST_STAGE) sum = madd(sum, w1, v128.load(s1 + i));
    if (index > 2) sum = madd(sum, w2, v128.load(s2 + i));
    if (index > 3) sum = madd(sum, w3, v128.load(s3 + i));
    if (index > 4) sum = madd(sum, w4, v128.load(s4 + i));
    v128.store(out + i, advances ? add(v128.load(state + i), sum) : sum);
    i += 16;
  } while (i < to);
}

/** Ends a stage, between two offsets. After the last, the errors take the place of its slope. */
function advance(index: i32, from: usize, to: usize): void {
  if (index === 0) inline.always(combine(0, true, from, to));
  else if (index === 1) inline.always(combine(1, true, from, to));
  else if (index === 2) inline.always(combine(2, true, from, to));
  else if (index === 3) inline.always(combine(3, true, from, to));
  else if (index === 4) inline.always(combine(4, true, from, to));
  else {
    inline.always(combine(at.LAST_STAGE, true, from, to));
    inline.always(combine(at.LAST_STAGE, false, from, to));
  }
}

/** Does the header's task for some cells. The scratch space holds one cell's mean field. */
export function run(from: usize, to: usize, scratch: usize): void {
  const task = load<i32>(at.TASK);
  const rowBytes = bytesOfRow();
  if (task === at.OBSERVE) for (let cell = from; cell < to; cell++) observe(cell);
  else
    for (let cell = from; cell < to; cell += 2) {
      const end = min<usize>(cell + 2, to);
      // The loops are kept short and apart, so that each has registers enough.
      transport(cell, end - cell, slopesOf(task));
      for (let own = cell * rowBytes; own < end * rowBytes; own += rowBytes)
        if (HAS_TAU) three.turn(load<usize>(at.INPUT) + own, slopesOf(task) + own, scratch);
        else two.turn(load<usize>(at.INPUT) + own, slopesOf(task) + own, scratch);
      advance(task, cell * rowBytes, end * rowBytes);
      if (task === at.LAST_STAGE) for (let own = cell; own < end; own++) tally(own, slopesOf(task));
    }
}
