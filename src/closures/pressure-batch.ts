import {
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
export const LIKE_PARTNER: number = 0.7;

/** Room for a fixed number of modes, which are put to a pressure closure in one call. It works on these copies. */
export class PressureBatch {
  /** E and then F, each as traces, x, y and z. The closure may spoil them, so write them before each call. */
  readonly moments: Float64Array;
  /** The other helicity's E and F likewise, if the closure takes them. */
  readonly partners: Float64Array;
  readonly pressures: Float64Array;
  readonly field: PressureField;
  readonly P: MatrixField;

  constructor(
    private readonly rule: (field: PressureField, P: MatrixField) => void,
    modes: number,
    hasPartner = false,
  ) {
    this.moments = new Float64Array(8 * modes);
    this.partners = new Float64Array(hasPartner ? 8 * modes : 0);
    this.pressures = new Float64Array(4 * modes);
    this.P = matrixField(this.pressures, modes);
    const [E, F, partnerE, partnerF] = [this.moments, this.partners].flatMap((numbers) =>
      [numbers, numbers.subarray(4 * modes)].map((half) => matrixField(half, modes)),
    );
    this.field = {
      modes,
      E,
      F,
      ...(hasPartner && { partnerE, partnerF }),
      antineutrino: new Uint8Array(modes),
    };
  }

  /** Sets `pressures`. What the closure leaves unset is NaN. */
  readonly ask = (): void => {
    this.pressures.fill(Number.NaN);
    this.rule(this.field, this.P);
  };
}

/** A closure's answers for some states, from one call. */
export function pressuresOf(closure: PressureClosure, params: Values, states: PressureState[]): Matrix[] {
  const batch = new PressureBatch(
    (field, P) => closure.rule(field, P, params),
    states.length,
    closure.partner,
  );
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
