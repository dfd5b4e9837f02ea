import type { Matrix, MatrixField, Vector } from "../../physics/flavour.ts";
import type { FactorBatch, Values } from "../closure.ts";
import { type Rule, scalarFromBatch } from "./batched.ts";

/** An author's routine. Calls go between `enter`, which sets the parameters, and `leave`. */
export interface Routine {
  call(...args: (number | Float64Array | null)[]): number;
  enter(params: Values): void;
  leave(): void;
}

interface CompiledForm {
  /** The result's type, then the arguments', as support/bulbcheck.h declares them. */
  signature: string[];
  rule(routine: Routine, moments: 1 | 2): Rule;
}

const [NUMBER, POINTER] = ["double", "void *"];

function scalar(
  moments: 1 | 2,
  args: string[],
  ask: (call: Routine["call"], f: number, at: Float64Array) => number,
): CompiledForm {
  const rule = ({ call, enter, leave }: Routine): Rule => {
    const geometry = new Float64Array(4);
    const factors = (at: FactorBatch, out: Float64Array, params: Values): void => {
      geometry[0] = at.radiusKm;
      geometry[1] = at.cosThetaMax;
      enter(params);
      for (let i = 0; i < out.length; i++) {
        geometry[2] = at.bulbFluxFactor[i];
        geometry[3] = at.bulbEddingtonFactor[i];
        out[i] = ask(call, at.fluxFactor[i], geometry);
      }
      leave();
    };
    return scalarFromBatch(moments, { readsFluxFactor: args[0] === NUMBER, factors });
  };
  return { signature: [NUMBER, ...args], rule };
}

function put(to: Float64Array, at: number, trace: number, { x, y, z }: Vector): void {
  to[at] = trace;
  to[at + 1] = x;
  to[at + 2] = y;
  to[at + 3] = z;
}

/** Writes each mode's matrix into an array of structures. */
function scatter({ trace, x, y, z }: MatrixField, to: Float64Array, first: number, stride: number): void {
  for (let m = 0, at = first; m < trace.length; m++, at += stride) {
    to[at] = trace[m];
    to[at + 1] = x[m];
    to[at + 2] = y[m];
    to[at + 3] = z[m];
  }
}

function gather(from: Float64Array, { trace, x, y, z }: MatrixField): void {
  for (let m = 0; m < trace.length; m++) {
    trace[m] = from[4 * m];
    x[m] = from[4 * m + 1];
    y[m] = from[4 * m + 2];
    z[m] = from[4 * m + 3];
  }
}

/** Fills a bulbcheck_mode. */
function modeRule({ call, enter, leave }: Routine, moments: 1 | 2): Rule {
  const [mode, E] = [new Float64Array(26), new Float64Array(4)];
  const whole = new Int32Array(mode.buffer);
  return {
    form: "quantum",
    moments,
    rule(at, params): Matrix {
      mode[0] = at.radiusKm;
      mode[1] = at.cosThetaMax;
      mode[2] = at.bulbFluxFactor;
      mode[3] = at.bulbEddingtonFactor;
      mode[4] = at.energyMeV;
      put(mode, 5, at.F.trace, at.F);
      put(mode, 9, at.P.trace, at.P);
      put(mode, 13, 0, at.hamiltonian.h0);
      put(mode, 17, 0, at.hamiltonian.hE);
      put(mode, 21, 0, at.hamiltonian.hF);
      whole[2 * 25] = Number(at.antineutrino);
      E[0] = E[1] = E[2] = E[3] = Number.NaN;
      enter(params);
      call(mode, E);
      leave();
      return { trace: E[0], x: E[1], y: E[2], z: E[3] };
    },
  };
}

