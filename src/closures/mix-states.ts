// The states that a mixing model takes and gives, with fluxes along z or as vectors.

import type { FlavourMoments, FlavourVectors, Mixed, Values } from "./closure.ts";

export type MixState = FlavourMoments | FlavourVectors;

/** A model's `rule`, or its `vectors`. */
export type MixRule<State> = (states: State[], params: Values) => (Mixed<State> | undefined)[];

export function asVectors({ F, ...rest }: Mixed<FlavourMoments>): Mixed<FlavourVectors> {
  return { ...rest, F: F.map((row) => row.map((flux) => [0, 0, flux])) };
}

export function partAlongZ({ F, ...rest }: Mixed<FlavourVectors>): Mixed<FlavourMoments> {
  return { ...rest, F: F.map((row) => row.map((flux) => flux[2])) };
}

/** A rule for flux vectors, as one for fluxes along z. */
export function alongZ(vectors: MixRule<FlavourVectors>): MixRule<FlavourMoments> {
  return (states, params) => vectors(states.map(asVectors), params).map((late) => late && partAlongZ(late));
}
