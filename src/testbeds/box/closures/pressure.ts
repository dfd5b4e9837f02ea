import type { Parameter, Parameters, Values } from "../../../closures/closure.ts";
import { type Matrix, type MatrixField, matrixAt, setMatrix } from "../../../physics/flavour.ts";

/** One helicity at one place. The trace of E is of order 1, and P should scale as E and F do. */
export interface PressureInput {
  readonly E: Matrix;
  readonly F: Matrix;
  /** Antineutrinos come complex conjugated, so one formula serves both. */
  readonly antineutrino: boolean;
}

/** Many modes at once. Their count and order mean nothing: each P must follow from its own E and F. */
export interface PressureField {
  readonly modes: number;
  readonly E: MatrixField;
  readonly F: MatrixField;
  /** 1 for a mode of antineutrinos. */
  readonly antineutrino: Uint8Array;
}

/** A rule that supplies the pressure P from E and F, as a supernova code's two-moment scheme needs. */
export interface PressureClosure {
  name: string;
  description?: string;
  parameters?: Parameters;
  form: "pressure";
  moments: 2;
  rule(field: PressureField, P: MatrixField, params: Values): void;
}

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
  if (typeof described.name !== "string" || !described.name.trim())
    throw new TypeError("a closure needs a name.");
  return { ...described, form: "pressure", moments: 2, rule: pressure ? modeByMode(pressure) : pressures };
}
