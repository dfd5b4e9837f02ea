import type {
  AnyClosure,
  Closure,
  EddingtonInput,
  PressureField,
  ScalarBatch,
  TensorField,
  Values,
} from "../../../../closures/closure.ts";
import { closureNoise, factorNoise, once } from "../../../../closures/precision.ts";
import { SolveError } from "../../../../numerics/solve-error.ts";
import type { MatrixField } from "../../../../physics/flavour.ts";
import { MULTIPOLE_PARAMETERS, type MultipoleValues } from "./absorber.ts";
import { factorTensor } from "./factor-tensor.ts";

/** Sets P for all cells of both helicities in one call. */
export type BatchRule = (field: PressureField, P: MatrixField) => void;

/** The same for all nine P_ij. */
export type TensorRule = (field: TensorField, P: MatrixField[][]) => void;

export interface PressureScheme {
  kind: "pressure";
  rule: BatchRule;
  /** Absent for a closure that knows only z. */
  tensor?: TensorRule;
  /** Whether the rule is given the other helicity. */
  partner?: boolean;
  /** How far rounding may move its P. It is measured when it is first needed. Without it, the rule is exact. */
  noise?(): number;
}

export type TensorScheme = PressureScheme & { tensor: TensorRule };

/** How the hierarchy of moments ends: with P from E and F, or with an absorbing top. */
export type MomentScheme = PressureScheme | ({ kind: "multipole" } & MultipoleValues);

/** Thrown by a rule that cannot work in the box. It is a finding, not a fault. */
class NotApplicable extends SolveError {
  constructor(reason: string) {
    super("not-applicable", reason);
  }
}

const GEOMETRY = ["radiusKm", "cosThetaMax", "bulbFluxFactor", "bulbEddingtonFactor"];

/** A scalar closure's chi at some flux factors. */
type Factors = (fluxFactors: Float64Array) => ArrayLike<unknown>;

/** One call for all. What such a closure reads cannot be seen, so at first it is asked at several places in a bulb. */
function askInBatch(batch: ScalarBatch, params: Values): Factors {
  const askAt = (radiusKm: number, fluxFactors: Float64Array): Float64Array => {
    const mu = Math.sqrt(1 - (10 / radiusKm) ** 2);
    const [bulbFluxFactor, bulbEddingtonFactor, out] = [(1 + mu) / 2, (1 + mu + mu * mu) / 3, 0].map(
      (value) => fluxFactors.map(() => value),
    );
    const at = {
      radiusKm,
      cosThetaMax: mu,
      fluxFactor: fluxFactors.slice(),
      bulbFluxFactor,
      bulbEddingtonFactor,
    };
    batch.factors(at, out, params);
    return out;
  };
  const elsewhereKm = [10.5, 20, 1e4];
  return (fluxFactors) => {
    const chi = askAt(100, fluxFactors);
    if (elsewhereKm.some((km) => askAt(km, fluxFactors).some((other, i) => !Object.is(other, chi[i]))))
      throw new NotApplicable("its chi depends on the bulb's geometry. The box gives the flux factor alone.");
    elsewhereKm.length = 0;
    return chi;
  };
}

function askInTurn(closure: Closure & { form: "scalar" }, params: Values): Factors {
  let read: string | undefined;
  const input = { fluxFactor: 0 };
  for (const key of GEOMETRY) {
    const get = (): number => {
      read ??= key;
      return Number.NaN;
    };
    Object.defineProperty(input, key, { get, enumerable: true });
  }
  return (fluxFactors) => {
    try {
      const chi = Array.from(fluxFactors, (fluxFactor) =>
        closure.rule(Object.assign(input, { fluxFactor }) as EddingtonInput, params),
      );
      if (!read) return chi;
    } catch (error) {
      if (!read) throw error;
    }
    throw new NotApplicable(`it reads ${read}, which belongs to the bulb. The box gives fluxFactor alone.`);
  };
}

/**
 * The distinct values. A factor's table is checked at the first reading near each point. In linear theory that should
 * be the state's own f, which most cells have, and not one that is nudged.
 */
function commonestFirst(values: Float64Array): Float64Array {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return Float64Array.from(
    [...counts].sort((a, b) => b[1] - a[1]),
    ([value]) => value,
  );
}

/** P = chi(f) E, with f = |F|/E of the traces. They stay uniform under such a closure, so it is seldom asked. */
function scalarRule(factors: Factors): BatchRule {
  let known = new Map<number, number>();
  const learn = (wanted: Float64Array): void => {
    const chi = factors(wanted);
    const bad = wanted.findIndex((_, i) => !Number.isFinite(chi[i]));
    if (bad >= 0)
      throw new TypeError(
        `eddingtonFactor returned ${String(chi[bad])} at f = ${wanted[bad]}, where a number belongs`,
      );
    known = new Map(Array.from(wanted, (f, i) => [f, chi[i] as number]));
  };
  return ({ modes, E, F, antineutrino }, P) => {
    const fluxFactor = (m: number): number => Math.min(1, Math.abs(F.trace[m] / E.trace[m]));
    const last = [0, 1].map(() => ({ f: Number.NaN, chi: 0 }));
    for (let m = 0; m < modes; m++) {
      const f = fluxFactor(m);
      const own = last[antineutrino[m]];
      if (own.f !== f) {
        if (!known.has(f)) learn(commonestFirst(E.trace.map((_, mode) => fluxFactor(mode))));
        Object.assign(own, { f, chi: known.get(f) });
      }
      P.trace[m] = own.chi * E.trace[m];
      P.x[m] = own.chi * E.x[m];
      P.y[m] = own.chi * E.y[m];
      P.z[m] = own.chi * E.z[m];
    }
  };
}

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
      rule: (field, P) => closure.rule(field, P, params),
      tensor: closure.tensor && ((field, P) => closure.tensor?.(field, P, params)),
      noise: once(() => closureNoise(closure, params)),
    };
  if (closure.form !== "scalar")
    return { kind, rule: refusal("it gives E along a radius of the bulb. The box needs P from E and F.") };
  if (closure.moments === 1)
    return { kind, rule: refusal("it gives the flux factor, which the box evolves. The box needs chi(f).") };
  const rule = scalarRule(closure.batch ? askInBatch(closure.batch, params) : askInTurn(closure, params));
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
