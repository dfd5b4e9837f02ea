import type { BoxModel } from "../../src/testbeds/box/physics/model.ts";
import { localTerms } from "../../src/testbeds/box/solving/moment/local-terms.ts";
import { type MomentScheme, momentCount } from "../../src/testbeds/box/solving/moment/scheme.ts";
import { plainTransport } from "../../src/testbeds/box/solving/operator.ts";

/** da/dt on the grid: the readable twin of the moment kernel. */
export function plainMomentSlopes(model: BoxModel, scheme: MomentScheme, state: Float64Array): Float64Array {
  const modes = state.length / (4 * momentCount(scheme));
  const cellCm = (2 * model.problem.box.length_cm) / modes;
  const { flux, source } = localTerms(model, scheme, state);
  return source.map((local, i) => {
    const near = (k: number): number => i - (i % modes) + ((i + 2 * k + modes) % modes);
    const transport = plainTransport(
      cellCm,
      (k) => state[near(k)],
      (k) => flux[near(k)],
    );
    return local + transport;
  });
}
