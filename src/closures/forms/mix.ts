import {
  checked,
  type Described,
  type FlavourMoments,
  type MixingModel,
  type Parameter,
  type Parameters,
  type Values,
} from "../closure.ts";
import { checkMixProperties, mixBehaviour, nonLocalMixing } from "../mix-properties.ts";
import type { Form } from "./form.ts";

function isShaped(value: unknown, flavours: number): boolean {
  const isRow = (row: ArrayLike<unknown>): boolean =>
    row?.length === flavours && Array.from(row).every((entry) => typeof entry === "number");
  return Array.isArray(value) && value.length === 2 && value.every(isRow);
}

/** The late N and F from those at the start. Return nothing for a count of flavours that the model is not for. */
export function mixingModel<P extends Parameters = Record<never, Parameter>>(
  definition: Described<P> & { mix(start: FlavourMoments, params: Values<P>): FlavourMoments | undefined },
): MixingModel {
  const { mix, ...described } = definition;
  if (typeof mix !== "function") throw new TypeError("mixingModel needs a function mix.");
  const rule: MixingModel["rule"] = (states, params) =>
    states.map((start) => {
      const flavours = start.N[0].length;
      const late = mix(structuredClone(start), params as Values<P>);
      if (late === undefined) return undefined;
      if (!isShaped(late?.N, flavours) || !isShaped(late.F, flavours))
        throw new TypeError(`mix must return { N, F }, each with two rows of ${flavours} numbers`);
      return { N: late.N.map((row) => [...row]), F: late.F.map((row) => [...row]) };
    });
  return checked({ ...described, form: "mix", moments: 0, rule });
}

/** On the scale of each state, so that one that is dilute counts as much as one that is dense. */
function numbersOf(states: FlavourMoments[], late: (FlavourMoments | undefined)[]): number[] {
  return late.flatMap((own, i) => {
    const scale = 2 ** Math.round(Math.log2(Math.max(...states[i].N.flat())));
    return own ? [own.N, own.F].flat(2).map((value) => value / scale) : [Number.NaN];
  });
}

export const mixForm: Form<MixingModel, FlavourMoments[]> = {
  home: "box",
  suite: "mixing",
  predicts: true,
  rule: {
    checks: { properties: checkMixProperties, behaviour: mixBehaviour },
    refusal: nonLocalMixing,
    recording: (model, keeper) => ({
      ...model,
      rule(states, params) {
        const late = model.rule(states, params);
        if (keeper.wants(24 * states.length))
          keeper.keep({ question: states, answer: numbersOf(states, late) });
        return late;
      },
    }),
    answerTo: (states, model, params) => numbersOf(states, model.rule(states, params)),
  },
};
