// The closure alone: its P, given the reference's own E and F. Nothing evolves, so no error feeds on another.

import { numbersOf } from "../../../physics/flavour.ts";
import { WATCH } from "../../../run/tasks.ts";
import { Layout } from "../physics/layout.ts";
import { type BoxModel, buildBoxModel } from "../physics/model.ts";
import type { BoxProblem } from "../physics/problem.ts";
import { GuardedRule } from "./moment/guarded-rule.ts";
import { GuardedTensor, TENSOR_MOMENTS } from "./moment/guarded-tensor.ts";
import { hasTensor, type MomentScheme, type PressureScheme, type TensorScheme } from "./moment/scheme.ts";
import { momentsAt, numbersAt, type TrueMoments } from "./true-moments.ts";

export interface AloneQuestion {
  problem: BoxProblem;
  /** The times of the reference's solution. */
  timeNs: Float64Array;
  moments: TrueMoments;
}

type Ask = (time: number, row: number) => Float64Array;

function askRule(scheme: PressureScheme, model: BoxModel, kept: TrueMoments): Ask {
  const rule = new GuardedRule(scheme, model, kept.cells.length);
  const { fieldSize } = new Layout(model, kept.cells.length);
  const [state, fluxes] = [0, 1].map(() => new Float64Array(2 * fieldSize));
  return (time, row) => {
    const { E, F } = momentsAt(model, kept, row);
    for (const [n, field] of [E, F].entries()) state.set(numbersOf(field), n * fieldSize);
    rule.fluxes(time, state, fluxes);
    return fluxes.subarray(fieldSize);
  };
}

function askTensor(scheme: TensorScheme, model: BoxModel, kept: TrueMoments): Ask {
  const rule = new GuardedTensor(scheme, model, kept.cells.length);
  const { fieldSize } = new Layout(model, kept.cells.length);
  return (time, row) => rule.pressures(time, numbersAt(kept, row).subarray(0, TENSOR_MOMENTS * fieldSize));
}

/**
 * The closure's P at each kept time, as one matrix field after another. On the sphere a tensor closure gives nine at
 * each time. One that knows only z is given F along the box, and gives P along it.
 */
export function mapClosure(
  { problem, timeNs, moments }: AloneQuestion,
  scheme: MomentScheme,
  watch: Float64Array,
): Float64Array {
  if (scheme.kind !== "pressure") throw new TypeError("Only a rule for P can be asked alone.");
  const model = buildBoxModel(problem);
  const ask =
    moments.direction && hasTensor(scheme)
      ? askTensor(scheme, model, moments)
      : askRule(scheme, model, moments);
  let pressures = new Float64Array(0);
  moments.samples.forEach((sample, row) => {
    watch[WATCH.asked] = timeNs[sample];
    // The time is used only in the message of a failure, which gives it in ns.
    const P = ask(timeNs[sample], row);
    if (!row) pressures = new Float64Array(P.length * moments.samples.length);
    pressures.set(P, row * P.length);
  });
  return pressures;
}
