import {
  type Closure,
  checked,
  type Described,
  type EddingtonInput,
  type FactorBatch,
  type Geometry,
  type Parameter,
  type Parameters,
  type ScalarBatch,
  type Values,
} from "../closure.ts";
import { plainCopy } from "../plain-copy.ts";
import { type CallDescription, input, type Rule, result, type Structure } from "./call.ts";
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

/** A scalar closure that is asked in batches. A single question is a batch of one. */
export function scalarFromBatch(moments: 1 | 2, batch: ScalarBatch): Rule {
  const [fluxFactor, bulbFluxFactor, bulbEddingtonFactor, out] = [0, 1, 2, 3].map(() => new Float64Array(1));
  const one: FactorBatch = { radiusKm: 0, cosThetaMax: 0, fluxFactor, bulbFluxFactor, bulbEddingtonFactor };
  const rule = (at: EddingtonInput, params: Values): number => {
    one.radiusKm = at.radiusKm;
    one.cosThetaMax = at.cosThetaMax;
    bulbFluxFactor[0] = at.bulbFluxFactor;
    bulbEddingtonFactor[0] = at.bulbEddingtonFactor;
    if (batch.readsFluxFactor) fluxFactor[0] = at.fluxFactor;
    batch.factors(one, out, params);
    return out[0];
  };
  return { form: "scalar", moments, rule, batch };
}

type GeometryBatch = Omit<FactorBatch, "fluxFactor">;

export const GEOMETRY = {
  radius_km: input("number", [], (at: GeometryBatch) => at.radiusKm),
  cos_theta_max: input("number", [], (at: GeometryBatch) => at.cosThetaMax),
  bulb_flux_factor: input("number", ["n"], (at: GeometryBatch) => at.bulbFluxFactor),
  bulb_eddington_factor: input("number", ["n"], (at: GeometryBatch) => at.bulbEddingtonFactor),
};
const f = input("number", ["n"], (at: FactorBatch) => at.fluxFactor);
const factor = result("number", ["n"], (out: Float64Array) => out);
const at: Structure = {
  name: "geometry",
  about:
    "cos_theta_max is 0 on the bulb and 1 far away. The two factors are F/E and P/E of the unoscillated bulb.",
  members: GEOMETRY,
};

function factorRule(moments: 1 | 2): CallDescription<FactorBatch, Float64Array>["rule"] {
  return (ask, taken) =>
    scalarFromBatch(moments, {
      readsFluxFactor: taken.has(f),
      readsGeometry: Object.values(GEOMETRY).some((each) => taken.has(each)),
      factors: (batch, out, params) => void ask(batch, out, params, out.length),
    });
}

const eddingtonCall: CallDescription<FactorBatch, Float64Array> = {
  python: { name: "eddington_factor", inputs: { f, ...GEOMETRY }, returns: { factor }, elementwise: true },
  routines: {
    eddington_factor: {
      about: "Returns chi, for E = P / chi.",
      eachMode: true,
      takes: { f },
      returns: factor,
    },
    eddington_factor_at: { eachMode: true, takes: { f, at }, returns: factor },
    geometric_eddington_factor: { eachMode: true, takes: { at }, returns: factor },
  },
  rule: factorRule(2),
};

const fluxCall: CallDescription<FactorBatch, Float64Array> = {
  python: { name: "flux_factor", inputs: GEOMETRY, returns: { factor }, elementwise: true },
  routines: {
    geometric_flux_factor: {
      about: "Returns f, for E = F / f.",
      eachMode: true,
      takes: { at },
      returns: factor,
    },
  },
  rule: factorRule(1),
};

type Question = { one: Partial<EddingtonInput> } | { many: FactorBatch };

export const scalarForm: Form<Closure & { form: "scalar" }, Question> = {
  // One that reads the geometry does not apply there, and has the bulb alone.
  home: "box",
  calls: [eddingtonCall, fluxCall],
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
