// A chi(f) as a rule for the box: P = chi(f) E, with f = |F|/E of the traces.

import type {
  Closure,
  EddingtonInput,
  PressureField,
  ScalarBatch,
  Values,
} from "../../../../closures/closure.ts";
import { SolveError } from "../../../../numerics/solve-error.ts";
import type { MatrixField } from "../../../../physics/flavour.ts";

/** Thrown by a rule that cannot work in the box. It is a finding, not a fault. */
export class NotApplicable extends SolveError {
  constructor(reason: string) {
    super("not-applicable", reason);
  }
}

type ScalarClosure = Closure & { form: "scalar" };

const GEOMETRY = ["radiusKm", "cosThetaMax", "bulbFluxFactor", "bulbEddingtonFactor"];

/** A scalar closure's chi at some flux factors. */
type Factors = (fluxFactors: Float64Array) => Float64Array;

function numberAt(f: number, chi: number): number {
  if (Number.isFinite(chi)) return chi;
  throw new TypeError(`eddingtonFactor returned ${String(chi)} at f = ${f}, where a number belongs`);
}

/** One call for all. What such a closure reads cannot be seen, so at first it is asked at several places in a bulb. */
function askInBatch(batch: ScalarBatch, params: Values): Factors {
  const askAt = (radiusKm: number, fluxFactors: Float64Array): Float64Array => {
    const mu = Math.sqrt(1 - (10 / radiusKm) ** 2);
    const [bulbFluxFactor, bulbEddingtonFactor, out] = [(1 + mu) / 2, (1 + mu + mu * mu) / 3, 0].map(
      (value) => new Float64Array(fluxFactors.length).fill(value),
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
    for (let i = 0; i < chi.length; i++) numberAt(fluxFactors[i], chi[i]);
    return chi;
  };
}

function askInTurn(closure: ScalarClosure, params: Values): Factors {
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
      const chi = new Float64Array(fluxFactors.length);
      for (let i = 0; i < chi.length; i++) {
        input.fluxFactor = fluxFactors[i];
        chi[i] = numberAt(fluxFactors[i], closure.rule(input as EddingtonInput, params));
      }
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

/** Asks once for each distinct value, and not at all if the last question had them. */
function eachOnce(factors: Factors): Factors {
  let known = new Map<number, number>();
  return (fluxFactors) => {
    if (!fluxFactors.every((f) => known.has(f))) {
      const wanted = commonestFirst(fluxFactors);
      const chi = factors(wanted);
      known = new Map(Array.from(wanted, (f, i) => [f, chi[i]]));
    }
    return fluxFactors.map((f) => known.get(f) as number);
  };
}

/** Sets each mode's f. Returns whether any differs from what it was. */
function setFluxFactors(E: Float64Array, F: Float64Array, f: Float64Array): boolean {
  let changed = false;
  for (let m = 0; m < f.length; m++) {
    const now = Math.min(1, Math.abs(F[m] / E[m]));
    if (now !== f[m]) changed = true;
    f[m] = now;
  }
  return changed;
}

/**
 * Without collisions the traces stay as they start, so the closure is asked once for each batch of cells. With them
 * every f is new at each step, and it would not pay to look for equal ones.
 */
export function factorRule(
  closure: ScalarClosure,
  params: Values,
): (field: PressureField, P: MatrixField) => void {
  const factors = closure.batch ? askInBatch(closure.batch, params) : askInTurn(closure, params);
  const atStart = eachOnce(factors);
  const batches = new WeakMap<MatrixField, { f: Float64Array; chi: Float64Array }>();
  return ({ modes, E, F }, P) => {
    const last = batches.get(E);
    const f = last?.f ?? new Float64Array(modes);
    // If the closure throws, no answer must be left beside the new f.
    batches.delete(E);
    const changed = setFluxFactors(E.trace, F.trace, f);
    const chi = last ? (changed ? factors(f) : last.chi) : atStart(f);
    batches.set(E, { f, chi });
    for (let m = 0; m < modes; m++) {
      P.trace[m] = chi[m] * E.trace[m];
      P.x[m] = chi[m] * E.x[m];
      P.y[m] = chi[m] * E.y[m];
      P.z[m] = chi[m] * E.z[m];
    }
  };
}
