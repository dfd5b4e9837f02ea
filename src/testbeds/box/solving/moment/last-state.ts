// What shows why a closure's solve failed: its last sound state, and the signal speeds there.

import { unlessItFails } from "../../../../numerics/solve-error.ts";
import { cellCentreCm, Layout } from "../../physics/layout.ts";
import { type BoxModel, CM_PER_NS } from "../../physics/model.ts";
import type { LastState } from "../solution.ts";
import { signalSpeeds } from "../stability/speeds.ts";
import { localTerms } from "./local-terms.ts";
import { type MomentScheme, momentCount } from "./scheme.ts";

/** The speeds are found in at most this many cells, since each costs a call of the closure and an eigenproblem. */
const SPEED_CELLS = 256;

export function lastStateOf(
  model: BoxModel,
  scheme: MomentScheme,
  state: Float64Array,
  timeCm: number,
): LastState {
  const variables = new Layout(model, 1).variables(momentCount(scheme));
  const cells = state.length / variables.length;
  const layout = new Layout(model, cells);
  const zCm = Float64Array.from({ length: cells }, (_, j) =>
    cellCentreCm(model.problem.box.length_cm, cells, j),
  );
  const flux = unlessItFails(() => localTerms(model, scheme, state).flux) ?? state.map(() => Number.NaN);
  const copy = state.slice();
  const moments = { E: layout.field(copy, 0), F: layout.field(copy, 1), P: layout.field(flux, 1) };

  // The speeds of `multipole` are fixed and real, whatever its state.
  const count = scheme.kind === "pressure" ? Math.min(cells, SPEED_CELLS) : 0;
  const speeds = Array.from({ length: count }, (_, i) => Math.floor((i * cells) / count)).flatMap((j) => {
    const cell = Float64Array.from(variables, (variable) => state[layout.indexOf(variable, j)]);
    const found = unlessItFails(() => signalSpeeds(model, scheme, cell)) ?? [];
    return found.map((speed) => ({ zCm: zCm[j], ...speed }));
  });
  return { timeNs: timeCm / CM_PER_NS, zCm, moments, speeds };
}
