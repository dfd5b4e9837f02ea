// The calls of `pressure` and `pressure_3d` in Python, C and Fortran.

import type { MatrixField } from "../../physics/flavour.ts";
import type { Asks, PressureField, TensorField } from "../closure.ts";
import { PAIRS } from "../mode-batch.ts";
import { alongZ, type Tensor } from "../tensor-batch.ts";
import { type CallArray, type CallDescription, input, type Routine, result, type Structure } from "./call.ts";

type Field = PressureField | TensorField;

const antineutrino = input("flag", ["n"], (at: Field) => at.antineutrino);
const otherHelicity = input("flag", ["n"], (at: Field) => at.antineutrino.map((own) => own ^ 1));
const count = input("count", [], (at: Field) => at.modes);

const energy_MeV: CallArray = {
  ...input("number", ["n"], (at: Field) => at.energyMeV as Float64Array),
  mayBeParameter: true,
};
const group: Structure = { name: "group", about: "The energy group of a mode.", members: { energy_MeV } };

/** What the two share. `ending` follows each name, and `flux` is the shape of a mode's F. */
function described(ending: string, flux: number[], P: CallArray, about: { mode: string; routines: string }) {
  const [mode, partner, total, partner_total] = PAIRS.map(({ E, F }, k) => ({
    name: `moments${ending}`,
    about: about.mode,
    members: {
      E: input("matrix", ["n"], (at: Field) => at[E] as MatrixField),
      F: input("matrix", ["n", ...flux], (at: Field) => at[F] as Field["F"]),
      antineutrino: k % 2 ? otherHelicity : antineutrino,
    },
  }));
  const name = `pressure${ending}`;
  /** A routine for one mode and one for all, which take these structures. */
  const both = (suffix: string, about: string, takes: Record<string, Structure>): Record<string, Routine> => {
    const many = Object.fromEntries(Object.entries(takes).map(([key, each]) => [`${key}s`, each]));
    return {
      [`mode_${name}${suffix}`]: { about, eachMode: true, takes: { ...takes, P } },
      [`field_${name}${suffix}`]: { takes: { count, ...many, P } },
    };
  };
  const inPython = (prefix: string, { members: { E, F } }: Structure) => ({
    [`${prefix}E`]: E,
    [`${prefix}F`]: F,
  });
  const partners = inPython("partner_", partner);
  const sums = { ...inPython("total_", total), ...inPython("partner_total_", partner_total) };
  const withTotals = { mode, partner, total, partner_total };
  const call: Pick<CallDescription, "python" | "routines"> = {
    python: {
      name,
      inputs: { ...inPython("", mode), ...partners, antineutrino, ...sums, energy_MeV },
      returns: { P },
    },
    routines: {
      ...both("", about.routines, { mode }),
      ...both(
        "_with_partner",
        "The same, with the other helicity of each mode's group and place, on that mode's scale.",
        { mode, partner },
      ),
      ...both(
        "_with_totals",
        `The same, with the sums over the groups too: of the mode's helicity, whose E then has a trace of order 1, and
        of the other on that scale.`,
        withTotals,
      ),
      ...both("_with_energy", "With the group's energy. These apply only in a case that gives one.", {
        mode,
        group,
      }),
      ...both("_with_totals_and_energy", "With all of those.", { ...withTotals, group }),
    },
  };
  const asksOf = (taken: Set<CallArray>): Asks => ({
    partner: Object.values(partners).some((array) => taken.has(array)),
    totals: Object.values(sums).some((array) => taken.has(array)),
    energy: taken.has(energy_MeV),
  });
  return { call, asksOf };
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
    ...onAxis.asksOf(taken),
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
      ...onSphere.asksOf(taken),
      rule: alongZ(tensor),
      tensor,
    };
  },
};
