import {
  blankField,
  type Matrix,
  type MatrixField,
  matrixAt,
  matrixField,
  scale,
  setMatrix,
} from "../physics/flavour.ts";
import type { Partner, PressureClosure, PressureField, PressureInput, Values } from "./closure.ts";

export type PressureState = PressureInput & Partial<Partner<Matrix>>;

/** The partner of a state that names none is this share of it. */
const LIKE_PARTNER = 0.7;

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
    const partner = closure.partner && { partnerE: blankField(modes), partnerF: blankField(modes) };
    this.field = { modes, E, F, ...partner, antineutrino: new Uint8Array(modes) };
  }

  /** What the closure leaves unset is NaN. What it throws is the caller's to explain. */
  ask(): void {
    this.pressures.fill(Number.NaN);
    this.closure.rule(this.field, this.P, this.params);
  }
}

/** A closure's answers for some states, from one call. */
export function pressuresOf(closure: PressureClosure, params: Values, states: PressureState[]): Matrix[] {
  const batch = new PressureBatch(closure, params, states.length);
  const { field } = batch;
  for (const [m, { E, F, partnerE, partnerF, antineutrino }] of states.entries()) {
    setMatrix(field.E, m, E);
    setMatrix(field.F, m, F);
    if (field.partnerE) setMatrix(field.partnerE, m, partnerE ?? scale(LIKE_PARTNER, E));
    if (field.partnerF) setMatrix(field.partnerF, m, partnerF ?? scale(LIKE_PARTNER, F));
    field.antineutrino[m] = Number(antineutrino);
  }
  batch.ask();
  return states.map((_, m) => matrixAt(batch.P, m));
}
