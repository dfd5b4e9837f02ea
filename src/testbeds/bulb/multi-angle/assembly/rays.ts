// AssemblyScript. The multi-angle kernel's entry point.
import {
  BLOCK_PAIRS,
  CLOSE,
  GATHER_BINS,
  GROUP_MODES,
  MODES,
  OBSERVE,
  OPEN,
  PAIRS,
  PRIME,
  SNAPSHOT,
  SPREAD_TO_BINS,
  TASK,
  WINDOWED,
} from "../layout";
import { gatherBins, spreadToBins } from "./bins";
import { observe, snapshot } from "./observe";
import { stage } from "./stage";
import { close, open } from "./window";

/** Does the header's task for some blocks of angles, modes or groups of modes. `scratch` is this thread's own. */
export function run(from: usize, to: usize, scratch: usize): void {
  const task = load<i32>(TASK);
  if (task === SNAPSHOT) snapshot(from, to, scratch);
  else if (task === GATHER_BINS || task === SPREAD_TO_BINS) {
    for (let first = from * GROUP_MODES; first < to * GROUP_MODES; first += GROUP_MODES) {
      const end = min(first + GROUP_MODES, load<usize>(MODES));
      if (task === GATHER_BINS) gatherBins(first, end, scratch);
      else spreadToBins(first, end, scratch);
    }
  } else if (task === OPEN || task === CLOSE) {
    const end = min(to * BLOCK_PAIRS, load<usize>(PAIRS));
    for (let pair = from * BLOCK_PAIRS; pair < end; pair++) {
      if (task === OPEN) open(pair, scratch);
      else close(pair, scratch);
    }
  } else {
    for (let block = from; block < to; block++) {
      if (task === OBSERVE) observe(load<bool>(WINDOWED), block, scratch);
      else if (task === PRIME) inline.always(stage(PRIME, block, scratch));
      else if (task === 0) inline.always(stage(0, block, scratch));
      else if (task === 1) inline.always(stage(1, block, scratch));
      else if (task === 2) inline.always(stage(2, block, scratch));
      else if (task === 3) inline.always(stage(3, block, scratch));
      else if (task === 4) inline.always(stage(4, block, scratch));
      else inline.always(stage(5, block, scratch));
    }
  }
}
