import { blankField, type MatrixField, numbersOf, weightedSum } from "../../physics/flavour.ts";
import {
  type Closure,
  checked,
  type Described,
  type FieldInput,
  type Parameter,
  type Parameters,
  type Values,
} from "../closure.ts";
import { plainCopy } from "../plain-copy.ts";
import { type CallArray, type CallDescription, type Entry, input, result, type Structure } from "./call.ts";
import type { Form } from "./form.ts";
import { GEOMETRY } from "./scalar.ts";

interface FieldRule<P extends Parameters> {
  /** 1 evolves F alone. 2, the default, evolves F and P. */
  moments?: 1 | 2;
  /** Must set every entry of E. */
  energyDensity(field: FieldInput, E: MatrixField, params: Values<P>): void;
}

/** E of all modes at once, on flat arrays. The most general form, and faster than quantumClosure. */
export function fieldClosure<P extends Parameters = Record<never, Parameter>>(
  definition: Described<P> & FieldRule<P>,
): Closure {
  const { energyDensity, moments = 2, ...described } = definition;
  return checked({ ...described, form: "field", moments, rule: energyDensity });
}

const strengthOf = (at: FieldInput): Float64Array => at.strength as Float64Array;

/** An input that `fill` works out for each call, in memory that is used again. Numbers go in the traces. */
function computed(entry: Entry, fill: (at: FieldInput, out: MatrixField) => void): CallArray<FieldInput> {
  let out = blankField(0);
  return input(entry, ["n"], (at) => {
    if (out.trace.length !== at.modes) out = blankField(at.modes);
    fill(at, out);
    return entry === "matrix" ? out : out.trace;
  });
}

const coupling = computed("weight", (at, { trace }) => {
  const [strength, dilution] = [strengthOf(at), at.radiusKm ** -2];
  for (let m = 0; m < trace.length; m++) trace[m] = strength[m] * dilution;
});

const inputs = {
  F: input("matrix", ["n"], (at: FieldInput) => at.F),
  P: input("matrix", ["n"], (at: FieldInput) => at.P),
  ...GEOMETRY,
  energy_MeV: input("number", ["n"], (at: FieldInput) => at.energyMeV),
  antineutrino: computed("flag", ({ modes }, { trace }) => trace.fill(0).fill(1, modes / 2)),
  h0: computed("matrix", ({ omega, vacuumDirection, matter }, { trace, x, y, z }) => {
    for (let m = 0; m < omega.length; m++) {
      trace[m] = 0;
      x[m] = omega[m] * vacuumDirection.x + matter.x;
      y[m] = omega[m] * vacuumDirection.y + matter.y;
      z[m] = omega[m] * vacuumDirection.z + matter.z;
    }
  }),
  hE: input("matrix", [], (at: FieldInput) => {
    const weights = strengthOf(at).map((strength, m) => strength / at.bulbFluxFactor[m]);
    return weightedSum(weights, at.F, at.radiusKm ** -2);
  }),
  hF: input("matrix", [], (at: FieldInput) => weightedSum(strengthOf(at), at.F, -(at.radiusKm ** -2))),
  omega: input("number", ["n"], (at: FieldInput) => at.omega),
  vacuum_direction: input("matrix", [], (at: FieldInput) => at.vacuumDirection),
  matter: input("matrix", [], (at: FieldInput) => at.matter),
  self_interaction: coupling,
};
const E = result("matrix", ["n"], (out: MatrixField) => out);

const { radius_km, cos_theta_max, bulb_flux_factor, bulb_eddington_factor } = GEOMETRY;
const { F, P, energy_MeV, omega, vacuum_direction, matter } = inputs;
const count = input("count", [], (at: FieldInput) => at.modes);
const field: Structure = {
  name: "field",
  about: `What all modes share. A mode has h0 = omega vacuum_direction + matter. The modes are the neutrinos by
    energy, and then the antineutrinos.`,
  members: { radius_km, cos_theta_max, vacuum_direction, matter, modes: count },
};
const modes: Structure = {
  name: "field_mode",
  about: "hE is the sum over modes of coupling E, less its trace. hF is that of -coupling F.",
  members: { energy_MeV, omega, coupling, bulb_flux_factor, bulb_eddington_factor, F, P },
};

const call: CallDescription<FieldInput, MatrixField> = {
  python: { name: "energy_density", inputs, returns: { E } },
  routines: { field_energy_density: { about: "Sets E of all the modes.", takes: { field, modes, E } } },
  rule: (ask, taken, moments = taken.has(P) ? 2 : 1) => ({
    form: "field",
    moments,
    rule: (at: FieldInput, out: MatrixField, params: Values) => void ask(at, out, params, at.modes),
  }),
};

export const fieldForm: Form<Closure & { form: "field" }, Omit<FieldInput, "selfInteraction">> = {
  home: "bulb",
  calls: [call],
  rule: {
    checks: "bulb",
    recording: (closure, keeper) => ({
      ...closure,
      rule(at: FieldInput, E: MatrixField, params: Values): void {
        const question = keeper.wants(17 * at.modes) && plainCopy({ ...at, selfInteraction: undefined });
        closure.rule(at, E, params);
        if (question) keeper.keep({ question, answer: numbersOf(E) });
      },
    }),
    answerTo(field, closure, params) {
      const E = blankField(field.modes);
      const selfInteraction: FieldInput["selfInteraction"] = (moment) =>
        weightedSum(field.strength as Float64Array, moment, field.radiusKm ** -2);
      closure.rule({ ...field, selfInteraction }, E, params);
      return numbersOf(E);
    },
  },
};
