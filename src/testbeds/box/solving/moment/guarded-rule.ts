import { describeNotFinite, guarded } from "../../../../closures/guard.ts";
import { PressureBatch } from "../../../../closures/pressure-batch.ts";
import { SolveError } from "../../../../numerics/solve-error.ts";
import { PARTS } from "../../../../physics/flavour.ts";
import { Layout } from "../../physics/layout.ts";
import type { BoxModel } from "../../physics/model.ts";
import type { PressureScheme } from "./scheme.ts";

/** A batch rule on some cells. It turns whatever the rule does wrong into a SolveError with the time. */
export class GuardedRule {
  private readonly layout: Layout;
  private readonly batch: PressureBatch;
  /** For each population, the other helicity and the factor that puts its moments on this one's scale. */
  private readonly partners: { population: number; scale: number }[];

  constructor(scheme: PressureScheme, model: BoxModel, cells: number) {
    const layout = new Layout(model, cells);
    this.layout = layout;
    this.batch = new PressureBatch(scheme.rule, layout.modes, scheme.partner);
    for (let mode = 0; mode < layout.modes; mode++)
      this.batch.field.antineutrino[mode] = Number(model.populations[layout.populationOf(mode)].antineutrino);
    this.partners = model.populations.map(({ antineutrino, potentialPerCm: own }, _, all) => {
      const population = all.findIndex((other) => other.antineutrino !== antineutrino);
      // An absent helicity has no scale, and its P moves nothing.
      return { population, scale: own ? Math.abs(all[population].potentialPerCm / own) : 1 };
    });
  }

  /** Writes the fluxes F and P of the state E and F. */
  fluxes(timeCm: number, state: Float64Array, out: Float64Array): void {
    const { batch, layout } = this;
    const { moments, partners, pressures } = batch;
    moments.set(state);
    for (const [own, { population, scale }] of this.partners.entries())
      layout.copyScaled(state, population, scale, partners, own);
    guarded(batch.ask, timeCm);
    out.set(state.subarray(layout.fieldSize));
    out.set(pressures, layout.fieldSize);
    for (let i = 0; i < pressures.length; i++) {
      if (!Number.isFinite(pressures[i])) throw this.notFinite(timeCm, state, i % layout.modes);
    }
  }

  private notFinite(timeCm: number, state: Float64Array, mode: number): SolveError {
    const [E, F] = [0, 1].map((n) =>
      PARTS.map((part) => `${part}: ${Number(this.layout.field(state, n)[part][mode].toPrecision(4))}`).join(
        ", ",
      ),
    );
    const what = describeNotFinite("P", this.batch.P, mode);
    return new SolveError("closure", `${what}, at E = { ${E} } and F = { ${F} }.`, timeCm);
  }
}
