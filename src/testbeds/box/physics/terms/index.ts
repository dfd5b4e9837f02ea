import type { State } from "../state.ts";
import { absorption } from "./absorption.ts";
import { matter } from "./matter.ts";
import { scattering } from "./scattering.ts";
import { selfInteraction } from "./self-interaction.ts";
import type { Term } from "./term.ts";
import { vacuum } from "./vacuum.ts";

/** Every term, besides streaming. */
export const TERMS: Term[] = [selfInteraction, vacuum, matter, absorption, scattering];

/** Those that do something to a state. */
export const termsOf = ({ populations }: Pick<State, "populations">): Term[] =>
  TERMS.filter(({ actsOn }) => !actsOn || populations.some(actsOn));

export const hasCollisions = (state: State): boolean =>
  termsOf(state).some((term) => term === absorption || term === scattering);

/** Whether all the populations in one direction turn alike, as they do with no vacuum term and no collisions. */
export const turnsAlike = (state: State): boolean =>
  termsOf(state).every((term) => term === selfInteraction || term === matter);
