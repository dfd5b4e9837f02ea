// The calls of `pressure` and `pressure_3d` in Python, C and Fortran.

import type { MatrixField } from "../../physics/flavour.ts";
import type { PressureField, TensorField } from "../closure.ts";
import { alongZ, type Tensor } from "../tensor-batch.ts";
import { type CallArray, type CallDescription, input, result, type Structure } from "./call.ts";

type Field = PressureField | TensorField;

const E = input("matrix", ["n"], (at: Field) => at.E);
const partner_E = input("matrix", ["n"], (at: Field) => at.partnerE as MatrixField);
const antineutrino = input("flag", ["n"], (at: Field) => at.antineutrino);
const otherHelicity = input("flag", ["n"], (at: Field) => at.antineutrino.map((own) => own ^ 1));
const count = input("count", [], (at: Field) => at.modes);

/** What the two share. `ending` follows each name, and `flux` is the shape of a mode's F. */
function described(ending: string, flux: number[], P: CallArray, about: { mode: string; routines: string }) {
  const F = input("matrix", ["n", ...flux], (at: Field) => at.F);
  const partner_F = input("matrix", ["n", ...flux], (at: Field) => at.partnerF as Field["F"]);
  const mode: Structure = { name: `moments${ending}`, about: about.mode, members: { E, F, antineutrino } };
  const partner: Structure = {
    ...mode,
    members: { E: partner_E, F: partner_F, antineutrino: otherHelicity },
  };
  const name = `pressure${ending}`;
  const call: Pick<CallDescription, "python" | "routines"> = {
    python: { name, inputs: { E, F, partner_E, partner_F, antineutrino }, returns: { P } },
    routines: {
      [`mode_${name}`]: { about: about.routines, eachMode: true, takes: { mode, P } },
      [`field_${name}`]: { takes: { count, modes: mode, P } },
      [`mode_${name}_with_partner`]: {
        about: "The same, with the other helicity at each mode's place, on that mode's scale.",
        eachMode: true,
        takes: { mode, partner, P },
      },
      [`field_${name}_with_partner`]: { takes: { count, modes: mode, partners: partner, P } },
    },
  };
  return { call, takesPartner: (taken: Set<CallArray>) => taken.has(partner_E) || taken.has(partner_F) };
}

const onAxis = described(
  "",
  [],
  result("matrix", ["n"], (P: MatrixField) => P),
  {
    mode: "One helicity at one place, for a closure that gives P. Antineutrinos come conjugated.",
    routines: "Sets P of one mode, or of `count` unrelated ones.",
  },
);

const onSphere = described(
  "_3d",
  [3],
  result("matrix", ["n", 3, 3], (P: MatrixField[][]) => [...P[0], ...P[1], ...P[2]]),
  {
    mode: "The same with a flux vector: F has a matrix for each of x, y and z.",
    routines: "Sets all nine P_ij of one mode, or of `count` unrelated ones.",
  },
);

export const axisCall: CallDescription<PressureField, MatrixField> = {
  ...onAxis.call,
  rule: (ask, taken) => ({
    form: "pressure",
    moments: 2,
    partner: onAxis.takesPartner(taken),
    rule: (field, P, params) => void ask(field, P, params, field.modes),
  }),
};

export const tensorCall: CallDescription<TensorField, MatrixField[][]> = {
  ...onSphere.call,
  rule(ask, taken) {
    const tensor: Tensor = (field, P, params) => void ask(field, P, params, field.modes);
    return {
      form: "pressure",
      moments: 2,
      partner: onSphere.takesPartner(taken),
      rule: alongZ(tensor),
      tensor,
    };
  },
};
