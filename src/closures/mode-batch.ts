// The inputs of a pressure closure, on the axis or with flux vectors, and the room in which it is given them.

import { type Matrix, type MatrixField, matrixField, scale, setMatrix } from "../physics/flavour.ts";
import type { Asked, Asks } from "./closure.ts";

/** A mode's moments, or those of many. */
type Moments<Moment, Flux, Energy> = { readonly E: Moment; readonly F: Flux } & Asked<Moment, Flux, Energy>;
export type ModeState<Flux> = Moments<Matrix, Flux, number> & { readonly antineutrino: boolean };
export type ModeField<Flux> = Moments<MatrixField, Flux, Float64Array> & {
  readonly modes: number;
  readonly antineutrino: Uint8Array;
};

/** Each E that a closure may be given, with its F, and what it must ask for to get them. */
export const PAIRS = [
  { E: "E", F: "F", ask: undefined },
  { E: "partnerE", F: "partnerF", ask: "partner" },
  { E: "totalE", F: "totalF", ask: "totals" },
  { E: "partnerTotalE", F: "partnerTotalF", ask: "totals" },
] as const;

/** The same inputs, with a change to each E and each F that they have. */
export function mapMoments<Given extends Moments<unknown, unknown, unknown>, Moment, Flux>(
  given: Given,
  ofE: (E: Given["E"]) => Moment,
  ofF: (F: Given["F"]) => Flux,
): Omit<Given, (typeof PAIRS)[number]["E" | "F"]> & Omit<Moments<Moment, Flux, never>, "energyMeV"> {
  const changed: Record<string, unknown> = { ...given };
  for (const { E, F } of PAIRS) {
    if (given[E]) changed[E] = ofE(given[E]);
    if (given[F]) changed[F] = ofF(given[F]);
  }
  return changed as never;
}

/** A test state that names no partner has this share of itself as one. */
const LIKE_PARTNER = 0.7;
/** The energy of a test state that names none. No case is ever given it. */
const TEST_ENERGY_MEV = 15;

/** A test state's E and the components of its F, for each of `PAIRS`. Unless it names sums, it is the only group. */
function matricesOf(state: ModeState<Matrix | Matrix[]>): Matrix[][] {
  const named = (k: number, otherwise: Matrix[]): Matrix[] =>
    [state[PAIRS[k].E] ?? otherwise[0], state[PAIRS[k].F] ?? otherwise.slice(1)].flat();
  const own = named(0, []);
  const partner = named(
    1,
    own.map((matrix) => scale(LIKE_PARTNER, matrix)),
  );
  return [own, partner, named(2, own), named(3, partner)];
}

/** Room for a fixed number of modes, which are put to a closure in one call. It works on these copies. */
export abstract class ModeBatch<Flux extends MatrixField | MatrixField[], Answer> {
  /** E and then each component of F, as traces, x, y and z. The closure may spoil them, so write them before each call. */
  readonly moments: Float64Array;
  /** These three lie likewise. Each is empty unless the closure asks for it. */
  readonly partners: Float64Array;
  readonly totals: Float64Array;
  readonly partnerTotals: Float64Array;
  /** In MeV, if the closure asks for them. They need be written only once. */
  readonly energies: Float64Array;
  /** P, or the nine P_ij row by row. */
  readonly pressures: Float64Array;
  readonly field: ModeField<Flux>;
  abstract readonly P: Answer;

  /** `axes` is the count of a flux's components. */
  constructor(
    private readonly rule: (field: ModeField<Flux>, P: Answer) => void,
    private readonly modes: number,
    asks: Asks,
    axes: 1 | 3,
  ) {
    const field: Record<string, unknown> = { modes, antineutrino: new Uint8Array(modes) };
    [this.moments, this.partners, this.totals, this.partnerTotals] = PAIRS.map(({ E, F, ask }) => {
      if (ask && !asks[ask]) return new Float64Array(0);
      const numbers = new Float64Array(4 * (1 + axes) * modes);
      field[E] = this.nth(numbers, 0);
      field[F] = axes === 1 ? this.nth(numbers, 1) : [1, 2, 3].map((n) => this.nth(numbers, n));
      return numbers;
    });
    this.energies = new Float64Array(asks.energy ? modes : 0);
    if (asks.energy) field.energyMeV = new Float64Array(modes);
    this.pressures = new Float64Array(4 * axes * axes * modes);
    this.field = field as ModeField<Flux>;
  }

  protected nth(numbers: Float64Array, n: number): MatrixField {
    return matrixField(numbers.subarray(4 * this.modes * n), this.modes);
  }

  /** Sets `pressures`. What the closure leaves unset is NaN. */
  readonly ask = (): void => {
    this.field.energyMeV?.set(this.energies);
    this.pressures.fill(Number.NaN);
    this.rule(this.field, this.P);
  };

  /** The same for some test states, one for each mode. */
  askAbout(states: ModeState<Matrix | Matrix[]>[]): void {
    const { field, energies } = this;
    const fields = PAIRS.map(({ E, F }) => (field[E] ? ([field[E], field[F]].flat() as MatrixField[]) : []));
    for (const [m, state] of states.entries()) {
      for (const [k, matrices] of matricesOf(state).entries())
        for (const [n, to] of fields[k].entries()) setMatrix(to, m, matrices[n]);
      field.antineutrino[m] = Number(state.antineutrino);
      if (field.energyMeV) energies[m] = state.energyMeV ?? TEST_ENERGY_MEV;
    }
    this.ask();
  }
}
