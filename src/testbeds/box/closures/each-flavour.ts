import type { MatrixField } from "../../../physics/flavour.ts";
import { type PressureClosure, type PressureField, pressureClosure } from "./pressure.ts";

/** A flavour with less than this share of the trace takes on the trace's shape, as its own is 0/0. */
export const EMPTY_SHARE = 1e-4;

/** The signed flux factor of a flavour, within `limit` of 0. `sign` is 1 for e and -1 for x. */
export function flavourFluxFactor(
  E: MatrixField,
  F: MatrixField,
  m: number,
  sign: number,
  limit: number,
): number {
  const number = Math.abs(E.trace[m] + sign * E.z[m]) / 2 + EMPTY_SHARE * E.trace[m];
  const flux = (F.trace[m] + sign * F.z[m]) / 2 + EMPTY_SHARE * F.trace[m];
  return Math.max(-limit, Math.min(limit, flux / number));
}

/** Sets P_ee = chiE E_ee and P_xx = chiX E_xx. */
export function setDiagonal(P: MatrixField, E: MatrixField, m: number, chiE: number, chiX: number): void {
  const ee = (chiE * (E.trace[m] + E.z[m])) / 2;
  const xx = (chiX * (E.trace[m] - E.z[m])) / 2;
  P.trace[m] = ee + xx;
  P.z[m] = ee - xx;
}

/** Gives each flavour the chi of its own flux factor, and the off-diagonal that of the trace. */
export function eachFlavour(chi: (f: number) => number): (field: PressureField, P: MatrixField) => void {
  return ({ modes, E, F }, P) => {
    for (let m = 0; m < modes; m++) {
      const chiE = chi(Math.abs(flavourFluxFactor(E, F, m, 1, 1)));
      const chiX = chi(Math.abs(flavourFluxFactor(E, F, m, -1, 1)));
      setDiagonal(P, E, m, chiE, chiX);
      const shared = chi(Math.min(1, Math.abs(F.trace[m] / E.trace[m])));
      P.x[m] = shared * E.x[m];
      P.y[m] = shared * E.y[m];
    }
  };
}

export const flavourMinerbo: PressureClosure = pressureClosure({
  name: "flavour-minerbo",
  description: "Minerbo's factor for each flavour, as a classical M1 code has it",
  pressures: eachFlavour((f) => 1 / 3 + ((2 * f * f) / 15) * (3 - f + 3 * f * f)),
});
