import {
  type Closure,
  checked,
  type Described,
  type EddingtonInput,
  type FactorBatch,
  type Geometry,
  type Parameter,
  type Parameters,
  type Values,
} from "../closure.ts";
import { plainCopy } from "../plain-copy.ts";
import type { Form } from "./form.ts";

type ScalarRule<P extends Parameters> =
  | { fluxFactor(at: Geometry, params: Values<P>): number; eddingtonFactor?: never }
  | { eddingtonFactor(at: EddingtonInput, params: Values<P>): number; fluxFactor?: never };

/** E = F / fluxFactor with F evolved, or E = P / eddingtonFactor with F and P evolved. */
export function scalarClosure<P extends Parameters = Record<never, Parameter>>(
  definition: Described<P> & ScalarRule<P>,
): Closure {
  const { fluxFactor, eddingtonFactor, ...described } = definition;
  if (!fluxFactor === !eddingtonFactor) {
    throw new TypeError("scalarClosure needs exactly one of fluxFactor and eddingtonFactor.");
  }
  return checked({
    ...described,
    form: "scalar",
    moments: fluxFactor ? 1 : 2,
    rule: fluxFactor ?? eddingtonFactor,
  });
}

type Question = { one: Partial<EddingtonInput> } | { many: FactorBatch };

export const scalarForm: Form<Closure & { form: "scalar" }, Question> = {
  // One that reads the geometry does not apply there, and has the bulb alone.
  home: "box",
  rule: {
    checks: "bulb",
    recording(closure, keeper) {
      const { batch } = closure;
      const rule = (at: EddingtonInput, params: Values): number => {
        if (!keeper.wants(6)) return closure.rule(at, params);
        // The solvers note which inputs a closure reads, so no other may be touched.
        const one = {};
        const get = (target: object, key: string): unknown =>
          Reflect.set(one, key, Reflect.get(target, key)) && Reflect.get(one, key);
        const value = closure.rule(new Proxy<EddingtonInput>(at, { get }), params);
        keeper.keep({ question: { one }, answer: [value] });
        return value;
      };
      const factors = (at: FactorBatch, out: Float64Array, params: Values): void => {
        const many = keeper.wants(4 * out.length) && plainCopy(at);
        batch?.factors(at, out, params);
        if (many) keeper.keep({ question: { many }, answer: out.slice() });
      };
      return { ...closure, rule, batch: batch && { ...batch, factors } };
    },
    answerTo(question, closure, params) {
      if ("one" in question) return [closure.rule(question.one as EddingtonInput, params)];
      const out = question.many.fluxFactor.map(() => Number.NaN);
      closure.batch?.factors(question.many, out, params);
      return out;
    },
  },
};
