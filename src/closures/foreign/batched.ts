import type { AnyClosure, EddingtonInput, FactorBatch, ScalarBatch, Values } from "../closure.ts";

/** What a form makes of an author's routine. */
export type Rule = AnyClosure extends infer Each
  ? Each extends AnyClosure
    ? Omit<Each, "name" | "description" | "parameters">
    : never
  : never;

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
