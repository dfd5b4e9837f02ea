// AssemblyScript. The kernel's entry point: some stages of a Runge-Kutta step, for some tiles of the box.
//
// A large grid does not fit in the processor's cache, so one sweep along a tile does several stages, each a little
// behind the one before. A stage needs its neighbours' cells from the stage before, so each covers less of the tile.
// A second pass fills the gaps that this leaves between tiles. No cell is done twice, and the order changes no bit.
//
//     stage 2   ....--------........--------....     A dash is done by the sweep of a tile,
//     stage 1   ..------------....------------..     and a dot by the second pass.
//     stage 0   --------------------------------
import { both, mul } from "../../../../../numerics/assembly/simd";
import * as at from "../layout";
import { advanceGroups, prepareGroups } from "./group-stage";
import { observeGroups } from "./group-summaries";
import { sumCell } from "./group-sums";
import { HAS_GROUPS, HAS_TAU, rowOf, weightsOf } from "./shape";
import { observe, tally } from "./summaries";
import * as three from "./three-flavours";
import { copyBeyondEnd, prepare, transport } from "./transport";
import * as two from "./two-flavours";

/** A sweep does this many blocks of one stage before it turns to the next stage. */
const RUN: i32 = HAS_GROUPS ? 8 : 4;

/** Does one stage for the two cells of a block. The scratch space holds one cell's mean field. */
function advanceBlock(stage: usize, block: usize, scratch: usize): void {
  const first = block * 2;
  const count = min<usize>(2, load<usize>(at.CELLS) - first);
  const weight = mul(both(at.STEP_CM), both(weightsOf(stage) + at.SLOPE_WEIGHT));
  transport(stage, first, count);
  for (let cell = first; cell < first + count; cell++) {
    if (HAS_TAU) three.turn(rowOf(stage, cell), rowOf(stage + 1, cell), weight, scratch);
    else two.turn(rowOf(stage, cell), rowOf(stage + 1, cell), weight, scratch);
    if (stage === at.STAGES - 1) tally(cell);
    else copyBeyondEnd(rowOf(stage + 1, cell), cell);
  }
}

/** Does the stage that is `depth` into the sweep, for the blocks from `from` up to `to`. */
function advance(depth: i32, from: i32, to: i32, scratch: usize): void {
  const stage = load<i32>(at.FIRST_STAGE) + depth;
  if (!HAS_GROUPS) for (let block = from; block < to; block++) advanceBlock(stage, block, scratch);
  else if (from < to) advanceGroups(stage, 2 * from, min(2 * to, load<i32>(at.CELLS)), scratch);
}

function blockCount(): i32 {
  return (load<i32>(at.CELLS) + 1) / 2;
}

function firstBlockOf(tile: usize): i32 {
  return i32((i64(tile) * blockCount()) / load<i32>(at.TILES));
}

function sweep(from: i32, to: i32, scratch: usize): void {
  for (let front = from; front < to; front += RUN)
    for (let depth = 0; depth < load<i32>(at.DEPTH); depth++) {
      const lag = depth * at.LAG;
      advance(depth, max(front - lag, from + lag), min(front + RUN, to) - lag, scratch);
    }
}

function fillGap(middle: i32, scratch: usize): void {
  // The first gap starts at the box's other end.
  const before = middle ? middle : blockCount();
  for (let depth = 1; depth < load<i32>(at.DEPTH); depth++) {
    advance(depth, before - depth * at.LAG, before, scratch);
    advance(depth, middle, middle + depth * at.LAG, scratch);
  }
}

/** Does the header's task for some units, which are tiles in a step, and otherwise cells. */
export function run(from: usize, to: usize, scratch: usize): void {
  const task = load<i32>(at.TASK);
  for (let unit = from; unit < to; unit++) {
    if (task === at.PREPARE) HAS_GROUPS ? prepareGroups() : prepare();
    else if (task === at.SWEEP) sweep(firstBlockOf(unit), firstBlockOf(unit + 1), scratch);
    else if (task === at.FILL_GAPS) fillGap(firstBlockOf(unit), scratch);
    else if (!HAS_GROUPS) observe(unit);
    else if (task === at.SUM) sumCell(unit);
    else observeGroups(unit);
  }
}
