import type { Mixed, MixingModel } from "../closure.ts";
import { mixBehaviour } from "../mix-behaviour.ts";
import { checkMixProperties, nonLocalMixing } from "../mix-properties.ts";
import { answersOf, entriesOf, type MixRule, type MixState } from "../mix-states.ts";
import type { CallKeeper, Form } from "./form.ts";
import { axisCall, vectorCall } from "./mix-calls.ts";

type Answers = (Mixed<MixState> | undefined)[];

/** The power of two nearest to sqrt2 GF / hbar, in cm3/s. Dividing by it rounds nothing. */
const RATE_PER_DENSITY = 2 ** -72;

/** On the scale of each state, so that one that is dilute counts as much as one that is dense. */
function numbersOf(states: MixState[], late: Answers): number[] {
  return late.flatMap((own, i) => {
    if (!own) return [Number.NaN];
    const scale = 2 ** Math.round(Math.log2(Math.max(...states[i].N.flat())));
    const rates = own.rate === undefined ? [] : [own.rate / RATE_PER_DENSITY];
    return [...entriesOf(own), ...rates].map((value) => value / scale);
  });
}

/** `size` is the most numbers that one state and its answer have. */
function recorded<State extends MixState>(
  rule: MixRule<State>,
  size: number,
  keeper: CallKeeper<MixState[]>,
): MixRule<State> {
  return (states, params) => {
    const late = rule(states, params);
    if (keeper.wants(size * states.length))
      keeper.keep({ question: states, answer: numbersOf(states, late as Answers) });
    return late;
  };
}

export const mixForm: Form<MixingModel, MixState[]> = {
  home: "box",
  calls: [axisCall, vectorCall],
  suite: ({ vectors }) => (vectors ? "mixing-3d" : "mixing"),
  predicts: true,
  rule: {
    checks: { properties: checkMixProperties, behaviour: mixBehaviour },
    refusal: nonLocalMixing,
    recording: (model, keeper) => ({
      ...model,
      rule: recorded(model.rule, 25, keeper),
      vectors: model.vectors && recorded(model.vectors, 49, keeper),
    }),
    answerTo: (states, model, params) => numbersOf(states, answersOf(model, states, params)),
  },
};
