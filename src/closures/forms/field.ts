import { blankField, type MatrixField, numbersOf, weightedSum } from "../../physics/flavour.ts";
import {
  type Closure,
  checked,
  type Described,
  type FieldInput,
  type Parameter,
  type Parameters,
  type Values,
} from "../closure.ts";
import { plainCopy } from "../plain-copy.ts";
import type { Form } from "./form.ts";

interface FieldRule<P extends Parameters> {
  /** 1 evolves F alone. 2, the default, evolves F and P. */
  moments?: 1 | 2;
  /** Must set every entry of E. */
  energyDensity(field: FieldInput, E: MatrixField, params: Values<P>): void;
}

/** E of all modes at once, on flat arrays. The most general form, and faster than quantumClosure. */
export function fieldClosure<P extends Parameters = Record<never, Parameter>>(
  definition: Described<P> & FieldRule<P>,
): Closure {
  const { energyDensity, moments = 2, ...described } = definition;
  return checked({ ...described, form: "field", moments, rule: energyDensity });
}

export const fieldForm: Form<Closure & { form: "field" }, Omit<FieldInput, "selfInteraction">> = {
  home: "bulb",
  rule: {
    checks: "bulb",
    recording: (closure, keeper) => ({
      ...closure,
      rule(at: FieldInput, E: MatrixField, params: Values): void {
        const question = keeper.wants(17 * at.modes) && plainCopy({ ...at, selfInteraction: undefined });
        closure.rule(at, E, params);
        if (question) keeper.keep({ question, answer: numbersOf(E) });
      },
    }),
    answerTo(field, closure, params) {
      const E = blankField(field.modes);
      const selfInteraction: FieldInput["selfInteraction"] = (moment) =>
        weightedSum(field.strength as Float64Array, moment, field.radiusKm ** -2);
      closure.rule({ ...field, selfInteraction }, E, params);
      return numbersOf(E);
    },
  },
};
