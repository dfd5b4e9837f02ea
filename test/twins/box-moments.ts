import { dot3, tripleOf } from "../../src/physics/space.ts";
import { cellLengthCm } from "../../src/testbeds/box/physics/layout.ts";
import type { BoxModel } from "../../src/testbeds/box/physics/model.ts";
import { directionOf } from "../../src/testbeds/box/physics/sphere.ts";
import { TENSOR_MOMENTS } from "../../src/testbeds/box/solving/moment/guarded-tensor.ts";
import {
  type LocalTerms,
  localTerms,
  tensorTerms,
} from "../../src/testbeds/box/solving/moment/local-terms.ts";
import {
  type MomentScheme,
  momentCount,
  type TensorScheme,
} from "../../src/testbeds/box/solving/moment/scheme.ts";
import { plainTransport } from "../../src/testbeds/box/solving/operator.ts";

function onGrid(
  model: BoxModel,
  count: number,
  state: Float64Array,
  { flux, source }: LocalTerms,
): Float64Array {
  const modes = state.length / (4 * count);
  const populations = model.populations.length;
  const cellCm = cellLengthCm(model.problem.box, modes / populations);
  return source.map((local, i) => {
    const near = (k: number): number => i - (i % modes) + ((i + k * populations + 5 * modes) % modes);
    const transport = plainTransport(
      cellCm,
      (k) => state[near(k)],
      (k) => flux[near(k)],
    );
    return local + transport;
  });
}

/** da/dt on the grid: the readable twin of the moment kernel. */
export function plainMomentSlopes(
  model: BoxModel,
  scheme: MomentScheme,
  state: Float64Array,
  timeCm = 0,
): Float64Array {
  return onGrid(model, momentCount(scheme), state, localTerms(model, scheme, state, timeCm));
}

/** The same for E and the three F_i, in a box along any direction. */
export function plainTensorSlopes(model: BoxModel, scheme: TensorScheme, state: Float64Array): Float64Array {
  const { fluxes, source } = tensorTerms(model, scheme, state);
  const n = directionOf(model.problem);
  const flux = state.map((_, i) =>
    dot3(
      n,
      tripleOf((j) => fluxes[j][i]),
    ),
  );
  return onGrid(model, TENSOR_MOMENTS, state, { flux, source });
}
