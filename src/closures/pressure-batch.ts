import { type MatrixField, matrixField } from "../physics/flavour.ts";
import type { PressureClosure, PressureField, Values } from "./closure.ts";

/** Room for a fixed number of questions to a pressure closure, which are put to it in one call. */
export class PressureBatch {
  /** E and P as traces, then x, y and z. The closure may spoil E and F, so write them before each call. */
  readonly energies: Float64Array;
  readonly pressures: Float64Array;
  readonly field: PressureField;
  readonly P: MatrixField;

  constructor(
    private readonly closure: PressureClosure,
    private readonly params: Values,
    modes: number,
  ) {
    const blank = (): Float64Array => new Float64Array(4 * modes);
    this.energies = blank();
    this.pressures = blank();
    this.P = matrixField(this.pressures, modes);
    const [E, F] = [this.energies, blank()].map((numbers) => matrixField(numbers, modes));
    this.field = { modes, E, F, antineutrino: new Uint8Array(modes) };
  }

  /** What the closure leaves unset is NaN. What it throws is the caller's to explain. */
  ask(): void {
    this.pressures.fill(Number.NaN);
    this.closure.rule(this.field, this.P, this.params);
  }
}
