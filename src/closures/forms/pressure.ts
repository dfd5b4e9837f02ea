import { blankField, type MatrixField, matrixField, numbersOf } from "../../physics/flavour.ts";
import { SPACE } from "../../physics/space.ts";
import type { PressureClosure, PressureField, TensorField, Values } from "../closure.ts";
import { mapMoments, PAIRS } from "../mode-batch.ts";
import { pressureBehaviour } from "../pressure-behaviour.ts";
import { checkPressureProperties, nonLocality } from "../pressure-properties.ts";
import type { CallKeeper, Form } from "./form.ts";
import { axisCall, tensorCall } from "./pressure-calls.ts";

type Field = PressureField | TensorField;
type Pressures = MatrixField | MatrixField[][];

/** Each mode is treated alone, so a few from each of many calls cover a solve best. */
const KEPT_MODES = { first: 256, later: 12, firstCalls: 4 };
const GOLDEN = (Math.sqrt(5) - 1) / 2;

const isTensorField = (field: Field): field is TensorField => Array.isArray(field.F);

const numbersIn = (P: Pressures, modes?: number[]): Float64Array =>
  Array.isArray(P)
    ? Float64Array.from(P.flat().flatMap((entry) => [...numbersOf(entry, modes)]))
    : numbersOf(P, modes);

function someModes<Given extends Field>(at: Given, picked: number[]): Given {
  const copy = (field: MatrixField): MatrixField => matrixField(numbersOf(field, picked), picked.length);
  const { energyMeV } = at;
  return {
    ...mapMoments<Field, unknown, unknown>(at, copy, (F) => (Array.isArray(F) ? F.map(copy) : copy(F))),
    modes: picked.length,
    antineutrino: Uint8Array.from(picked, (m) => at.antineutrino[m]),
    ...(energyMeV && { energyMeV: Float64Array.from(picked, (m) => energyMeV[m]) }),
  } as Given;
}

/** `axes` is the count of a flux's components. */
function recorded<Given extends Field, Answer extends Pressures>(
  rule: (at: Given, P: Answer, params: Values) => void,
  axes: number,
  keeper: CallKeeper<Field>,
): typeof rule {
  let kept = 0;
  return (at, P, params) => {
    const size = 4 * (PAIRS.filter(({ E }) => at[E]).length * (1 + axes) + axes * axes) + 1;
    if (!keeper.wants(size * KEPT_MODES.later)) return rule(at, P, params);
    const modes = Math.min(at.modes, kept++ < KEPT_MODES.firstCalls ? KEPT_MODES.first : KEPT_MODES.later);
    const shift = (GOLDEN * kept) % 1;
    const picked = Array.from({ length: modes }, (_, i) => Math.floor(((i + shift) * at.modes) / modes));
    const question = someModes(at, picked);
    rule(at, P, params);
    keeper.keep({ question, answer: numbersIn(P, picked) });
  };
}

export const pressureForm: Form<PressureClosure, Field> = {
  home: "box",
  calls: [axisCall, tensorCall],
  rule: {
    checks: { properties: checkPressureProperties, behaviour: pressureBehaviour },
    refusal: nonLocality,
    recording: (closure, keeper) => ({
      ...closure,
      rule: recorded(closure.rule, 1, keeper),
      tensor: closure.tensor && recorded(closure.tensor, 3, keeper),
    }),
    answerTo(field, closure, params) {
      if (isTensorField(field)) {
        const P = SPACE.map(() => SPACE.map(() => blankField(field.modes)));
        closure.tensor?.(field, P, params);
        return numbersIn(P);
      }
      const P = blankField(field.modes);
      closure.rule(field, P, params);
      return numbersIn(P);
    },
  },
};
