import { blankField, PARTS } from "../../physics/flavour.ts";
import { type MatrixField, type PressureClosure, pressureClosure, type TensorField } from "../api.ts";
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

/** The parts of the fluxes that lie along the trace's own, or along z where that is 0. */
export function alongTrace({ modes, F }: TensorField): MatrixField {
  const along = blankField(modes);
  const [x, y, z] = F.map(({ trace }) => trace);
  const sizes = x.map((_, m) => Math.sqrt(x[m] * x[m] + y[m] * y[m] + z[m] * z[m]));
  for (const part of PARTS) {
    const [out, fx, fy, fz] = [along, ...F].map((field) => field[part]);
    for (let m = 0; m < modes; m++)
      out[m] = sizes[m] ? (x[m] * fx[m] + y[m] * fy[m] + z[m] * fz[m]) / sizes[m] : fz[m];
  }
  return along;
}

/** Sets P_ij / E, row by row, for Minerbo's factor. */
function setShape(shape: Float64Array, flux: Float64Array, number: number): void {
  const square = flux[0] * flux[0] + flux[1] * flux[1] + flux[2] * flux[2];
  const own = chi(Math.sqrt(square), number);
  const ofFlux = square && (3 * own - 1) / (2 * square);
  for (let i = 0; i < 3; i++)
    for (let j = 0; j < 3; j++) shape[3 * i + j] = flux[i] * flux[j] * ofFlux + (i === j ? (1 - own) / 2 : 0);
}

function flavourTensor(field: TensorField, P: MatrixField[][]): void {
  const { modes, E, F } = field;
  const [along, entries] = [alongTrace(field), P.flat()];
  const [flux, ofE, ofX, shared] = [3, 9, 9, 9].map((length) => new Float64Array(length));
  for (let m = 0; m < modes; m++) {
    const share = borrowedShare(E, along, m);
    for (let sign = -1; sign <= 1; sign += 2) {
      for (let i = 0; i < 3; i++) flux[i] = flavourOf(F[i], m, sign, share);
      setShape(sign > 0 ? ofE : ofX, flux, flavourOf(E, m, sign, share));
    }
    for (let i = 0; i < 3; i++) flux[i] = F[i].trace[m];
    setShape(shared, flux, E.trace[m]);
    for (let k = 0; k < 9; k++) {
      const ee = (ofE[k] * (E.trace[m] + E.z[m])) / 2;
      const xx = (ofX[k] * (E.trace[m] - E.z[m])) / 2;
      entries[k].trace[m] = ee + xx;
      entries[k].x[m] = shared[k] * E.x[m];
      entries[k].y[m] = shared[k] * E.y[m];
      entries[k].z[m] = ee - xx;
    }
  }
}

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
  pressures3d: flavourTensor,
});
