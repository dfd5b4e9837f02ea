import { guarded } from "../../../../closures/guard.ts";
import type { PressureBatch } from "../../../../closures/pressure-batch.ts";
import type { TensorBatch } from "../../../../closures/tensor-batch.ts";
import { SolveError } from "../../../../numerics/solve-error.ts";
import { PARTS } from "../../../../physics/flavour.ts";
import type { Layout } from "../../physics/layout.ts";
import type { State } from "../../physics/state.ts";

/** A population's other helicity, and the factor that puts that one's moments on its own scale. */
interface PartnerScale {
  population: number;
  scale: number;
}

function partnersOf({ populations }: State): PartnerScale[] {
  return populations.map(({ antineutrino, potentialPerCm: own }) => {
    const population = populations.findIndex((other) => other.antineutrino !== antineutrino);
    // An absent helicity has no scale, and its P moves nothing. With a partner that ignored it, it could have false speeds.
    return { population, scale: own ? Math.abs(populations[population].potentialPerCm / own) : 0 };
  });
}

/** A closure on some cells. It turns whatever the closure does wrong into a SolveError with the time. */
export abstract class GuardedBatch<Batch extends PressureBatch | TensorBatch> {
  private readonly partners: PartnerScale[];

  constructor(
    protected readonly batch: Batch,
    protected readonly layout: Layout,
    state: State,
  ) {
    for (let mode = 0; mode < layout.modes; mode++)
      batch.field.antineutrino[mode] = Number(state.populations[layout.populationOf(mode)].antineutrino);
    this.partners = partnersOf(state);
  }

  /** P of the state E and F, or the nine P_ij row by row. They are valid until the next call. */
  pressures(timeCm: number, state: Float64Array): Float64Array {
    const { batch, layout } = this;
    const { moments, partners, pressures } = batch;
    moments.set(state);
    for (const [own, { population, scale }] of this.partners.entries())
      layout.copyScaled(state, population, scale, partners, own);
    guarded(batch.ask, timeCm);
    for (let i = 0; i < pressures.length; i++)
      if (!Number.isFinite(pressures[i])) throw new SolveError("closure", this.notFinite(state, i), timeCm);
    return pressures;
  }

  /** The message for a number of `pressures` that is not finite. */
  protected abstract notFinite(state: Float64Array, at: number): string;

  /** The nth moment of one mode. */
  protected describeMoment(state: Float64Array, n: number, mode: number): string {
    const field = this.layout.field(state, n);
    return `{ ${PARTS.map((part) => `${part}: ${Number(field[part][mode].toPrecision(4))}`).join(", ")} }`;
  }
}
