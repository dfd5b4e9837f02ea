import { guarded } from "../../../../closures/guard.ts";
import type { PressureBatch } from "../../../../closures/pressure-batch.ts";
import type { TensorBatch } from "../../../../closures/tensor-batch.ts";
import { SolveError } from "../../../../numerics/solve-error.ts";
import { PARTS } from "../../../../physics/flavour.ts";
import type { Layout } from "../../physics/layout.ts";
import type { State } from "../../physics/state.ts";

/** For each population, the factor that puts the other helicity of its group on its own scale. */
function partnerScales({ populations }: State): Float64Array {
  // An absent helicity has no scale, and its P moves nothing. With a partner that ignored it, it could have false speeds.
  return Float64Array.from(populations, ({ potentialPerCm: own }, p) =>
    own ? Math.abs(populations[p ^ 1].potentialPerCm / own) : 0,
  );
}

/** The two helicities of a group lie side by side, at an even place and the next. */
function setPartners(state: Float64Array, scales: Float64Array, out: Float64Array): void {
  for (let at = 0; at < out.length; at += scales.length)
    for (let p = 0; p < scales.length; p++) out[at + p] = scales[p] * state[at + (p ^ 1)];
}

/** A closure on some cells. It turns whatever the closure does wrong into a SolveError with the time. */
export abstract class GuardedBatch<Batch extends PressureBatch | TensorBatch> {
  private readonly scales: Float64Array;

  constructor(
    protected readonly batch: Batch,
    protected readonly layout: Layout,
    state: State,
  ) {
    for (let mode = 0; mode < layout.modes; mode++)
      batch.field.antineutrino[mode] = Number(state.populations[layout.populationOf(mode)].antineutrino);
    this.scales = partnerScales(state);
  }

  /** P of the state E and F, or the nine P_ij row by row. They are valid until the next call. */
  pressures(timeCm: number, state: Float64Array): Float64Array {
    const { batch } = this;
    const { moments, partners, pressures } = batch;
    moments.set(state);
    setPartners(state, this.scales, partners);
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
