import type { MatrixField } from "../api.ts";
import { type PressureClosure, pressureClosure } from "../api.ts";
import { minerboFactor } from "./m1.ts";

/** A flavour with less than this share of the trace takes on the trace's shape, as its own is 0/0. */
export const EMPTY_SHARE = 1e-4;

/**
 * The share of the trace that each flavour borrows before its shape is worked out. A closure can carry E and F
 * to where no distribution has them, and a flavour's number through 0, where its flux factor would jump. So
 * the share grows by the negative eigenvalues of E + F and E - F, which real moments do not have.
 */
export function borrowedShare(E: MatrixField, F: MatrixField, m: number): number {
  let share = EMPTY_SHARE;
  for (let sign = -1; sign <= 1; sign += 2) {
    const x = E.x[m] + sign * F.x[m];
    const y = E.y[m] + sign * F.y[m];
    const z = E.z[m] + sign * F.z[m];
    share += Math.max(0, Math.sqrt(x * x + y * y + z * z) - E.trace[m] - sign * F.trace[m]) / E.trace[m];
  }
  return share;
}

/** A flavour's entry in a moment, with a share of the trace. `sign` is 1 for e and -1 for x. */
function flavourOf(moment: MatrixField, m: number, sign: number, share: number): number {
  return (moment.trace[m] + sign * moment.z[m]) / 2 + share * moment.trace[m];
}

const chi = (flux: number, number: number): number => minerboFactor(Math.min(1, Math.abs(flux / number)));

/** Each flavour gets the chi of its own flux factor, and the off-diagonal gets that of the trace. */
export const flavourMinerbo: PressureClosure = pressureClosure({
  name: "flavour-minerbo",
  description: "Minerbo's factor for each flavour, as a classical M1 code has it",
  pressures({ modes, E, F }, P) {
    for (let m = 0; m < modes; m++) {
      const share = borrowedShare(E, F, m);
      const ee = (chi(flavourOf(F, m, 1, share), flavourOf(E, m, 1, share)) * (E.trace[m] + E.z[m])) / 2;
      const xx = (chi(flavourOf(F, m, -1, share), flavourOf(E, m, -1, share)) * (E.trace[m] - E.z[m])) / 2;
      const shared = chi(F.trace[m], E.trace[m]);
      P.trace[m] = ee + xx;
      P.x[m] = shared * E.x[m];
      P.y[m] = shared * E.y[m];
      P.z[m] = ee - xx;
    }
  },
});
