import type { FlavourMoments, MixingModel } from "../closure.ts";
import { checkMixProperties, mixBehaviour, nonLocalMixing } from "../mix-properties.ts";
import { type CallArray, type CallDescription, input, result, type Structure } from "./call.ts";
import type { Form } from "./form.ts";

/** A column for each helicity and flavour. C sets a state's count of flavours to 0 where it has no answer. */
interface LateStates {
  N: Float64Array[];
  F: Float64Array[];
  flavours: Float64Array;
}

function startingMoment(name: "N" | "F"): CallArray<FlavourMoments[]> {
  return input("number", ["n", 2, "flavours"], (states) =>
    states[0][name].flatMap((row, h) => row.map((_, k) => states.map((state) => state[name][h][k]))),
  );
}

const inputs = { N: startingMoment("N"), F: startingMoment("F") };
const returns = {
  N: result("number", ["n", 2, "flavours"], (late: LateStates) => late.N),
  F: result("number", ["n", 2, "flavours"], (late: LateStates) => late.F),
};
const start: Structure = {
  name: "state",
  about: `For a mixing model: number densities and fluxes along z, in 1/cm3, by helicity and flavour. Neutrinos come
    before antineutrinos. There are 2 flavours, e and x, or 3, which are e, mu and tau.`,
  members: { ...inputs, flavours: input("count", [], (states: FlavourMoments[]) => states[0].N[0].length) },
};
const late: Structure = {
  ...start,
  members: { ...returns, flavours: result("count", ["n"], (late: LateStates) => late.flavours) },
};

const call: CallDescription<FlavourMoments[], LateStates> = {
  python: { name: "mix", inputs, returns: { "late N": returns.N, "late F": returns.F }, mayDecline: true },
  routines: {
    mix_flavours: {
      about:
        "Sets `late`, which comes as a copy of `start`. Set its flavours to 0 if the model is not for that count.",
      eachMode: true,
      takes: { start, late },
    },
  },
  rule: (ask) => ({
    form: "mix",
    moments: 0,
    rule(states, params) {
      if (!states.length) return [];
      const count = states[0].N[0].length;
      const column = (): Float64Array => new Float64Array(states.length);
      const [N, F] = [0, 1].map(() => Array.from({ length: 2 * count }, column));
      const flavours = column().fill(count);
      const isAnswered = ask(states, { N, F, flavours }, params, states.length, count);
      const rows = (columns: Float64Array[], i: number): number[][] =>
        [columns.slice(0, count), columns.slice(count)].map((row) => row.map((each) => each[i]));
      return states.map((_, i) => (isAnswered && flavours[i] ? { N: rows(N, i), F: rows(F, i) } : undefined));
    },
  }),
};

/** On the scale of each state, so that one that is dilute counts as much as one that is dense. */
function numbersOf(states: FlavourMoments[], late: (FlavourMoments | undefined)[]): number[] {
  return late.flatMap((own, i) => {
    const scale = 2 ** Math.round(Math.log2(Math.max(...states[i].N.flat())));
    return own ? [own.N, own.F].flat(2).map((value) => value / scale) : [Number.NaN];
  });
}

export const mixForm: Form<MixingModel, FlavourMoments[]> = {
  home: "box",
  calls: [call],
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
