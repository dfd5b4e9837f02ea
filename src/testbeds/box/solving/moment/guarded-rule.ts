import { describeNotFinite } from "../../../../closures/guard.ts";
import { PressureBatch } from "../../../../closures/pressure-batch.ts";
import { Layout } from "../../physics/layout.ts";
import type { BoxModel } from "../../physics/model.ts";
import { GuardedBatch } from "./guarded-batch.ts";
import type { PressureScheme } from "./scheme.ts";

/** A rule for the axis, on some cells. */
export class GuardedRule extends GuardedBatch<PressureBatch> {
  constructor(scheme: PressureScheme, model: BoxModel, cells: number) {
    const layout = new Layout(model, cells);
    super(new PressureBatch(scheme.rule, layout.modes, scheme), layout, model);
  }

  /** Writes the fluxes F and P of the state E and F. */
  fluxes(timeCm: number, state: Float64Array, out: Float64Array): void {
    const [P, size] = [this.pressures(timeCm, state), this.layout.fieldSize];
    out.set(state.subarray(size));
    out.set(P, size);
  }

  protected notFinite(state: Float64Array, at: number): string {
    const mode = at % this.layout.modes;
    const [E, F] = [0, 1].map((n) => this.describeMoment(state, n, mode));
    return `${describeNotFinite("P", this.batch.P, mode)}, at E = ${E} and F = ${F}.`;
  }
}
