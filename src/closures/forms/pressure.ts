import {
  blankField,
  type Matrix,
  type MatrixField,
  matrixAt,
  matrixField,
  numbersOf,
  setMatrix,
} from "../../physics/flavour.ts";
import type {
  Described,
  Parameter,
  Parameters,
  Partner,
  PressureClosure,
  PressureField,
  PressureInput,
  Values,
} from "../closure.ts";
import { checked } from "../closure.ts";
import type { PressureState } from "../pressure-batch.ts";
import { pressureBehaviour } from "../pressure-behaviour.ts";
import { checkPressureProperties, nonLocality } from "../pressure-properties.ts";
import type { Form } from "./form.ts";

type Rules<P extends Parameters, Mode, Field> =
  | { pressure(mode: Mode, params: Values<P>): Matrix; pressures?: never }
  | { pressures(field: Field, P: MatrixField, params: Values<P>): void; pressure?: never };
type Alone<P extends Parameters> = Described<P> & { partner?: false } & Rules<
    P,
    PressureInput,
    PressureField
  >;
type Paired<P extends Parameters> = Described<P> & { partner: true } & Rules<
    P,
    PressureInput & Partner<Matrix>,
    PressureField & Partner<MatrixField>
  >;

function modeByMode(pressure: (mode: PressureState, params: Values) => Matrix): PressureClosure["rule"] {
  return ({ modes, E, F, partnerE, partnerF, antineutrino }, P, params) => {
    for (let m = 0; m < modes; m++) {
      const own = { E: matrixAt(E, m), F: matrixAt(F, m), antineutrino: antineutrino[m] === 1 };
      const value = pressure(
        partnerE && partnerF
          ? { ...own, partnerE: matrixAt(partnerE, m), partnerF: matrixAt(partnerF, m) }
          : own,
        params,
      );
      if (
        typeof value?.trace !== "number" ||
        typeof value.x !== "number" ||
        typeof value.y !== "number" ||
        typeof value.z !== "number"
      ) {
        throw new TypeError("pressure must return a matrix { trace, x, y, z }");
      }
      setMatrix(P, m, value);
    }
  };
}

/**
 * P from E and F: `pressure` for one mode at a time, or the faster `pressures`, which must set every entry.
 * With `partner: true` it gets the other helicity too.
 */
export function pressureClosure<P extends Parameters = Record<never, Parameter>>(
  definition: Paired<P>,
): PressureClosure;
export function pressureClosure<P extends Parameters = Record<never, Parameter>>(
  definition: Alone<P>,
): PressureClosure;
export function pressureClosure(definition: object): PressureClosure {
  const { pressure, pressures, ...described } = definition as Alone<Parameters>;
  if (!pressure === !pressures)
    throw new TypeError("pressureClosure needs exactly one of pressure and pressures.");
  if (typeof (pressure ?? pressures) !== "function") throw new TypeError("the pressure must be a function.");
  return checked({
    ...described,
    form: "pressure",
    moments: 2,
    rule: pressure ? modeByMode(pressure) : pressures,
  });
}

/** Each mode is treated alone, so a few from each of many calls cover a solve best. */
const KEPT_MODES = { first: 256, later: 12, firstCalls: 4 };
const GOLDEN = (Math.sqrt(5) - 1) / 2;

export const pressureForm: Form<PressureClosure, PressureField> = {
  home: "box",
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
