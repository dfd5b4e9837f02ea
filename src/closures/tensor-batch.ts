import {
  type Matrix,
  type MatrixField,
  matrixAt,
  matrixField,
  PARTS,
  scale,
  setMatrix,
} from "../physics/flavour.ts";
import { SPACE } from "../physics/space.ts";
import type { Partner, PressureClosure, TensorField, TensorInput, Values } from "./closure.ts";
import { LIKE_PARTNER } from "./pressure-batch.ts";

export type Tensor = NonNullable<PressureClosure["tensor"]>;
export type TensorClosure = PressureClosure & { tensor: Tensor };
export type TensorState = TensorInput & Partial<Partner<Matrix, Matrix[]>>;

/** Room for a fixed number of modes, which are put to a tensor closure in one call. It works on these copies. */
export class TensorBatch {
  /** E, F_x, F_y and F_z, each as traces, x, y and z. The closure may spoil them, so write them before each call. */
  readonly moments: Float64Array;
  /** The other helicity's likewise, if the closure takes them. */
  readonly partners: Float64Array;
  /** The nine P_ij, row by row. */
  readonly pressures: Float64Array;
  readonly field: TensorField;
  readonly P: MatrixField[][];

  constructor(
    private readonly rule: (field: TensorField, P: MatrixField[][]) => void,
    modes: number,
    hasPartner = false,
  ) {
    this.moments = new Float64Array(16 * modes);
    this.partners = new Float64Array(hasPartner ? 16 * modes : 0);
    this.pressures = new Float64Array(36 * modes);
    const nth = (numbers: Float64Array, n: number): MatrixField =>
      matrixField(numbers.subarray(4 * modes * n), modes);
    const fluxOf = (numbers: Float64Array): MatrixField[] => SPACE.map((i) => nth(numbers, 1 + i));
    this.P = SPACE.map((i) => SPACE.map((j) => nth(this.pressures, 3 * i + j)));
    this.field = {
      modes,
      E: nth(this.moments, 0),
      F: fluxOf(this.moments),
      ...(hasPartner && { partnerE: nth(this.partners, 0), partnerF: fluxOf(this.partners) }),
      antineutrino: new Uint8Array(modes),
    };
  }

  /** Sets `pressures`. What the closure leaves unset is NaN. */
  readonly ask = (): void => {
    this.pressures.fill(Number.NaN);
    this.rule(this.field, this.P);
  };
}

/** A tensor closure's answers for some states, from one call. */
export function tensorsOf(closure: TensorClosure, params: Values, states: TensorState[]): Matrix[][][] {
  const batch = new TensorBatch(
    (field, P) => closure.tensor(field, P, params),
    states.length,
    closure.partner,
  );
  const { field } = batch;
  for (const [m, { E, F, partnerE, partnerF, antineutrino }] of states.entries()) {
    setMatrix(field.E, m, E);
    if (field.partnerE) setMatrix(field.partnerE, m, partnerE ?? scale(LIKE_PARTNER, E));
    for (const i of SPACE) {
      setMatrix(field.F[i], m, F[i]);
      if (field.partnerF) setMatrix(field.partnerF[i], m, partnerF?.[i] ?? scale(LIKE_PARTNER, F[i]));
    }
    field.antineutrino[m] = Number(antineutrino);
  }
  batch.ask();
  return states.map((_, m) => batch.P.map((row) => row.map((entry) => matrixAt(entry, m))));
}

export const givesTensor = (closure: PressureClosure): closure is TensorClosure =>
  closure.tensor !== undefined;

const derived = new WeakSet<object>();

/** Whether its author wrote a rule for the axis, beside the tensor or without one. */
export const hasAxisRule = (closure: PressureClosure): boolean => !derived.has(closure.rule);

/** A tensor's P_zz, for fluxes along z. */
export function alongZ(tensor: Tensor): PressureClosure["rule"] {
  let room: TensorBatch | undefined;
  const rule: PressureClosure["rule"] = (field, P, params) => {
    if (room?.field.modes !== field.modes) room = new TensorBatch(() => {}, field.modes, true);
    room.moments.fill(0);
    room.partners.fill(0);
    room.pressures.fill(Number.NaN);
    const { F, partnerF, ...rest } = field;
    const withZ = ([x, y]: MatrixField[] = [], z: MatrixField): MatrixField[] => [x, y, z];
    const partner = partnerF && { partnerF: withZ(room.field.partnerF, partnerF) };
    tensor({ ...rest, F: withZ(room.field.F, F), ...partner }, room.P, params);
    for (const part of PARTS) P[part].set(room.P[2][2][part]);
  };
  derived.add(rule);
  return rule;
}
