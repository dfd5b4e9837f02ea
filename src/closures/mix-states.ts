// The states that a mixing model takes and gives, with fluxes along z or as vectors.

import { SPACE, type Triple, tripleOf } from "../physics/space.ts";
import type {
  Described,
  FlavourMoments,
  FlavourVectors,
  Mixed,
  MixingModel,
  Parameters,
  Values,
} from "./closure.ts";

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

export function hasVectors(state: MixState): state is FlavourVectors {
  return Array.isArray(state.F[0][0]);
}

/** A model's answers to states that all have vectors, or none. One that knows only z has none for vectors. */
export function answersOf(
  model: Pick<MixingModel, "rule" | "vectors">,
  states: MixState[],
  params: Values,
): (Mixed<MixState> | undefined)[] {
  if (!states.every(hasVectors)) return model.rule(states as FlavourMoments[], params);
  return model.vectors?.(states, params) ?? [];
}

/** Every density, and then every part of every flux. */
export function entriesOf({ N, F }: MixState): number[] {
  return [N, F].flat(3);
}

export const minus = (a: number[], b: number[]): number[] => a.map((value, i) => value - b[i]);

/** Changes each helicity's row of flavours, alike in N and in each part of F. */
export function withRows<State extends MixState>(state: State, change: (row: number[]) => number[]): State {
  const ofVectors = (row: Triple[]): Triple[] => {
    const parts = SPACE.map((i) => change(row.map((flux) => flux[i])));
    return parts[0].map((_, k) => tripleOf((i) => parts[i][k]));
  };
  const F = hasVectors(state) ? state.F.map(ofVectors) : state.F.map(change);
  return { ...state, N: state.N.map(change), F };
}

/** A rule that holds e and the sum of mu and tau, as one for three flavours. The late sum is split equally. */
export function fromFourSpecies<State extends MixState>(rule: MixRule<State>): MixRule<State> {
  return (states, params) => {
    if (states[0]?.N[0].length !== 3) return states.map(() => undefined);
    const summed = states.map((state) => withRows(state, ([e, mu, tau]) => [e, mu + tau]));
    return rule(summed, params).map((late) => late && withRows(late, ([e, x]) => [e, x / 2, x / 2]));
  };
}

/** What an author may declare of a mixing model. */
export interface MixDeclarations {
  /** It mixes with or without a crossing, on purpose. */
  everywhere?: boolean;
  /** It is for three flavours, but each of its rows holds e and then the sum of mu and tau. */
  fourSpecies?: boolean;
}

type MixRules = Omit<MixingModel, keyof Described<Parameters>>;

/** The model that an author's functions make, with what is declared of them. */
export function asDeclared(
  rule: MixRule<FlavourMoments>,
  vectors: MixRule<FlavourVectors> | undefined,
  { everywhere, fourSpecies }: MixDeclarations = {},
): MixRules {
  return {
    form: "mix",
    moments: 0,
    rule: fourSpecies ? fromFourSpecies(rule) : rule,
    ...(vectors && { vectors: fourSpecies ? fromFourSpecies(vectors) : vectors }),
    ...(everywhere && { everywhere }),
  };
}
