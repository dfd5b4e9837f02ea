// AssemblyScript. The kernel's entry point: one stage of a Runge-Kutta step, for some of the cells.
import * as at from "../layout";
import { HAS_TAU, rowOf } from "./shape";
import { observe, tally } from "./summaries";
import * as three from "./three-flavours";
import { prepare, transport } from "./transport";
import * as two from "./two-flavours";

/** Does the header's task for some units of two cells. The scratch space holds one cell's mean field. */
export function run(from: usize, to: usize, scratch: usize): void {
  const task = load<i32>(at.TASK);
  const stage = load<usize>(at.STAGE);
  const end = min<usize>(2 * to, load<usize>(at.CELLS));
  if (task === at.PREPARE) prepare(stage);
  else if (task === at.OBSERVE) for (let cell = from * 2; cell < end; cell++) observe(cell);
  else
    for (let cell = from * 2; cell < end; cell++) {
      const input = rowOf(stage, cell);
      const out = rowOf(stage + 1, cell);
      // If the cells are odd in number, the last of these also writes a row beyond the box, which nothing reads.
      if (cell % 2 === 0) transport(input, out, stage);
      if (HAS_TAU) three.turn(input, out, scratch);
      else two.turn(input, out, scratch);
      if (stage === at.LAST_STAGE) tally(cell);
    }
}
