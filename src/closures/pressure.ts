import { type Matrix, type MatrixField, matrixAt, setMatrix } from "../physics/flavour.ts";
import type {
  Parameter,
  Parameters,
  PressureClosure,
  PressureField,
  PressureInput,
  Values,
} from "./closure.ts";
import { checked } from "./closure.ts";

type PressureDefinition<P extends Parameters> = { name: string; description?: string; parameters?: P } & (
  | { pressure(mode: PressureInput, params: Values<P>): Matrix; pressures?: never }
  | { pressures(field: PressureField, P: MatrixField, params: Values<P>): void; pressure?: never }
);

function modeByMode(pressure: (mode: PressureInput, params: Values) => Matrix): PressureClosure["rule"] {
  return ({ modes, E, F, antineutrino }, P, params) => {
    for (let m = 0; m < modes; m++) {
      const value = pressure(
        { E: matrixAt(E, m), F: matrixAt(F, m), antineutrino: antineutrino[m] === 1 },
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

/** P from E and F: `pressure` for one mode at a time, or the faster `pressures`, which must set every entry. */
export function pressureClosure<P extends Parameters = Record<never, Parameter>>(
  definition: PressureDefinition<P>,
): PressureClosure {
  const { pressure, pressures, ...described } = definition as PressureDefinition<Parameters>;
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
