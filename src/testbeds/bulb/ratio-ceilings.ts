import type { BulbInputs } from "./case.ts";
import { buildModel, initialPolarization } from "./physics/model.ts";

/** Each helicity's luminosity ratio if every energy were wholly of the electron flavour. It is above 1 if there is any nux. */
export function ratioCeilings({ problem }: BulbInputs): number[] {
  const model = buildModel(problem);
  return [0, model.energies].map((from) =>
    model.luminosityWeight
      .subarray(from, from + model.energies)
      .reduce((sum, weight, i) => sum + weight * (1 - initialPolarization(model, from + i)), 1),
  );
}
