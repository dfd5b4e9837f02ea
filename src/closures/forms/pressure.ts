import { blankField, type MatrixField, matrixField, numbersOf } from "../../physics/flavour.ts";
import type { PressureClosure, PressureField, Values } from "../closure.ts";
import { pressureBehaviour } from "../pressure-behaviour.ts";
import { checkPressureProperties, nonLocality } from "../pressure-properties.ts";
import { type CallDescription, input, result, type Structure } from "./call.ts";
import type { Form } from "./form.ts";

const E = input("matrix", ["n"], (at: PressureField) => at.E);
const F = input("matrix", ["n"], (at: PressureField) => at.F);
const partner_E = input("matrix", ["n"], (at: PressureField) => at.partnerE as MatrixField);
const partner_F = input("matrix", ["n"], (at: PressureField) => at.partnerF as MatrixField);
const antineutrino = input("flag", ["n"], (at: PressureField) => at.antineutrino);
const otherHelicity = input("flag", ["n"], (at: PressureField) => at.antineutrino.map((own) => own ^ 1));
const count = input("count", [], (at: PressureField) => at.modes);
const P = result("matrix", ["n"], (out: MatrixField) => out);

const mode: Structure = {
  name: "moments",
  about: "One helicity at one place, for a closure that gives P. Antineutrinos come conjugated.",
  members: { E, F, antineutrino },
};
const partner: Structure = { ...mode, members: { E: partner_E, F: partner_F, antineutrino: otherHelicity } };

const call: CallDescription<PressureField, MatrixField> = {
  python: { name: "pressure", inputs: { E, F, partner_E, partner_F, antineutrino }, returns: { P } },
  routines: {
    mode_pressure: {
      about: "Sets P of one mode, or of `count` unrelated ones.",
      eachMode: true,
      takes: { mode, P },
    },
    field_pressure: { takes: { count, modes: mode, P } },
    mode_pressure_with_partner: {
      about: "The same, with the other helicity at each mode's place, on that mode's scale.",
      eachMode: true,
      takes: { mode, partner, P },
    },
    field_pressure_with_partner: { takes: { count, modes: mode, partners: partner, P } },
  },
  rule: (ask, taken) => ({
    form: "pressure",
    moments: 2,
    partner: taken.has(partner_E) || taken.has(partner_F),
    rule: (field, out, params) => void ask(field, out, params, field.modes),
  }),
};

/** Each mode is treated alone, so a few from each of many calls cover a solve best. */
const KEPT_MODES = { first: 256, later: 12, firstCalls: 4 };
const GOLDEN = (Math.sqrt(5) - 1) / 2;

export const pressureForm: Form<PressureClosure, PressureField> = {
  home: "box",
  calls: [call],
  rule: {
    checks: { properties: checkPressureProperties, behaviour: pressureBehaviour },
    refusal: nonLocality,
    recording(closure, keeper) {
      let kept = 0;
      const rule = (at: PressureField, P: MatrixField, params: Values): void => {
        if (!keeper.wants((at.partnerE ? 21 : 13) * KEPT_MODES.later)) {
          closure.rule(at, P, params);
          return;
        }
        const modes = Math.min(
          at.modes,
          kept++ < KEPT_MODES.firstCalls ? KEPT_MODES.first : KEPT_MODES.later,
        );
        const shift = (GOLDEN * kept) % 1;
        const picked = Array.from({ length: modes }, (_, i) => Math.floor(((i + shift) * at.modes) / modes));
        const [E, F, partnerE, partnerF] = [at.E, at.F, at.partnerE, at.partnerF].map(
          (field) => field && matrixField(numbersOf(field, picked), modes),
        ) as MatrixField[];
        const antineutrino = Uint8Array.from(picked, (m) => at.antineutrino[m]);
        closure.rule(at, P, params);
        keeper.keep({
          question: { modes, E, F, partnerE, partnerF, antineutrino },
          answer: numbersOf(P, picked),
        });
      };
      return { ...closure, rule };
    },
    answerTo(field, closure, params) {
      const P = blankField(field.modes);
      closure.rule(field, P, params);
      return numbersOf(P);
    },
  },
};
