import type { MatrixField } from "../../../../physics/flavour.ts";
import type { BoxMoments } from "../../physics/layout.ts";
import type { BoxModel } from "../../physics/model.ts";
import { startingMoments } from "../../physics/state.ts";
import { absorberOf } from "./absorber.ts";
import { MomentEquations, type Resolution } from "./equations.ts";
import { GuardedRule } from "./guarded-rule.ts";
import { type MomentScheme, momentCount } from "./scheme.ts";

/** da_n/dt = -d(v a)_n/dz + hE x a_n + hF x (v a)_n, for Legendre moments. For E and F, the fluxes (v a)_n are F and P. */
export class AxisEquations extends MomentEquations {
  readonly startAlongBox = this.start;
  protected readonly asks: boolean;
  private readonly rule?: GuardedRule;

  constructor(model: BoxModel, scheme: MomentScheme, resolution: Resolution) {
    super(model, startingMoments(model, momentCount(scheme)), resolution);
    this.asks = scheme.kind === "pressure";
    if (scheme.kind === "pressure") this.rule = new GuardedRule(scheme, model, resolution.cells);
    else {
      const { start, fit, ratePerCm } = absorberOf(model, scheme);
      this.own.set([...start.flat(), ...fit.flat(), ...ratePerCm]);
    }
  }

  protected findFluxes(timeCm: number, state: Float64Array): void {
    if (this.rule) this.rule.fluxes(timeCm, state, this.flux);
    else this.kernel.legendreFluxes(this.flux.byteOffset, state.byteOffset, this.rowBytes, this.count);
  }

  protected addSources(out: number, state: number): void {
    const { kernel, rowBytes, count } = this;
    kernel.turn(out, state, this.flux.byteOffset, rowBytes, count, this.potentials);
    if (!this.rule) kernel.absorb(out, state, rowBytes, count, this.own.byteOffset);
  }

  moments(timeCm: number, state: Float64Array): BoxMoments {
    const { layout } = this;
    this.findFluxes(timeCm, state);
    return { E: layout.field(state, 0), F: layout.field(state, 1), P: layout.field(this.flux, 1) };
  }

  alongBox(state: Float64Array, n: number): MatrixField {
    return this.layout.field(state, n);
  }
}
