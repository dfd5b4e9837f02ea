import { guarded } from "../../../../closures/guard.ts";
import type { PressureBatch } from "../../../../closures/pressure-batch.ts";
import type { TensorBatch } from "../../../../closures/tensor-batch.ts";
import { formatNumber } from "../../../../format.ts";
import { SolveError } from "../../../../numerics/solve-error.ts";
import { PARTS } from "../../../../physics/flavour.ts";
import type { Layout } from "../../physics/layout.ts";
import type { State } from "../../physics/state.ts";
import { NotApplicable } from "./factor-rule.ts";
import { OtherModes } from "./other-modes.ts";

const NO_ENERGY =
  "it reads the group's energy, which this case does not give. Give energy_MeV, or use a suite such as collisions.";

const hasEnergies = ({ populations }: State): boolean => populations.every((own) => own.energyMeV);

/** A closure on some cells. It turns whatever the closure does wrong into a SolveError with the time. */
export abstract class GuardedBatch<Batch extends PressureBatch | TensorBatch> {
  private readonly others: OtherModes;

  constructor(
    protected readonly batch: Batch,
    protected readonly layout: Layout,
    private readonly contents: State,
  ) {
    const { antineutrino, energyMeV: asksEnergy } = batch.field;
    if (asksEnergy && !hasEnergies(contents)) throw new NotApplicable(NO_ENERGY);
    for (let mode = 0; mode < layout.modes; mode++) {
      const own = contents.populations[layout.populationOf(mode)];
      antineutrino[mode] = Number(own.antineutrino);
      if (asksEnergy) batch.energies[mode] = own.energyMeV as number;
    }
    this.others = new OtherModes(contents);
  }

  /** P of the state E and F, or the nine P_ij row by row. They are valid until the next call. */
  pressures(timeCm: number, state: Float64Array): Float64Array {
    const { batch } = this;
    const { moments, pressures } = batch;
    moments.set(state);
    this.others.setPartners(state, batch.partners);
    this.others.setTotals(state, batch.totals, batch.partnerTotals);
    guarded(batch.ask, timeCm);
    for (let i = 0; i < pressures.length; i++)
      if (!Number.isFinite(pressures[i]))
        throw new SolveError("closure", this.notFinite(state, i) + this.groupOf(i), timeCm);
    return pressures;
  }

  private groupOf(at: number): string {
    const { energyMeV } = this.contents.populations[this.layout.populationOf(at)];
    return energyMeV ? ` That is in the group at ${formatNumber(energyMeV)} MeV.` : "";
  }

  /** The message for a number of `pressures` that is not finite. */
  protected abstract notFinite(state: Float64Array, at: number): string;

  /** The nth moment of one mode. */
  protected describeMoment(state: Float64Array, n: number, mode: number): string {
    const field = this.layout.field(state, n);
    return `{ ${PARTS.map((part) => `${part}: ${Number(field[part][mode].toPrecision(4))}`).join(", ")} }`;
  }
}
