import type { Matrix, MatrixField, Vector } from "../physics/flavour.ts";
import type { Triple } from "../physics/space.ts";

/** A number that a suite may set or sweep. */
export interface Parameter {
  default: number;
  min?: number;
  max?: number;
  description?: string;
}

export type Parameters = Record<string, Parameter>;
export type Values<P extends Parameters = Parameters> = { readonly [K in keyof P]: number };

/** Where a mode is, and what its traces would be in the unoscillated bulb. */
export interface Geometry {
  readonly radiusKm: number;
  /** The cosine of the half-angle that the bulb fills: 0 on its surface, 1 far away. */
  readonly cosThetaMax: number;
  /** F/E, which is (1 + mu) / 2 for beta = 0. */
  readonly bulbFluxFactor: number;
  /** P/E, which is (1 + mu + mu^2) / 3 for beta = 0. */
  readonly bulbEddingtonFactor: number;
}

export interface EddingtonInput extends Geometry {
  /** f = F/E of the traces. If the closure reads it, the solver finds it from P/F = chi(f) / f. */
  readonly fluxFactor: number;
}

/** One mode. Its moments are scaled so that the trace of F is 1. */
export interface QuantumInput extends Geometry {
  readonly energyMeV: number;
  /** Antineutrinos come complex conjugated, with the vacuum term negated, so one formula serves both. */
  readonly antineutrino: boolean;
  readonly F: Matrix;
  /** NaN in a one-moment closure. */
  readonly P: Matrix;
  /** In 1/km. hE depends on the E being asked for, so here it is built from F / bulbFluxFactor. */
  readonly hamiltonian: { readonly h0: Vector; readonly hE: Vector; readonly hF: Vector };
}

/** Every mode at once: the neutrinos by energy, then the antineutrinos. Conventions as in QuantumInput. */
export interface FieldInput {
  readonly radiusKm: number;
  readonly cosThetaMax: number;
  readonly modes: number;
  readonly energyMeV: Float64Array;
  readonly bulbFluxFactor: Float64Array;
  readonly bulbEddingtonFactor: Float64Array;
  readonly F: MatrixField;
  readonly P: MatrixField;
  /** Mode m has h0 = omega[m] vacuumDirection + matter, in 1/km. */
  readonly omega: Float64Array;
  readonly vacuumDirection: Vector;
  readonly matter: Vector;
  /** The weight of each mode in selfInteraction, times r^2. The solvers always give them. */
  readonly strength?: Float64Array;
  /** hE is selfInteraction(E), and hF is minus selfInteraction(F). */
  selfInteraction(moment: MatrixField): Vector;
}

export interface Described<P extends Parameters> {
  name: string;
  description?: string;
  parameters?: P;
}

/** Many questions for a scalar closure, at one radius. */
export interface FactorBatch {
  radiusKm: number;
  cosThetaMax: number;
  fluxFactor: Float64Array;
  bulbFluxFactor: Float64Array;
  bulbEddingtonFactor: Float64Array;
}

/** A scalar closure's rule for a whole batch in one call. Closures in other languages have it. */
export interface ScalarBatch {
  readsFluxFactor: boolean;
  /** False if it is known to be a function of the flux factor alone. */
  readsGeometry?: boolean;
  factors(at: FactorBatch, out: Float64Array, params: Values): void;
}

/** A rule that supplies the energy density E from the moments that are evolved. */
export type Closure = Described<Parameters> & { moments: 1 | 2 } & (
    | { form: "scalar"; rule(at: EddingtonInput, params: Values): number; batch?: ScalarBatch }
    | { form: "quantum"; rule(mode: QuantumInput, params: Values): Matrix }
    | { form: "field"; rule(field: FieldInput, E: MatrixField, params: Values): void }
  );

/** One helicity of one energy group at one place. The trace of E is of order 1, and P should scale as E and F do. */
export interface PressureInput {
  readonly E: Matrix;
  readonly F: Matrix;
  /** Antineutrinos come complex conjugated, so one formula serves both. */
  readonly antineutrino: boolean;
}

/** The other helicity of the same group and place, on the mode's own scale. So E minus partnerE is the lepton number, or minus it. */
export interface Partner<Moment, Flux = Moment> {
  readonly partnerE: Moment;
  readonly partnerF: Flux;
}

/**
 * The sums over the groups at the same place: of the mode's helicity, whose E then has a trace of order 1, and of the
 * other on that scale. With one group they are E, F, partnerE and partnerF.
 */
export interface Totals<Moment, Flux = Moment> {
  readonly totalE: Moment;
  readonly totalF: Flux;
  readonly partnerTotalE: Moment;
  readonly partnerTotalF: Flux;
}

/** What a pressure closure may ask for beside a mode's own moments. */
export interface Asks {
  /** The other helicity of the mode's group. */
  partner?: boolean;
  /** Both helicities' sums over the groups. */
  totals?: boolean;
  /** The group's energy. */
  energy?: boolean;
}

/** The inputs that a closure has if it asks for them. */
export type Asked<Moment, Flux, Energy> = Partial<
  Partner<Moment, Flux> & Totals<Moment, Flux> & { readonly energyMeV: Energy }
>;

