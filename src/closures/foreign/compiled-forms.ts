import type { Matrix, MatrixField, Vector } from "../../physics/flavour.ts";
import type { FactorBatch, Values } from "../closure.ts";
import { type Rule, scalarFromBatch } from "./batched.ts";

/** An author's routine. `enter` sets the parameters for the calls that follow. */
export interface Routine {
  call(...args: (number | Float64Array | null)[]): number;
  enter(params: Values): void;
}

interface CompiledForm {
  /** The result's type, then the arguments', as support/bulbcheck.h declares them. */
  signature: string[];
  rule(routine: Routine, moments: 1 | 2): Rule;
}

const NUMBER = "double";
const [GEOMETRY, MATRIX, MOMENTS] = ["geometry", "matrix", "moments"].map((name) => `bulbcheck_${name} *`);

function scalar(
  moments: 1 | 2,
  args: string[],
  ask: (call: Routine["call"], f: number, at: Float64Array) => number,
): CompiledForm {
  const rule = ({ call, enter }: Routine): Rule => {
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
    };
    return scalarFromBatch(moments, {
      readsFluxFactor: args[0] === NUMBER,
      readsGeometry: args.includes(GEOMETRY),
      factors,
    });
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
function modeRule({ call, enter }: Routine, moments: 1 | 2): Rule {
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
      return { trace: E[0], x: E[1], y: E[2], z: E[3] };
    },
  };
}

/** Fills a bulbcheck_field, and a bulbcheck_field_mode for each mode. */
function fieldRule({ call, enter }: Routine, moments: 1 | 2): Rule {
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
      gather(out, E);
    },
  };
}

/** In doubles: a bulbcheck_moments is E, F and a padded int. */
const MOMENTS_STRIDE = 9;

/** Has a routine set P for n modes. `given` is their bulbcheck_moments, and then their partners' if it takes them. */
type AskPressures = (call: Routine["call"], n: number, given: Float64Array[], P: Float64Array) => void;

function pressure(args: string[], ask: AskPressures): CompiledForm {
  const count = args.filter((type) => type === MOMENTS).length;
  const rule = ({ call, enter }: Routine): Rule => {
    let [given, out] = [[] as Float64Array[], new Float64Array(0)];
    return {
      form: "pressure",
      moments: 2,
      partner: count === 2,
      rule({ modes: n, E, F, partnerE = E, partnerF = F, antineutrino }, P, params): void {
        if (out.length < 4 * n) {
          given = Array.from({ length: count }, () => new Float64Array(MOMENTS_STRIDE * n));
          out = new Float64Array(4 * n);
        }
        for (const [other, modes] of given.entries()) {
          scatter(other ? partnerE : E, modes, 0, MOMENTS_STRIDE);
          scatter(other ? partnerF : F, modes, 4, MOMENTS_STRIDE);
          const whole = new Int32Array(modes.buffer);
          for (let m = 0; m < n; m++) whole[2 * (MOMENTS_STRIDE * m + 8)] = antineutrino[m] ^ other;
        }
        out.fill(Number.NaN, 0, 4 * n);
        enter(params);
        ask(call, n, given, out);
        gather(out, P);
      },
    };
  };
  return { signature: ["void", ...args], rule };
}

const [oneMode, onePartner] = [0, 1].map(() => new Float64Array(MOMENTS_STRIDE));
const onePressure = new Float64Array(4);

const modeByMode: AskPressures = (call, n, [modes, partners], P) => {
  for (let m = 0; m < n; m++) {
    for (let k = 0; k < MOMENTS_STRIDE; k++) oneMode[k] = modes[MOMENTS_STRIDE * m + k];
    for (let k = 0; partners && k < MOMENTS_STRIDE; k++) onePartner[k] = partners[MOMENTS_STRIDE * m + k];
    onePressure.fill(Number.NaN);
    if (partners) call(oneMode, onePartner, onePressure);
    else call(oneMode, onePressure);
    P.set(onePressure, 4 * m);
  }
};

const allAtOnce: AskPressures = (call, n, given, P) => call(n, ...given, P);

/** Fills two of bulbcheck_state. */
function mixRule({ call, enter }: Routine): Rule {
  const [start, late] = [new Float64Array(13), new Float64Array(13)];
  const [givenFlavours, lateFlavours] = [start, late].map(({ buffer }) => new Int32Array(buffer, 96));
  return {
    form: "mix",
    moments: 0,
    rule: (states, params) =>
      states.map(({ N, F }) => {
        const flavours = N[0].length;
        start.fill(0);
        for (const [i, row] of [...N, ...F].entries()) start.set(row, 3 * i);
        givenFlavours[0] = flavours;
        late.set(start);
        enter(params);
        call(start, late);
        const rows = (from: number): number[][] =>
          [from, from + 3].map((at) => [...late.subarray(at, at + flavours)]);
        return lateFlavours[0] ? { N: rows(0), F: rows(6) } : undefined;
      }),
  };
}

/**
 * The forms of a compiled closure, by the routine's name. A routine that wrongly takes f by reference looks
 * for it in the next pointer, so a null follows f: it then crashes, and does not read some other number.
 */
export const COMPILED_FORMS: Record<string, CompiledForm> = {
  eddington_factor: scalar(2, [NUMBER], (call, f) => call(f, null)),
  eddington_factor_at: scalar(2, [NUMBER, GEOMETRY], (call, f, at) => call(f, at, null)),
  geometric_eddington_factor: scalar(2, [GEOMETRY], (call, _, at) => call(at)),
  geometric_flux_factor: scalar(1, [GEOMETRY], (call, _, at) => call(at)),
  mode_energy_density: { signature: ["void", "bulbcheck_mode *", MATRIX], rule: modeRule },
  field_energy_density: {
    signature: ["void", "bulbcheck_field *", "bulbcheck_field_mode *", MATRIX],
    rule: fieldRule,
  },
  mode_pressure: pressure([MOMENTS, MATRIX], modeByMode),
  field_pressure: pressure(["int", MOMENTS, MATRIX], allAtOnce),
  mode_pressure_with_partner: pressure([MOMENTS, MOMENTS, MATRIX], modeByMode),
  field_pressure_with_partner: pressure(["int", MOMENTS, MOMENTS, MATRIX], allAtOnce),
  mix_flavours: { signature: ["void", "bulbcheck_state *", "bulbcheck_state *"], rule: mixRule },
};

export const SIGNATURES: ReadonlyMap<string, string[]> = new Map([
  ...Object.entries(COMPILED_FORMS).map(([name, { signature }]): [string, string[]] => [name, signature]),
  ["describe_closure", ["void", "bulbcheck_about *"]],
]);
