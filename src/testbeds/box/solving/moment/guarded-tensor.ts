import { describeNotFinite, guarded } from "../../../../closures/guard.ts";
import { TensorBatch } from "../../../../closures/tensor-batch.ts";
import { SolveError } from "../../../../numerics/solve-error.ts";
import { AXIS_NAMES, SPACE } from "../../../../physics/space.ts";
import { Layout } from "../../physics/layout.ts";
import type { State } from "../../physics/state.ts";
import { describeMoment, markHelicities, type PartnerScale, partnersOf } from "./guarded-rule.ts";
import type { TensorScheme } from "./scheme.ts";

/** The count of matrix fields that a tensor closure evolves: E, F_x, F_y and F_z. */
export const TENSOR_MOMENTS = 4;

/** A tensor rule on some cells. It turns whatever the rule does wrong into a SolveError with the time. */
export class GuardedTensor {
  private readonly layout: Layout;
  private readonly batch: TensorBatch;
  private readonly partners: PartnerScale[];

  constructor(scheme: TensorScheme, state: State, cells: number) {
    this.layout = new Layout(state, cells);
    this.batch = new TensorBatch(scheme.tensor, this.layout.modes, scheme.partner);
    markHelicities(this.batch.field.antineutrino, state, this.layout);
    this.partners = partnersOf(state);
  }

  /** The nine matrix fields P_ij, row by row, of the state E and F_i. They are valid until the next call. */
  pressures(timeCm: number, state: Float64Array): Float64Array {
    const { batch, layout } = this;
    const { moments, partners, pressures } = batch;
    moments.set(state);
    for (const [own, { population, scale }] of this.partners.entries())
      layout.copyScaled(state, population, scale, partners, own);
    guarded(batch.ask, timeCm);
    for (let i = 0; i < pressures.length; i++)
      if (!Number.isFinite(pressures[i])) throw this.notFinite(timeCm, state, i);
    return pressures;
  }

  /** Writes the state's fluxes along x, y and z. Those along j are F_j and the three P_ij. */
  fluxes(timeCm: number, state: Float64Array, out: Float64Array[]): void {
    const [P, size] = [this.pressures(timeCm, state), this.layout.fieldSize];
    for (const [j, flux] of out.entries()) {
      flux.set(state.subarray((1 + j) * size, (2 + j) * size));
      for (const i of SPACE) flux.set(P.subarray((3 * i + j) * size, (3 * i + j + 1) * size), (1 + i) * size);
    }
  }

  private notFinite(timeCm: number, state: Float64Array, at: number): SolveError {
    const { layout, batch } = this;
    const [entry, mode] = [Math.floor(at / layout.fieldSize), at % layout.modes];
    const [i, j] = [Math.floor(entry / 3), entry % 3];
    const what = describeNotFinite(`P_${AXIS_NAMES[i]}${AXIS_NAMES[j]}`, batch.P[i][j], mode);
    const fluxes = SPACE.map(
      (k) => `F_${AXIS_NAMES[k]} = ${describeMoment(layout.field(state, 1 + k), mode)}`,
    );
    const E = describeMoment(layout.field(state, 0), mode);
    return new SolveError("closure", `${what}, at E = ${E}, ${fluxes.join(", ")}.`, timeCm);
  }
}
