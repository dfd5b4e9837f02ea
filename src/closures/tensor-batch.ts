import { blankField, type Matrix, type MatrixField, matrixAt, PARTS } from "../physics/flavour.ts";
import { SPACE } from "../physics/space.ts";
import type { Asks, PressureClosure, TensorField, Values } from "./closure.ts";
import { ModeBatch, type ModeState, mapMoments } from "./mode-batch.ts";

export type Tensor = NonNullable<PressureClosure["tensor"]>;
export type TensorClosure = PressureClosure & { tensor: Tensor };
export type TensorState = ModeState<Matrix[]>;

/** Some modes for a rule with flux vectors. */
export class TensorBatch extends ModeBatch<MatrixField[], MatrixField[][]> {
  readonly P: MatrixField[][] = SPACE.map((i) => SPACE.map((j) => this.nth(this.pressures, 3 * i + j)));

  constructor(rule: (field: TensorField, P: MatrixField[][]) => void, modes: number, asks: Asks) {
    super(rule, modes, asks, 3);
  }
}

/** A tensor closure's answers for some states, from one call. */
export function tensorsOf(closure: TensorClosure, params: Values, states: TensorState[]): Matrix[][][] {
  const batch = new TensorBatch((field, P) => closure.tensor(field, P, params), states.length, closure);
  batch.askAbout(states);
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
  // Each flux has an x and a y of its own, since the closure may spoil them.
  let across: MatrixField[][] = [];
  const rule: PressureClosure["rule"] = (field, P, params) => {
    if (room?.field.modes !== field.modes) [room, across] = [new TensorBatch(() => {}, field.modes, {}), []];
    room.pressures.fill(Number.NaN);
    let next = 0;
    const withZ = (z: MatrixField): MatrixField[] => {
      across[next] ??= [field.modes, field.modes].map(blankField);
      for (const zero of across[next]) for (const part of PARTS) zero[part].fill(0);
      return [...across[next++], z];
    };
    tensor(
      mapMoments(field, (E) => E, withZ),
      room.P,
      params,
    );
    for (const part of PARTS) P[part].set(room.P[2][2][part]);
  };
  derived.add(rule);
  return rule;
}
