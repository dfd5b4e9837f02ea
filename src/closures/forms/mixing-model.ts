// How an author writes a mixing model, in TypeScript or JavaScript.

import type { Triple } from "../../physics/space.ts";
import {
  checked,
  type Described,
  type FlavourMoments,
  type FlavourVectors,
  type Mixed,
  type MixingModel,
  type Parameter,
  type Parameters,
  type Values,
} from "../closure.ts";
import { mixMisnaming } from "../mix-behaviour.ts";
import { alongZ, asDeclared, type MixDeclarations, type MixRule, type MixState } from "../mix-states.ts";

interface Definition<P extends Parameters> extends Described<P>, MixDeclarations {
  mix?(start: FlavourMoments, params: Values<P>): Mixed<FlavourMoments> | undefined;
  mix3d?(start: FlavourVectors, params: Values<P>): Mixed<FlavourVectors> | undefined;
}

const isNumber = (value: unknown): boolean => typeof value === "number";
const listOf =
  (length: number, isEntry: (entry: unknown) => boolean) =>
  (value: unknown): boolean =>
    (value as ArrayLike<unknown>)?.length === length && Array.from(value as unknown[]).every(isEntry);

function stateByState<State extends MixState>(
  name: "mix" | "mix3d",
  mix: (start: State, params: Values) => Mixed<State> | undefined,
): MixRule<State> {
  if (typeof mix !== "function") throw new TypeError(`${name} must be a function.`);
  return (states, params) =>
    states.map((start) => {
      const count = start.N[0].length;
      const late = mix(structuredClone(start), params);
      if (late === undefined) return undefined;
      const isRows = (isEntry: typeof isNumber) => listOf(2, listOf(count, isEntry));
      if (!isRows(isNumber)(late?.N) || !isRows(name === "mix" ? isNumber : listOf(3, isNumber))(late.F))
        throw new TypeError(
          `${name} must return { N, F }, each with two rows of ${count} ${name === "mix" ? "numbers" : "entries: numbers in N, and [x, y, z] in F"}`,
        );
      const { rate } = late;
      if (rate !== undefined && !isNumber(rate)) throw new TypeError(`the rate of ${name} must be a number`);
      const N = late.N.map((row) => [...row]);
      const F = late.F.map((row) => [...row].map((flux) => (isNumber(flux) ? flux : [...(flux as Triple)])));
      return { N, F, ...(rate !== undefined && { rate }) } as Mixed<State>;
    });
}

function rulesOf({ mix, mix3d }: Pick<Definition<Parameters>, "mix" | "mix3d">, declared: MixDeclarations) {
  const vectors = mix3d && stateByState("mix3d", mix3d);
  const rule = mix ? stateByState("mix", mix) : alongZ(vectors as MixRule<FlavourVectors>);
  return asDeclared(rule, vectors, declared);
}

/**
 * The late N and F from those at the start, and if you like the rate of the approach, in 1/s. `mix` gets the fluxes
 * along z, and `mix3d` gets vectors. With both, `mix` is used on the axis. Return nothing for a count of flavours that
 * the model is not for.
 */
export function mixingModel<P extends Parameters = Record<never, Parameter>>(
  definition: Definition<P>,
): MixingModel {
  const { mix, mix3d, everywhere, fourSpecies, ...described } = definition as Definition<Parameters>;
  if ("mix_3d" in described) throw new TypeError("mix_3d is spelt mix3d in this language.");
  if (!mix && !mix3d) throw new TypeError("mixingModel needs a function mix, or for flux vectors mix3d.");
  const declared = { everywhere, fourSpecies };
  for (const [key, value] of Object.entries(declared))
    if (value !== undefined && typeof value !== "boolean")
      throw new TypeError(`${key} must be true or false.`);
  const model = checked<MixingModel>({ ...described, ...rulesOf({ mix, mix3d }, declared) });
  if (!mix || !mix3d) {
    const [name, other] = mix ? ["mix", "mix3d"] : ["mix3d", "mix"];
    model.misnamed = () => mixMisnaming(model, rulesOf({ [other]: mix ?? mix3d }, declared), name, other);
  }
  return model;
}
