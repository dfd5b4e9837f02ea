// How an author writes a closure that gives P, in TypeScript or JavaScript.

import { type Matrix, type MatrixField, matrixAt, setMatrix } from "../../physics/flavour.ts";
import { SPACE } from "../../physics/space.ts";
import type {
  Described,
  Parameter,
  Parameters,
  Partner,
  PressureClosure,
  PressureField,
  PressureInput,
  TensorField,
  TensorInput,
  Totals,
  Values,
} from "../closure.ts";
import { checked } from "../closure.ts";
import { asMatrix, wrongValue } from "../guard.ts";
import { misnaming } from "../misnaming.ts";
import type { ModeField, ModeState } from "../mode-batch.ts";
import type { PressureState } from "../pressure-batch.ts";
import { alongZ, type Tensor, type TensorState } from "../tensor-batch.ts";

/** Each rule is for one mode at a time, or, in the plural, for all at once. */
interface Rules<P extends Parameters, Mode, Field, Mode3d, Field3d> {
  pressure?(mode: PressureInput & Mode, params: Values<P>): Matrix;
  pressures?(field: PressureField & Field, P: MatrixField, params: Values<P>): void;
  pressure3d?(mode: TensorInput & Mode3d, params: Values<P>): Matrix[][];
  pressures3d?(field: TensorField & Field3d, P: MatrixField[][], params: Values<P>): void;
}

type If<Flag, Inputs> = Flag extends true ? Inputs : unknown;

/** The inputs that three flags ask for. */
type Inputs<Flags extends boolean[], Moment, Flux, Energy> = If<Flags[0], Partner<Moment, Flux>> &
  If<Flags[1], Totals<Moment, Flux>> &
  If<Flags[2], { readonly energyMeV: Energy }>;

type Definition<P extends Parameters, Flags extends boolean[]> = Described<P> &
  Rules<
    P,
    Inputs<Flags, Matrix, Matrix, number>,
    Inputs<Flags, MatrixField, MatrixField, Float64Array>,
    Inputs<Flags, Matrix, Matrix[], number>,
    Inputs<Flags, MatrixField, MatrixField[], Float64Array>
  >;
type Plain = Definition<Parameters, [false, false, false]>;

/** One mode of a field, with all that the field has. */
function modeAt<Fields, Flux>(
  field: ModeField<Fields>,
  m: number,
  fluxAt: (F: Fields, m: number) => Flux,
): ModeState<Flux> {
  const mode: { -readonly [K in keyof ModeState<Flux>]: ModeState<Flux>[K] } = {
    E: matrixAt(field.E, m),
    F: fluxAt(field.F, m),
    antineutrino: field.antineutrino[m] === 1,
  };
  const { partnerE, partnerF, totalE, totalF, partnerTotalE, partnerTotalF, energyMeV } = field;
  if (partnerE && partnerF) {
    mode.partnerE = matrixAt(partnerE, m);
    mode.partnerF = fluxAt(partnerF, m);
  }
  if (totalE && totalF && partnerTotalE && partnerTotalF) {
    mode.totalE = matrixAt(totalE, m);
    mode.totalF = fluxAt(totalF, m);
    mode.partnerTotalE = matrixAt(partnerTotalE, m);
    mode.partnerTotalF = fluxAt(partnerTotalF, m);
  }
  if (energyMeV) mode.energyMeV = energyMeV[m];
  return mode;
}

function modeByMode(pressure: (mode: PressureState, params: Values) => Matrix): PressureClosure["rule"] {
  return (field, P, params) => {
    for (let m = 0; m < field.modes; m++)
      setMatrix(P, m, asMatrix(pressure(modeAt(field, m, matrixAt), params)));
  };
}

const vectorAt = (F: MatrixField[], m: number): Matrix[] => F.map((flux) => matrixAt(flux, m));
const isTriple = (value: unknown): boolean => Array.isArray(value) && value.length === 3;

function tensorByMode(pressure: (mode: TensorState, params: Values) => Matrix[][]): Tensor {
  return (field, P, params) => {
    for (let m = 0; m < field.modes; m++) {
      const value = pressure(modeAt(field, m, vectorAt), params);
      if (!isTriple(value) || !value.every(isTriple)) throw wrongValue(value, "a 3 by 3 array of matrices");
      for (const i of SPACE) for (const j of SPACE) setMatrix(P[i][j], m, asMatrix(value[i][j]));
    }
  };
}

function rulesOf({ pressure, pressures, pressure3d, pressures3d }: Omit<Plain, "name">) {
  const tensor = pressure3d ? tensorByMode(pressure3d) : pressures3d;
  const rule = pressure ? modeByMode(pressure) : (pressures ?? alongZ(tensor as Tensor));
  return { form: "pressure", moments: 2, rule, ...(tensor && { tensor }) } as const;
}

const OTHER_NAME: Record<string, string> = {
  pressure: "pressure3d",
  pressures: "pressures3d",
  pressure3d: "pressure",
  pressures3d: "pressures",
};

/**
 * P from E and F. `pressure` gives P_zz from F_z, and `pressure3d` gives P[i][j] from the flux vector. The faster
 * `pressures` and `pressures3d` take all modes at once, and must set every entry. With a rule of each kind, that
 * for z is used on the axis. With `partner: true` they get the other helicity too, with `totals: true` both
 * helicities' sums over the energy groups, and with `energy: true` the group's energy.
 */
export function pressureClosure<
  P extends Parameters = Record<never, Parameter>,
  Sums extends boolean = false,
  Energy extends boolean = false,
>(
  definition: { partner: true; totals?: Sums; energy?: Energy } & Definition<P, [true, Sums, Energy]>,
): PressureClosure;
export function pressureClosure<
  P extends Parameters = Record<never, Parameter>,
  Sums extends boolean = false,
  Energy extends boolean = false,
>(
  definition: { partner?: false; totals?: Sums; energy?: Energy } & Definition<P, [false, Sums, Energy]>,
): PressureClosure;
export function pressureClosure(definition: object): PressureClosure {
  const { pressure, pressures, pressure3d, pressures3d, ...described } = definition as Plain;
  if ("pressure_3d" in described) throw new TypeError("pressure_3d is spelt pressure3d in this language.");
  const given = [pressure, pressures, pressure3d, pressures3d].filter(Boolean);
  if (!given.length || (pressure && pressures) || (pressure3d && pressures3d))
    throw new TypeError(
      "pressureClosure needs exactly one of pressure and pressures, or for flux vectors one of pressure3d and pressures3d.",
    );
  if (given.some((rule) => typeof rule !== "function"))
    throw new TypeError("the pressure must be a function.");
  const closure = checked<PressureClosure>({
    ...described,
    ...rulesOf({ pressure, pressures, pressure3d, pressures3d }),
  });
  if (given.length === 1) {
    const name = Object.keys(OTHER_NAME).find((key) => Reflect.get(definition, key)) as string;
    const other = OTHER_NAME[name];
    closure.misnamed = () =>
      misnaming(closure, { ...closure, tensor: undefined, ...rulesOf({ [other]: given[0] }) }, name, other);
  }
  return closure;
}
