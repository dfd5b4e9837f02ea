import { describeNotFinite } from "../../../../closures/guard.ts";
import { TensorBatch } from "../../../../closures/tensor-batch.ts";
import { AXIS_NAMES, SPACE } from "../../../../physics/space.ts";
import { Layout } from "../../physics/layout.ts";
import type { State } from "../../physics/state.ts";
import { GuardedBatch } from "./guarded-batch.ts";
import type { TensorScheme } from "./scheme.ts";

/** The count of matrix fields that a tensor closure evolves: E, F_x, F_y and F_z. */
export const TENSOR_MOMENTS = 4;

/** A tensor rule on some cells. */
export class GuardedTensor extends GuardedBatch<TensorBatch> {
  constructor(scheme: TensorScheme, state: State, cells: number) {
    const layout = new Layout(state, cells);
    super(new TensorBatch(scheme.tensor, layout.modes, scheme), layout, state);
  }

  /** Writes the state's fluxes along x, y and z. Those along j are F_j and the three P_ij. */
  fluxes(timeCm: number, state: Float64Array, out: Float64Array[]): void {
    const [P, size] = [this.pressures(timeCm, state), this.layout.fieldSize];
    for (const [j, flux] of out.entries()) {
      flux.set(state.subarray((1 + j) * size, (2 + j) * size));
      for (const i of SPACE) flux.set(P.subarray((3 * i + j) * size, (3 * i + j + 1) * size), (1 + i) * size);
    }
  }

  protected notFinite(state: Float64Array, at: number): string {
    const { layout, batch } = this;
    const [entry, mode] = [Math.floor(at / layout.fieldSize), at % layout.modes];
    const [i, j] = [Math.floor(entry / 3), entry % 3];
    const what = describeNotFinite(`P_${AXIS_NAMES[i]}${AXIS_NAMES[j]}`, batch.P[i][j], mode);
    const fluxes = SPACE.map((k) => `F_${AXIS_NAMES[k]} = ${this.describeMoment(state, 1 + k, mode)}`);
    return `${what}, at E = ${this.describeMoment(state, 0, mode)}, ${fluxes.join(", ")}.`;
  }
}
