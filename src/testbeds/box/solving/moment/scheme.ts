import type { AnyClosure, Asks, PressureField, TensorField, Values } from "../../../../closures/closure.ts";
import { closureNoise, factorNoise, once } from "../../../../closures/precision.ts";
import type { MatrixField } from "../../../../physics/flavour.ts";
import { MULTIPOLE_PARAMETERS, type MultipoleValues } from "./absorber.ts";
import { factorRule, NotApplicable } from "./factor-rule.ts";
import { factorTensor } from "./factor-tensor.ts";

/** Sets P for all populations of all cells in one call. */
export type BatchRule = (field: PressureField, P: MatrixField) => void;

/** The same for all nine P_ij. */
export type TensorRule = (field: TensorField, P: MatrixField[][]) => void;

export interface PressureScheme extends Asks {
  kind: "pressure";
  rule: BatchRule;
  /** Absent for a closure that knows only z. */
  tensor?: TensorRule;
  /** How far rounding may move its P. It is measured when it is first needed. Without it, the rule is exact. */
  noise?(): number;
}

export type TensorScheme = PressureScheme & { tensor: TensorRule };

/** How the hierarchy of moments ends: with P from E and F, or with an absorbing top. */
export type MomentScheme = PressureScheme | ({ kind: "multipole" } & MultipoleValues);

function refusal(reason: string): BatchRule {
  return () => {
    throw new NotApplicable(reason);
  };
}

/** A closure of any form, with a value for each of its parameters. One that cannot apply says so when first used. */
export function closureScheme(closure: AnyClosure, params: Values = {}): MomentScheme {
  const kind = "pressure";
  if (closure.form === "pressure")
    return {
      kind,
      partner: closure.partner,
      totals: closure.totals,
      energy: closure.energy,
      rule: (field, P) => closure.rule(field, P, params),
      tensor: closure.tensor && ((field, P) => closure.tensor?.(field, P, params)),
      noise: once(() => closureNoise(closure, params)),
    };
  if (closure.form !== "scalar")
    return { kind, rule: refusal("it gives E along a radius of the bulb. The box needs P from E and F.") };
  if (closure.moments === 1)
    return { kind, rule: refusal("it gives the flux factor, which the box evolves. The box needs chi(f).") };
  const rule = factorRule(closure, params);
  return { kind, rule, tensor: factorTensor(rule), noise: once(() => factorNoise(closure, params)) };
}

export function multipoleScheme(params: Partial<MultipoleValues> = {}): MomentScheme {
  const { moments: count, gamma: strength, order: power } = MULTIPOLE_PARAMETERS;
  const { moments = count.default, gamma = strength.default, order = power.default } = params;
  if (!Number.isInteger(moments) || moments < count.min)
    throw new RangeError(`moments is ${moments}. It must be a whole number, ${count.min} or more.`);
  return { kind: "multipole", moments, gamma, order };
}

export const hasTensor = (scheme: MomentScheme): scheme is TensorScheme =>
  scheme.kind === "pressure" && scheme.tensor !== undefined;

/** How many Legendre moments are evolved. The first two are E and F. */
export function momentCount(scheme: MomentScheme): number {
  return scheme.kind === "multipole" ? scheme.moments : 2;
}
