import { describeNotFinite, guarded } from "../../../../closures/guard.ts";
import { PressureBatch } from "../../../../closures/pressure-batch.ts";
import { SolveError } from "../../../../numerics/solve-error.ts";
import { type MatrixField, PARTS } from "../../../../physics/flavour.ts";
import { Layout } from "../../physics/layout.ts";
import type { BoxModel } from "../../physics/model.ts";
import type { State } from "../../physics/state.ts";
import type { PressureScheme } from "./scheme.ts";

/** A population's other helicity, and the factor that puts that one's moments on its own scale. */
export interface PartnerScale {
  population: number;
  scale: number;
}

export function partnersOf({ populations }: State): PartnerScale[] {
  return populations.map(({ antineutrino, potentialPerCm: own }) => {
    const population = populations.findIndex((other) => other.antineutrino !== antineutrino);
    // An absent helicity has no scale, and its P moves nothing. With a partner that ignored it, it could have false speeds.
    return { population, scale: own ? Math.abs(populations[population].potentialPerCm / own) : 0 };
  });
}

export function markHelicities(antineutrino: Uint8Array, { populations }: State, layout: Layout): void {
  for (let mode = 0; mode < layout.modes; mode++)
    antineutrino[mode] = Number(populations[layout.populationOf(mode)].antineutrino);
}

export function describeMoment(field: MatrixField, mode: number): string {
  return `{ ${PARTS.map((part) => `${part}: ${Number(field[part][mode].toPrecision(4))}`).join(", ")} }`;
}

/** A batch rule on some cells. It turns whatever the rule does wrong into a SolveError with the time. */
export class GuardedRule {
  private readonly layout: Layout;
  private readonly batch: PressureBatch;
  private readonly partners: PartnerScale[];

  constructor(scheme: PressureScheme, model: BoxModel, cells: number) {
    const layout = new Layout(model, cells);
    this.layout = layout;
    this.batch = new PressureBatch(scheme.rule, layout.modes, scheme.partner);
    markHelicities(this.batch.field.antineutrino, model, layout);
    this.partners = partnersOf(model);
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
    const [E, F] = [0, 1].map((n) => describeMoment(this.layout.field(state, n), mode));
    const what = describeNotFinite("P", this.batch.P, mode);
    return new SolveError("closure", `${what}, at E = ${E} and F = ${F}.`, timeCm);
  }
}
