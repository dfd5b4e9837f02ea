// AssemblyScript. The multi-angle kernel's entry point.
import { BLOCK_PAIRS, CLOSE, OBSERVE, OPEN, PAIRS, PRIME, SNAPSHOT, TASK, WINDOWED } from "../layout";
import { observe, snapshot } from "./observe";
import { stage } from "./stage";
import { close, open } from "./window";

/** Does the header's task for some blocks, or for SNAPSHOT some modes. `scratch` is this thread's own. */
export function run(from: usize, to: usize, scratch: usize): void {
  const task = load<i32>(TASK);
  if (task === SNAPSHOT) snapshot(from, to, scratch);
  else if (task === OPEN || task === CLOSE) {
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