/** Fills a bulbcheck_field, and a bulbcheck_field_mode for each mode. */
function fieldRule({ call, enter, leave }: Routine, moments: 1 | 2): Rule {
  const STRIDE = 13;
  const shared = new Float64Array(11);
  const whole = new Int32Array(shared.buffer);
  let [modes, out] = [new Float64Array(0), new Float64Array(0)];
  return {
    form: "field",
    moments,
    rule(field, E, params): void {
      const { modes: n, energyMeV, omega, bulbFluxFactor, bulbEddingtonFactor, radiusKm } = field;
      const [strength, dilution] = [field.strength as Float64Array, 1 / (radiusKm * radiusKm)];
      if (out.length !== 4 * n) [modes, out] = [new Float64Array(STRIDE * n), new Float64Array(4 * n)];
      shared[0] = radiusKm;
      shared[1] = field.cosThetaMax;
      put(shared, 2, 0, field.vacuumDirection);
      put(shared, 6, 0, field.matter);
      whole[2 * 10] = n;
      for (let m = 0, at = 0, to = modes; m < n; m++, at += STRIDE) {
        to[at] = energyMeV[m];
        to[at + 1] = omega[m];
        to[at + 2] = strength[m] * dilution;
        to[at + 3] = bulbFluxFactor[m];
        to[at + 4] = bulbEddingtonFactor[m];
      }
      scatter(field.F, modes, 5, STRIDE);
      scatter(field.P, modes, 9, STRIDE);
      out.fill(Number.NaN);
      enter(params);
      call(shared, modes, out);
      leave();
      gather(out, E);
    },
  };
}

/** In doubles: a bulbcheck_moments is E, F and a padded int. */
const MOMENTS_STRIDE = 9;

/** Fills a bulbcheck_moments for each mode. `ask` has the routine set P for them all. */
function pressure(
  args: string[],
  ask: (call: Routine["call"], n: number, modes: Float64Array, P: Float64Array) => void,
): CompiledForm {
  const rule = ({ call, enter, leave }: Routine): Rule => {
    let [modes, out, whole] = [new Float64Array(0), new Float64Array(0), new Int32Array(0)];
    return {
      form: "pressure",
      moments: 2,
      rule({ modes: n, E, F, antineutrino }, P, params): void {
        if (out.length < 4 * n) {
          [modes, out] = [new Float64Array(MOMENTS_STRIDE * n), new Float64Array(4 * n)];
          whole = new Int32Array(modes.buffer);
        }
        scatter(E, modes, 0, MOMENTS_STRIDE);
        scatter(F, modes, 4, MOMENTS_STRIDE);
        for (let m = 0; m < n; m++) whole[2 * (MOMENTS_STRIDE * m + 8)] = antineutrino[m];
        out.fill(Number.NaN, 0, 4 * n);
        enter(params);
        ask(call, n, modes, out);
        leave();
        gather(out, P);
      },
    };
  };
  return { signature: ["void", ...args], rule };
}

const [oneMode, onePressure] = [new Float64Array(MOMENTS_STRIDE), new Float64Array(4)];

function modeByMode(call: Routine["call"], n: number, modes: Float64Array, P: Float64Array): void {
  for (let m = 0; m < n; m++) {
    for (let k = 0; k < MOMENTS_STRIDE; k++) oneMode[k] = modes[MOMENTS_STRIDE * m + k];
    onePressure.fill(Number.NaN);
    call(oneMode, onePressure);
    P.set(onePressure, 4 * m);
  }
}

/**
 * The forms of a compiled closure, by the routine's name. A routine that wrongly takes f by reference looks
 * for it in the next pointer, so a null follows f: it then crashes, and does not read some other number.
 */
export const COMPILED_FORMS: Record<string, CompiledForm> = {
  eddington_factor: scalar(2, [NUMBER], (call, f) => call(f, null)),
  eddington_factor_at: scalar(2, [NUMBER, POINTER], (call, f, at) => call(f, at, null)),
  geometric_eddington_factor: scalar(2, [POINTER], (call, _, at) => call(at)),
  geometric_flux_factor: scalar(1, [POINTER], (call, _, at) => call(at)),
  mode_energy_density: { signature: ["void", POINTER, POINTER], rule: modeRule },
  field_energy_density: { signature: ["void", POINTER, POINTER, POINTER], rule: fieldRule },
  mode_pressure: pressure([POINTER, POINTER], modeByMode),
  field_pressure: pressure(["int", POINTER, POINTER], (call, n, modes, P) => call(n, modes, P)),
};

export const SIGNATURES: ReadonlyMap<string, string[]> = new Map([
  ...Object.entries(COMPILED_FORMS).map(([name, { signature }]): [string, string[]] => [name, signature]),
  ["describe_closure", ["void", POINTER]],
]);
