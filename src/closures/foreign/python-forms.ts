import { formatNumber } from "../../format.ts";
import { type MatrixField, matrixAt, type Vector, weightedSum } from "../../physics/flavour.ts";
import type { FactorBatch, FieldInput, FlavourMoments, PressureField, Values } from "../closure.ts";
import { Misbehaviour } from "../misbehaviour.ts";
import { showMatrix } from "../property.ts";
import { type Rule, scalarFromBatch } from "./batched.ts";

/** How many numbers each kind of value takes for n items. support/python_host.py gives each its shape. */
export const SIZES = {
  number: () => 1,
  numbers: (n) => n,
  column: (n) => n,
  flags: (n) => n,
  sum: (n) => n,
  matrix: () => 8,
  matrices: (n) => 8 * n,
  flavours: (n) => n,
} satisfies Record<string, (n: number) => number>;

export type Kind = keyof typeof SIZES;

/** An argument that a function may ask for by name: its kind, and how to write it. */
export type Input<At> = [kind: Kind, write: (at: At, to: Float64Array) => void];

/** One round trip for n items. The answer lasts until the next. `flavours` gives that kind its shape. */
export type Call<At> = (at: At, n: number, params: Values, flavours?: number) => Float64Array;

export interface PythonForm<At> {
  inputs: Record<string, Input<At>>;
  returns: Kind;
  /** `taken` names the inputs that the function asks for. */
  rule(call: Call<At>, taken: string[], moments?: number): Rule;
}

/** (trace + v.sigma) / 2 by rows, each entry as its real and imaginary parts. */
function putMatrix(to: Float64Array, at: number, trace: number, x: number, y: number, z: number): void {
  to[at] = (trace + z) / 2;
  to[at + 2] = to[at + 4] = x / 2;
  to[at + 3] = -y / 2;
  to[at + 5] = y / 2;
  to[at + 6] = (trace - z) / 2;
}

/** Single precision leaves an anti-Hermitian part of about 1e-7 of a matrix's size. */
const HERMITIAN = 1e-5;

/** The reverse of putMatrix. To drop an anti-Hermitian part in silence would hide a lost factor of i. */
function takeMatrices(
  from: Float64Array,
  { trace, x, y, z }: MatrixField,
  given: Record<string, MatrixField>,
): void {
  const { abs } = Math;
  for (let m = 0, at = 0; m < trace.length; m++, at += 8) {
    trace[m] = from[at] + from[at + 6];
    x[m] = from[at + 2] + from[at + 4];
    y[m] = from[at + 5] - from[at + 3];
    z[m] = from[at] - from[at + 6];
    const rest =
      abs(from[at + 1]) +
      abs(from[at + 7]) +
      abs(from[at + 2] - from[at + 4]) +
      abs(from[at + 3] + from[at + 5]);
    const size = abs(trace[m]) + abs(x[m]) + abs(y[m]) + abs(z[m]);
    if (!(rest > HERMITIAN * size)) continue;
    const inputs = Object.entries(given).map(
      ([name, field]) => `${name} = ${showMatrix(matrixAt(field, m))}`,
    );
    throw new Misbehaviour(
      `returned a matrix that is not Hermitian, by ${formatNumber((100 * rest) / size, 2)}% of its size, for ${inputs.join(" and ")}`,
    );
  }
}

const number = <At>(of: (at: At) => number): Input<At> => ["number", (at, to) => to.fill(of(at))];
const array = <At>(kind: Kind, of: (at: At) => Float64Array): Input<At> => [kind, (at, to) => to.set(of(at))];
const matrix = <At>(of: (at: At) => Vector): Input<At> => [
  "matrix",
  (at, to) => {
    const { x, y, z } = of(at);
    putMatrix(to, 0, 0, x, y, z);
  },
];
const matrices = <At>(of: (at: At) => MatrixField): Input<At> => [
  "matrices",
  (at, to) => {
    const { trace, x, y, z } = of(at);
    for (let m = 0; m < trace.length; m++) putMatrix(to, 8 * m, trace[m], x[m], y[m], z[m]);
  },
];

function geometry<At extends FactorBatch | FieldInput>(kind: Kind): Record<string, Input<At>> {
  return {
    radius_km: number((at) => at.radiusKm),
    cos_theta_max: number((at) => at.cosThetaMax),
    bulb_flux_factor: array(kind, (at) => at.bulbFluxFactor),
    bulb_eddington_factor: array(kind, (at) => at.bulbEddingtonFactor),
  };
}

