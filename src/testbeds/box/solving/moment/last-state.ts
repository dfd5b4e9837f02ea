// What shows why a closure's solve failed: its last sound state, and the signal speeds there.

import { unlessItFails } from "../../../../numerics/solve-error.ts";
import { type MatrixField, PARTS } from "../../../../physics/flavour.ts";
import { SPACE } from "../../../../physics/space.ts";
import { cellCentreCm } from "../../physics/layout.ts";
import { type BoxModel, CM_PER_NS } from "../../physics/model.ts";
import { probesOf, violationsOf } from "../realizability.ts";
import type { LastState } from "../solution.ts";
import { type SignalSpeed, signalSpeeds } from "../stability/speeds.ts";
import { signalSpeedsAlong } from "../stability/sphere-speeds.ts";
import type { MomentEquations } from "./equations.ts";
import type { MomentScheme } from "./scheme.ts";
import { TensorEquations } from "./tensor-equations.ts";

/** The speeds are found in at most this many cells, since each costs a call of the closure and an eigenproblem. Groups cost their square. */
const SPEED_CELLS = 256;

export function lastStateOf(
  model: BoxModel,
  scheme: MomentScheme,
  equations: MomentEquations,
  state: Float64Array,
  timeCm: number,
): LastState {
  const { layout } = equations;
  const { cells } = layout;
  const variables = layout.variables(equations.count);
  const zCm = Float64Array.from({ length: cells }, (_, j) =>
    cellCentreCm(model.problem.box.length_cm, cells, j),
  );
  const found = unlessItFails(() => equations.moments(timeCm, state));
  const copyOf = (field?: MatrixField): MatrixField => {
    const copy = layout.field(new Float64Array(layout.fieldSize).fill(Number.NaN), 0);
    if (field) for (const part of PARTS) copy[part].set(field[part]);
    return copy;
  };
  const [E, F] = [0, 1].map((n) => copyOf(equations.alongBox(state, n)));
  const moments = { E, F, P: copyOf(found?.P) };
  const sphere = equations instanceof TensorEquations && {
    F: equations.fluxVector(state).map(copyOf),
    P: SPACE.map((i) => SPACE.map((j) => copyOf(found?.tensors?.().P[i][j]))),
    violations: violationsOf(found ?? moments, probesOf(model)),
  };

  const speedsIn = (cell: Float64Array): SignalSpeed[] =>
    equations instanceof TensorEquations
      ? signalSpeedsAlong(model, equations.scheme, cell, equations.direction)
      : signalSpeeds(model, scheme, cell);
  // The speeds of `multipole` are fixed and real, whatever its state.
  const most = Math.floor(SPEED_CELLS / (layout.populations / 2) ** 2);
  const count = scheme.kind === "pressure" && !model.problem.box.uniform ? Math.min(cells, most) : 0;
  const speeds = Array.from({ length: count }, (_, i) => Math.floor((i * cells) / count)).flatMap((j) => {
    const cell = Float64Array.from(variables, (variable) => state[layout.indexOf(variable, j)]);
    return (unlessItFails(() => speedsIn(cell)) ?? []).map((speed) => ({ zCm: zCm[j], ...speed }));
  });
  return { timeNs: timeCm / CM_PER_NS, zCm, moments, ...(sphere && { sphere }), speeds };
}
