// What shows why a closure's solve failed: its last sound state, and the signal speeds there.

import { unlessItFails } from "../../../../numerics/solve-error.ts";
import { type BoxModel, CM_PER_NS } from "../../physics/model.ts";
import { nthField } from "../../physics/moments.ts";
import { cellCentreCm } from "../operator.ts";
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
  const variables = 8 * momentCount(scheme);
  const cells = state.length / variables;
  const zCm = Float64Array.from({ length: cells }, (_, j) =>
    cellCentreCm(model.problem.box.length_cm, cells, j),
  );
  const flux = unlessItFails(() => localTerms(model, scheme, state).flux) ?? state.map(() => Number.NaN);
  const copy = state.slice();
  const moments = { E: nthField(copy, 0, cells), F: nthField(copy, 1, cells), P: nthField(flux, 1, cells) };

  // The speeds of `multipole` are fixed and real, whatever its state.
  const count = scheme.kind === "pressure" ? Math.min(cells, SPEED_CELLS) : 0;
  const speeds = Array.from({ length: count }, (_, i) => Math.floor((i * cells) / count)).flatMap((j) => {
    const cell = new Float64Array(variables).map((_, v) => state[2 * ((v >> 1) * cells + j) + (v & 1)]);
    const found = unlessItFails(() => signalSpeeds(model, scheme, cell)) ?? [];
    return found.map((speed) => ({ zCm: zCm[j], ...speed }));
  });
  return { timeNs: timeCm / CM_PER_NS, zCm, moments, speeds };
}
