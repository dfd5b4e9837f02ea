// What is wrong with a mixing model's answer, and whether an empty flavour is the cause.

import { formatNumber } from "../format.ts";
import type { Mixed } from "./closure.ts";
import { entriesOf, type MixState } from "./mix-states.ts";

/** Says what is not finite in an answer, if anything is. The words follow the model's name. */
export function notFiniteIn(late: Mixed<MixState>): string | undefined {
  const [entry, { rate = 0 }] = [entriesOf(late).find((value) => !Number.isFinite(value)), late];
  if (entry !== undefined) return `returned ${entry}`;
  return Number.isFinite(rate) ? undefined : `gave ${rate} for its rate, or left it unset`;
}

/** Why an answer cannot be used, if it cannot. The words follow the model's name, and have no full stop. */
export function faultOf(late: Mixed<MixState>): string | undefined {
  const { rate = 0 } = late;
  const negative = `gave the negative rate ${formatNumber(rate)}/s, where a stable state should have 0`;
  return notFiniteIn(late) ?? (rate < 0 ? negative : undefined);
}

/** Of the largest density. It is small enough to leave the state's crossing much as it was. */
const FILLING = 0.01;

/** Gives each empty flavour a few isotropic neutrinos. */
export function filled<State extends MixState>(state: State): State {
  const few = FILLING * Math.max(...state.N.flat());
  return { ...state, N: state.N.map((row) => row.map((density) => density || few)) };
}

/** For a state on which a model has failed: asks again with its empty flavours filled, and says so if that mends it. */
export function emptyFlavourAdvice<State extends MixState>(
  start: State,
  ask: (states: State[]) => (Mixed<State> | undefined)[],
): string | undefined {
  if (!start.N.flat().includes(0)) return undefined;
  try {
    const [late] = ask([filled(start)]);
    if (!late || faultOf(late)) return undefined;
  } catch {
    return undefined;
  }
  return "It cannot take an empty flavour: it answers once that flavour is filled. Give its densities a floor, or use states that have every flavour.";
}
