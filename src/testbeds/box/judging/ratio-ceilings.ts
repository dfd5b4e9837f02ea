import type { BoxInputs } from "../case.ts";
import { startingState } from "./late/state.ts";

/** Oscillations keep each helicity's number, so its ratio is largest when all of that is in the electron flavour. */
export function ratioCeilings({ problem }: BoxInputs): number[] {
  return startingState(problem).N.map((flavours) => flavours.reduce((sum, n) => sum + n) / flavours[0]);
}