function scalar(moments: 1 | 2, own: Record<string, Input<FactorBatch>>): PythonForm<FactorBatch> {
  return {
    inputs: { ...own, ...geometry("numbers") },
    returns: "numbers",
    rule: (call, taken) =>
      scalarFromBatch(moments, {
        readsFluxFactor: taken.includes("f"),
        readsGeometry: taken.some((input) => input !== "f"),
        factors(at, out, params) {
          const factors = call(at, out.length, params);
          for (let i = 0; i < out.length; i++) out[i] = factors[i];
        },
      }),
  };
}

const strengthOf = (at: FieldInput): Float64Array => at.strength as Float64Array;

const energyDensity: PythonForm<FieldInput> = {
  inputs: {
    F: matrices((at) => at.F),
    P: matrices((at) => at.P),
    ...geometry("column"),
    energy_MeV: array("column", (at) => at.energyMeV),
    antineutrino: ["flags", (at, to) => to.fill(1, at.modes / 2)],
    h0: [
      "matrices",
      ({ omega, vacuumDirection: b, matter: { x, y, z } }, to) => {
        for (let m = 0; m < omega.length; m++)
          putMatrix(to, 8 * m, 0, omega[m] * b.x + x, omega[m] * b.y + y, omega[m] * b.z + z);
      },
    ],
    hE: matrix((at) => {
      const weights = strengthOf(at).map((strength, m) => strength / at.bulbFluxFactor[m]);
      return weightedSum(weights, at.F, at.radiusKm ** -2);
    }),
    hF: matrix((at) => weightedSum(strengthOf(at), at.F, -(at.radiusKm ** -2))),
    omega: array("column", (at) => at.omega),
    vacuum_direction: matrix((at) => at.vacuumDirection),
    matter: matrix((at) => at.matter),
    self_interaction: [
      "sum",
      (at, to) => {
        const [strength, dilution] = [strengthOf(at), at.radiusKm ** -2];
        for (let m = 0; m < to.length; m++) to[m] = strength[m] * dilution;
      },
    ],
  },
  returns: "matrices",
  rule: (call, taken, moments = taken.includes("P") ? 2 : 1) => ({
    form: "field",
    moments: moments as 1 | 2,
    rule: (field, E, params) =>
      takeMatrices(call(field, field.modes, params), E, { F: field.F, ...(moments === 2 && { P: field.P }) }),
  }),
};

const pressure: PythonForm<PressureField> = {
  inputs: {
    E: matrices((at) => at.E),
    F: matrices((at) => at.F),
    partner_E: matrices((at) => at.partnerE as MatrixField),
    partner_F: matrices((at) => at.partnerF as MatrixField),
    antineutrino: ["flags", (at, to) => to.set(at.antineutrino)],
  },
  returns: "matrices",
  rule: (call, taken) => ({
    form: "pressure",
    moments: 2,
    partner: taken.some((input) => input.startsWith("partner_")),
    rule: (field, P, params) => takeMatrices(call(field, field.modes, params), P, { E: field.E, F: field.F }),
  }),
};

const moment = (name: "N" | "F"): Input<FlavourMoments[]> => [
  "flavours",
  (states, to) => to.set(states.flatMap((state) => state[name].flat())),
];

const mix: PythonForm<FlavourMoments[]> = {
  inputs: { N: moment("N"), F: moment("F") },
  returns: "flavours",
  rule: (call) => ({
    form: "mix",
    moments: 0,
    rule(states, params) {
      const flavours = states[0].N[0].length;
      const size = 2 * flavours * states.length;
      const late = call(states, size, params, flavours);
      const rows = (from: number): number[][] =>
        [from, from + flavours].map((at) => [...late.subarray(at, at + flavours)]);
      return states.map((_, i) =>
        late.length ? { N: rows(2 * flavours * i), F: rows(size + 2 * flavours * i) } : undefined,
      );
    },
  }),
};

/** The forms of a Python closure, by the function's name. */
export const PYTHON_FORMS = {
  eddington_factor: scalar(2, { f: array("numbers", (at) => at.fluxFactor) }),
  flux_factor: scalar(1, {}),
  energy_density: energyDensity,
  pressure,
  mix,
} as Record<string, PythonForm<unknown>>;
