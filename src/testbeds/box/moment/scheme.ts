import type { Closure, EddingtonInput, ScalarBatch, Values } from "../../../closures/closure.ts";
import type { MatrixField } from "../../../physics/flavour.ts";
import { MULTIPOLE_PARAMETERS, type MultipoleValues } from "../closures/multipole.ts";
import type { PressureClosure, PressureField } from "../closures/pressure.ts";

/** Sets P for all cells of both helicities in one call. */
export type BatchRule = (field: PressureField, P: MatrixField) => void;

/** How the hierarchy of moments ends: with P from E and F, or with an absorbing top. */
export type MomentScheme = { kind: "pressure"; rule: BatchRule } | ({ kind: "multipole" } & MultipoleValues);

/** Thrown by a rule that cannot work in the box. It is a finding, not a fault. */
export class NotApplicable extends Error {}

const GEOMETRY = ["radiusKm", "cosThetaMax", "bulbFluxFactor", "bulbEddingtonFactor"];

/** What a closure in another language reads cannot be seen. So it is asked at several places in a bulb. */
function askBatch(batch: ScalarBatch, f: number, params: Values): number {
  const answers = [10.5, 20, 100, 1e4].map((radiusKm) => {
    const mu = Math.sqrt(1 - (10 / radiusKm) ** 2);
    const [fluxFactor, bulbFluxFactor, bulbEddingtonFactor, out] = [
      f,
      (1 + mu) / 2,
      (1 + mu + mu * mu) / 3,
      0,
    ].map((value) => Float64Array.of(value));
    batch.factors(
      { radiusKm, cosThetaMax: mu, fluxFactor, bulbFluxFactor, bulbEddingtonFactor },
      out,
      params,
    );
    return out[0];
  });
  if (answers.every((chi) => Object.is(chi, answers[0]))) return answers[0];
  throw new NotApplicable("its chi depends on the bulb's geometry. The box gives the flux factor alone.");
}

/** P = chi(f) E, with f = |F|/E of the traces. */
function scalarRule(closure: Closure & { form: "scalar" }, params: Values): BatchRule {
  let read: string | undefined;
  const input = { fluxFactor: 0 };
  for (const key of GEOMETRY) {
    const get = (): number => {
      read ??= key;
      return Number.NaN;
    };
    Object.defineProperty(input, key, { get, enumerable: true });
  }
  const factor = (f: number): number => {
    let chi: unknown;
    input.fluxFactor = f;
    try {
      chi = closure.batch
        ? askBatch(closure.batch, f, params)
        : closure.rule(input as EddingtonInput, params);
    } catch (error) {
      if (!read) throw error;
    }
    if (read)
      throw new NotApplicable(`it reads ${read}, which belongs to the bulb. The box gives fluxFactor alone.`);
    if (typeof chi === "number" && Number.isFinite(chi)) return chi;
    throw new TypeError(`eddingtonFactor returned ${String(chi)} at f = ${f}, where a number belongs`);
  };
  // Under such a closure the traces stay uniform, so chi is asked for once for each helicity.
  const known = [0, 1].map(() => ({ f: Number.NaN, chi: 0 }));
  return ({ modes, E, F, antineutrino }, P) => {
    for (let m = 0; m < modes; m++) {
      const f = Math.min(1, Math.abs(F.trace[m] / E.trace[m]));
      const last = known[antineutrino[m]];
      if (last.f !== f) Object.assign(last, { f, chi: factor(f) });
      P.trace[m] = last.chi * E.trace[m];
      P.x[m] = last.chi * E.x[m];
      P.y[m] = last.chi * E.y[m];
      P.z[m] = last.chi * E.z[m];
    }
  };
}

function refusal(reason: string): BatchRule {
  return () => {
    throw new NotApplicable(reason);
  };
}

/** A closure of any form, with a value for each of its parameters. One that cannot apply says so when first used. */
export function closureScheme(closure: Closure | PressureClosure, params: Values = {}): MomentScheme {
  const kind = "pressure";
  if (closure.form === "pressure") return { kind, rule: (field, P) => closure.rule(field, P, params) };
  if (closure.form !== "scalar")
    return { kind, rule: refusal("it gives E along a radius of the bulb. The box needs P from E and F.") };
  if (closure.moments === 1)
    return { kind, rule: refusal("it gives the flux factor, which the box evolves. The box needs chi(f).") };
  return { kind, rule: scalarRule(closure, params) };
}

export function multipoleScheme(params: Partial<MultipoleValues> = {}): MomentScheme {
  const { moments: count, gamma: strength, order: power } = MULTIPOLE_PARAMETERS;
  const { moments = count.default, gamma = strength.default, order = power.default } = params;
  if (!Number.isInteger(moments) || moments < count.min)
    throw new RangeError(`moments is ${moments}. It must be a whole number, ${count.min} or more.`);
  return { kind: "multipole", moments, gamma, order };
}

/** How many Legendre moments are evolved. The first two are E and F. */
export function momentCount(scheme: MomentScheme): number {
  return scheme.kind === "multipole" ? scheme.moments : 2;
}
