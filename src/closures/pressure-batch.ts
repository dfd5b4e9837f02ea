import { type Matrix, type MatrixField, matrixAt } from "../physics/flavour.ts";
import type { Asks, PressureClosure, PressureField, Values } from "./closure.ts";
import { ModeBatch, type ModeState } from "./mode-batch.ts";

export type PressureState = ModeState<Matrix>;

/** Some modes for a rule on the axis. */
export class PressureBatch extends ModeBatch<MatrixField, MatrixField> {
  readonly P: MatrixField = this.nth(this.pressures, 0);

  constructor(rule: (field: PressureField, P: MatrixField) => void, modes: number, asks: Asks) {
    super(rule, modes, asks, 1);
  }
}

/** A closure's answers for some states, from one call. */
export function pressuresOf(closure: PressureClosure, params: Values, states: PressureState[]): Matrix[] {
  const batch = new PressureBatch((field, P) => closure.rule(field, P, params), states.length, closure);
  batch.askAbout(states);
  return states.map((_, m) => matrixAt(batch.P, m));
}