/** Many modes at once. Their count and order mean nothing: each P must follow from its own entries. */
export interface PressureField extends Asked<MatrixField, MatrixField, Float64Array> {
  readonly modes: number;
  readonly E: MatrixField;
  readonly F: MatrixField;
  /** 1 for a mode of antineutrinos. */
  readonly antineutrino: Uint8Array;
}

/** One mode with a flux vector: F has a matrix for each of x, y and z. */
export interface TensorInput {
  readonly E: Matrix;
  readonly F: Matrix[];
  readonly antineutrino: boolean;
}

/** Many modes with flux vectors. Every flux has a field for each of x, y and z. */
export interface TensorField extends Asked<MatrixField, MatrixField[], Float64Array> {
  readonly modes: number;
  readonly E: MatrixField;
  readonly F: MatrixField[];
  readonly antineutrino: Uint8Array;
}

/** A rule that supplies the pressure P from E and F, as a supernova code's two-moment scheme needs. */
export interface PressureClosure extends Described<Parameters>, Asks {
  form: "pressure";
  moments: 2;
  /** P_zz from E and F_z. */
  rule(field: PressureField, P: MatrixField, params: Values): void;
  /** Sets all nine P[i][j], if the closure has a tensor. `rule` is then the same for fluxes along z. */
  tensor?(field: TensorField, P: MatrixField[][], params: Values): void;
  /** Says so if the author's function is written for the other count of fluxes. */
  misnamed?(): string | undefined;
}

/** Number densities and fluxes along z, in 1/cm3. The rows are neutrinos and antineutrinos, each e and x, or e, mu and tau. */
export interface FlavourMoments {
  N: number[][];
  F: number[][];
}

/** The same with flux vectors, whose parts are along x, y and z. */
export interface FlavourVectors {
  N: number[][];
  F: Triple[][];
}

/** A model's late state. It may come with the rate at which it is approached, in 1/s, which is 0 for a stable state. */
export type Mixed<State> = State & { rate?: number };

/** A rule that predicts where a fast instability ends, and evolves nothing. */
export interface MixingModel extends Described<Parameters> {
  form: "mix";
  moments: 0;
  /** The states have one count of flavours, and are left as they are. There is no answer where it does not apply. */
  rule(states: FlavourMoments[], params: Values): (Mixed<FlavourMoments> | undefined)[];
  /** If the model takes flux vectors. `rule` is then the same for fluxes along z. */
  vectors?(states: FlavourVectors[], params: Values): (Mixed<FlavourVectors> | undefined)[];
  /** It mixes with or without a crossing, on purpose. */
  everywhere?: boolean;
  /** Says so if the author's function is written for the other count of fluxes. */
  misnamed?(): string | undefined;
}

export type MomentClosure = Closure | PressureClosure;
export type AnyClosure = MomentClosure | MixingModel;

const KEYS = ["name", "description", "parameters", "form", "moments", "rule"];
const KEYS_OF: Record<string, string[]> = {
  pressure: ["partner", "totals", "energy", "tensor", "misnamed"],
  mix: ["vectors", "everywhere"],
};

/** Plain JavaScript gets no help from the types, so look at what was given. */
export function checked<Form extends AnyClosure = Closure>(given: Record<string, unknown>): Form {
  const closure = given as unknown as Form;
  const unknown = Object.keys(given).find(
    (key) => !KEYS.includes(key) && !KEYS_OF[closure.form]?.includes(key),
  );
  if (unknown) throw new TypeError(`a ${closure.form} closure has no key "${unknown}".`);
  if (typeof closure.name !== "string" || !closure.name.trim())
    throw new TypeError("a closure needs a name.");
  if (typeof closure.rule !== "function") {
    throw new TypeError(`${closure.form === "scalar" ? "the factor" : "energyDensity"} must be a function.`);
  }
  if (closure.form !== "mix" && closure.moments !== 1 && closure.moments !== 2)
    throw new TypeError("moments must be 1 or 2.");
  for (const [name, parameter] of Object.entries(closure.parameters ?? {})) {
    const problem = parameterProblem(parameter ?? {}, parameter?.default);
    if (problem) throw new TypeError(`parameters.${name}.default ${problem}`);
  }
  return closure;
}

/** Whether it sees the other helicity, in its own group or summed over all. */
export function seesPartner(closure: AnyClosure): boolean {
  return closure.form === "pressure" && Boolean(closure.partner || closure.totals);
}

export function isClosure(value: unknown): value is AnyClosure {
  return typeof value === "object" && value !== null && "form" in value && "rule" in value;
}

/** What is wrong with a value for a parameter, if anything. */
export function parameterProblem({ min, max }: Parameter, value: unknown): string | undefined {
  if (typeof value !== "number" || !Number.isFinite(value)) return "must be a finite number.";
  if (min !== undefined && value < min) return `is ${value}. It must be at least ${min}.`;
  if (max !== undefined && value > max) return `is ${value}. It must be at most ${max}.`;
  return undefined;
}

export function withDefaults(parameters: Parameters = {}, given: Values = {}): Values {
  return Object.fromEntries(
    Object.entries(parameters).map(([name, { default: value }]) => [name, given[name] ?? value]),
  );
}
