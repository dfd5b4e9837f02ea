import type { MatrixField } from "../../../../physics/flavour.ts";
import type { BoxMoments } from "../../physics/layout.ts";
import type { BoxModel } from "../../physics/model.ts";
import { startingMoments } from "../../physics/state.ts";
import { hasCollisions } from "../../physics/terms/index.ts";
import { type Absorber, absorberOf } from "./absorber.ts";
import { MOMENT_VECTORS, MomentEquations, type Resolution } from "./equations.ts";
import { GuardedRule } from "./guarded-rule.ts";
import { type MomentScheme, momentCount } from "./scheme.ts";

/** da_n/dt = -d(v a)_n/dz + hE x a_n + hF x (v a)_n, for Legendre moments. For E and F, the fluxes (v a)_n are F and P. */
export class AxisEquations extends MomentEquations {
  readonly startAlongBox = this.start;
  protected readonly asks: boolean;
  private readonly rule?: GuardedRule;
  private readonly absorberAt?: (timeCm: number) => Absorber;
  private readonly absorber = this.space.create();
  private isShared = false;

  constructor(model: BoxModel, scheme: MomentScheme, resolution: Resolution) {
    super(model, startingMoments(model, momentCount(scheme)), resolution, MOMENT_VECTORS);
    this.asks = scheme.kind === "pressure";
    if (scheme.kind === "pressure") this.rule = new GuardedRule(scheme, model, resolution.cells);
    else if (hasCollisions(model)) this.absorberAt = absorberOf(model, scheme);
    else this.setAbsorber(absorberOf(model, scheme)(0));
  }

  private setAbsorber({ shape, fit, ratePerCm, shared }: Absorber): void {
    const { populations } = this.layout;
    for (const [n, row] of [...shape, ...fit, ratePerCm].entries()) this.absorber.set(row, n * populations);
    this.isShared = shared;
  }

  protected findFluxes(timeCm: number, state: Float64Array): void {
    if (this.rule) this.rule.fluxes(timeCm, state, this.flux);
    else this.kernel.legendreFluxes(this.flux.byteOffset, state.byteOffset, this.rowBytes, this.count);
  }

  protected addSources(out: number, state: number, timeCm: number): void {
    const { kernel, rowBytes, cellBytes, count } = this;
    kernel.turn(out, state, this.flux.byteOffset, rowBytes, cellBytes, count, this.potentials);
    if (this.absorberAt) this.setAbsorber(this.absorberAt(timeCm));
    if (!this.rule)
      kernel.absorb(out, state, rowBytes, cellBytes, count, this.absorber.byteOffset, Number(this.isShared));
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
