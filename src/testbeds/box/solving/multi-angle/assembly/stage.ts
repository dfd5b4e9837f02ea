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
import { advanceGroups } from "./group-stage";
import { observeGroups, tallyGroups } from "./group-summaries";
import { sumRow } from "./group-sums";
import { HAS_GROUPS, HAS_TAU, rowOf, weightsOf } from "./shape";
import { observe, tally } from "./summaries";
import * as three from "./three-flavours";
import { copyBeyondEnd, prepare, transport } from "./transport";
import * as two from "./two-flavours";

/** A sweep does this many blocks of one stage before it turns to the next stage. */
const RUN = 4;

/** Does one stage for the two cells of a block. The scratch space holds one cell's mean field. */
function advance(stage: usize, block: usize, scratch: usize): void {
  const first = block * 2;
  const count = min<usize>(2, load<usize>(at.CELLS) - first);
  const weight = mul(both(at.STEP_CM), both(weightsOf(stage) + at.SLOPE_WEIGHT));
  if (HAS_GROUPS) advanceGroups(stage, first, count, scratch);
  else transport(stage, first, count);
  for (let cell = first; cell < first + count; cell++) {
    if (HAS_TAU) three.turn(rowOf(stage, cell), rowOf(stage + 1, cell), weight, scratch);
    else if (!HAS_GROUPS) two.turn(rowOf(stage, cell), rowOf(stage + 1, cell), weight, scratch);
    if (stage !== at.STAGES - 1) copyBeyondEnd(stage + 1, cell);
    else if (HAS_GROUPS) tallyGroups(cell, scratch);
    else tally(cell);
  }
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
      for (let block = max(front - lag, from + lag); block < min(front + RUN, to) - lag; block++)
        advance(load<i32>(at.FIRST_STAGE) + depth, block, scratch);
    }
}

function fillGap(middle: i32, scratch: usize): void {
  const blocks = blockCount();
  for (let depth = 1; depth < load<i32>(at.DEPTH); depth++)
    for (let block = middle - depth * at.LAG; block < middle + depth * at.LAG; block++)
      advance(load<i32>(at.FIRST_STAGE) + depth, (block + blocks) % blocks, scratch);
}

/** Does the header's task for some units, which are tiles in a step, and otherwise cells. */
export function run(from: usize, to: usize, scratch: usize): void {
  const task = load<i32>(at.TASK);
  for (let unit = from; unit < to; unit++) {
    if (task === at.PREPARE) prepare();
    else if (task === at.SWEEP) sweep(firstBlockOf(unit), firstBlockOf(unit + 1), scratch);
    else if (task === at.FILL_GAPS) fillGap(firstBlockOf(unit), scratch);
    else if (!HAS_GROUPS) observe(unit);
    else if (task === at.SUM) sumRow(rowOf(0, unit));
    else observeGroups(unit);
  }
}
